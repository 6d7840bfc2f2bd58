"""Every message between a console and its shift. On a socket, each is one line of JSON.

A request may carry an "id", which its response repeats. After the response to its hello, one that
watches is sent a snapshot and then updates. The last that it hears may be a `Farewell`, or a
response with no "id" if it is turned away.
"""

from functools import cache
from typing import Any, Literal, NotRequired, TypedDict, cast, get_args, get_type_hints

# Raise it with any change to a message or the view that the other end would trip over.
PROTOCOL = 2


class CommandRequest(TypedDict):
    """One line of the command language."""

    op: Literal["command"]
    text: str


class AskRequest(TypedDict):
    """An enquiry, which changes nothing. The response has its `answer`."""

    op: Literal["ask"]
    about: str
    subject: str


class PaceRequest(TypedDict):
    op: Literal["pace"]
    paused: NotRequired[bool]
    speed: NotRequired[float | int]


class HelloRequest(TypedDict):
    """It is answered with a `Welcome`. `watch` is "console" or "log".

    One who is `confined` shares the owner's account, and has none of the owner's rights.
    """

    op: Literal["hello"]
    role: NotRequired[str | None]
    name: NotRequired[str | None]
    watch: NotRequired[str | None]
    confined: NotRequired[bool]


class AllowRequest(TypedDict):
    """The owner sets the highest role that a user may take."""

    op: Literal["allow"]
    user: str
    role: str


class NoteRequest(TypedDict):
    """From the teacher to a trainee."""

    op: Literal["note"]
    text: str


class BareRequest(TypedDict):
    """A request that is only its name.

    skip       run on until there is something to do, as `wait next`
    recording  the response's `text` is a scenario of the shift so far
    ping       is the host there?
    stop       the owner ends the shift
    hint       in a lesson or a drill; the response has `advice`
    retry      begin a lesson's task again
    solution   the trainee is about to watch the model solution
    finish     end a lesson or a drill; the response has its `result`, unless it was given up
    """

    op: Literal["skip", "recording", "ping", "stop", "hint", "retry", "solution", "finish"]


Request = (
    CommandRequest
    | AskRequest
    | PaceRequest
    | HelloRequest
    | AllowRequest
    | NoteRequest
    | BareRequest
)


class Response(TypedDict, total=False):
    """To a command it is a `ReplyJson`, of which these are the keys that a console reads.

    That is not imported, because `shift send` would then wait for all the machines to load.
    """

    ok: bool
    id: int | str
    error: str
    reason: str
    blocked_by: list[str]
    state: dict[str, str]
    answer: Any
    text: str
    advice: dict[str, Any]
    result: dict[str, Any]


class Welcome(Response):
    protocol: int
    role: str
    owner: bool
    station: str
    source: str  # the station's file


class Update(TypedDict):
    """What has changed in the view, and the new lines of the log."""

    snapshot: bool  # it replaces all that came before, the log included
    changed: dict[str, dict[str, Any]]  # group -> id -> new value
    gone: dict[str, list[str]]  # group -> ids that are there no longer
    events: list[list[Any]]  # the fields of each `Event`


class Farewell(TypedDict):
    ended: str  # why


class NewRole(TypedDict):
    new_role: str


def failure(error: str, reason: str) -> Response:
    return {"ok": False, "error": error, "reason": reason}


def pace_request(paused: bool | None, speed: float | None) -> PaceRequest:
    """What is None stays as it is."""
    request: PaceRequest = {"op": "pace"}
    if paused is not None:
        request["paused"] = paused
    if speed is not None:
        request["speed"] = speed
    return request


def checked_request(message: object) -> Request:
    """Raises ValueError, saying why, unless the message is one of the requests above."""
    if not isinstance(message, dict):
        raise ValueError("a message is a JSON object on one line")
    op, shapes = message.get("op"), _shapes()
    if not isinstance(op, str) or op not in shapes:
        raise ValueError(f"a message's 'op' is one of: {', '.join(shapes)}")
    types, required = shapes[op]
    for key, kind in types.items():
        if key in message and not isinstance(message[key], kind):
            raise ValueError(f"'{key}' is of the wrong type for '{op}'")
        if key not in message and key in required:
            raise ValueError(f"'{op}' needs '{key}'")
    return cast(Request, message)


@cache
def _shapes() -> dict[str, tuple[dict[str, type], frozenset[str]]]:
    """For each `op`, the type of each field, and the fields that must be there."""
    shapes = {}
    for request in get_args(Request):
        types = get_type_hints(request)
        for op in get_args(types.pop("op")):
            shapes[op] = types, request.__required_keys__
    return shapes

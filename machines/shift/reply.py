"""What a command answers."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NotRequired, TypedDict

from machines.logic.journal import CHANGE, COMMAND, Event
from stations.units import SECOND

REFUSED, FAILED, INVALID = "refused", "failed", "invalid"


# Times in JSON are seconds from the start.
ChangeJson = TypedDict("ChangeJson", {"time": float, "id": str, "from": str, "to": str})


class MessageJson(TypedDict):
    time: float
    kind: str
    id: str
    text: str


TimetableRow = TypedDict(
    "TimetableRow",
    {
        "train": str,
        "from": str,
        "to": str,
        "tracks": list[str],  # booked for the call that it is at or comes to next, best first
        "due": float | None,  # when it is offered, or appears in its track
        "arrive": float | None,
        "depart": float | None,
        "clock": str,  # the times of day of `arrive` and `depart`, or else of `due`
        "status": str,  # due, running or stopped
        "present": bool,  # on the plan
        "delay": int,
        "waits_for": str,
        "move": str,  # its next one, in words
        "becomes": str,  # the next name under which it goes on
    },
)


class LateTrain(TypedDict):
    train: str
    delay: int


class Report(TypedDict):
    """`due` trains have `finished`, been `cancelled` or are `present`. Delays are in seconds."""

    due: int
    finished: int
    cancelled: int
    present: int
    wrong_track: int
    mean_delay: float
    late: list[LateTrain]  # the worst few
    misrouted: list[str]  # the last few of `wrong_track`
    alarms: int
    accidents: int
    emergency_releases: int


class NextTask(TypedDict):
    text: str
    command: str


class Details(TypedDict, total=False):
    """What only some commands answer."""

    state: dict[str, str]
    accidents: list[str]
    causes: list[str]  # of each accident
    alarms: list[str]
    routes: dict[str, str]
    levers: dict[str, str]  # each number's position
    emergency_releases: int
    timetable: list[TimetableRow]
    report: Report
    next: NextTask  # what `wait next` stopped for
    expected: str  # by a failed expectation
    found: str
    events_left_out: int  # of a very long wait on a host


class ReplyJson(Details):
    ok: bool
    time: float
    events: list[ChangeJson]
    error: NotRequired[str]
    reason: NotRequired[str]
    blocked_by: NotRequired[list[str]]
    messages: NotRequired[list[MessageJson]]


@dataclass
class Reply:
    """`error` is "", refused, failed or invalid. `time` is in milliseconds from the start."""

    time: int = 0
    events: list[Event] = field(default_factory=list)
    error: str = ""
    reason: str = ""
    blocked_by: tuple[str, ...] | None = None
    details: Details = field(default_factory=lambda: Details())

    @property
    def ok(self) -> bool:
        return not self.error

    def to_json(self) -> ReplyJson:
        """`events` holds the changes of state, and `messages` the rest of the log."""
        changes = [e for e in self.events if e.kind == CHANGE]
        others = [e for e in self.events if e.kind not in (CHANGE, COMMAND)]
        found: ReplyJson = {
            "ok": self.ok,
            "time": self.time / SECOND,
            "events": [
                {"time": e.time / SECOND, "id": e.id, "from": e.old, "to": e.new} for e in changes
            ],
        }
        if self.error:
            found["error"] = self.error
        if self.reason:
            found["reason"] = self.reason
        if self.blocked_by is not None:
            found["blocked_by"] = list(self.blocked_by)
        if others:
            found["messages"] = [
                {"time": e.time / SECOND, "kind": e.kind, "id": e.id, "text": e.text}
                for e in others
            ]
        return {**found, **self.details}


def unexpected(expected: str, found: str) -> Reply:
    """The reply to an expectation that failed."""
    reason = f"expected {expected}, but found {found}"
    return Reply(error=FAILED, reason=reason, details={"expected": expected, "found": found})

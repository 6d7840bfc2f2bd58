"""The lines of a recording: its heading, then steps, log and checkpoints, one to a line."""

from __future__ import annotations

import json
import re
import zlib
from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple, Self

from machines import __version__
from machines.logic.checkpoint import Data
from machines.logic.journal import Event
from machines.scenarios.moments import Mark, Moment, ShiftTime
from machines.scenarios.scenario import Step
from machines.scenarios.scenario_text import scalar, station_lines, step_line
from stations.errors import Place
from stations.model import Station

if TYPE_CHECKING:
    from machines.shift.shift import Shift

FORMAT = 2
_MADE_BY = f"leverframe {__version__}"
CHECKPOINT = b"  - checkpoint: "
_SUMMED = len(CHECKPOINT + b'{"crc":"12345678",')  # where the part begins that the sum covers
_STATE = b',"state":'
_STEP = re.compile(r"""  - (\w[\w ./+'-]*?|".*?") *(?: # by: (.*\S))? *""")
_NOT_YAML = re.compile("[\x7f-\x9f\u2028\u2029\ud800-\udfff\ufeff\ufffe\uffff]")
_EVENT_FIELDS = [int, str, str, str, str, str]
_compact = json.JSONEncoder(separators=(",", ":")).encode
_readable = json.JSONEncoder(ensure_ascii=False).encode


class Remark(NamedTuple):
    """A line of the log that no replay can compute, such as an alarm about the disk."""

    event: Event


class Checkpoint(NamedTuple):
    """`state` is the JSON of `Shift.save`. `marks` are those `since` the checkpoint before, so
    that a timeline can be drawn without reading the log."""

    position: ShiftTime
    since: Moment
    marks: tuple[Mark, ...]
    state: bytes
    made_by: str

    @classmethod
    def of(cls, shift: Shift, position: ShiftTime, since: Moment, marks: Iterable[Mark]) -> Self:
        return cls(position, since, tuple(marks), _compact(shift.save()).encode(), _MADE_BY)

    def data(self) -> Data:
        data: Data = json.loads(self.state)
        return data


Entry = Step | Event | Remark | Checkpoint


def heading(station: Station, seed: int, title: str, part: int = 1, made_by: str = "") -> str:
    """Each file of a recording begins with this, so it can be read without the others."""
    lines = [
        f"format: {FORMAT}\n",
        f"made-by: {scalar(made_by or _MADE_BY)}\n",
        f"station: {scalar(station.name)}\n",
        f"title: {scalar(title)}\n",
        f"seed: {seed}\n",
        f"part: {part}\n",
    ]
    return "".join((*lines, *station_lines(station.source), "steps:\n"))


def entry_line(entry: Entry) -> str:
    if isinstance(entry, Step):
        return step_line(entry)
    if isinstance(entry, Checkpoint):
        return _checkpoint_line(entry)
    key, event = ("remark", entry.event) if isinstance(entry, Remark) else ("log", entry)
    fields = _readable(event if event.old or event.new else event[:4])
    return f"  - {key}: {_NOT_YAML.sub(lambda found: _compact(found[0])[1:-1], fields)}\n"


def _checkpoint_line(checkpoint: Checkpoint) -> str:
    about = {
        "moment": checkpoint.position.moment,
        "reset": checkpoint.position.reset,
        "made-by": checkpoint.made_by,
        "since": checkpoint.since,
        "marks": checkpoint.marks,
    }
    summed = _compact(about)[1:-1].encode() + _STATE + checkpoint.state + b"}"
    return (_with_sum(summed) + summed).decode() + "\n"


def _with_sum(summed: bytes) -> bytes:
    return CHECKPOINT + b'{"crc":"%08x",' % zlib.crc32(summed)


def read_checkpoint(line: bytes) -> Checkpoint | None:
    """None if the line is not a sound checkpoint."""
    summed = line[_SUMMED:].rstrip()
    if line[:_SUMMED] != _with_sum(summed):
        return None
    head, _, state = summed.partition(_STATE)
    try:
        about = json.loads(b"{" + head + b"}")
        position = ShiftTime(_moment(about["moment"]), _moment(about["reset"]))
        marks = tuple(Mark(_moment(at), *map(str, rest)) for at, *rest in about["marks"])
        return Checkpoint(
            position, _moment(about["since"]), marks, state[:-1], str(about["made-by"])
        )
    except (ValueError, TypeError, KeyError, RecursionError):
        return None


def _moment(pair: list[int]) -> Moment:
    return Moment(*map(int, pair))


def read_entry(line: bytes, place: Place) -> Entry | None:
    """None if the line is damaged."""
    if line.startswith(CHECKPOINT):
        return read_checkpoint(line)
    try:
        text = line.decode().rstrip()
        if text.startswith("  - log: "):
            return _event(text[9:])
        if text.startswith("  - remark: "):
            return Remark(_event(text[12:]))
        if not (found := _STEP.fullmatch(text)):
            return None
        return Step(json.loads(found[1]) if found[1][0] == '"' else found[1], place, found[2] or "")
    except (ValueError, TypeError, RecursionError):
        return None


def _event(text: str) -> Event:
    event = Event(*json.loads(text))
    if list(map(type, event)) != _EVENT_FIELDS:
        raise TypeError
    return event

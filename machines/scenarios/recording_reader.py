"""Read a recording of any length, a segment at a time."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import BinaryIO, NamedTuple

from machines.logic.journal import Event
from machines.scenarios.entries import (
    CHECKPOINT,
    FORMAT,
    Checkpoint,
    Remark,
    heading,
    read_checkpoint,
    read_entry,
)
from machines.scenarios.moments import START, Mark, Moment, ShiftTime, acts, verb
from machines.scenarios.recording_files import is_recording, open_part, parts_after
from machines.scenarios.scenario import Scenario, ScenarioFile, Step, load_scenario, station_of
from machines.scenarios.segment import Logged, Segment, Taken, joined, waited
from stations import limits
from stations.errors import InputError, Place, Problem, printable
from stations.model import Station
from stations.reading.document import decode, parse_document
from stations.reading.fields import Number, Reading, Record, Text, option

_BLOCK = 1024 * 1024
_SAME_IN_EVERY_PART = re.compile(rb"(?m)^(?:station|title|seed): [^\r\n]*")
_LONGER_THAN_A_STEP = 1000


class RecordingHeading(ScenarioFile):
    made_by: str = option(Text(required=True))
    part: int = option(Number(default=1))


_HEADING = Record(RecordingHeading)


class SegmentStart(NamedTuple):
    """Where a segment begins: in which file, at which byte and line, and at which moment.

    `marks` are those from `since` until then.
    """

    part: int
    offset: int
    line: int
    moment: Moment
    since: Moment = START
    marks: tuple[Mark, ...] = ()


class Recording:
    """A file and those that continue it. Raises `InputError` if it cannot be read.

    `notices` tell of what has been found damaged so far, and was passed over.
    """

    def __init__(self, path: Path, stations: dict[object, Station] | None = None) -> None:
        self.path, self.notices = path, list[str]()
        with open_part(path) as file:
            text = _read_heading(file, path)
        options = _parse_heading(text, path)
        self.title, self.seed, self.made_by = options.title, options.seed, options.made_by
        self._options, self._stations = options, stations
        # The name and the text of the station, if it holds that.
        self.held = options.station_file and (options.station, options.station_file.text)
        self._identity = _SAME_IN_EVERY_PART.findall(text)
        self._first = SegmentStart(options.part, len(text), text.count(b"\n") + 1, START)
        self.parts = {options.part: path} | parts_after(path, options.part)
        self.sound_bytes = 0  # of the last file, once that has been read to its end

    @cached_property
    def station(self) -> Station:
        """It is built on first use, since the log can be read without it."""
        return station_of(self._options, self.path, self._stations)

    def log(self) -> Iterator[Event]:
        """As it was stored. Nothing is simulated."""
        for segment in self.segments():
            for problem in segment.unreadable:
                self._notice(problem.place, problem.cause)
            yield from (each.event for each in segment.log)

    def scenario(self) -> Scenario:
        """The steps alone, with waits that follow one another made one."""
        steps = tuple(joined(self._steps()))
        return Scenario(self.path, self.title, self.station, self.seed, steps, recorded=True)

    def _steps(self) -> Iterator[Step]:
        for segment in self.segments():
            if segment.unreadable:
                raise InputError(segment.unreadable)
            yield from (taken.step for taken in segment.steps)

    def single_file(self) -> Iterator[str]:
        """The text of one file that holds all of it, damaged lines and all."""
        yield heading(self.station, self.seed, self.title, self._first.part, self.made_by)
        for _, line in self._lines(self._first):
            yield line.decode(errors="replace")

    def starts(self, part: int) -> list[SegmentStart]:
        """Of the segments that begin in one file. Only its checkpoints are parsed."""
        found = [self._first] if part == self._first.part else []
        with open_part(self.parts[part]) as file:
            line = self._skip_heading(file, part)
            while block := file.read(_BLOCK):
                block += file.readline(limits.FILE_BYTES)
                offset, counted = file.tell() - len(block), 0
                for at, text in _lines_starting(block, CHECKPOINT):
                    line, counted = line + block.count(b"\n", counted, at), at
                    if checkpoint := read_checkpoint(text):
                        (moment, _), since, marks, *_ = checkpoint
                        found.append(SegmentStart(part, offset + at, line, moment, since, marks))
                line += block.count(b"\n", counted)
        return found

    def segments(self, start: SegmentStart | None = None) -> Iterator[Segment]:
        """From a start, or from the beginning, to the end."""
        start = start or self._first
        segment, at_checkpoint = Segment(), start is not self._first
        before = position = ShiftTime()
        for place, line in self._lines(start):
            if not line.strip() or line.lstrip().startswith(b"#"):
                continue
            entry = read_entry(line, place)
            if isinstance(entry, Checkpoint):
                if not at_checkpoint:
                    segment.closed = True
                    yield segment
                segment, before, position = Segment(entry), entry.position, entry.position
            elif isinstance(entry, Event | Remark):
                remark, event = (True, entry.event) if isinstance(entry, Remark) else (False, entry)
                # An event cannot lie outside its step, whatever a damaged line says.
                moment = min(max(before.of(event), before.moment), position.moment)
                segment.log.append(Logged(moment, event, place, remark))
            elif entry and verb(entry.text) != "wait":
                before = position = position.after(entry.text) if acts(entry.text) else position
                segment.steps.append(Taken(entry, position))
            elif entry and (length := waited(entry)) is not None:
                before, position = position, position.at_clock(position.clock + length)
                segment.steps.append(Taken(entry, position))
            else:
                self._pass_over(line, place, segment)
            at_checkpoint = False
        yield segment

    def _pass_over(self, line: bytes, place: Place, segment: Segment) -> None:
        if _was_checkpoint(line):
            self._notice(place, "this checkpoint is damaged, so the one before it is used")
        elif line.startswith((b"  - log: ", b"  - remark: ")):
            self._notice(place, "this line of the log is damaged, and is left out")
        else:
            cause = f"this line is damaged: {_excerpt(line)}"
            segment.unreadable.append(
                Problem(place, cause, "Mend it, or cut the file short there.")
            )

    def _lines(self, start: SegmentStart) -> Iterator[tuple[Place, bytes]]:
        """Whole lines. Whatever was being written when a host died is left out."""
        for part in (part for part in self.parts if part >= start.part):
            with open_part(self.parts[part]) as file:
                number, name = start.line, str(self.parts[part])
                if part == start.part:
                    file.seek(start.offset)
                else:
                    number = self._skip_heading(file, part)
                self.sound_bytes = size = file.tell()
                while line := file.readline(limits.FILE_BYTES):
                    place = Place(name, number, 5)
                    if self._torn(line, file, part):
                        if line.strip():
                            cause = f"the last line was torn, and is dropped: {_excerpt(line)}"
                            self._notice(place, cause)
                        break
                    size, number = size + len(line), number + 1
                    self.sound_bytes = size
                    yield place, line

    def _torn(self, line: bytes, file: BinaryIO, part: int) -> bool:
        if not line.endswith(b"\n"):
            return len(line) < limits.FILE_BYTES
        if b"\0" not in line or part != max(self.parts):
            return False
        if line.startswith(CHECKPOINT) and line.rstrip().endswith(b"}}"):
            return False
        # A power cut can leave zeros among the last lines, but not before a command, since that
        # is synced with all that went before it.
        here = file.tell()
        rest = file.read(_BLOCK)
        file.seek(here)
        later = (read_entry(each, Place("")) for each in rest.split(b"\n")[:-1])
        return len(rest) < _BLOCK and not any(
            isinstance(each, Checkpoint) or (isinstance(each, Step) and acts(each.text))
            for each in later
        )

    def _skip_heading(self, file: BinaryIO, part: int) -> int:
        """The number of the first line after it."""
        path = self.parts[part]
        text = _read_heading(file, path)
        if _SAME_IN_EVERY_PART.findall(text) != self._identity:
            cause = f"is named as if it continued {self.path.name}, but is of another shift"
            raise InputError([Problem(Place(str(path)), cause, "Move it elsewhere.")])
        return text.count(b"\n") + 1

    def _notice(self, place: Place, cause: str) -> None:
        if (notice := f"{place.file}:{place.line}: {cause}") not in self.notices:
            self.notices.append(notice)


def load_replayable(path: Path) -> Scenario | Recording:
    return Recording(path) if is_recording(path) else load_scenario(path)


def _read_heading(file: BinaryIO, path: Path) -> bytes:
    lines, left = list[bytes](), limits.FILE_BYTES
    while line := file.readline(left):
        lines.append(line)
        left -= len(line)
        if line.rstrip() == b"steps:" and line.endswith(b"\n"):
            return b"".join(lines)
    cause = "the recording's heading is cut short or damaged: no line reads 'steps:'"
    raise InputError([Problem(Place(str(path), len(lines), 1), cause)])


def _parse_heading(text: bytes, path: Path) -> RecordingHeading:
    document = parse_document(decode(text, Place(str(path))), str(path))
    value = document.get("format")
    if value is None or value.text != str(FORMAT):
        number = value.text if value else ""
        problem = Problem((value or document).place, f"a recording has 'format: {FORMAT}'")
        if number.isdecimal() and len(number) < 10 and int(number) > FORMAT:
            cause = f"format {number} is newer than this version reads (format {FORMAT})"
            problem = Problem(problem.place, cause, "Upgrade Leverframe.")
        raise InputError([problem])
    reading = Reading()
    options = _HEADING.read(document, reading)
    reading.stop_if_wrong()
    return options


def _lines_starting(block: bytes, prefix: bytes) -> Iterator[tuple[int, bytes]]:
    at = block.find(prefix)
    while at >= 0 and (end := block.find(b"\n", at)) >= 0:
        if at == 0 or block[at - 1 : at] == b"\n":
            yield at, block[at:end]
        at = block.find(prefix, end)


def _was_checkpoint(line: bytes) -> bool:
    text = line.rstrip()
    return text.startswith(CHECKPOINT) or text.endswith(b"}}") or len(text) > _LONGER_THAN_A_STEP


def _excerpt(line: bytes) -> str:
    return printable(line.strip()[:60].decode(errors="replace"))

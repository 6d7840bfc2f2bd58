"""Carry on from the end of a recording."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from machines.logic.checkpoint import CheckpointError
from machines.logic.journal import ACCIDENT, Event
from machines.scenarios.comparison import compare
from machines.scenarios.entries import entry_line, heading
from machines.scenarios.first_run import FirstRun
from machines.scenarios.moments import START, Moment, Progress, verb
from machines.scenarios.recording import LogRecorder
from machines.scenarios.recording_reader import Recording, SegmentStart
from machines.scenarios.scenario import Scenario, held_as, parse_scenario
from machines.scenarios.segment import ACCIDENT_EXPECTED, Logged, Segment
from machines.shift.shift import LOG_LENGTH, Shift
from stations.errors import InputError, Place, Problem, printable
from stations.model import Station
from stations.reading.document import decode

_LINES_AT_ONCE = 2  # in format 1: a wait, and the accident that it brought


class Resumed(NamedTuple):
    """New entries go in file number `part`, at `path`, after its first `size` bytes."""

    recorder: LogRecorder
    path: Path
    part: int
    size: int
    title: str
    notices: list[str]


def resume(path: Path, loaded: Station | None = None, progress: Progress | None = None) -> Resumed:
    """From the last sound checkpoint. If `loaded` is its station, that is not read again."""
    recording = Recording(path, _known(loaded))
    shift, notices, differences = Shift(recording.station, recording.seed), list[str](), []
    starts = _backwards(recording)
    for start in starts:
        segment = next(recording.segments(start))
        try:
            if segment.checkpoint:
                segment.restore(shift)
            break
        except CheckpointError as error:
            cause = f"this checkpoint cannot be used ({error}), so the one before it is"
            notices.append(f"{recording.parts[start.part]}:{start.line}: {cause}")
    told = len(recording.notices)
    earlier = _log_before(recording, starts, segment.start.reset)
    del recording.notices[told:]  # Damage that far back has been got over already.
    first = segment.start
    for segment in recording.segments(start):
        if segment.start != first and segment.start.clock != shift.now:
            raise _missing(recording)
        difference, _, unwritten = compare(shift, segment, trial=False)
        differences += [difference.failure] if difference else []
        segment.log += unwritten
        earlier = [*earlier, *segment.log][-LOG_LENGTH:]
        if progress:
            progress(0.5 if segment.closed else 1.0)
    if segment.checkpoint is None and min(recording.parts) > 1:
        raise _missing(recording)
    shift.log.clear()
    reset = segment.end.reset
    since = (
        each for each in earlier if each.moment > reset or (each.remark and each.moment == reset)
    )
    shift.log.extend(each.event for each in since)
    recorder = LogRecorder(shift, segment)
    recorder.entries += [each.event for each in unwritten]
    if _accident_unexpected(segment):
        recorder.entries.append(ACCIDENT_EXPECTED)
    if segment.steps or notices:
        recorder.checkpoint()
    notices += (f"{each}. The shift goes on from what was found." for each in differences[:1])
    part, last = max(recording.parts.items())
    size, title = recording.sound_bytes, recording.title
    return Resumed(recorder, last, part, size, title, [*recording.notices, *notices])


def _missing(recording: Recording) -> InputError:
    cause = "no checkpoint can be used, and an earlier file of the recording is missing"
    return InputError([Problem(Place(str(recording.path)), cause, "Put that file back.")])


def _backwards(recording: Recording) -> Iterator[SegmentStart]:
    for part in reversed(recording.parts):
        yield from reversed(recording.starts(part))


def _log_before(
    recording: Recording, starts: Iterator[SegmentStart], reset: Moment
) -> list[Logged]:
    """Enough of it to fill a console's."""
    log: list[Logged] = []
    for start in starts:
        log[:0] = next(recording.segments(start)).log
        if len(log) >= LOG_LENGTH or start.moment <= reset:
            break
    return log


def _accident_unexpected(segment: Segment) -> bool:
    if not segment.steps or verb(segment.steps[-1].step.text) == "expect":
        return False
    since = segment.steps[-2].end if segment.steps[1:] else segment.start
    return any(each.event.kind == ACCIDENT and each.moment > since.moment for each in segment.log)


def _known(loaded: Station | None) -> dict[object, Station]:
    return {held_as(loaded.name, loaded.source): loaded} if loaded else {}


# Format 1, which holds only steps


def convert(
    path: Path, notices: list[str], loaded: Station | None = None, progress: Progress | None = None
) -> Iterator[str]:
    """The text of a recording of format 1 in the present form. It adds to `notices`."""
    scenario = read_format_1(path, notices, loaded)
    run = FirstRun(scenario, progress)
    yield heading(scenario.station, scenario.seed, scenario.title)
    for segment in run.segments():
        if segment.checkpoint:
            yield entry_line(segment.checkpoint)
        yield from map(entry_line, segment.entries(START, segment.end.moment))
    yield entry_line(run.checkpoint())
    notices += _recomputed(path, run)


def recomputed_log(path: Path, notices: list[str]) -> Iterator[Event]:
    """What this version makes of a recording of format 1. It adds to `notices`."""
    run = FirstRun(read_format_1(path, notices))
    for segment in run.segments():
        yield from (each.event for each in segment.log)
    notices += _recomputed(path, run)


def _recomputed(path: Path, run: FirstRun) -> Iterator[str]:
    yield f"{path}: this recording is of format 1 and holds no log, so its past was recomputed"
    if run.failures:
        more = len(run.failures) - 1
        others = f" So {'does 1 later step' if more == 1 else f'do {more} later steps'}."
        yield f"{run.failures[0].failure}. It goes differently now.{others if more else ''}"


def read_format_1(path: Path, notices: list[str], loaded: Station | None = None) -> Scenario:
    """Without a torn last line. It adds to `notices`."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError([Problem(Place(str(path)), f"cannot be read: {error.strerror}")]) from None
    # A power cut can leave zeros for a part of the last write, which nobody was promised.
    written = data.rstrip(b"\0")
    hole = written.find(b"\0")
    if hole >= 0 and written.count(b"\n", hole) <= _LINES_AT_ONCE:
        written = written[:hole]
    sound = written[: written.rfind(b"\n") + 1]
    if torn := data[len(sound) :].strip():
        line, text = sound.count(b"\n") + 1, printable(torn[:60].decode(errors="replace"))
        notices.append(f"{path}:{line}: the last line was torn, and is dropped: {text}")
    scenario = parse_scenario(decode(sound, Place(str(path))), path, _known(loaded))
    return replace(scenario, recorded=True)

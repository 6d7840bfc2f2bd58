"""The recording of an exercise, which can be taken back to an earlier checkpoint."""

from __future__ import annotations

from collections.abc import Iterable

from machines.logic.checkpoint import CheckpointError
from machines.logic.journal import Event
from machines.scenarios.entries import Checkpoint, Entry, Remark, entry_line, read_entry
from machines.scenarios.recording import LogRecorder
from machines.scenarios.scenario import Step
from machines.scenarios.segment import Segment, joined, wait_step, waited
from machines.shift.reply import Reply
from machines.shift.shift import Shift
from machines.shift.waiting import LONGEST_WAIT
from stations.errors import Place


class ExerciseRecord:
    """The shift is worked through it. `lines` are those of a recording, without the heading."""

    def __init__(self, shift: Shift) -> None:
        self.shift, self.lines = shift, list[str]()
        self._recorder = LogRecorder(shift)
        self._waited = 0  # the length of the last line, if that is a wait

    def execute(self, command: str, by: str) -> Reply:
        reply = self._recorder.execute(command, by)
        self._write()
        return reply

    def advance(self, time: int) -> list[Event]:
        events = self._recorder.advance(time)
        self._write()
        return events

    def remark(self, event: Event) -> None:
        self.shift.log.append(event)
        self._recorder.remark(event)
        self._write()

    def checkpoint(self) -> int:
        """Returns how many lines to `go_to` in order to come back here."""
        self._recorder.checkpoint()
        self._write()
        return len(self.lines)

    def until_now(self) -> list[str]:
        """The lines, ending in a checkpoint of this moment."""
        return [*self.lines, entry_line(self._recorder.as_checkpoint())]

    def go_to(self, lines: list[str]) -> None:
        """Carry on from lines that end in a checkpoint. Raises `CheckpointError`."""
        *entries, last = _entries(lines)
        if not isinstance(last, Checkpoint):
            raise CheckpointError("its recording does not end in a checkpoint")
        remarks = (each.event if isinstance(each, Remark) else each for each in entries)
        self.shift.load(last.data(), (each for each in remarks if isinstance(each, Event)))
        self.lines, self._waited = list(lines), 0
        self._recorder = LogRecorder(self.shift, Segment(last))

    def steps(self) -> list[Step]:
        return joined(each for each in _entries(self.lines) if isinstance(each, Step))

    def _write(self) -> None:
        for entry in self._recorder.take():
            length = (waited(entry) or 0) if isinstance(entry, Step) else 0
            if length and self._waited and length + self._waited <= LONGEST_WAIT:
                length += self._waited
                self.lines[-1] = entry_line(wait_step(length))
            else:
                self.lines.append(entry_line(entry))
            self._waited = length


def _entries(lines: Iterable[str]) -> list[Entry | None]:
    return [read_entry(line.encode(), Place("recording")) for line in lines]

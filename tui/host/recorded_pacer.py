"""A pacer that writes each command to the recording, and syncs it, before carrying it out."""

from __future__ import annotations

import asyncio
import logging
from collections import deque
from collections.abc import Callable
from functools import partial

from machines import Reply
from machines.logic.journal import ACCIDENT, ALARM, COMMAND, NOTE, Event
from machines.scenarios.entries import heading
from machines.scenarios.recording import LogRecorder
from machines.scenarios.recording_files import is_recording
from machines.scenarios.recording_reader import Recording
from machines.scenarios.resuming import convert, resume
from machines.scenarios.scenario_text import scenario_text
from machines.shift.reply import FAILED, REFUSED
from machines.shift.shift import LOG_LENGTH
from machines.shift.wait_next import WaitNext
from machines.shift.waiting import Wait, read_wait
from machines.shift.words import Words
from machines.views.types import AlarmView, View
from stations.errors import printable
from stations.model import Station
from stations.units import show_duration
from tui.files import remove_drafts, sync_folder, write_whole
from tui.host.folder import Folder
from tui.host.pacer import Pacer
from tui.host.progress import Progress
from tui.host.recording_file import RecordingFile
from tui.host.shift_settings import SPEEDS

logger = logging.getLogger(__name__)

_RECORDING = "recording"
# In seconds: how often the time is noted while something moves or counts down, and while
# something is only due; how often a disk that has failed is tried; a turn of a long wait.
_BUSY, _QUIET, _RETRY, _TURN = 1.0, 60.0, 2.0, 0.01
_MOST_EVENTS = 4 * LOG_LENGTH


def restore(
    folder: Folder,
    paused: bool,
    speed: float,
    loaded: Station | None = None,
    progress: Progress | None = None,
) -> tuple[RecordedPacer, list[str]]:
    """The shift as it was at the end of its recording, and any notices about that."""
    notices: list[str] = []
    remove_drafts(folder.path)
    if folder.recording == folder.original and not is_recording(folder.original):
        text = convert(folder.original, notices, loaded, progress)
        write_whole(folder.continued, text, mode=0o600)
        sync_folder(folder.path)
        notices.append(f"It goes on in {folder.continued.name}, and the original is left as it is.")
        progress = None
    found = resume(folder.recording, loaded, progress)
    shift = found.recorder.shift
    heading_of = partial(heading, shift.station, shift.seed, found.title)
    file = RecordingFile(folder.recording, found.part, found.size, heading_of)
    pacer = RecordedPacer(found.recorder, file)
    pacer.set_pace(paused, min(max(SPEEDS[0], speed), SPEEDS[-1]))
    return pacer, notices + found.notices


class RecordedPacer(Pacer):
    """If the disk fails, the clock stands and commands are turned away until it is mended."""

    recorder: LogRecorder

    def __init__(self, recorder: LogRecorder, file: RecordingFile) -> None:
        self.file = file
        self.disk_alarm: Event | None = None
        self._turn, self._waiting, self._interruptions = asyncio.Lock(), False, 0
        self._synced = 0.0
        super().__init__(recorder.shift)
        self.recorder = recorder

    def catch_up(self) -> None:
        super().catch_up()
        self.flush(sync=self.wall() - self._synced >= _BUSY)

    def flush(self, sync: bool = True) -> bool:
        """Write what has happened since the last time."""
        try:
            self.file.write(self.recorder.take())
            if self.disk_alarm:
                self.file.try_for_room()
            if sync and not self.file.synced:
                self.file.sync()
                self._synced = self.wall()
        except OSError as error:
            self._fail(error)
            return False
        if self.disk_alarm:
            self.disk_alarm = None
            logger.info("recording again")
            self.remark(NOTE, _RECORDING, "Alarm over: the shift is being recorded again")
            self.hold(_RECORDING, False)
        return True

    def close(self) -> None:
        """End with a checkpoint, so that the next host has nothing to compute."""
        if self.recorder.unsaved:
            self.recorder.checkpoint()
        self.flush()

    def rest(self, watched: bool = True) -> float | None:
        if self.disk_alarm:
            return _RETRY
        if self._waiting or (rest := super().rest(watched)) is None:
            return None
        if rest <= _BUSY:
            return rest
        busy = self._viewer.moving() or any(each.due for each in self.shift.plant.devices.values())
        return min(rest, _BUSY if busy else _QUIET)

    def execute(self, command: str, by: str = "") -> Reply:
        step = self.recorder.foresee(command, by)
        if step is None:
            reply = super().execute(command, by)
            if self.disk_alarm and "alarms" in reply.details:
                reply.details["alarms"].append(self.disk_alarm.text)
            return reply
        try:
            if self.flush(sync=False):
                self.file.commit(step)
                self._synced = self.wall()
        except OSError as error:
            self._fail(error)
        if self.disk_alarm:
            return self._turned_away("Not carried out")
        try:
            reply = super().execute(command, by)
        except Exception:
            self.file.undo_last()  # Otherwise it would bring down every host that resumed.
            raise
        self.recorder.entries.remove(step)
        if step.text == "reset":
            self._interruptions += 1
        self.flush(sync=False)  # Should its log be lost, a resume computes that from the step.
        return reply

    async def wait(
        self, command: str, between: Callable[[], bool], by: str = "", longest: int | None = None
    ) -> Reply:
        """Run the clock ahead, by turns with everyone else. A change of pace cuts it short,
        and so does `between`, which is called between turns, by returning False.

        It is logged if it is said who it is `by`. One that could outlast `longest` is refused.
        """
        async with self._turn:
            self.catch_up()
            words = Words(command, self.shift.station)
            words.skip("wait")
            wait = read_wait(self.shift, words)
            if longest is not None and wait.limit > self.shift.now + longest:
                if not isinstance(wait, WaitNext):
                    most = f"an operator waits at most {show_duration(longest)} at a time"
                    reason = f"Refused: the clock is everyone's, so {most}."
                    return Reply(self.shift.now, error=REFUSED, reason=reason, blocked_by=())
                wait.limit = self.shift.now + longest
            if by and not wait.over and not self.disk_alarm:
                self.remark(COMMAND, by, f"{by}> {' '.join(command.split())}")
            self._waiting = True
            try:
                return await self._run_ahead(wait, between)
            finally:
                self._waiting = False
                self._anchor()

    async def _run_ahead(self, wait: Wait | WaitNext, between: Callable[[], bool]) -> Reply:
        shift, interruptions, count = self.shift, self._interruptions, 0
        events: deque[Event] = deque(maxlen=_MOST_EVENTS)
        reply = self._turned_away("The wait was cut short") if self.disk_alarm else None
        while reply is None:
            fresh = self._take_turn(wait, self.wall() + _TURN)
            events.extend(fresh)
            count += len(fresh)
            over = wait.over
            if not self.flush(sync=over):
                reply = self._turned_away("The wait was cut short")
            elif over:
                reply = wait.reply()
            else:
                await asyncio.sleep(_TURN / 10)
                if not between() or interruptions != self._interruptions:
                    reply = Reply(error=FAILED, reason="The wait was cut short.")
        reply.time, reply.events = shift.now, list(events)
        if count > len(events):
            reply.details["events_left_out"] = count - len(events)
        if any(event.kind == ACCIDENT for event in events):
            reply.details["accidents"] = [str(accident) for accident in shift.accidents]
        return reply

    def _take_turn(self, wait: Wait | WaitNext, until: float) -> list[Event]:
        wait.run(lambda: self.wall() > until)
        events = self.recorder.advance(self.shift.now)
        self._events = [*self._events, *events][-LOG_LENGTH:]
        return events

    def set_pace(self, paused: bool, speed: float) -> None:
        super().set_pace(paused, speed)
        self._interruptions += 1

    def recording(self) -> str:
        self.flush(sync=False)
        steps = Recording(self.file.first).scenario().steps
        return scenario_text(self.shift.station, self.shift.seed, steps)

    def _target(self) -> int:
        return self.shift.now if self._waiting else super()._target()

    def _look(self, news: bool) -> View:
        view: View = super()._look(news)
        view["shift"] = {"present": self.present}
        if alarm := self.disk_alarm:
            listed = AlarmView(id=alarm.id, text=alarm.text, time=alarm.time, acknowledged=False)
            view["alarms"] = view["alarms"] | {f"/{_RECORDING}": listed}
        return view

    def _fail(self, error: OSError) -> None:
        if not self.disk_alarm:
            logger.error("cannot record: %s", error)
            text = f"the shift cannot be recorded: {(error.strerror or str(error)).lower()}"
            self.disk_alarm = Event(self.shift.now, ALARM, _RECORDING, text)
            self.remark(ALARM, _RECORDING, f"Alarm: {text}. The clock stands until there is room.")
            self.hold(_RECORDING, True)

    def remark(self, kind: str, id: str, text: str) -> None:
        """A line for the log that the plant knows nothing of."""
        event = Event(self.shift.now, kind, id, printable(text))
        self.shift.log.append(event)
        self.recorder.remark(event)
        self._events.append(event)

    def _turned_away(self, outcome: str) -> Reply:
        assert self.disk_alarm
        reason = f"{outcome}, because {self.disk_alarm.text}."
        return Reply(self.shift.now, error=FAILED, reason=reason)

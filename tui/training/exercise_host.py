"""The host of a lesson or a drill.

The clock stands while the trainee is away, and a host that nobody comes back to ends by itself.
The exercise stays in its folder, from which another host can carry on.
"""

from __future__ import annotations

import asyncio
import json
import logging
import shutil
import time
from contextlib import suppress
from dataclasses import asdict, replace
from functools import partial

from machines.shift.reply import REFUSED
from machines.shift.words import plain_words
from tui.files import remove_drafts, sync_folder, write_whole
from tui.host.messages import HelloRequest, Request, Response
from tui.host.peer import Peer
from tui.host.process import Ready, run_detached, run_host
from tui.host.progress import Progress
from tui.host.rights import Forbidden, is_question
from tui.host.server import Host
from tui.host.shift_settings import INSTRUCTOR, NOBODY, OPERATOR, ROLES
from tui.training.assignment import DRILL, Assignment
from tui.training.exercise_folder import ExerciseFolder, Status
from tui.training.training_pacer import TrainingPacer

logger = logging.getLogger("tui.host.exercise")

ABANDONED = 30.0  # seconds with nobody connected, after which the host ends
# Time alone is saved after so many seconds, or so many times as long as saving takes.
_SAVE_EVERY, _SAVE_RATIO = 2.0, 50
_TEACHERS = ("note", "finish")


class KeptPacer(TrainingPacer):
    """Whatever changes the task or the score is on disk before anyone is told of it."""

    def __init__(self, folder: ExerciseFolder, trainee: str, work: Assignment) -> None:
        self.folder, self._kept, self._next_save = folder, tuple[object, ...](), 0.0
        self._kept_time = -1
        try:
            saved = json.loads(folder.state.read_bytes()) if folder.state.exists() else {}
            exercise = work.exercise(saved["exercise"] if saved else None)
            begun, note = bool(saved and saved["begun"]), str(saved["note"] if saved else "")
        except (ValueError, TypeError, LookupError, AttributeError):
            # A trainee may have no way to mend it, and must not be shut out of the lesson.
            kept = folder.state.replace(folder.path.with_name(f"damaged-{folder.name}.json"))
            logger.error("the saved state cannot be used, and is kept as %s", kept)
            exercise, begun, note = work.exercise(), True, ""
            exercise.remark(
                damage := f"What was saved is damaged, so the {work.kind} starts again."
            )
        else:
            damage = ""
        super().__init__(exercise, trainee, folder.name)
        self.begun, self.note, self.notices = begun, note, [damage] if damage else []

    def catch_up(self) -> None:
        super().catch_up()
        self.flush(self.wall() >= self._next_save)

    def answer(self, request: Request, by: str = "") -> Response:
        reply = super().answer(request, by)
        self.flush(request["op"] != "ask")
        return reply

    def flush(self, sync: bool = True) -> bool:
        """Without `sync`, time that has only passed is left for later."""
        exercise, began = self.exercise, self.wall()
        state = exercise.changes, exercise.stage, exercise.outcome, exercise.score(), self.begun
        if state == self._kept and not (sync and exercise.shift.now != self._kept_time):
            return True
        data = {"exercise": exercise.save(), "begun": self.begun, "note": self.note}
        try:
            write_whole(self.folder.state, json.dumps(data), mode=0o600)
            sync_folder(self.folder.path)
        except OSError as error:
            if not self.unsaved:
                logger.error("cannot save: %s", error)
            self.unsaved = f"Your work cannot be saved just now: {error.strerror}."
            return False
        self._kept, self._kept_time, self.unsaved = state, exercise.shift.now, ""
        self._next_save = self.wall() + max(_SAVE_EVERY, (self.wall() - began) * _SAVE_RATIO)
        return True


class ExerciseHost(Host):
    """The trainee is its operator. Anyone else is the teacher, who never works the levers."""

    folder: ExerciseFolder
    pacer: KeptPacer

    def __init__(self, folder: ExerciseFolder) -> None:
        trainee, work = folder.read()
        remove_drafts(folder.path)
        super().__init__(folder, KeptPacer(folder, trainee, work))
        fresh = Status(trainee, work.kind, work.name, work.title, time.time())
        self.status = folder.status(as_host=True) or fresh
        self._written: Status | None = None
        self._abandoning: asyncio.TimerHandle | None = None

    def highest_role(self, peer: Peer) -> str:
        return INSTRUCTOR if peer.owner else NOBODY

    def stands_unattended(self) -> bool:
        return True

    def at_the_levers(self, peer: Peer) -> bool:
        return peer.console and peer.role == OPERATOR

    def greet(self, peer: Peer, hello: HelloRequest) -> None:
        role, confined = hello.get("role") or OPERATOR, hello.get("confined", False)
        if peer.confined or role not in ROLES or (confined and role != OPERATOR):
            raise Forbidden("this login can only take the exercise")
        peer.role, peer.confined = role, confined
        peer.name = self.status.trainee if role == OPERATOR else "teacher"

    async def do(self, peer: Peer, request: Request) -> Response:
        op, pacer = request["op"], self.pacer
        if op == "recording" and peer.confined:
            raise Forbidden("Refused: this login cannot take a copy. The work is being recorded.")
        if peer.role == OPERATOR and op == "note":
            raise Forbidden("Refused: only the teacher sends notes.")
        if peer.role != OPERATOR and not is_question(pacer.shift, request):
            teaching = peer.role == INSTRUCTOR
            if teaching and request["op"] == "command":
                return self._break_equipment(request["text"])
            if not (teaching and op in _TEACHERS):
                raise Forbidden(f"Refused: that is for {self.status.trainee} to do.")
        reply = await super().do(peer, request) if op == "ask" else pacer.answer(request)
        if request["op"] == "command" and not is_question(pacer.shift, request):
            self._count(request["text"], reply)
        if op == "finish" and reply["ok"]:
            by = "" if peer.role == OPERATOR else " by the teacher"
            stored = "result" in reply and "text" not in reply
            debrief = " Its debrief is among the results." if stored else ""
            self.stop(f"It has been ended{by}.{debrief}")
        return reply

    def _break_equipment(self, command: str) -> Response:
        if plain_words(command)[:1] not in (["fail"], ["repair"]):
            raise Forbidden(f"Refused: that is for {self.status.trainee} to do.")
        if self.status.kind != DRILL:
            raise Forbidden("Refused: equipment can be broken in a drill, but not in a lesson.")
        reply = self.pacer.intervene(command)
        self.pacer.flush()
        return reply

    # What the teacher's desk is told

    def _count(self, command: str, reply: Response) -> None:
        status = self.status
        status.brought_to(time.time())
        if reply.get("error") == REFUSED:
            status.refusal = reply["reason"].removeprefix("Refused: ").split(". ")[0]
            status.refusals += 1
        elif reply["ok"] and plain_words(command)[:1] != ["wait"]:
            status.refusals, status.waiting = 0, None

    def publish(self) -> None:
        super().publish()
        status, pacer, exercise = self.status, self.pacer, self.pacer.exercise
        before = status.task
        status.brought_to(time.time())
        status.attached = not self.stopping and any(map(self.at_the_levers, self.peers))
        status.task, status.tasks = exercise.progress()
        if status.task != before:
            status.seconds, status.refusals, status.waiting = 0, 0, None
        status.begun, status.outcome, status.score = pacer.begun, exercise.outcome, exercise.score()
        status.failed = list(exercise.shift.field.faults.present)
        idle, status.lost = pacer.prospects()
        status.waiting = None if idle or exercise.outcome else status.waiting or 0
        # The desk reckons passing time for itself.
        lasting = replace(status, written=0, seconds=0, waiting=_begins(status))
        if lasting != self._written:
            self._written, draft = lasting, self.folder.path / ".status"
            with suppress(OSError):
                draft.write_text(json.dumps(asdict(status)))
                draft.replace(self.folder.status_file)

    # Ending

    def note_who_is_present(self) -> None:
        if not any(map(self.at_the_levers, self.peers)):
            self.pacer.wait_for_trainee()
        super().note_who_is_present()
        if self._abandoning:
            self._abandoning.cancel()
        if not self.peers:
            self._abandoning = asyncio.get_running_loop().call_later(ABANDONED, self._abandon)

    def _abandon(self) -> None:
        if not self.peers:
            self.pacer.abandon()
            self.stop("Nobody was attached.")

    def tidy_up(self) -> None:
        if self.pacer.done_with:
            # Renamed first, so that a kill cannot leave half a folder to be rejoined.
            gone = self.folder.path.with_name(f".{self.folder.name}")
            shutil.rmtree(self.folder.path.rename(gone), ignore_errors=True)


def _begins(status: Status) -> float | None:
    """When the wait for a move began, in time spent on the task."""
    return None if status.waiting is None else round(status.seconds - status.waiting)


def run_exercise(folder: ExerciseFolder, ready: Ready) -> None:
    def make(progress: Progress) -> tuple[Host, list[str]]:
        host = ExerciseHost(folder)
        return host, host.pacer.notices

    run_host(folder, ready, make)


def run(id: str) -> int:
    return run_detached(partial(run_exercise, ExerciseFolder(id)))

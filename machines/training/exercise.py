"""The base of lessons and drills: a shift whose commands are checked and scored."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from machines.logic.checkpoint import Data
from machines.logic.journal import NOTE, Event
from machines.logic.orders import Order
from machines.scenarios.scenario import Scenario
from machines.shift import script_commands
from machines.shift.expectations import read_expectation
from machines.shift.guidance import guidance
from machines.shift.needs import Need
from machines.shift.reply import FAILED, INVALID, Reply
from machines.shift.shift import Shift
from machines.shift.wait_next import WaitNext
from machines.shift.waiting import is_wait
from machines.shift.words import Invalid, plain_words
from machines.training import scoring
from machines.training.assessor import Assessor, Delay
from machines.training.exercise_record import ExerciseRecord
from machines.training.lock_reasons import why_locked
from machines.training.permits import Permits
from machines.training.scoring import RULES, Deduction
from machines.training.script_waits import ScriptWait
from machines.views.frame import by_hand
from stations.errors import printable
from stations.kinds import PROCEED
from stations.model import Station
from stations.units import HOUR, MINUTE

PASSED, LOST = "passed", "failed"
INSTRUCTOR = "instructor"
_LONGEST_SKIP = 30 * MINUTE


class Advice(NamedTuple):
    """`command` is the next step, if there is one to take now; `lever` gives it, if one does.

    `lost` says that no step is known, and that waiting is of no use.
    """

    text: str
    command: str = ""
    lever: int = 0
    position: str = ""
    lost: bool = False


@dataclass(frozen=True)
class Debrief:
    """`kind` is lesson or drill. `recording` replays all of it; the trainee came in at `began`.

    It is not `complete` if it was cut short.
    """

    kind: str
    name: str
    title: str
    passed: bool
    score: int
    verdict: str
    began: int
    ended: int
    deductions: tuple[Deduction, ...]
    delays: tuple[Delay, ...]
    recording: Scenario
    complete: bool


class Exercise:
    """The same commands at the same times always give the same debrief."""

    kind = ""

    def __init__(
        self,
        name: str,
        title: str,
        station: Station,
        seed: int,
        permits: Permits,
        grace: int = 0,
        saved: Data | None = None,
    ) -> None:
        self.name, self.title, self.permits, self._grace = name, title, permits, grace
        self.shift = Shift(station, seed)
        self.record = ExerciseRecord(self.shift)
        # What was asked for outlasts a retry.
        self.help: list[Deduction] = []
        self._helped: set[tuple[object, ...]] = set()
        self.changes = 0  # It grows with every command, note and charge for help.
        self.outcome = self.verdict = ""
        # Which task is in hand. The clock stops short whenever this changes.
        self.stage = 0
        self._events: list[Event] = []
        if saved is None:
            self._start()
        else:
            self._load(saved)

    def _start(self) -> None:
        self._prepare()
        self.assessor = self._new_assessor()

    def _new_assessor(self) -> Assessor:
        return Assessor(self.shift, self._grace)

    # Saving

    def save(self) -> Data:
        """Plain data, from which an exercise of the same lesson or drill carries on."""
        return {
            "recording": self.record.until_now(),
            "state": self._state(),
            "help": [list(each) for each in self.help],
            "helped": sorted(map(list, self._helped), key=str),
        }

    def _load(self, data: Data) -> None:
        self._restore(data["recording"], data["state"])
        self.help = [Deduction(*each) for each in data["help"]]
        self._helped = set(map(tuple, data["helped"]))

    def _state(self) -> Data:
        """All but the shift and the help: what a retry goes back to."""
        progress = [self.stage, self.outcome, self.verdict]
        return {"progress": progress, "assessor": self.assessor.save()}

    def _restore(self, recording: list[str], state: Data) -> None:
        self.record.go_to(recording)
        self.stage, self.outcome, self.verdict = state["progress"]
        self.assessor = self._new_assessor()
        self.assessor.load(state["assessor"])

    # What a lesson or a drill supplies

    def _prepare(self) -> None:
        """Bring the plant to where the trainee comes in."""

    def _attend(self) -> None:
        """Do all that is due at this instant."""

    def _alert(self) -> bool:
        """Asked after every event: whether `_attend` has something to do."""
        return False

    def next_due(self) -> int | None:
        """When `_attend` will have something to do by time alone."""
        return None

    def _excused(self, rule: str) -> bool:
        return False

    def _get_ready_for(self, command: str) -> bool:
        """False if the command is not to be given after all."""
        return True

    def _before(self, order: Order) -> None:
        """The trainee is about to give a command."""

    def _heed(self, command: str, order: Order, accepted: bool) -> None:
        """The trainee has given a command."""

    def _heed_teacher(self, command: str) -> None:
        """A command of the teacher's has been carried out."""

    def _own_deductions(self) -> list[Deduction]:
        return []

    def _hours(self) -> int:
        return 1

    def _complete(self) -> bool:
        return bool(self.outcome)

    def progress(self) -> tuple[int | None, int | None]:
        """The number of the task in hand, and how many there are. A drill has none."""
        return None, None

    # Time

    def advance(self, time: int, until: Callable[[], bool] | None = None) -> list[Event]:
        """Run on to a time; or less far, to the end of a task, or until something holds."""
        shift, stage, met = self.shift, self.stage, False

        def alert() -> bool:
            nonlocal met
            self.assessor.watch()
            met = met or bool(until and until())
            return self._alert() or met or bool(shift.accidents)

        while not self.outcome and self.stage == stage and not met and shift.now < time:
            due = self.next_due()
            shift.run_until(time if due is None else min(time, due), alert)
            self._settle()
        return self.take_events()

    def _settle(self) -> None:
        self._events += self.record.advance(self.shift.now)
        self.assessor.watch()
        if not self.shift.accidents:
            self._attend()
        if self.shift.accidents:
            self.end(LOST, f"Accident: {self.shift.accidents[0]}.")

    def take_events(self) -> list[Event]:
        events, self._events = self._events, []
        return events

    def end(self, outcome: str, verdict: str) -> None:
        self.outcome, self.verdict = outcome, verdict

    def ringing(self) -> bool:
        return any(not alarm.acknowledged for alarm in self.shift.plant.alarms.active.values())

    def idle(self, advice: Advice | None = None) -> bool:
        """Whether there is nothing for the trainee to do but wait."""
        advice = advice or self.advice()
        return not (self.ringing() or advice.command or advice.lost)

    def skip(self) -> Reply:
        """`wait next`, by the exercise's own advice. Its events are left to be taken."""
        shift, stage = self.shift, self.stage
        if not self.idle() and not self._needs():
            # Only the trainee can tell what there is to do, so no event may be raced past.
            journal = shift.plant.journal
            self._events = self.advance(shift.now + MINUTE, lambda: bool(journal.fresh))
            return Reply(shift.now)
        wait = WaitNext(shift, self._needs, _LONGEST_SKIP)
        while not wait.over:
            self._events = self.advance(wait.next_look(), None if self.ringing() else self.ringing)
            if self.outcome or self.stage != stage:
                return Reply(shift.now)
            wait.look()
        # What the next step is would be a hint, and hints are charged for.
        stays = "There is something to do now. Skip again to leave it."
        return Reply(shift.now, reason=stays if shift.now == wait.since else "")

    def _needs(self) -> list[Need]:
        advice = self.advice()
        alarm, step = "acknowledge" if self.ringing() else "", advice.command
        return [Need("", ready=[c]) for c in (alarm, "retry" if advice.lost else step) if c]

    # Commands

    def instruct(self, command: str) -> Reply:
        """A command of the instructor's, which is recorded and never charged."""
        return self._give(command, INSTRUCTOR)

    def intervene(self, command: str, by: str) -> Reply:
        """A command of the teacher's, who is watching."""
        if self.outcome:
            return Reply(self.shift.now, error=INVALID, reason=f"The {self.kind} is over.")
        reply = self._give(command, by)
        if reply.ok:
            self._heed_teacher(command)
        self._settle()
        reply.events = self.take_events()
        return reply

    def remark(self, text: str) -> None:
        """A line for the log that the plant knows nothing of."""
        self.record.remark(event := Event(self.shift.now, NOTE, "", printable(text)))
        self._events.append(event)
        self.changes += 1

    def _give(self, command: str, by: str) -> Reply:
        reply = self.record.execute(command, by)
        self._events += reply.events
        self.changes += 1
        return reply

    def execute(self, command: str, by: str = "") -> Reply:
        """A command of the trainee's."""
        try:
            reply = self._execute(command, by)
        except Invalid as error:
            reply = Reply(error=INVALID, reason=str(error))
        reply.time, reply.events = self.shift.now, self.take_events()
        return reply

    def _execute(self, command: str, by: str) -> Reply:
        if self.outcome:
            raise Invalid(f"the {self.kind} is over")
        if objection := self.permits.objection(command):
            return Reply(error=INVALID, reason=objection)
        if plain_words(command) == ["wait", "next"]:
            return self.skip()
        if is_wait(command):
            return self._wait_out(ScriptWait(self.shift, command))
        words = plain_words(command)
        if not words or script_commands.is_verb(self.shift.station, words[0]):
            return self.shift.execute(command, by)
        if not self._get_ready_for(command):
            return Reply()
        order = self.shift.order(command)
        why = why_locked(self.shift.station, order)
        relied_on, seals = self.assessor.relied_on(), self.shift.manager.emergency_releases
        self._before(order)
        reply = self._give(" ".join(command.split()), by)
        if not reply.ok:
            self._charge("refusal", reply.reason)
            reply.reason = f"{reply.reason}. {why}".strip()
        for id, train in relied_on.items():
            if self.shift.plant.devices[id].state not in PROCEED:
                self._charge("put-back", f"{id} was put back in the face of {train}")
                break
        if self.shift.manager.emergency_releases > seals:
            self._charge("release", f"Emergency release of {command.split()[1]}")
        if reply.ok and words[0] == "authorise" and not self.shift.field.faults.present:
            self._charge("authority", f"Authority for {command.split()[1]}, with nothing failed")
        self._heed(command, order, reply.ok)
        self._settle()
        return reply

    def _wait_out(self, wait: ScriptWait) -> Reply:
        stage, watch = self.stage, wait.watch
        if wait.due - self.shift.now > HOUR:
            raise Invalid(f"a wait in a {self.kind} lasts at most an hour")
        if watch:
            read_expectation(self.shift, watch.text)
        self._events = self.advance(wait.due, wait.over)
        if watch is None or wait.over() or self.outcome or self.stage != stage:
            return Reply()
        return Reply(error=FAILED, reason=f"expected {watch.text}, but found {watch.found()}")

    def _charge(self, rule: str, text: str) -> None:
        if not self._excused(rule):
            self.assessor.charge(rule, text)

    # Help

    def advice(self) -> Advice:
        """What the traffic needs next, if that is the trainee's to give. It costs nothing."""
        needs = guidance(self.shift)
        own = (need for need in needs if need.command and not self.permits.objection(need.command))
        # What only the lineman can put right must not hide what the trainee can.
        if need := next(own, None):
            return Advice(*by_hand(self.shift, need.text, need.command))
        wait = f" Wait: {needs[0].waits[0]}." if needs[0].waits and not needs[0].command else ""
        return Advice(needs[0].text + wait)

    def hint(self) -> Advice:
        """Advice that is charged for, unless it is only to wait or has just been given."""
        advice = Advice("An alarm is ringing.", "acknowledge") if self.ringing() else self.advice()
        if advice.command:
            self.charge_help("hint", f"Hint: {advice.command}", advice.text, advice.command)
        return advice

    def charge_help(self, rule: str, text: str, *once_for: object) -> None:
        if (key := (rule, self.stage, *once_for)) not in self._helped:
            self._helped.add(key)
            self.help.append(Deduction(self.shift.now, rule, RULES[rule].points, text))
            self.changes += 1

    # Afterwards

    def recording(self) -> Scenario:
        """A scenario that does all this again with no instructor."""
        shift, steps = self.shift, tuple(self.record.steps())
        return Scenario(Path(self.name), self.title, shift.station, shift.seed, steps)

    def score(self) -> int:
        """So far. Nothing is taken off for what is still to do."""
        return scoring.score(self._deductions(self.outcome != ""), self._hours())

    def _deductions(self, final: bool) -> list[Deduction]:
        found = [*self.assessor.deductions(), *self.help]
        return scoring.capped(found + (self._own_deductions() if final else []), self._hours())

    def debrief(self) -> Debrief:
        deductions = tuple(self._deductions(True))
        return Debrief(
            self.kind,
            self.name,
            self.title,
            self.outcome == PASSED,
            scoring.score(deductions, self._hours()),
            self.verdict,
            self.assessor.began,
            self.shift.now,
            deductions,
            tuple(self.assessor.delays()),
            self.recording(),
            self._complete(),
        )

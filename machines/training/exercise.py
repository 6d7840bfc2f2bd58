"""The base of lessons and drills: a shift whose commands are checked and scored."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from machines.logic.journal import Event
from machines.logic.orders import Order
from machines.scenarios.scenario import Scenario, Step
from machines.shift import script_commands
from machines.shift.expectations import read_expectation
from machines.shift.needs import Need
from machines.shift.reply import FAILED, INVALID, REFUSED, Reply
from machines.shift.shift import Shift
from machines.shift.wait_next import WaitNext
from machines.shift.waiting import is_wait
from machines.shift.words import Invalid, plain_words
from machines.training import scoring
from machines.training.assessor import Assessor, Delay
from machines.training.lock_reasons import why_locked
from machines.training.permits import Permits
from machines.training.scoring import RULES, Deduction
from machines.training.script_waits import ScriptWait
from machines.views.hints import hint
from stations.errors import Place
from stations.kinds import PROCEED
from stations.model import Station
from stations.units import HOUR, MINUTE, SECOND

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
    """`kind` is lesson or drill. `recording` replays all of it; the trainee came in at `began`."""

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


class Exercise:
    """The same commands at the same times always give the same debrief."""

    kind = ""

    def __init__(
        self, name: str, title: str, station: Station, seed: int, permits: Permits, grace: int = 0
    ) -> None:
        self.name, self.title, self.permits, self._grace = name, title, permits, grace
        self.shift = Shift(station, seed)
        # What was asked for outlasts a retry.
        self.help: list[Deduction] = []
        self._helped: set[tuple[object, ...]] = set()
        self._start()

    def _start(self) -> None:
        self.outcome = self.verdict = ""
        # Which task is in hand. The clock stops short whenever this changes.
        self.stage = 0
        self._record: list[tuple[int, str, str]] = []
        self._events: list[Event] = []
        self._prepare()
        self.assessor = Assessor(self.shift, self._grace)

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

    def _before(self, order: Order) -> None:
        """The trainee is about to give a command."""

    def _heed(self, command: str, order: Order, accepted: bool) -> None:
        """The trainee has given a command."""

    def _own_deductions(self) -> list[Deduction]:
        return []

    def _hours(self) -> int:
        return 1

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
        self._events += self.shift.advance(self.shift.now)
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

    def idle(self) -> bool:
        """Whether there is nothing for the trainee to do but wait."""
        advice = self.advice()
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

    def _give(self, command: str, by: str) -> Reply:
        before = self.shift.now
        reply = self.shift.execute(command, by)
        self._events += reply.events
        if reply.error != INVALID and plain_words(command)[0] not in ("expect", "wait"):
            step = f"refused {command}" if reply.error == REFUSED else command
            self._record.append((before, step, by))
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
        found = hint(self.shift)
        if not found["command"] or self.permits.objection(found["command"]):
            wait = f" Wait: {found['wait']}." if found["wait"] else ""
            return Advice(found["text"] + wait)
        return Advice(found["text"], found["command"], found["lever"], found["position"])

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

    # Afterwards

    def recording(self) -> Scenario:
        """A scenario that does all this again with no instructor."""
        shift, place, steps, clock = self.shift, Place(self.name), [], 0
        for time, command, by in (*self._record, (shift.now, "", "")):
            if time > clock:
                steps.append(Step(f"wait {_exactly(time - clock)}", place))
            if command:
                steps.append(Step(command, place, by))
            clock = time
        if shift.accidents:
            steps.append(Step("expect accident", place))
        return Scenario(Path(self.name), self.title, shift.station, shift.seed, tuple(steps))

    def debrief(self) -> Debrief:
        hours = self._hours()
        found = [*self.assessor.deductions(), *self.help, *self._own_deductions()]
        deductions = tuple(scoring.capped(found, hours))
        return Debrief(
            self.kind,
            self.name,
            self.title,
            self.outcome == PASSED,
            scoring.score(deductions, hours),
            self.verdict,
            self.assessor.began,
            self.shift.now,
            deductions,
            tuple(self.assessor.delays()),
            self.recording(),
        )


def _exactly(time: int) -> str:
    return f"{time // SECOND}.{time % SECOND:03}".rstrip("0").rstrip(".") + "s"

"""Turn a failed claim into a scenario on the real machines. Without one, nothing is `unsafe`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from random import Random

from machines.devices.detector import Detector
from machines.field.accidents import INTERLOCKING
from machines.logic.device import Device
from machines.logic.guards import All, Compound, Guard, Is, all_of, any_of
from machines.logic.table import COMMAND
from machines.proof.claims import Doubt
from machines.proof.planner import Planner, moved_to
from machines.proof.progress import OutOfTime, ProofProgress
from machines.proof.properties import HELD
from machines.proof.staging import disturbances, stagings
from machines.proof.train_trials import shown_stranded, strandings, upsets
from machines.routes.interlocking import Interlocking
from machines.routes.route import Route
from machines.scenarios.replay import replay
from machines.scenarios.scenario import Scenario, Step
from machines.shift.shift import OPERATOR, Shift
from stations.errors import Place
from stations.kinds import PROCEED
from stations.model import Station
from stations.units import MINUTE, duration, show_duration

_ORDERS = 6  # in which the parts of an unsafe state are sought
_MOST_EXPECTED = 8
_PATIENCE = 20 * MINUTE
# Runs steps, and gives them back ending in what they show; or None if they show nothing.
Judge = Callable[[Sequence[str]], list[str] | None]


@dataclass(frozen=True)
class Trace:
    doubt: Doubt
    steps: list[str]
    accident: str = ""


class TraceSearch:
    def __init__(
        self, station: Station, start: Callable[[], Shift], progress: ProofProgress
    ) -> None:
        self.station, self.start, self.progress = station, start, progress
        # The routes and properties that traffic has been tried on.
        self._tried: set[str] = set()
        self._stranded: set[str] = set()

    def reach(self, doubt: Doubt, plainly: bool = True, orders: int = _ORDERS) -> Trace | None:
        """Bring about the unsafe state itself, and then an accident if the field will give one.

        `plainly` asks for routes that are `locked`, with their signals off. Without it a route may
        admit its movement in any state, such as by an authority that the interlocking granted."""

        def judge(steps: Sequence[str]) -> list[str] | None:
            return self._breach(doubt, steps, plainly)

        for seed in range(orders if doubt.breach else 0):
            planner = self._plan(doubt, seed, plainly)
            if judge(planner.steps):
                steps = self._shrink(planner.steps, judge)
                with suppress(OutOfTime):
                    trace = self._stage(doubt, steps)
                    if not trace and (doubt.move or not doubt.routes):
                        trace = self.provoke(doubt)
                    if trace:
                        return trace
                return self.replayed(doubt, judge(steps))
        return None

    def provoke(self, doubt: Doubt) -> Trace | None:
        """Send trains at a fault that only shows with one under way."""
        if doubt.routes or doubt.property in self._tried:
            return self._run_into(doubt)
        self._tried.add(doubt.property)
        return self._stage(doubt, [])

    def _stage(self, doubt: Doubt, steps: list[str]) -> Trace | None:
        routes = [self.station.routes[id] for id in doubt.routes]
        return self.first_crash(doubt, stagings(self.station, routes, steps))

    def first_crash(self, doubt: Doubt, trials: Iterable[Sequence[str]]) -> Trace | None:
        return next(filter(None, (self._crash(doubt, steps) for steps in trials)), None)

    def _run_into(self, doubt: Doubt) -> Trace | None:
        rows = [self.station.routes[id] for id in doubt.routes[:2] if id not in self._tried]
        self._tried.update(row.id for row in rows)
        trials = (steps for row in rows for steps in upsets(self.start, row, self.progress))
        return self.first_crash(doubt, trials)

    def strand(self, doubt: Doubt) -> Trace | None:
        """Show a route that lets go of its train, where no accident could be made of that."""
        if doubt.property != HELD or not doubt.routes or doubt.routes[0] in self._stranded:
            return None
        self._stranded.add(doubt.routes[0])
        row = self.station.routes[doubt.routes[0]]

        def judge(steps: Sequence[str]) -> list[str] | None:
            return shown_stranded(self.start(), row, steps)

        for steps in strandings(self.start, row, self.progress):
            if judge(steps):
                return self.replayed(doubt, judge(self._shrink(steps, judge)))
        return None

    def trip_watchdog(self, doubt: Doubt) -> Trace | None:
        """Show machines that never come to rest, by one input or by a passing train."""

        def judge(steps: Sequence[str]) -> list[str] | None:
            planner = Planner(self.start())
            sent = all(map(planner.send, steps))
            shown = sent and _tripped(planner.shift) and not planner.shift.accidents
            return [*steps, "expect alarm"] if shown else None

        for steps in disturbances(self.station):
            if trace := self._crash(doubt, steps):
                return trace
            if judge(steps):
                return self.replayed(doubt, judge(self._shrink(steps, judge)))
        return None

    def _plan(self, doubt: Doubt, seed: int, plainly: bool) -> Planner:
        self.progress.check()
        planner = Planner(self.start(), Random(seed) if seed > 1 else None, authorises=not plainly)
        plant = planner.shift.plant
        goals = _goals(doubt, plant, plainly)
        direction = -1 if seed % 2 else 1
        if doubt.move is None:
            planner.reach(*goals[::direction])
            return planner
        device, row = plant.devices[doubt.move[0].id], doubt.move[1]
        goals = goals if row.cause == COMMAND else goals[:2]
        if planner.reach(*goals[::direction]):
            planner.take(device, row)
        return planner

    def _breach(self, doubt: Doubt, steps: Sequence[str], plainly: bool) -> list[str] | None:
        planner = Planner(self.start())
        plant = planner.shift.plant
        goals = _goals(doubt, plant, plainly)
        if not all(map(planner.send, steps[:-1])):
            return None
        before: list[str] | None = []
        if doubt.move:
            device, row = plant.devices[doubt.move[0].id], doubt.move[1]
            if not goals[0].holds() or not steps:
                return None
            # The last step must bring about this move, and not another into the same state.
            if (row.cause == COMMAND) != _commands(planner.shift, steps[-1], device):
                return None
            # What a command must respect holds before it; a machine moves as soon as it holds.
            before = []
            if row.cause == COMMAND:
                # An inner part cannot be named in a scenario, but the steps before have set it.
                before = (_expect(goals[1:2]) or []) if goals[1].holds() else None
            goals = [*([] if row.cause == COMMAND else goals[1:2]), device.among([row.dest])]
        if before is None or not all(map(planner.send, steps[-1:])) or planner.shift.accidents:
            return None
        after = _expect(goals)
        return after and [*steps[:-1], *before, *steps[-1:], *after]

    def _crash(self, doubt: Doubt, steps: Sequence[str]) -> Trace | None:
        self.progress.check()
        if shown := self._accident(steps):
            plain = [step for step in shown if not step.startswith(("expect ", "wait until "))]
            return self.replayed(doubt, self._accident(self._shrink(plain, self._accident)))
        return None

    def _accident(self, steps: Sequence[str]) -> list[str] | None:
        """The steps that were obeyed, if they end in an accident with no assumption broken."""
        planner = Planner(self.start())
        accidents = planner.shift.accidents
        for step in steps:
            if not accidents:
                planner.send(step)
        if not accidents:
            planner.send(f"wait until accident within {show_duration(_PATIENCE)}")
        elif planner.steps[-1].startswith("wait"):
            planner.steps[-1] = planner.steps[-1].replace("wait", "wait until accident within", 1)
        unexplained = accidents and accidents[0].cause == INTERLOCKING
        return [*planner.steps, "expect accident"] if unexplained else None

    def _shrink(self, steps: Sequence[str], judge: Judge) -> list[str]:
        kept, size = _joined(steps), 0
        with suppress(OutOfTime):
            while len(kept) != size:
                size = len(kept)
                for index in reversed(range(size)):
                    self.progress.check()
                    if judge(shorter := kept[:index] + kept[index + 1 :]):
                        kept = shorter
                kept = _joined(kept)
        return kept

    def replayed(self, doubt: Doubt, steps: list[str] | None) -> Trace | None:
        shift = self.start()
        lines = tuple(Step(step, Place("trace")) for step in steps or ())
        scenario = Scenario(Path("trace"), doubt.text, shift.station, shift.seed, lines)
        if not steps or not replay(scenario, shift=shift).passed:
            return None
        return Trace(doubt, steps, shift.accidents[0].text if shift.accidents else "")


def _commands(shift: Shift, step: str, device: Device) -> bool:
    if shift.who_may(step) != OPERATOR:
        return False
    return any(each is device for each, _ in shift.order(step).steps)


def _tripped(shift: Shift) -> bool:
    return shift.plant.watchdog.state == "tripped"


def _goals(doubt: Doubt, plant: Interlocking, plainly: bool) -> list[Guard]:
    goals = [moved_to(plant, guard) for guard in doubt.breach]
    return [_evident(goal) for goal in goals] if plainly else goals


def _evident(guard: Guard) -> Guard:
    """Narrow each condition on a route to `locked`, in which it plainly admits a movement."""
    if isinstance(guard, Is):
        admits = "locked" in guard.states and "free" not in guard.states
        return guard.device.at("locked") if admits and isinstance(guard.device, Route) else guard
    assert isinstance(guard, Compound)
    return (all_of if isinstance(guard, All) else any_of)(map(_evident, guard.parts))


def _expect(goals: list[Guard]) -> list[str] | None:
    """Lines that say why the goals hold. None if they do not, or if only inner parts show it."""
    devices = list(dict.fromkeys(leaf.device for goal in goals for leaf in _grounds(goal)))
    # A failed lamp shows as its signal being dark.
    devices = [
        each.owner
        if isinstance(each, Detector) and each.owner and each.owner.state == "dark"
        else each
        for each in devices
    ]
    hidden = any(each.owner and each.state != each.table.initial for each in devices)
    devices = [each for each in devices if not each.owner]
    if hidden or not devices or not all(goal.holds() for goal in goals):
        return None
    signals = (each.signal for each in devices if isinstance(each, Route))
    devices = [*dict.fromkeys((*devices, *(each for each in signals if each.state in PROCEED)))]
    return [f"expect {each.id} is {each.shown}" for each in devices[:_MOST_EXPECTED]]


def _grounds(guard: Guard) -> Iterator[Is]:
    """The leaves by which a guard holds."""
    if isinstance(guard, Is):
        yield guard
    elif isinstance(guard, Compound):
        parts = [part for part in guard.parts if part.holds()]
        for part in parts if isinstance(guard, All) else parts[:1]:
            yield from _grounds(part)


def _joined(steps: Sequence[str]) -> list[str]:
    """The steps, with consecutive waits added up."""
    joined = []
    for waiting, run in groupby(steps, lambda step: step.startswith("wait ")):
        if waiting:
            total = sum(duration(step.removeprefix("wait ")) for step in run)
            joined.append(f"wait {show_duration(total)}")
        else:
            joined += run
    return joined

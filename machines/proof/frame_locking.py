"""No frame can lock itself solid: from any state that it can reach, every lever can go back.

First the signal levers go back, since nothing holds one pulled. That frees every other lever from
the locking, which leaves only the station's rules. The levers that rules tie together are few, so
each such group is searched in full.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from machines.devices.plant import Apparatus
from machines.logic.device import Device
from machines.logic.guards import ALWAYS, All, Guard, Is
from machines.routes.frame import Frame
from machines.routes.lever_machines import DeviceLever, FrameLever, SignalLever
from stations.conditions import Condition, Test
from stations.kinds import PROCEED, STOP_SIGNALS

_MOST_STATES = 5000  # of one group
_SETTLE = "wait 5m"  # for whatever a lever works to finish moving
Positions = tuple[str, ...]


class SolidLock(NamedTuple):
    """A lever that is not shown to come free, and why. `steps` should show it, if any can."""

    lever: int
    cause: str
    steps: tuple[str, ...] = ()


def solid_locks(frame: Frame) -> Iterator[SolidLock]:
    """`frame` must be as it starts."""
    for lever in frame.levers.values():
        for row in lever.table.rows:
            if cause := _never_free(lever, row.trigger, lever.guard_of(row)):
                yield SolidLock(lever.number, f"lever {lever.number} {cause}")
        if isinstance(lever, SignalLever):
            stuck = (state for state in lever.table.states[1:] if not _goes_back(lever, state))
            if next(stuck, None):
                yield SolidLock(lever.number, f"lever {lever.number} may not be free to go back")
    for group in _groups(frame):
        if found := _Group(frame, group).trap():
            yield found


def _goes_back(lever: SignalLever, state: str) -> bool:
    rows = lever.table.choices.get(("put-back", state), ())
    return any(row.dest == lever.table.initial and lever.guard_of(row) is ALWAYS for row in rows)


def _never_free(lever: FrameLever, trigger: str, guard: Guard) -> str:
    """With the signal levers normal, some setting of the others must allow every move."""
    left: dict[Device, frozenset[str]] = {}
    for leaf in guard.parts if isinstance(guard, All) else (guard,):
        if not isinstance(leaf, Is):
            return f"can never {trigger}"
        other = leaf.device
        # Only a pull may wait for levers that are not signal levers.
        settable = isinstance(lever, SignalLever) and isinstance(other, DeviceLever)
        start = other.table.state_set if settable else frozenset({other.table.initial})
        left[other] = left.get(other, start) & leaf.states
        if not left[other] or not (settable or isinstance(other, SignalLever)):
            return f"may be held for good by lever {other.id}"
    return ""


def _tests(condition: Condition) -> Iterator[Test]:
    if isinstance(condition, Test):
        yield condition
    else:
        for part in condition.parts:
            yield from _tests(part)


def _groups(frame: Frame) -> list[list[DeviceLever]]:
    """The levers that have rules, joined wherever one's rule reads another's device."""
    groups: list[set[DeviceLever]] = []
    for (id, _), condition in frame.station.rules.items():
        if own := frame.working(id):
            group = {*own, *(each for t in _tests(condition) for each in frame.working(t.id))}
            joined = [each for each in groups if each & group]
            groups = [each for each in groups if each not in joined] + [group.union(*joined)]
    return [sorted(group, key=lambda lever: lever.number) for group in groups]


class _Group:
    def __init__(self, frame: Frame, levers: list[DeviceLever]) -> None:
        self.frame, self.station, self.levers = frame, frame.station, levers

    def trap(self) -> SolidLock | None:
        """The shortest way into a state from which the levers cannot all go back."""
        first = self.levers[0].number
        start = tuple(lever.state for lever in self.levers)
        paths: dict[Positions, tuple[str, ...]] = {start: ()}
        sources: dict[Positions, list[Positions]] = {}
        waiting, numbers = deque([start]), ", ".join(lever.id for lever in self.levers)
        while waiting:
            state = waiting.popleft()
            for move, after in self._moves(state):
                sources.setdefault(after, []).append(state)
                if after not in paths:
                    paths[after] = (*paths[state], move)
                    waiting.append(after)
            if len(paths) > _MOST_STATES:
                cause = f"the rules tie levers {numbers} together in too many ways to search"
                return SolidLock(first, cause)
        returning, waiting = {start}, deque([start])
        while waiting:
            fresh = set(sources.get(waiting.popleft(), ())) - returning
            returning |= fresh
            waiting += fresh
        trapped = next((state for state in paths if state not in returning), None)
        if trapped is None:
            return None
        cause = f"after '{'; '.join(paths[trapped])}' the rules never let the frame go back"
        steps = [step for move in paths[trapped] for step in (move, _SETTLE)]
        free = dict(self._moves(trapped))
        for lever, at, normal in zip(self.levers, trapped, start, strict=True):
            if at != normal and (back := f"throw {lever.number} {normal}") not in free:
                steps.append(f"refused {back}")
        return SolidLock(first, f"{cause} to normal", tuple(steps))

    def _moves(self, state: Positions) -> Iterator[tuple[str, Positions]]:
        standing = {lever.number: at for lever, at in zip(self.levers, state, strict=True)}
        for index, lever in enumerate(self.levers):
            for to in lever.table.states:
                rules = filter(None, (self.station.rules.get((id, to)) for id in lever.spec.works))
                if to != state[index] and all(self._may(r, standing, lever) for r in rules):
                    yield f"throw {lever.number} {to}", (*state[:index], to, *state[index + 1 :])

    def _may(self, condition: Condition, standing: Mapping[int, str], moving: DeviceLever) -> bool:
        """Whether a rule can hold while the levers stand so."""
        if not isinstance(condition, Test):
            join = all if condition.word == "and" else any
            return join(self._may(part, standing, moving) for part in condition.parts)
        shown = self._may_show(condition.id, standing, moving)
        if shown is None:
            return True
        return condition.state in shown if condition.wanted else bool(shown - {condition.state})

    def _may_show(
        self, id: str, standing: Mapping[int, str], moving: DeviceLever
    ) -> set[str] | None:
        """None for a device that no lever works."""
        plant = self.frame.interlocking
        if own := self.frame.working(id):
            device = plant.get(id, Apparatus)
            states = device.lever_positions[standing[own[0].number]]
            return {device.table.shown[states[0]]}
        if self.station.kind_of(id) not in STOP_SIGNALS:
            return None
        for route in plant.routes_using(id):
            needs = self.frame.needs(route.id)
            agrees = all(standing.get(number, at) == at for number, at in needs.items())
            if agrees and moving.number not in needs:
                return {"stop", *PROCEED}
        return {"stop"}

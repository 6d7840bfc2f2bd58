"""A guard, put into words."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from machines.devices.canal_signal import PassageLock
from machines.devices.crossing import Approach
from machines.devices.detector import Detector
from machines.devices.hand_worked import Collar
from machines.devices.point import Working
from machines.devices.section import Section
from machines.devices.signal import Signal
from machines.devices.span_calls import Calls, tallies
from machines.devices.timer import Timer
from machines.logic.device import Device
from machines.logic.guards import NEVER, All, AnyOf, Guard, Is, any_of
from machines.logic.network import Watchdog
from machines.routes.arrival import Arrival
from machines.routes.direction_lock import DirectionLock
from machines.routes.route import Route

_NOUNS = {Timer: "timer", Approach: "approach", Calls: "count", PassageLock: "lock"}
_SECTION_WORDS = {
    frozenset({"clear"}): ("has stayed clear", "has not stayed clear"),
    frozenset({"clear", "clearing"}): ("is clear", "is occupied"),
    frozenset({"occupied"}): ("is shunted", "is not shunted"),
    frozenset({"occupied-failed", "occupied-dead"}): ("has failed", "has not failed"),
}


def parts(guard: Guard) -> tuple[Guard, ...]:
    """The conditions that must all hold."""
    return guard.parts if isinstance(guard, All) else (guard,)


def clauses(conditions: Iterable[Guard]) -> list[str]:
    """Each in words. Routes that must all have let go are named together."""
    texts, routes = list[str](), list[str]()
    for each in _simplified(list(conditions)):
        if isinstance(each, Is) and isinstance(each.device, Route) and "free" in each.states:
            routes.append(each.device.id)
        elif not (isinstance(each, Is) and isinstance(each.device, Collar | Watchdog)):
            texts.append(_words(each))
    if routes:
        texts.append(f"it is not held by route {'/'.join(dict.fromkeys(routes))}")
    return list(dict.fromkeys(filter(None, texts)))


def in_one(guard: Guard) -> str:
    """All its conditions as one clause."""
    texts = clauses(parts(guard))
    return " and ".join(map(_bracketed, texts)) if texts[1:] else "".join(texts)


def _simplified(conditions: list[Guard]) -> Iterator[Guard]:
    """Without the alternatives that another of the conditions rules out."""
    certain = [each for each in conditions if isinstance(each, Is)]

    def ruled_out(part: Guard) -> bool:
        return isinstance(part, Is) and any(
            leaf.device is part.device and leaf.states.isdisjoint(part.states) for leaf in certain
        )

    for each in conditions:
        if isinstance(each, AnyOf):
            yield from parts(any_of(part for part in each.parts if not ruled_out(part)))
        else:
            yield each


def _words(guard: Guard) -> str:
    if guard is NEVER:
        return "never"
    if isinstance(guard, AnyOf):
        options = (clauses(parts(part)) for part in guard.parts)
        texts = (
            f"({' and '.join(map(_bracketed, each))})" if each[1:] else "".join(each)
            for each in options
        )
        return " or ".join(dict.fromkeys(filter(None, texts)))
    assert isinstance(guard, Is)
    return _state_words(guard.device, guard.states)


def _bracketed(text: str) -> str:
    return f"({text})" if " or " in text else text


def name_of(device: Device) -> str:
    """An inner part is named after its owner, as in `control's down-limit timer`."""
    if device.owner is None:
        return device.title if isinstance(device, Route) else device.id
    part = device.id.removeprefix(f"{device.owner.id}/").replace("/", " ")
    noun = next((noun for kind, noun in _NOUNS.items() if isinstance(device, kind)), "")
    owner = name_of(device.owner) if device.owner.owner else device.owner.id
    return f"{owner}'s {part} {noun}".rstrip()


def _state_words(device: Device, states: frozenset[str]) -> str:
    name, table = name_of(device), device.table
    others = table.state_set - states
    if isinstance(device, Section):
        for side, asked in enumerate((states, others)):
            if asked in _SECTION_WORDS:
                return f"{name} {_SECTION_WORDS[asked][side]}"
    if isinstance(device, Route) and "free" in others and "setting" in states:
        return f"{name} holds it"
    if isinstance(device, Signal):
        for guard, what in ((device.proceeding, ""), (device.proceeding_for_trains, " for trains")):
            if isinstance(guard, Is) and guard.states in (states, others):
                return (
                    f"{name} {'shows' if states == guard.states else 'does not show'} proceed{what}"
                )
    if isinstance(device, Detector) and device.owner and table.state_set == {"whole", "failed"}:
        return f"{device.owner.id} has {'failed' if 'failed' in states else 'not failed'}"
    if isinstance(device, Working):
        return f"{device.point.id} is {'' if 'local' in states else 'not '}handed over"
    if isinstance(device, Arrival) and states == {"none"}:
        return f"no train is running into {device.section.id}"
    if isinstance(device, DirectionLock):
        train = "no train" if states == {"free"} else "a train"
        return f"{train} is in {device.block.id} on its way to {device.routes[0].row.exit}"
    if isinstance(device, Calls):
        waiting = {state for state, tally in tallies().items() if tally.trains}
        arriving = {state for state, tally in tallies().items() if tally.arriving}
        for marked, what in ((waiting, "train"), (arriving, "train still on the approach")):
            if marked in (states, others):
                return f"{name} has {'a' if states == marked else 'no'} {what}"
    # Reported names are used unless the guard tells apart two states that report alike.
    alike = {table.shown[each] for each in states} & {table.shown[each] for each in others}
    yes, no = (
        list(dict.fromkeys(s if alike else table.shown[s] for s in table.states if s in side))
        for side in (states, others)
    )
    if len(no) >= len(yes) or len(no) > 2:
        return f"{name} is {'/'.join(yes)}"
    return f"{name} is neither {no[0]} nor {no[1]}" if no[1:] else f"{name} is not {no[0]}"

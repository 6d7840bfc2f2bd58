"""The log and the steps of a replay as a person would say them. Files keep the exact words."""

from __future__ import annotations

import re

from machines.logic.journal import COMMAND, Event
from stations.units import SECOND, duration, show_duration

_STATES = {
    "clear-two": "clear, two greens",
    "undetected": "not detected",
    "preliminary-caution": "preliminary caution, two yellows",
    "shunt": "clear for shunting",
    "tie-up": "tie up",
}
_ROUTE_STATES = {
    "setting": "being set",
    "occupied": "entered by its train",
    "overlap": "holds only its overlap",
    "held": "held, with its signal at stop",
    "cancelling": "cancelled, and locked until its time runs out",
    "free": "released",
}
# After "is", in a condition.
_CONDITIONS = {
    "setting": "being set",
    "overlap": "holding only its overlap",
    "cancelling": "being cancelled",
}
_IS = re.compile(r"( is (?:not )?)([\w-]+)")
_WAIT = re.compile(r"\bwait ([\d.hms]+)$")
_STEPS = (
    (r"wait until (.+?)(?: within \S+)?", r"Waiting until \1."),
    (r"wait next", "Waiting until there is something to do."),
    (r"expect accident", "An accident has happened."),
    (r"expect (.+)", r"Checking that \1."),
    (r"route (\S+) (\S+) shunt", r"A shunting route is set from \1 to \2."),
    (r"route (\S+) (\S+)", r"A route is set from \1 to \2."),
    (r"route (\S+)", r"Route \1 is set."),
    (r"cancel (\S+)", r"The route from \1 is cancelled."),
    (r"(?:lever|throw) (\d+) (.+)", r"Lever \1 goes to \2."),
    (r"release (\S+)", r"The emergency release is used on \1."),
    (r"authori[sz]e (\S+)", r"Authority to pass at stop is given: \1."),
    (r"collar (\S+) on", r"A collar is put on \1."),
    (r"collar (\S+) off", r"The collar is taken off \1."),
    (r"acknowledge", "The alarms are acknowledged."),
    (r"auto (on|off)", r"Automatic route setting is switched \1."),
    (r"traffic (on|off)", r"The timetable is switched \1."),
    (r"(?:train|vessel) (\S+) from (\S+).*", r"\1 comes from \2."),
    (r"train (\S+) (\w+)", r"\1 is told to \2."),
    (r"fail (\S+).*", r"\1 fails."),
    (r"repair (\S+)", r"\1 is repaired."),
    (r"occupy (\S+)", r"\1 is made to read occupied."),
    (r"vacate (\S+)", r"\1 is left to read as it will."),
    (r"reset", "Everything goes back to the start."),
)


def state_in_words(state: str) -> str:
    steady = state.removesuffix("-flashing")
    return _STATES.get(steady, steady) + (", flashing" if steady != state else "")


def event_in_words(event: Event) -> str:
    if event.kind == COMMAND:
        return _WAIT.sub(lambda found: f"wait {_rounded(found[1])}", event.text)
    if not event.new or not event.text.endswith(f" {event.new}"):
        return event.text
    subject = event.text.removesuffix(event.new)
    if subject.startswith("route "):
        return subject + _ROUTE_STATES.get(event.new, event.new)
    return subject + state_in_words(event.new)


def step_in_words(step: str) -> str:
    step = " ".join(step.split())
    if step.lower().startswith("refused "):
        return f"The interlocking refuses '{step[len('refused ') :]}'."
    if found := _WAIT.fullmatch(step):
        return f"Time passes: {_spelt(_rounded(found[1]))}."
    for pattern, words in _STEPS:
        if found := re.fullmatch(pattern, step, re.IGNORECASE):
            return _IS.sub(_condition, found.expand(words))
    return f"The signaller gives the command '{step}'."


def _condition(found: re.Match[str]) -> str:
    return found[1] + (_CONDITIONS.get(found[2]) or state_in_words(found[2]))


def _rounded(text: str) -> str:
    """To the second, unless it is less than one."""
    try:
        time = duration(text)
    except ValueError:
        return text
    return show_duration(round(time / SECOND) * SECOND) if time >= SECOND else text


def _spelt(time: str) -> str:
    units = {"h": "hour", "m": "minute", "s": "second"}
    parts = re.findall(r"([\d.]+)([hms])", time)
    return " ".join(f"{n} {units[unit]}{'' if n == '1' else 's'}" for n, unit in parts) or time

"""Finds what a checkpoint leaves out, by comparing a shift with its loaded copy."""

import sys
from collections import deque
from functools import cached_property
from random import Random

from machines.logic.clock import Call
from machines.logic.guards import Guard
from machines.logic.table import Row, Table
from tests.support.carry_on import through_json


def left_out(shift, copy, exempt=()):
    """Each `Class.attribute` that `copy` does not get back and that no `save` so much as names.

    One that is named may differ, since a part may drop what no longer matters.
    `exempt` holds the names of classes and of their attributes."""
    named = set()

    def note(frame, event, _):
        if event == "call":
            named.update((frame.f_globals["__name__"], name) for name in frame.f_code.co_names)

    sys.setprofile(note)
    try:
        data = shift.save()
    finally:
        sys.setprofile(None)
    copy.load(through_json(data))
    found, seen, waiting = set(), {id(shift)}, deque([(shift, copy)])
    while waiting:
        live, loaded = waiting.popleft()
        kinds = type(live).__mro__
        for name in _attributes(live):
            names = (type(getattr(live, name)).__name__, *(f"{k.__name__}.{name}" for k in kinds))
            if any(each in exempt for each in names):
                continue
            inner = []
            same = _same(getattr(live, name), getattr(loaded, name, None), inner)
            if not same and not any((kind.__module__, name) in named for kind in kinds):
                found.add(f"{kinds[0].__name__}.{name}")
            waiting += [pair for pair in inner if id(pair[0]) not in seen]
            seen.update(id(part) for part, _ in inner)
    if _booked(shift.clock) != _booked(copy.clock):
        found.add("a call on the clock")
    return sorted(found)


def _booked(clock):
    return {(time, number) for time, number, call in clock._queue if call.action}


def _attributes(part):
    kind = type(part)
    slots = [slot for base in kind.__mro__ for slot in vars(base).get("__slots__", ())]
    names = (*slots, *getattr(part, "__dict__", ()))
    return [name for name in names if not isinstance(getattr(kind, name, None), cached_property)]


def _label(value):
    return str(getattr(value, "id", value))


def _same(a, b, inner):
    """Parts that answer to each other are added to `inner`, to be compared in their turn."""
    a, b = (None if isinstance(x, Call) and x.action is None else x for x in (a, b))
    if a is b or isinstance(a, Guard | Table | Row):
        return True
    if isinstance(a, dict) and isinstance(b, dict):
        ours, theirs = ({_label(key): value for key, value in x.items()} for x in (a, b))
        shared = [_same(ours[key], theirs[key], inner) for key in ours if key in theirs]
        return all(shared) and list(ours) == list(theirs)
    if isinstance(a, set | frozenset) and isinstance(b, set | frozenset):
        return set(map(_label, a)) == set(map(_label, b))
    if isinstance(a, list | tuple | deque) and isinstance(b, list | tuple | deque):
        return _same(dict(enumerate(a)), dict(enumerate(b)), inner) if len(a) == len(b) else False
    if type(a) is not type(b):
        return a == b
    if isinstance(a, Random):
        return a.getstate() == b.getstate()
    if isinstance(a, Call):
        return (a.time, a.number) == (b.time, b.number)
    if callable(a):
        return True
    if not type(a).__module__.startswith("machines.") or type(a).__eq__ is not object.__eq__:
        return a == b
    if alike := getattr(a, "id", None) == getattr(b, "id", None):
        inner.append((a, b))
    return alike

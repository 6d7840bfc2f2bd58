"""Remember a running shift, and put that same shift back as it was.

Copying a large plant is slow, since its guards tie every machine to many others. But guards and
the station never change, so it is enough to note what each changeable object holds and to refill
those very objects later. Whatever is unchanged since the last snapshot is shared with it.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from enum import Enum
from functools import cache, partial
from operator import is_
from random import Random
from types import BuiltinFunctionType, FunctionType, MethodType, ModuleType
from typing import Any, NamedTuple

from machines.logic.device import Device
from machines.logic.guards import Guard
from machines.logic.journal import Event
from machines.logic.table import Row, Table
from machines.shift.shift import Shift

Contents = tuple[Any, ...]
_FIXED = (str, int, float, bytes, range, type(None), type, Enum, FunctionType, ModuleType)
_FIXED_HERE = (Guard, Table, Row, Event)
# What a device works out from the station on first use. It is true at any time, so it is kept.
_LEARNT = ("guards", "_leaves", "_automatic")
_WORKED_OUT_AGAIN = ("watchers",)


class _Way(NamedTuple):
    """How to read one type of object, and to refill it if it can change."""

    read: Callable[[Any], Contents]
    refill: Callable[[Any, Contents], None] | None = None


class _Note(NamedTuple):
    subject: Any
    contents: Contents
    # Those of the contents that may change in their turn.
    inner: Contents
    way: _Way


class Snapshot:
    def __init__(self, shift: Shift, like: Snapshot | None = None) -> None:
        """`like` is an earlier snapshot of the same shift, to share with."""
        earlier = {id(note.subject): note for note in like._notes} if like else {}
        notes: dict[int, _Note] = {}
        # The journal gives its list away, so that one is not ours to refill.
        self._plant, fresh = shift.plant, shift.plant.journal.fresh
        self._fresh = tuple(fresh)
        waiting: list[Any] = [shift]
        while waiting:
            subject = waiting.pop()
            if (key := id(subject)) not in notes and subject is not fresh:
                note = notes[key] = _note(subject, earlier.get(key))
                waiting += note.inner
        self._notes: list[_Note] = list(notes.values())

    def restore(self) -> None:
        for subject, contents, _, way in self._notes:
            if way.refill:
                way.refill(subject, contents)
        self._plant.journal.fresh = list(self._fresh)
        self._plant.watch_afresh()


def _note(subject: Any, old: _Note | None) -> _Note:
    way = old.way if old else _way(type(subject))
    assert way is not None
    if old and not way.refill:
        return old
    contents = way.read(subject)
    if old and len(contents) == len(old.contents) and all(map(is_, contents, old.contents)):
        return old
    inner = [each for each in contents if _way(type(each))]
    if isinstance(subject, Device):
        learnt = [id(getattr(subject, name)) for name in _LEARNT + _WORKED_OUT_AGAIN]
        inner = [each for each in inner if id(each) not in learnt]
    return _Note(subject, contents, () if isinstance(subject, Random) else tuple(inner), way)


def _way_for(kind: type) -> _Way | None:
    """None for what never changes. Raises TypeError for what could not be put back."""
    if issubclass(kind, _FIXED + _FIXED_HERE) or kind.__module__.startswith("stations."):
        return None
    for base, way in _WAYS.items():
        if issubclass(kind, base):
            return way
    slots = tuple(name for base in kind.__mro__ for name in vars(base).get("__slots__", ()))
    if kind.__module__ in ("builtins", "itertools") or (slots and kind.__dictoffset__):
        raise TypeError(f"a shift that holds a {kind.__name__} cannot be put back")
    if slots:
        return _Way(partial(_read_slots, slots), partial(_refill_slots, slots))
    return _Way(lambda subject: _read_dict(vars(subject)), _refill_attributes)


_way: Callable[[type], _Way | None] = cache(_way_for)


def _read_dict(subject: dict[Any, Any]) -> Contents:
    return (*subject, *subject.values())


def _refill_dict(subject: dict[Any, Any], contents: Contents) -> None:
    subject.clear()
    for key, value in zip(contents, contents[len(contents) // 2 :], strict=False):
        subject[key] = value


def _refill_attributes(subject: object, contents: Contents) -> None:
    _refill_dict(vars(subject), contents)


def _read_slots(slots: tuple[str, ...], subject: object) -> Contents:
    return tuple(getattr(subject, name) for name in slots)


def _refill_slots(slots: tuple[str, ...], subject: object, contents: Contents) -> None:
    for name, value in zip(slots, contents, strict=True):
        object.__setattr__(subject, name, value)


def _refill_row(subject: list[Any] | deque[Any], contents: Contents) -> None:
    subject.clear()
    subject.extend(contents)


def _refill_set(subject: set[Any], contents: Contents) -> None:
    subject.clear()
    subject.update(contents)


_WAYS: dict[type, _Way] = {
    dict: _Way(_read_dict, _refill_dict),
    list: _Way(tuple, _refill_row),
    deque: _Way(tuple, _refill_row),
    set: _Way(tuple, _refill_set),
    Random: _Way(Random.getstate, Random.setstate),
    tuple: _Way(tuple),
    frozenset: _Way(tuple),
    MethodType: _Way(lambda method: (method.__self__,)),
    BuiltinFunctionType: _Way(lambda method: (method.__self__,)),
    partial: _Way(lambda call: (call.func, *call.args, *call.keywords.values())),
}

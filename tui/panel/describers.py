"""The short names that trains bear on the plan."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import count
from typing import cast

from machines.views.types import PlantView

_LONGEST = 6
_MARKS = "abcdefghijklmnopqrstuvwxyz"


def describers_in(view: PlantView, more: Iterable[str] = ()) -> dict[str, str]:
    """The same wherever they are shown, since the trains that are here always come first."""
    coming = cast("dict[str, dict[str, object]]", view).get("timetable", ())
    return describers([*view["trains"], *coming, *more])


def describers(ids: Iterable[str]) -> dict[str, str]:
    """No two are alike: of those that would be, the later ones get a letter."""
    found = {id: id for id in ids}
    used = {id for id in found if len(id) <= _LONGEST}
    for id in (id for id in found if len(id) > _LONGEST):
        short = _abbreviated(id)
        tries = (short + (_MARKS[n] if n < len(_MARKS) else f"/{n}") for n in count(1))
        found[id] = next(each for each in tries if each not in used) if short in used else short
        used.add(found[id])
    return found


@lru_cache(1024)
def _abbreviated(id: str) -> str:
    """Trelleborg-in-3 is TRI3, and Railcar-12 is RAI12."""
    words, numbers = re.findall(r"[^\W\d_]+", id), re.findall(r"\d+", id)
    stem = words[0][:2] + words[-1][0] if words[1:] else "".join(words)[:3]
    return stem.upper() + "".join(numbers)[len(stem) - _LONGEST :] or id[:_LONGEST]

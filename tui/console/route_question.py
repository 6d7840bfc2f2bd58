"""Choosing a route's entrance or exit: by a letter on the plan, from the list, or by its name."""

from __future__ import annotations

from collections.abc import Awaitable, Callable, Iterable, Sequence
from typing import NamedTuple

from stations.units import fold
from tui.console.plan_view import PlanView
from tui.console.widgets.chooser import MenuItem, Question
from tui.panel.tags import LetterTag

_LETTERS = "jkhfgdsaruievnmcxzwtybpqo"  # the nearest to hand first; l is too like 1 and I


class RouteEnd(NamedTuple):
    """`at` is the signal, or the route, that its letter stands by."""

    id: str
    at: str
    booked: bool
    booking: str = ""
    command: str = ""
    routes: Sequence[str] = ()
    blocked_by: Sequence[str] = ()


def letters_for(count: int, names: Iterable[str]) -> list[str]:
    """None begins a name or another of them, so names can still be typed. Some may be ""."""
    initials = {fold(name)[:1] for name in names}
    singles, pairs = [each for each in _LETTERS if each not in initials], list[str]()
    while singles and len(singles) + len(pairs) < count:
        first = singles.pop()
        pairs = [first + second for second in _LETTERS] + pairs
    return (singles + pairs + [""] * count)[:count]


class RouteQuestion(Question):
    guide = "A letter or Enter picks, * is booked"

    def __init__(
        self,
        title: str,
        choices: Sequence[MenuItem],
        accept: Callable[[MenuItem], Awaitable[object]],
        plan: PlanView,
        first: int,
        other_names: Iterable[str] = (),
    ) -> None:
        """The value of each choice is a `RouteEnd`."""
        letters = letters_for(len(choices), [*(choice.name for choice in choices), *other_names])
        self._all = [c._replace(letters=each) for c, each in zip(choices, letters, strict=True)]
        super().__init__(title, self._all, accept, first=first)
        self.plan = plan
        if not any(choice.value.booked for choice in choices):
            self.guide = "A letter or Enter picks, Esc closes"

    def narrow(self) -> None:
        begun = [each for each in self._all if self.text and each.letters.startswith(self.text)]
        if begun:
            self.offered, self.left_out = begun, 0
        else:
            super().narrow()

    async def press(self, key: str) -> bool:
        await super().press(key)
        return bool(self.text) and self.chosen is not None and self.chosen.letters == self.text

    def highlight(self, choice: MenuItem | None) -> None:
        end: RouteEnd | None = choice.value if choice else None
        tags = (LetterTag(c.letters, c.value.at, c.value.booked) for c in self.offered if c.letters)
        exits = bool(self._all and self._all[0].value.routes)
        self.plan.tag(tags, all_in_view=exits)
        self.plan.preview(end.routes if end else ())
        self.plan.blame(end.blocked_by if end else ())
        if not exits:
            self.plan.mark([end.id] if end else ())
            self.detail = end.booking if end else ""

    def closed(self) -> None:
        self.plan.tag(())
        self.plan.preview(())
        self.plan.blame(())
        self.plan.mark(())

    def choice_at(self, x: int, y: int) -> int | None:
        """The choice whose letter or device is under the pointer."""
        cell = self.plan.cell_at(x, y)
        if tag := self.plan.tagged.get(cell):
            return [choice.letters for choice in self.offered].index(tag.letters)
        names = [choice.name for choice in self.offered]
        near = self.plan.nearest(cell, names) or self.plan.section_at(cell, names)
        return names.index(near) if near else None

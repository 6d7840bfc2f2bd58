"""A line to type on, under a list of choices. It rises over the bottom of the screen, so the
plan stays in view, and it has every key while it is open."""

from __future__ import annotations

from collections.abc import Awaitable, Callable, Sequence
from typing import Any, NamedTuple

from rich.cells import cell_len

from stations.units import fold
from tui.console.widgets.line_editor import LineEditor
from tui.console.widgets.lines import Line, Lines, width_of
from tui.panel.appearance import BRASS, DIM, SURFACE, WHITE, Appearance


class MenuItem(NamedTuple):
    name: str
    about: str = ""
    value: Any = None
    colour: str = DIM


class Question:
    """Pick one of some choices; typing narrows them. `choices` may be a function, for a list that
    is to stay fresh. `glance` is told of the one under the bar, and of None at the end."""

    sign, guide, empty = ">", "Enter picks, Esc closes", "Nothing matches."

    def __init__(
        self,
        title: str,
        choices: Sequence[MenuItem] | Callable[[], Sequence[MenuItem]] = (),
        accept: Callable[[MenuItem], Awaitable[object]] | None = None,
        highlight: Callable[[MenuItem | None], object] | None = None,
        first: int = 0,
    ) -> None:
        self.title, self.choices, self._accept, self._highlight = title, choices, accept, highlight
        self.editor, self.index = LineEditor(), first
        self.offered: Sequence[MenuItem] = ()

    @property
    def chosen(self) -> MenuItem | None:
        return self.offered[self.index] if 0 <= self.index < len(self.offered) else None

    def rows(self) -> int:
        """How many choices it would like to show."""
        return max(len(self.offered), 1)

    def narrow(self) -> None:
        wanted = fold(self.editor.text.strip())

        def rank(choice: MenuItem) -> tuple[bool, ...]:
            name = fold(choice.name)
            return name != wanted, not name.startswith(wanted), wanted not in name

        choices = self.choices() if callable(self.choices) else self.choices
        matching = (
            choice
            for choice in choices
            if all(word in fold(f"{choice.name} {choice.about}") for word in wanted.split())
        )
        self.offered = sorted(matching, key=rank)

    async def begin(self) -> None:
        self.narrow()

    async def edited(self) -> None:
        self.index = 0
        self.narrow()

    async def press(self, key: str) -> None:
        steps = {"up": -1, "shift+tab": -1, "down": 1, "tab": 1, "pageup": -5, "pagedown": 5}
        if key in steps and self.offered:
            self.index = (self.index + steps[key]) % len(self.offered)
            return
        before = self.editor.text
        self.editor.press(key)
        if self.editor.text != before:
            await self.edited()

    def highlight(self, choice: MenuItem | None) -> None:
        if self._highlight:
            self._highlight(choice)

    def answered(self) -> bool:
        return self.chosen is not None

    async def accept(self) -> None:
        if self._accept and self.chosen:
            await self._accept(self.chosen)

    def abandon(self) -> None:
        """It was closed with no answer."""


class Chooser(Lines):
    DEFAULT_CSS = "Chooser { layer: above; dock: bottom; display: none; }"

    def __init__(self, appearance: Appearance) -> None:
        super().__init__(appearance, SURFACE)
        self.question: Question | None = None
        # The least and the most rows that it may take.
        self.room = (3, 10)
        self._top = 0

    async def ask(self, question: Question) -> None:
        await question.begin()
        self.question, self._top, self.display = question, 0, True
        self.styles.height = min(max(question.rows() + 2, self.room[0]), self.room[1])
        self._changed()

    async def press(self, key: str) -> None:
        question = self.question
        if question is None:
            return
        if key in ("escape", "ctrl+c") or (key == "backspace" and not question.editor.text):
            self.close()
            question.abandon()
        elif key != "enter":
            await question.press(key)
            self._changed()
        elif question.answered() or not question.editor.text:
            self.close()
            await question.accept()

    async def paste(self, text: str) -> None:
        if self.question:
            self.question.editor.insert(" ".join(text.split()))
            await self.question.edited()
            self._changed()

    def refresh_choices(self) -> None:
        """The plant has moved on. The bar stays on the same choice."""
        if self.question and callable(self.question.choices):
            question, chosen = self.question, self.question.chosen
            question.narrow()
            names = [choice.name for choice in question.offered]
            question.index = names.index(chosen.name) if chosen and chosen.name in names else 0
            self.redraw()

    def close(self) -> None:
        if self.question:
            self.question.highlight(None)
        self.question, self.display = None, False

    def _changed(self) -> None:
        if self.question:
            self.question.highlight(self.question.chosen)
        self.redraw()

    def lines(self, width: int, height: int) -> list[Line]:
        question, pen, page = self.question, self.pen, max(height - 2, 0)
        if question is None:
            return []
        offered, index = question.offered, question.index
        self._top = max(min(max(self._top, index - page + 1), index), 0)
        shown = offered[self._top : self._top + page]
        names = min(max((cell_len(choice.name) for choice in offered), default=0), width * 2 // 3)
        rows: list[Line] = [] if shown else [[pen(f"   {question.empty}", DIM)]]
        for row, choice in enumerate(shown, self._top):
            on = row == index
            mark = pen(self.appearance.pick(" ▸", " >") if on else "  ", BRASS)
            name = pen(f" {pen.fit(choice.name, names)} ", BRASS if on else WHITE, on, on)
            about = pen.fit(choice.about, width - names - 6).rstrip()
            rows.append([mark, name, pen(f" {about}", choice.colour)])
        more = len(offered) - self._top - page
        heading = pen.rule(
            width, question.title, f"{more} more below" if more > 0 else "", question.guide
        )
        return [heading, *(rows + [Line()] * page)[:page], self._typed(question, width)]

    def _typed(self, question: Question, width: int) -> Line:
        pen, before, after = self.pen, question.editor.before, question.editor.after
        sign = pen(f" {question.sign} ", BRASS, bold=True)
        before = before[-width:]
        while before and cell_len(before) > width - width_of([sign]) - 2:
            before = before[1:]
        cursor = pen(after[:1] or " ", WHITE, reverse=True)
        return [sign, pen(before, WHITE), cursor, pen(after[1:], WHITE)]

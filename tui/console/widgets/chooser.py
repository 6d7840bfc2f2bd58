"""A line to type on, under a list of choices. It rises over the bottom of the screen, so the
plan stays in view, and it has every key while it is open."""

from __future__ import annotations

from collections.abc import Awaitable, Callable, Sequence
from typing import Any, NamedTuple

from rich.cells import cell_len
from rich.text import Text
from textual.containers import Horizontal, Vertical
from textual.widgets import Input, Static
from textual.widgets.option_list import Option

from machines.shift.words import LONGEST_COMMAND
from stations.errors import printable
from stations.units import fold
from tui.console.widgets.lines import Pen
from tui.console.widgets.textual_widgets import Heading, Menu, offer_key, unfocused
from tui.panel.appearance import DIM, SURFACE, YELLOW, Appearance

MOST_OFFERED = 150  # a list lays out every row, so a longer one would hold up the keys
_STEPS = {"up": -1, "shift+tab": -1, "down": 1, "tab": 1, "pageup": -5, "pagedown": 5}


class MenuItem(NamedTuple):
    """`letters` pick it at once."""

    name: str
    about: str = ""
    value: Any = None
    colour: str = DIM
    letters: str = ""

    @property
    def words(self) -> str:
        """All by which typing finds it."""
        return f"{self.name} {self.about} {self.value if isinstance(self.value, str) else ''}"


class Question:
    """Pick one of some choices; typing narrows them. `choices` may be a function, for a list that
    is to stay fresh. `highlight` is told of the one under the bar, and of None at the end."""

    sign, guide, empty = ">", "Enter picks, Esc closes", "Nothing matches."
    # Words beside the title, the heads of the choices' columns, and what is typed to begin with.
    detail = columns = opening = ""
    editor: Input

    def __init__(
        self,
        title: str,
        choices: Sequence[MenuItem] | Callable[[], Sequence[MenuItem]] = (),
        accept: Callable[[MenuItem], Awaitable[object]] | None = None,
        highlight: Callable[[MenuItem | None], object] | None = None,
        first: int = 0,
    ) -> None:
        self.title, self.choices, self._accept, self._highlight = title, choices, accept, highlight
        self.index, self.left_out = first, 0
        self.offered: Sequence[MenuItem] = ()

    @property
    def text(self) -> str:
        return self.editor.value

    def set_text(self, before: str, after: str = "") -> None:
        """The cursor goes between the two."""
        self.editor.value = before + after
        self.editor.cursor_position = len(before)

    @property
    def chosen(self) -> MenuItem | None:
        return self.offered[self.index] if 0 <= self.index < len(self.offered) else None

    def rows(self) -> int:
        """How many choices it would like to show."""
        return max(len(self.offered), 1)

    def narrow(self) -> None:
        wanted = fold(self.text.strip())

        def rank(choice: MenuItem) -> tuple[bool, ...]:
            name = fold(choice.name)
            return name != wanted, not name.startswith(wanted), wanted not in name

        choices = self.choices() if callable(self.choices) else self.choices
        matching = [
            choice
            for choice in choices
            if all(word in fold(choice.words) for word in wanted.split())
        ]
        matching.sort(key=rank)
        self.offered = matching[: max(MOST_OFFERED, self.index + MOST_OFFERED // 2)]
        self.left_out = len(matching) - len(self.offered)

    async def begin(self) -> None:
        self.narrow()

    async def edited(self) -> None:
        self.index = 0
        self.narrow()

    async def press(self, key: str) -> bool:
        """True if the key has answered the question."""
        if key in _STEPS and self.offered:
            step = _STEPS[key]
            self.index = (max(self.index, -1 if step > 0 else 0) + step) % len(self.offered)
            if self.left_out:
                self.narrow()
            return False
        before = self.text
        await self.edit(key)
        if self.text != before:
            await self.edited()
        return False

    async def edit(self, key: str) -> None:
        if len(key) == 1 or key == "space":
            self.insert(" " if key == "space" else key)
        else:
            await offer_key(self.editor, "backspace" if key == "ctrl+h" else key)

    def insert(self, text: str) -> None:
        room = LONGEST_COMMAND - len(self.text)
        self.editor.replace(printable(text)[:room], *self.editor.selection)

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

    def closed(self) -> None:
        self.highlight(None)


class Chooser(Vertical):
    """Its parts are mounted when it is first asked for, so they cost the first frame nothing."""

    DEFAULT_CSS = """
    Chooser { layer: above; dock: bottom; display: none; background: $surface; }
    Chooser Horizontal, Chooser Static { height: 1; width: 1fr; }
    Chooser #sign { width: auto; color: $primary; text-style: bold; }
    Chooser #columns { color: $secondary; text-wrap: nowrap; text-overflow: clip; }
    Chooser Input, Chooser Input:ansi { width: 1fr; background: $surface; color: $foreground; }
    Chooser Input:ansi > .input--cursor {
        background: $surface; color: $foreground; text-style: reverse;
    }
    """

    def __init__(self, appearance: Appearance) -> None:
        super().__init__()
        self.appearance, self.pen = appearance, Pen(appearance, SURFACE)
        self.question: Question | None = None
        # The least and the most rows that it may take.
        self.room = (3, 10)
        self._listed: Sequence[MenuItem] | None = None

    async def _mount_parts(self) -> None:
        self._heading = Heading(self.appearance, SURFACE)
        self._columns, self._sign = (Static(id=id, markup=False) for id in ("columns", "sign"))
        self.options = Menu(self.appearance)
        self._editor = unfocused(Input(compact=True, select_on_focus=False))
        # It shows its cursor as if it had the focus. Blinking would cost 3 kB a second.
        self._editor.cursor_blink, self._editor.has_focus = False, True
        line = Horizontal(self._sign, self._editor)
        await self.mount(self._heading, self._columns, self.options, line)

    async def ask(self, question: Question) -> None:
        if not self.children:
            await self._mount_parts()
        self.close()
        question.editor = self._editor
        question.set_text(question.opening)
        await question.begin()
        self.question, self._listed, self.display = question, None, True
        self._sign.update(f" {question.sign} ")
        self._columns.display = bool(question.columns)
        rows = question.rows() + 2 + bool(question.columns)
        self.styles.height = min(max(rows, self.room[0]), self.room[1])
        self._changed()

    async def press(self, key: str) -> None:
        question = self.question
        if question is None:
            return
        if key in ("escape", "ctrl+c") or (key == "backspace" and not question.text):
            self.close()
            question.abandon()
        elif key != "enter" and not await question.press(key):
            self._changed()
        elif question.answered() or not (question.text or question.offered):
            self.close()
            await question.accept()

    async def pick(self, index: int) -> None:
        """As the mouse does."""
        if self.question and index < len(self.question.offered):
            self.question.index = index
            await self.press("enter")

    async def paste(self, text: str) -> None:
        if self.question:
            self.question.insert(" ".join(text.split()))
            await self.question.edited()
            self._changed()

    def refresh_choices(self) -> None:
        """The plant has moved on. The bar stays on the same choice."""
        if self.question and callable(self.question.choices):
            question, chosen = self.question, self.question.chosen
            question.narrow()
            keys = [choice.value or choice.name for choice in question.offered]
            key = chosen and (chosen.value or chosen.name)
            question.index = keys.index(key) if key in keys else 0
            self._draw(question)

    def close(self) -> None:
        question, self.question, self.display = self.question, None, False
        if question:
            question.closed()

    def _changed(self) -> None:
        if self.question:
            self.question.highlight(self.question.chosen)
            self._draw(self.question)

    def _draw(self, question: Question) -> None:
        more = f"{question.left_out} more: type to narrow" if question.left_out else ""
        self._heading.show(question.title, question.detail, more or question.guide)
        if question.offered != self._listed:
            self._listed = question.offered
            self._columns.update(f" {question.columns}", layout=False)
            empty = Option(self._row(MenuItem("", question.empty), 0, 0), disabled=True)
            names = max((cell_len(choice.name) for choice in question.offered), default=0)
            names = names if question.columns else min(names, self.app.size.width * 2 // 3)
            letters = max((len(choice.letters) for choice in question.offered), default=0)
            rows = [Option(self._row(choice, names, letters)) for choice in question.offered]
            self.options.set_options(rows or [empty])
        self.options.highlighted = question.index if question.chosen else None

    def _row(self, choice: MenuItem, names: int, letters: int) -> Text:
        style, row = self.appearance.style, Text(" ", no_wrap=True)
        if letters:
            row.append(choice.letters.ljust(letters + 1), style(YELLOW, bold=True))
        row.append(self.pen.fit(choice.name, names) + "  ")
        return row.append(self.appearance.text(choice.about), style(choice.colour))

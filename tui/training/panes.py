"""What a lesson or a drill adds to the console."""

from __future__ import annotations

from tui.console.widgets.lines import Line, Lines
from tui.console.widgets.notice import Notice
from tui.panel.appearance import CYAN, SURFACE, WHITE, Appearance
from tui.training.key_markup import paragraph

_MOST_ROWS = 8


class TaskPane(Lines):
    def __init__(self, appearance: Appearance) -> None:
        super().__init__(appearance, SURFACE)
        self.heading, self.text, self.colour = ("", "", ""), "", WHITE
        # All that it may come to say. It keeps room for the longest, so that nothing jumps.
        self.script: list[str] = []
        self.note = ""  # the teacher's

    def show(self, heading: tuple[str, str, str], text: str, colour: str, note: str) -> None:
        if (heading, text, colour, note) != (self.heading, self.text, self.colour, self.note):
            self.heading, self.text, self.colour, self.note = heading, text, colour, note
            self.redraw()

    def wanted_height(self, width: int) -> int:
        texts = (text for text in (self.text, *self.script) if text)
        rows = max((len(paragraph(self.pen, text, width)) + 1 for text in texts), default=0)
        return min(rows, _MOST_ROWS) + len(self._note(width))

    def _note(self, width: int) -> list[Line]:
        return paragraph(self.pen, self.note, width, CYAN) if self.note else []

    def lines(self, width: int, height: int) -> list[Line]:
        words = paragraph(self.pen, self.text, width, self.colour)
        task = [self.pen.rule(width, *self.heading), *words] if self.text else []
        return [*self._note(width), *task]


class Prompter(Notice):
    """Under instruction, the console's own hints give way to the instructor's."""

    def hint(self, waiting: str, advice: list[str]) -> None:
        pass

    def prompt(self, waiting: str, advice: list[str]) -> None:
        super().hint(waiting, advice)

"""The two questions that take free text: a command, and the log's filter."""

from __future__ import annotations

from collections.abc import Awaitable, Callable

from tui.console.widgets.chooser import MenuItem, Question
from tui.console.widgets.line_editor import LineEditor
from tui.console.widgets.log import EventLog
from tui.link.link import Link

_REMEMBERED, _COMPLETION_ROWS = 500, 4


def _common_start(words: list[str]) -> str:
    first, last = min(words, default=""), max(words, default="")
    return first[: next((i for i, char in enumerate(first) if char != last[i]), len(first))]


class CommandLine(Question):
    sign, guide, empty = ":", "Tab completes, Up recalls, Esc closes", ""

    def __init__(
        self, link: Link, history: list[str], run: Callable[[str], Awaitable[object]]
    ) -> None:
        super().__init__("Command", first=-1)
        self.link, self.history, self.run = link, history, run
        # The lines that Up goes back through, the one being typed last.
        self._lines, self._place = [*history, ""], len(history)

    def rows(self) -> int:
        return _COMPLETION_ROWS

    async def begin(self) -> None:
        await self.edited()

    async def edited(self) -> None:
        found = await self.link.ask("completions", self.editor.before)
        self.offered, self.index = [MenuItem(*each) for each in found], -1

    async def press(self, key: str) -> None:
        if key in ("up", "down"):
            self._lines[self._place] = self.editor.text
            self._place = min(max(self._place + (1 if key == "down" else -1), 0), len(self.history))
            self.editor = LineEditor(self._lines[self._place])
            await self.edited()
        elif key in ("tab", "shift+tab"):
            await self._complete(1 if key == "tab" else -1)
        else:
            before = self.editor.before, self.editor.after
            self.editor.press(key)
            if (self.editor.before, self.editor.after) != before:
                await self.edited()

    async def _complete(self, step: int) -> None:
        """As far as all the choices agree; after that, each of them in turn."""
        names = [choice.name for choice in self.offered]
        common = _common_start(names)
        head, space, begun = self.editor.before.rpartition(" ")
        if len(names) == 1 or (self.index < 0 and len(common) > len(begun)):
            self.editor.before = head + space + common + (" " if len(names) == 1 else "")
            await self.edited()
        elif names:
            self.index = (self.index + step) % len(names) if self.index >= 0 else min(step, 0)
            self.index %= len(names)
            self.editor.before = head + space + names[self.index]

    def answered(self) -> bool:
        return True

    async def accept(self) -> None:
        if command := self.editor.text.strip():
            earlier = [line for line in self.history if line != command]
            self.history[:] = [*earlier[-_REMEMBERED:], command]
            await self.run(command)


class LogFilter(Question):
    sign, guide = "only", "Enter keeps, Esc clears"
    empty = "Words, ids, or: commands refusals alarms notes changes. -word leaves out."

    def __init__(self, log: EventLog) -> None:
        super().__init__("Filter the log")
        self.log, self.editor = log, LineEditor(log.filter)

    async def edited(self) -> None:
        self.log.set_filter(self.editor.text)

    def answered(self) -> bool:
        return True

    def abandon(self) -> None:
        self.log.set_filter("")

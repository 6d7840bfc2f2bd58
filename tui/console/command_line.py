"""The two questions that take free text: a command, and the log's filter."""

from __future__ import annotations

from collections.abc import Awaitable, Callable

from tui.console.widgets.chooser import MOST_OFFERED, MenuItem, Question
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

    def _halves(self) -> tuple[str, str]:
        return self.text[: self.editor.cursor_position], self.text[self.editor.cursor_position :]

    async def edited(self) -> None:
        found = await self.link.ask("completions", self._halves()[0])
        self.offered, self.index = (
            [MenuItem(name, about) for name, about in found[:MOST_OFFERED]],
            -1,
        )

    async def press(self, key: str) -> bool:
        if key in ("up", "down"):
            self._lines[self._place] = self.text
            self._place = min(max(self._place + (1 if key == "down" else -1), 0), len(self.history))
            self.set_text(self._lines[self._place])
            await self.edited()
        elif key in ("tab", "shift+tab"):
            await self._complete(1 if key == "tab" else -1)
        else:
            before = self._halves()
            await self.edit(key)
            if self._halves() != before:
                await self.edited()
        return False

    async def _complete(self, step: int) -> None:
        """As far as all the choices agree; after that, each of them in turn."""
        names = [choice.name for choice in self.offered]
        common = _common_start(names)
        before, after = self._halves()
        head, space, begun = before.rpartition(" ")
        if len(names) == 1 or (self.index < 0 and len(common) > len(begun)):
            self.set_text(head + space + common + (" " if len(names) == 1 else ""), after)
            await self.edited()
        elif names:
            self.index = (self.index + step) % len(names) if self.index >= 0 else min(step, 0)
            self.index %= len(names)
            self.set_text(head + space + names[self.index], after)

    def answered(self) -> bool:
        return True

    async def accept(self) -> None:
        if command := self.text.strip():
            earlier = [line for line in self.history if line != command]
            self.history[:] = [*earlier[-_REMEMBERED:], command]
            await self.run(command)


class LogFilter(Question):
    sign, guide = "only", "Enter keeps, Esc clears"
    empty = "Words, ids, or: commands refusals alarms notes changes. -word leaves out."

    def __init__(self, log: EventLog) -> None:
        super().__init__("Filter the log")
        self.log, self.opening = log, log.filter

    async def edited(self) -> None:
        self.log.set_filter(self.text)

    def answered(self) -> bool:
        return True

    def abandon(self) -> None:
        self.log.set_filter("")

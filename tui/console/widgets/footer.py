"""The bottom line: as many of the keys as fit."""

from __future__ import annotations

from collections.abc import Sequence

from tui.console.keymap import key_named
from tui.console.widgets.lines import Line, Lines, width_of
from tui.panel.appearance import SURFACE, Appearance


class KeyFooter(Lines):
    DEFAULT_CSS = "KeyFooter { height: 1; }"

    def __init__(
        self, appearance: Appearance, entries: Sequence[tuple[str, str, int]] = ()
    ) -> None:
        """Each entry is a key, its word, and its rank: the highest are dropped first."""
        super().__init__(appearance, SURFACE)
        self.entries = entries
        self._kept: list[tuple[str, str, int]] = []

    def key_at(self, x: int) -> str:
        """The key whose entry is in a column, as the key map names it."""
        for shown, word, _ in self._kept:
            x -= width_of(self.pen.keys([(shown, word)]))
            if x < 0:
                return key_named(shown)
        return ""

    def lines(self, width: int, height: int) -> list[Line]:
        kept = self._kept = [entry for entry in self.entries if entry[0]]
        widths = {entry: width_of(self.pen.keys([entry[:2]])) for entry in kept}
        while sum(widths[entry] for entry in kept) > width:
            kept.remove(max(reversed(kept), key=lambda entry: entry[2]))
        return [self.pen.keys(entry[:2] for entry in kept)]

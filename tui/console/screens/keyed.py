"""A screen that takes every key itself, one at a time, so that typing ahead loses none."""

from __future__ import annotations

import re

from textual import events

from tui.console.app import Leverframe
from tui.console.keymap import key_of
from tui.console.terminal_driver import WholeFramesScreen

# Under the kitty keyboard protocol these are reported as keys in their own right.
_MODIFIER = re.compile(r"(left|right|iso_level\d)_(shift|control|alt|super|hyper|meta)|\w+_lock")


class KeyedScreen(WholeFramesScreen):
    ALLOW_SELECT = False

    async def take(self, key: str) -> None:
        """`key` is named as in the key map."""
        raise NotImplementedError

    def action_redraw(self) -> None:
        if isinstance(self.app, Leverframe):
            self.app.redraw()

    def _redraws(self, key: str) -> bool:
        """Ctrl+L does on any screen and within any question, unless it has been given away."""
        if key != "ctrl+l" or not isinstance(self.app, Leverframe):
            return False
        given = self.app.settings.keymap.keys.items()
        return all(name == "redraw" or key not in keys for name, keys in given)

    async def on_key(self, event: events.Key) -> None:
        event.stop().prevent_default()
        if _MODIFIER.fullmatch(event.key.rpartition("+")[2]):
            return
        if event.key.startswith("alt+") and event.is_printable and self.is_active:
            # Esc and the key after it look like this when a slow link delivers them together.
            await self.take("escape")
            event = events.Key(event.character or "", event.character)
        if self.is_active and self._redraws(event.key):
            self.action_redraw()
        elif self.is_active:
            await self.take(key_of(event))
        elif self.app.screen_stack:
            # An earlier key has opened or closed a screen since this one was sent here.
            self.app.screen.post_message(events.Key(event.key, event.character))

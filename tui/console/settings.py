"""How this person wants the console, whatever it shows."""

from __future__ import annotations

from dataclasses import dataclass, field

from tui.console.keymap import Keymap
from tui.panel.appearance import Look


@dataclass
class Settings:
    look: Look = field(default_factory=Look)
    keymap: Keymap = field(default_factory=Keymap)
    bell: bool = False
    # What has been typed at the `:` line, in any shift of this sitting.
    history: list[str] = field(default_factory=list)
    # The shifts to mention on the way out.
    left_running: set[str] = field(default_factory=set)

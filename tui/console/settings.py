"""How this person wants the console, whatever it shows."""

from __future__ import annotations

from dataclasses import dataclass, field

from tui.console.keymap import Keymap
from tui.panel.look import Look


@dataclass
class Settings:
    look: Look = field(default_factory=Look)
    keymap: Keymap = field(default_factory=Keymap)
    bell: bool = False

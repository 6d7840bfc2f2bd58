"""The user's settings, which all screens share."""

from __future__ import annotations

from dataclasses import dataclass, field

from tui.console.keymap import Keymap
from tui.panel.appearance import Appearance


@dataclass
class Settings:
    appearance: Appearance = field(default_factory=Appearance)
    keymap: Keymap = field(default_factory=Keymap)
    bell: bool = False
    mouse: bool = True
    # For a guest in the owner's account, who may write no file and run no other command.
    confined: bool = False
    # What has been typed at the `:` line, since the console was opened.
    history: list[str] = field(default_factory=list)
    # What to mention on the way out: the shifts that go on, and the reports of those that ended.
    left_running: set[str] = field(default_factory=set)
    reports: list[str] = field(default_factory=list)

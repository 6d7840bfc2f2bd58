"""One line of typing, with the usual editing keys. Its cursor never blinks: that costs bytes."""

from __future__ import annotations

from machines.shift.words import LONGEST_COMMAND
from stations.errors import printable


class LineEditor:
    def __init__(self, text: str = "") -> None:
        self.before, self.after = text, ""

    @property
    def text(self) -> str:
        return self.before + self.after

    def insert(self, text: str) -> None:
        self.before += printable(text)[: LONGEST_COMMAND - len(self.text)]

    def press(self, key: str) -> None:
        before, after = self.before, self.after
        match key:
            case "backspace" | "ctrl+h":
                self.before = before[:-1]
            case "delete" | "ctrl+d":
                self.after = after[1:]
            case "left":
                self.before, self.after = before[:-1], before[-1:] + after
            case "right":
                self.before, self.after = before + after[:1], after[1:]
            case "home" | "ctrl+a":
                self.before, self.after = "", before + after
            case "end" | "ctrl+e":
                self.before, self.after = before + after, ""
            case "ctrl+u":
                self.before = ""
            case "ctrl+k":
                self.after = ""
            case "ctrl+w":
                self.before = before[: before.rstrip().rfind(" ") + 1]
            case "space":
                self.insert(" ")
            case _ if len(key) == 1:
                self.insert(key)

"""The guidance as a console shows it, with the lever that gives its command."""

from __future__ import annotations

from typing import TYPE_CHECKING

from machines.shift.guidance import guidance
from machines.views.frame import by_hand
from machines.views.types import HintView

if TYPE_CHECKING:
    from machines.shift.shift import Shift


def hint(shift: Shift) -> HintView:
    need = guidance(shift)[0]
    text, command, lever, position = by_hand(shift, need.text, need.command)
    return {
        "text": text,
        "train": need.subject,
        "command": command,
        "lever": lever,
        "position": position,
        "wait": "" if command else next(iter(need.waits), ""),
    }

"""Put a hint's next step in terms of the keys that this console has."""

from __future__ import annotations

from machines.views.types import HintView
from tui.console.handles import Handles
from tui.console.keymap import Keymap


def advise(hint: HintView, paused: bool, handles: Handles, keymap: Keymap) -> list[str]:
    """Words and keys, in turn."""
    command, key = hint["command"], keymap.shown
    if command.startswith("route "):
        _, entry, exit, *_ = command.split()
        return [f"Set a route from {entry} to {exit}: press ", f"{key('route')} Enter Enter", "."]
    if command == "acknowledge":
        return ["Press ", key("acknowledge"), " to acknowledge it."]
    handle = handles.numbered(hint["lever"])
    if handle and hint["throw"]:
        keys = handle.key or f"{handle.number} {key('throw')}"
        label = f'"{handle.label}"' if " to " in handle.label else handle.label
        return [f"Next, {label} to {hint['position']}: press ", keys, "."]
    if command:
        return ["Next, type ", f"{key('command')}{command}", " and Enter."]
    wait = f"Wait: {hint['wait']}. " if hint["wait"] else ""
    if paused and wait:
        return [wait, key("pause"), " starts the clock."]
    if paused:
        return ["The clock is stopped: ", key("pause"), " starts it."]
    return [wait, key("skip"), " skips ahead, ", key("faster"), " runs faster."]

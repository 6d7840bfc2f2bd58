"""Turn views into updates, and updates back into views."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, cast

from machines.logic.journal import Event
from machines.views.types import PaceView, ShiftView, View
from tui.host.messages import Update


def paced(view: ShiftView, paused: bool, speed: float) -> View:
    return cast(View, {**view, "pace": PaceView(paused=paused, speed=speed)})


def snapshot(view: View, log: Iterable[Event]) -> Update:
    return {
        "snapshot": True,
        "changed": _groups(view),
        "gone": {},
        "events": [list(e) for e in log],
    }


def difference(old: View, new: View, events: Iterable[Event]) -> Update:
    changed, gone = {}, {}
    for name, group in _groups(new).items():
        before = _groups(old).get(name, {})
        if group != before:
            changed[name] = {k: v for k, v in group.items() if k not in before or before[k] != v}
            if missing := [id for id in before if id not in group]:
                gone[name] = missing
    listed = [list(event) for event in events]
    return {"snapshot": False, "changed": changed, "gone": gone, "events": listed}


def applied(view: View, update: Update) -> View:
    """A new view. The groups that did not change are shared with the old one."""
    found = {} if update["snapshot"] else dict(_groups(view))
    for name, changed in update["changed"].items():
        found[name] = found.get(name, {}) | changed
        for id in update["gone"].get(name, ()):
            del found[name][id]
    return cast(View, found)


def empty_view() -> View:
    """What a link holds until its first snapshot."""
    return cast(View, {})


def _groups(view: View) -> dict[str, dict[str, Any]]:
    """Every group of a view is a mapping, so all can be compared in the same way."""
    return cast(dict[str, dict[str, Any]], view)

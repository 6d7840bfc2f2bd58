"""Turn views into updates, and updates back into views."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from machines.logic.journal import Event
from machines.views.view import View
from tui.host.messages import Update


def snapshot(view: View, log: Iterable[Event]) -> Update:
    return {"snapshot": True, "changed": view, "gone": {}, "events": [list(e) for e in log]}


def difference(old: View, new: View, events: Iterable[Event]) -> Update:
    changed, gone = {}, {}
    for name, group in new.items():
        before = old.get(name, {})
        if group != before:
            changed[name] = {k: v for k, v in group.items() if k not in before or before[k] != v}
            if missing := [id for id in before if id not in group]:
                gone[name] = missing
    listed = [list(event) for event in events]
    return {"snapshot": False, "changed": changed, "gone": gone, "events": listed}


def applied(view: View, update: Update) -> View:
    """A new view. The groups that did not change are shared with the old one."""
    found = {} if update["snapshot"] else dict(view)
    for name, changed in update["changed"].items():
        found[name] = found.get(name, {}) | changed
        for id in update["gone"].get(name, ()):
            del found[name][id]
    return found


# Old name, until its last users have moved to tui.host.messages.
Message = Any

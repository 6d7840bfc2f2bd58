"""What a console is told: a snapshot, and then only what differs. All of it is plain JSON.

snapshot  true if it replaces all that came before, the log included
changed   group -> id -> new value
gone      group -> ids that are there no longer
events    new lines of the log, each the fields of an `Event`
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from machines.logic.journal import Event
from machines.views.view import View

Message = dict[str, Any]


def snapshot(view: View, log: Iterable[Event]) -> Message:
    return {"snapshot": True, "changed": view, "gone": {}, "events": [list(e) for e in log]}


def difference(old: View, new: View, events: Iterable[Event]) -> Message:
    changed, gone = {}, {}
    for name, group in new.items():
        before = old.get(name, {})
        if group != before:
            changed[name] = {k: v for k, v in group.items() if k not in before or before[k] != v}
            if missing := [id for id in before if id not in group]:
                gone[name] = missing
    listed = [list(event) for event in events]
    return {"snapshot": False, "changed": changed, "gone": gone, "events": listed}


def applied(view: View, update: Message) -> View:
    """A new view. The groups that did not change are shared with the old one."""
    found = {} if update["snapshot"] else dict(view)
    for name, changed in update["changed"].items():
        found[name] = found.get(name, {}) | changed
        for id in update["gone"].get(name, ()):
            del found[name][id]
    return found

"""What a command answers."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from machines.logic.journal import CHANGE, COMMAND, Event
from stations.units import SECOND

REFUSED, FAILED, INVALID = "refused", "failed", "invalid"


@dataclass
class Reply:
    """`error` is "", refused, failed or invalid. `time` is in milliseconds from the start."""

    time: int = 0
    events: list[Event] = field(default_factory=list)
    error: str = ""
    reason: str = ""
    blocked_by: tuple[str, ...] | None = None
    # What `state` reports, and what a failed expectation wanted and found.
    details: dict[str, Any] = field(default_factory=dict)

    @property
    def ok(self) -> bool:
        return not self.error

    def to_json(self) -> dict[str, Any]:
        """`events` holds the changes of state, and `messages` the rest of the log."""
        changes = [e for e in self.events if e.kind == CHANGE]
        others = [e for e in self.events if e.kind not in (CHANGE, COMMAND)]
        found: dict[str, Any] = {
            "ok": self.ok,
            "time": self.time / SECOND,
            "events": [
                {"time": e.time / SECOND, "id": e.id, "from": e.old, "to": e.new} for e in changes
            ],
        }
        if self.error:
            found["error"] = self.error
        if self.reason:
            found["reason"] = self.reason
        if self.blocked_by is not None:
            found["blocked_by"] = list(self.blocked_by)
        if others:
            found["messages"] = [
                {"time": e.time / SECOND, "kind": e.kind, "id": e.id, "text": e.text}
                for e in others
            ]
        return found | self.details

"""Track circuits that a route has to read as one, because it passes through one of them twice."""

from __future__ import annotations

from collections.abc import Sequence

from machines.devices.section import Section
from machines.logic.guards import Guard, all_of, any_of


class JoinedSections:
    """It stands for the section `id` in a route, and is clear only when all of them are."""

    def __init__(self, id: str, parts: Sequence[Section]) -> None:
        self.id = id
        self.clear: Guard = all_of(part.clear for part in parts)
        self.reads_clear: Guard = all_of(part.reads_clear for part in parts)
        self.steady: Guard = all_of(part.steady for part in parts)
        self.shunted: Guard = any_of(part.shunted for part in parts)
        self.faulty: Guard = any_of(part.faulty for part in parts)


Circuit = Section | JoinedSections

"""What each aspect means to those who obey it. The proof takes the same meanings."""

from __future__ import annotations


def master_passes(aspect: str) -> bool:
    """Yellow only warns, and flashing free passage only prepares."""
    return aspect in ("free", "green", "green-flashing", "yellow", "yellow-flashing")


def master_passes_in_flood(aspect: str) -> bool:
    """Far above the span and running with a flood, he takes the warning for stop."""
    return aspect in ("free", "green", "green-flashing")


def driver_trusts(aspect: str) -> bool:
    """A driver's light says that the road is warned, so he keeps his speed."""
    return aspect in ("white", "white-flashing")


def road_stops(aspect: str) -> bool:
    return aspect in ("red", "red-flashing")

"""Why each lock exists: what could happen if the refused move were allowed."""

from __future__ import annotations

from machines.logic.device import Device
from machines.logic.orders import Order
from stations.kinds import POINTS, STOP_SIGNALS, SUPPLIES
from stations.model import Station

_FAMILIES = {
    **dict.fromkeys(POINTS, "point"),
    **dict.fromkeys((*STOP_SIGNALS, "route"), "signal"),
    **dict.fromkeys(SUPPLIES, "supply"),
    "canal-signal": "canal",
    "waterway": "canal",
    "span-lock": "span",
    "span-control": "span",
    "crossing": "barrier",
    "clutch": "key",
}
_PARTS = {
    "collar": "A collar is a reminder that someone may be relying on this lever staying still.",
    "working": "Only one person may command a point, or each would undo what the other trusts.",
    "lamp": "A signal that cannot be seen protects nothing, so no move may rely on it.",
}
# By what was worked, and what stood in its way. "" stands for anything.
REASONS = {
    ("point", "signal"): "A signal promises the driver that no point will move before he is past.",
    ("point", "section"): "A point that moved under a vehicle would send its wheels two ways.",
    ("point", "barrier"): "These points keep trains off the road until it is shut.",
    ("point", "span"): "These points turn a runaway aside while the bridge is not safe.",
    ("signal", "point"): "A train goes where the points lie, so each must be proved right first.",
    ("signal", "signal"): "Two movements must never be given the same piece of track.",
    ("signal", "section"): "A driver trusts a clear signal, and could not stop for what is there.",
    ("signal", "barrier"): "A train cannot stop for a car, so the road is shut first.",
    ("signal", "span"): "The rails must be proved whole before a train is let onto a bridge.",
    ("barrier", "signal"): "The road stays shut for as long as a train may still come.",
    ("barrier", "section"): "The road stays shut while a train may be on it.",
    ("barrier", "point"): "The road opens only when the points would turn a train away from it.",
    ("barrier", "span"): "Cars would drive into the water unless the span is down and locked.",
    ("span", "barrier"): "The deck must be shut to the road before it can move.",
    ("span", "point"): "The points must turn trains away before the rails are broken.",
    ("span", "signal"): "The bridge has been promised to a train.",
    ("span", "section"): "The span must not move with a train on it or close to it.",
    ("span", "canal"): "A ship cannot stop quickly, so it keeps the opening that it was given.",
    ("span", "span"): "The bolts and the span work in turn, or one would wreck the other.",
    ("span", "beam"): "A broken beam may be a boat under the span.",
    ("canal", "span"): "A ship is called on only when the span is fully up.",
    ("canal", "canal"): "The opening is too narrow for ships to meet in it.",
    ("plunger", ""): "A warning is never taken from the road while a train may be coming.",
    ("key", "key"): "The engine heeds no relay, so the clutch and the panel share one key.",
    ("key", ""): "The engine heeds no relay, so the bridge must first be free to move.",
    ("", "key"): "One key serves the panel or the engine, so the two cannot work at once.",
    ("", "supply"): "Without power nothing can be proved, and what is not proved counts as unsafe.",
}
GENERAL = "The interlocking allows a move only when it can prove that the move is safe."


def _family(station: Station, device: Device) -> str:
    id = station.find((device.owner or device).id)
    kind = station.kind_of(id) if id else ""
    return _FAMILIES.get(kind, kind)


def why_locked(station: Station, order: Order) -> str:
    """For the first thing that stands in the way of a refused order."""
    for device, trigger in order.steps:
        worked = _family(station, device)
        for obstacle in device.obstacles(trigger):
            against = _family(station, obstacle)
            keys = (worked, against), (worked, ""), ("", against)
            reasons = (_PARTS.get(obstacle.id.rpartition("/")[2]), *map(REASONS.get, keys))
            if reason := next(filter(None, reasons), ""):
                return reason
    if order.impossible and order.blocked_by:
        return "A lever holds the others until it is put back, so that none is moved in haste."
    return GENERAL if order.steps else ""

"""Routes as a signaller picks them: an entry, then one of the exits that it can reach."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from machines.field.train import Train
from machines.routes.chains import chains_from
from machines.routes.route import Route
from machines.views.types import EntryAnswer, ExitAnswer
from stations.table.route import SHUNT, TRAIN

if TYPE_CHECKING:
    from machines.shift.shift import Shift


def signals_ahead(shift: Shift, train: Train) -> Iterator[list[str]]:
    """The stop signals on each post in front of a train, as the points lie."""
    railway = shift.field.railway
    way = train.ways[-1][0] if train.ways and train.engine else None
    for _ in shift.station.track.edges:
        if way is None:
            return
        if signals := railway.stop_signals[way]:
            yield signals
        way = railway.onward(way)


def signal_against(shift: Shift, train: Train) -> str:
    """The first signal at which a train will have to stop, or ""."""
    for signals in signals_ahead(shift, train):
        if train.driver.may_pass(signals) is None:
            mains = (id for id in signals if shift.station.kind_of(id) == "signal")
            return next(mains, signals[0])
    return ""


def entries(shift: Shift) -> list[EntryAnswer]:
    """Every signal from which a route starts: first those that hold a train, then main signals."""
    station, held = shift.station, dict[str, str]()
    for train in shift.field.railway.trains.values():
        held.setdefault(signal_against(shift, train), train.id)
    found: list[EntryAnswer] = []
    for id, routes in station.routes_from.items():
        about = f"from {routes[0].origin}" if routes[0].origin else station.kind_of(id)
        about += f", {shift.plant.devices[id].shown}" + (f", for {held[id]}" if id in held else "")
        found.append({"id": id, "about": about})
    return sorted(found, key=lambda e: (e["id"] not in held, station.kind_of(e["id"]) != "signal"))


def exits(shift: Shift, start: str) -> list[ExitAnswer]:
    """Where a route can lead from a signal, line or track, nearest first."""
    ends: dict[tuple[str, str], None] = {}
    for kind in (TRAIN, SHUNT):
        for chain in chains_from(shift.station, start, kind):
            ends.setdefault((chain[-1].destination or chain[-1].exit, kind))
    found = (_exit(shift, start, end, kind == SHUNT) for end, kind in ends)
    return [each for each in found if each]


def _exit(shift: Shift, start: str, end: str, shunt: bool) -> ExitAnswer | None:
    chains = shift.manager.chains(start, end, shunt) if end in shift.station.devices else []
    if not chains:
        return None
    order = shift.manager.set_route(start, end, shunt)
    refusal = order.refusal()
    asked = [device for device, _ in order.steps if isinstance(device, Route)]

    def is_meant(chain: list[Route]) -> bool:
        return [route for route in chain if route.state not in ("setting", "locked")] == asked

    chain = next(filter(is_meant, chains), chains[0])
    verdict = refusal.reason.split(": ", 2)[-1] if refusal else "free" if asked else "already set"
    return {
        "id": end,
        "shunt": shunt,
        "command": f"route {start} {end}{' shunt' if shunt else ''}",
        "routes": [route.id for route in chain],
        "about": f"shunting, {verdict}" if shunt else verdict,
        "refusal": refusal.reason if refusal else "",
        "blocked_by": list(refusal.blocked_by) if refusal else [],
    }

"""No shunting movement is let in against a train that has left its route and is still running."""

from __future__ import annotations

from collections import defaultdict
from functools import partial

from machines.logic.device import Device
from machines.logic.guards import NEVER
from machines.proof.claims import Claims, Demand
from machines.proof.properties import TRACK, Admissions
from machines.routes.arrival import Arrival
from machines.routes.route import Route
from stations.graph import Way
from stations.table.route import TRAIN


def claim_arrivals(admitted: Admissions, claims: Claims) -> None:
    plant = admitted.plant
    # The ways on which a shunting signal may show proceed toward vehicles.
    on_sight: defaultdict[Way, list[tuple[Route, int]]] = defaultdict(list)
    for shunt, geometry in admitted.geometries.items():
        dwarf = plant.station.kind_of(shunt.row.entry) == "dwarf"
        for way, index in geometry.index.items() if shunt.row.kind != TRAIN else ():
            if dwarf or index >= geometry.needed_length:
                on_sight[way].append((shunt, index))
    claimed: set[tuple[Arrival, Route]] = set()
    for route, geometry in admitted.geometries.items():
        track = geometry.stretches[-1]
        if route.row.kind != TRAIN or not geometry.ends_clear or not track.detected:
            continue
        inside = (way for way in route.row.ways if way.edge.stretch is track)
        against = dict(each for way in inside for each in on_sight[way.back])
        if not against:
            continue
        arrivals = plant.arrivals_in.get(track.name, ())
        arrival = next((each for each in arrivals if route in each.routes), None)
        text = (
            f"nothing keeps shunting out of {track.name} while the train of {route.title} runs in"
        )
        noted = Demand(arrival.at("admitted") if arrival else NEVER, text)
        claims.react(TRACK, [route.running], [noted], arrival or route)
        for shunt, index in against.items():
            if arrival and (arrival, shunt) not in claimed:
                claimed.add((arrival, shunt))
                says = partial(_head_on, shunt, track.name)
                running = ~arrival.at("none")
                claims.exclude(TRACK, [running, admitted.to(shunt, index)], says)
                # It is held when it is asked for, and not again when it locks.
                asked = shunt.among({"setting", *admitted.needs[shunt][index]})
                claims.exclude("", [running, asked], says)


def _head_on(shunt: Route, track: str, *_: Device) -> str:
    return f"{shunt.title} admits a movement to {track} against a train that is still running in"

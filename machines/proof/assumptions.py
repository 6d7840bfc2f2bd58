"""What the proof takes on trust, in plain words."""

from __future__ import annotations

from machines.proof.usability import idle_signals
from stations.kinds import CrossingSpec, WaterwaySpec
from stations.model import Station
from stations.surroundings import unsignalled


def assumptions(station: Station) -> list[str]:
    found = [
        "Drivers obey signals, and drive on sight when shunting, setting back or on open line.",
        "Emergency acts follow the rule book: no route is released with a train on it or running "
        "toward it, and no authority is given over track that is not safe.",
        "The lengths of timers are not proved: each is long enough for what it waits for.",
        "Detection fails to the safe side. No circuit stays clear under a vehicle, and nothing "
        "is detected where it does not lie.",
    ]
    if station.routes:
        found += [
            "A route's first circuit sees a movement enter. Nothing else shunts that circuit "
            "while a train runs up to the signal, or any beyond undetected track before the "
            "train is there.",
            "A driver can stop at a signal that is put back, unless his is the first movement "
            "and he is already on the track just behind it.",
        ]
    ends = (way.end for _, way in unsignalled(station) if not station.stop_signals(way))
    if open_points := list(dict.fromkeys(n.name for n in ends if n.name in station.track.points)):
        found.append(f"No signal protects {', '.join(open_points)}: trains come to them on sight.")
    if not station.working.derive_routes and (idle := idle_signals(station)):
        found.append(
            f"These signals have no route, and are meant to stay at stop: {', '.join(idle)}."
        )
    if any(road.automatic for road in station.specs(CrossingSpec)):
        found.append(
            "Road users heed the warning, at least one warning device works, and the approach "
            "circuits lie far enough out."
        )
    if station.specs(WaterwaySpec):
        found.append("Ships obey their signals, and whoever lowers a span by hand looks first.")
    return found

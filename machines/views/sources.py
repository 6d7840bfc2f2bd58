"""Where trains, vessels and cars can be sent from."""

from stations.kinds import CrossingSpec, WaterwaySpec
from stations.model import Station


def sources(station: Station) -> list[tuple[str, str]]:
    """What can be sent, and from where."""
    lines = station.track.lines
    found = [("train", name) for name, ends in lines.items() if any(e.arrivals for e in ends)]
    found += [("vessel", side) for spec in station.specs(WaterwaySpec) for side in spec.sides]
    return found + [("car", spec.id) for spec in station.specs(CrossingSpec)]

"""`leverframe plan`."""

from stations import load_station
from tui.cli.common import StationName


def plan(station: StationName) -> None:
    """Print the track plan."""
    print(load_station(station).options["drawing"].text)

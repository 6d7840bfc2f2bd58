"""`leverframe operate`, and `leverframe` alone."""

from tui.cli.common import StationName, give_up


def pick(ascii: bool) -> None:
    give_up("The console is not built yet. Try 'leverframe pipe STATION'.")


def operate(station: StationName) -> None:
    """Open the console on a new shift."""
    pick(False)

"""`leverframe stations`."""

from stations import list_stations
from tui.cli.common import AsJson, print_json
from tui.cli.tables import print_columns


def stations(as_json: AsJson = False) -> None:
    """List the stations in the library."""
    found = list_stations()
    if as_json:
        print_json([{key: each[key] for key in ("name", "title", "path")} for each in found])
        return
    print_columns((each["name"], each["title"]) for each in found)

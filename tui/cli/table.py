"""`leverframe table`."""

from typing import Annotated, Any

import typer

from machines.sheets.levers import levers_sheet
from machines.sheets.other_devices import works_sheet
from machines.sheets.points import points_sheet
from machines.sheets.routes import routes_sheet
from machines.sheets.sheet import StationSheet, plant_of, with_source
from machines.sheets.times import times_sheet
from stations import Station, load_station
from stations.errors import printable, suggest
from stations.kinds import POINTS, AnyPointSpec, StopSignalSpec
from tui.cli.common import AsCsv, AsJson, StationName, give_up, print_csv, print_json
from tui.cli.sheet_text import sheet_lines

Only = Annotated[
    str,
    typer.Argument(
        metavar="[NAME]", help="Only this signal, route, device or lever.", show_default=False
    ),
]
Points = Annotated[bool, typer.Option("--points", help="What calls and what locks each point.")]
Levers = Annotated[bool, typer.Option("--levers", help="The locking between the levers.")]
Works = Annotated[
    bool,
    typer.Option("--works", help="The conditions for spans, barriers, crossings and the like."),
]
Times = Annotated[
    bool, typer.Option("--times", help="Each timer and distance, and what is needed.")
]
AllConflicts = Annotated[
    bool, typer.Option("--all-conflicts", help="Also list the conflicts that the points imply.")
]
_SHEETS = {
    "points": points_sheet,
    "levers": levers_sheet,
    "works": works_sheet,
    "times": times_sheet,
}


def table_json(station: Station, routes: StationSheet | None = None) -> dict[str, Any]:
    points = station.track.points
    return {
        "levers": [
            {"number": n, "works": list(lever.works)} for n, lever in station.levers.items()
        ],
        "points": [
            with_source({"id": p.id, "section": points[p.id].stretch.section}, p.source_id)
            for p in station.specs(AnyPointSpec)
        ],
        "signals": [with_source({"id": s.id}, s.source_id) for s in station.specs(StopSignalSpec)],
        "routes": (routes or routes_sheet(plant_of(station))).records,
    }


def _subject(station: Station, name: str, sheet: str) -> str:
    """The id that a name stands for, among those that the sheet can be asked for."""
    if sheet == "routes":
        what = "signal or route"
        known = [*(spec.id for spec in station.specs(StopSignalSpec)), *station.routes]
    elif sheet == "points":
        what, known = "point", [spec.id for spec in station.of_kind(*POINTS)]
    elif sheet == "levers":
        what, known = "lever or device", [*map(str, station.levers), *station.devices]
    else:
        what, known = "device", [*station.devices, *(["working"] if sheet == "times" else [])]
    found = name if name in known else station.find(name)
    if name and found not in known:
        give_up(printable(f"{station.title} has no {what} '{name[:60]}'. {suggest(name, known)}"))
    return found or ""


def table(
    station: StationName,
    name: Only = "",
    points: Points = False,
    levers: Levers = False,
    works: Works = False,
    times: Times = False,
    all_conflicts: AllConflicts = False,
    as_json: AsJson = False,
    as_csv: AsCsv = False,
) -> None:
    """Print the control table, or another of the station's sheets."""
    asked = {"points": points, "levers": levers, "works": works, "times": times}
    chosen, *more = [sheet for sheet, wanted in asked.items() if wanted] or ["routes"]
    if as_json and as_csv:
        give_up("Choose one of --json and --csv.")
    if more:
        give_up(f"Choose one of --{chosen} and --{more[0]}.")
    if all_conflicts and chosen != "routes":
        give_up(f"--all-conflicts belongs to the routes, and not to --{chosen}.")
    found = load_station(station)
    plant, only = plant_of(found), _subject(found, name, chosen)
    if chosen == "routes":
        sheet = routes_sheet(plant, only, all_conflicts)
    else:
        sheet = _SHEETS[chosen](plant, only)
    if as_json:
        print_json(table_json(found, sheet) if chosen == "routes" else {chosen: sheet.records})
    elif as_csv:
        print_csv(sheet.csv_rows())
    else:
        print(*sheet_lines(sheet, found.title), sep="\n")

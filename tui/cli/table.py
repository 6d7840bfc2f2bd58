"""`leverframe table`."""

import shutil
import textwrap
from collections.abc import Mapping
from itertools import zip_longest
from typing import Any

from stations import Station, load_station
from stations.errors import printable
from stations.kinds import POINTS
from stations.table.route import RouteSpec
from tui.cli.common import AsCsv, AsJson, StationName, give_up, print_csv, print_json

_HEADINGS = ("Route", "Kind", "Entry", "Exit", "Points normal", "Points reverse", "Flank")
_HEADINGS_AFTER = ("Sections clear", "Overlap", "Also proved", "Approach locking", "Locks out")
_NARROWEST = 9


def _with_source(entry: dict[str, Any], source_id: str | None) -> dict[str, Any]:
    return entry if source_id is None else {**entry, "source_id": source_id}


def table_json(station: Station) -> dict[str, Any]:
    points = station.track.points
    return {
        "levers": [
            {"number": n, "works": list(lever.works)} for n, lever in station.levers.items()
        ],
        "points": [
            _with_source({"id": p.id, "section": points[p.id].stretch.section}, p.source_id)
            for p in station.of_kind(*POINTS)
        ],
        "routes": [_route_json(route) for route in station.routes.values()],
    }


def _route_json(route: RouteSpec) -> dict[str, Any]:
    columns = "id kind entry exit sections points flank overlap conflicts origin destination via"
    entry = {name: getattr(route, name) for name in columns.split()}
    # `flank` holds every point that the route needs and does not run over.
    entry["flank"] = route.overlap_points | route.flank
    entry |= {"flank_signals": route.flank_signals, "overlap_points": route.overlap_points}
    return _with_source(entry, route.source_id)


def _lying(points: Mapping[str, str], position: str) -> str:
    return " ".join(id for id, lie in points.items() if lie == position)


def _marked(points: Mapping[str, str]) -> list[str]:
    return [f"{id}:{lie[0].upper()}" for id, lie in points.items()]


def _row(route: RouteSpec) -> tuple[str, ...]:
    proved = [*(f"{id}:locked" for id in route.spans), *(f"{id}:shut" for id in route.crossings)]
    return (
        route.id,
        route.kind,
        route.entry,
        route.exit
        + (f" ({route.destination})" if route.destination not in ("", route.exit) else ""),
        _lying(route.points, "normal"),
        _lying(route.points, "reverse"),
        " ".join([*_marked(route.flank), *(f"{id}:stop" for id in route.flank_signals)]),
        " ".join(route.sections),
        " ".join([*route.overlap, *_marked(route.overlap_points)]),
        " ".join([*proved, *(f"{id}:off" for id in route.via)]),
        " ".join(route.approach) if route.approach_detected else "always",
        " ".join(route.conflicts),
    )


def _print_ruled(rows: list[tuple[str, ...]], ruled: bool = True) -> None:
    """Columns that nothing uses are left out, and the widest are wrapped to fit the terminal."""
    # Not Rich: its table takes 4.8 s of CPU over Malmö's routes, against 0.2 s for this.
    columns = [column for column in zip(*rows, strict=True) if any(column[1:])]
    least = [max(len(word) for cell in column for word in cell.split()) for column in columns]
    widths = [max(map(len, column)) for column in columns]
    room = shutil.get_terminal_size((160, 0)).columns - 3 * len(columns) - 1
    while sum(widths) > room:
        loose = [i for i, width in enumerate(widths) if width > max(least[i], _NARROWEST)]
        if not loose:
            break
        widths[max(loose, key=widths.__getitem__)] -= max((sum(widths) - room) // 50, 1)
    widths = list(map(max, widths, least))
    rule = "+" + "+".join("-" * (width + 2) for width in widths) + "+"
    for index, row in enumerate(zip(*columns, strict=True)):
        if ruled or index < 2:
            print(rule)
        pairs = zip(row, widths, strict=True)
        cells = [textwrap.wrap(printable(cell), w, break_on_hyphens=False) for cell, w in pairs]
        for line in zip_longest(*cells, fillvalue=""):
            print("| " + " | ".join(map(str.ljust, line, widths)) + " |")
    print(rule)


def table(station: StationName, as_json: AsJson = False, as_csv: AsCsv = False) -> None:
    """Print the control table: what each route needs, and what it locks."""
    if as_json and as_csv:
        give_up("Choose one of --json and --csv.")
    found = load_station(station)
    rows = [(*_HEADINGS, *_HEADINGS_AFTER), *map(_row, found.routes.values())]
    if as_json:
        print_json(table_json(found))
    elif as_csv:
        print_csv(rows)
    else:
        print(printable(f"Control table: {found.title}"))
        if found.routes:
            _print_ruled(rows)
            print(f"Release: {found.working.release}. N is normal and R reverse.")
        else:
            print("The station has no signalled routes.")
        if found.levers:
            frame = found.levers.values()
            levers = [(str(x.number), " ".join(x.works) or "spare", x.label) for x in frame]
            _print_ruled([("Lever", "Works", "Label"), *levers], ruled=False)

"""Read a station file, reporting every problem in it at once."""

from __future__ import annotations

from pathlib import Path

from stations import limits
from stations.conditions import Group
from stations.drawing.builder import Drawing, build
from stations.drawing.hyphens import blame_hyphens
from stations.drawing.tokens import Sheet, scan
from stations.errors import InputError, Place, suggest
from stations.garbage import uncollected
from stations.kinds import ACTION_SYNONYMS, KINDS
from stations.model import Station
from stations.reading.consistency import check_consistency
from stations.reading.declarations import Declarations, read_devices
from stations.reading.document import Value, parse_document
from stations.reading.fields import Reading, Ref, When, entries, require_format
from stations.reading.geometry import shape_track
from stations.reading.impossible_moves import drop_impossible_moves
from stations.reading.levers import read_levers
from stations.reading.spreadsheet import read_spreadsheet, with_entries
from stations.schema import STATION
from stations.table.assemble import assemble_table

_ONE_SLIP = 2  # columns, within which errors in a row of the drawing have one cause


@uncollected()
def parse_station(text: str, path: str = "station.yaml", name: str = "station") -> Station:
    document = parse_document(text, path)
    require_format(document)
    reading = Reading()
    source = _take_in_spreadsheet(document, text, path, reading)
    declared = Declarations(document.get("devices"), reading)
    drawing = _drawing(document, text, declared, reading)
    circuits = (track := document.get("track")) and track.get("circuits")
    all_circuits = circuits is not None and circuits.text.strip().lower() == "all"
    devices = read_devices(drawing, declared, all_circuits, reading)
    station = Station(name, path, source, STATION.read(document, reading), drawing, devices)
    station.warnings, station.files_read = reading.warnings, reading.files
    shape_track(station, reading)
    _read_rules(station, reading)
    station.levers = read_levers(station, reading)
    check_consistency(station, reading)
    reading.problems = blame_hyphens(drawing, reading.problems)
    # Routes found on a broken drawing would only add errors that mislead.
    reading.stop_if_wrong()
    assemble_table(station, reading)
    reading.stop_if_wrong()
    drop_impossible_moves(station)
    return station


def _take_in_spreadsheet(document: Value, text: str, path: str, reading: Reading) -> str:
    """If the timetable is a file's name, put its entries in the document. Gives the whole text."""
    name = document.get("timetable")
    if name is None or name.shape != "text" or name.empty:
        return text
    entries = read_spreadsheet(name, Path(path).parent, reading)
    document.items = [entries if item is name else item for item in document.items]
    return with_entries(text, document, entries)


def _drawing(document: Value, text: str, declared: Declarations, reading: Reading) -> Drawing:
    scanned, built = Reading(), Reading()
    sheet = _sheet(document, text, scanned)
    drawing = build(sheet, declared.parts_track, built)
    if scanned.problems:
        drawing.loose.clear()
    # Where characters were misread, the breaks in the track follow from that.
    last = None
    for problem in sorted(scanned.problems or built.problems):
        place = problem.place
        if last is None or last.line != place.line or place.column - last.column > _ONE_SLIP:
            reading.problems.append(problem)
        last = place
    reading.names_in_doubt = last is not None
    return drawing


def _sheet(document: Value, text: str, reading: Reading) -> Sheet:
    value = document.get("drawing")
    if value is None or not value.literal or value.empty:
        fix = "Write 'drawing: |' and draw the track on indented lines below it."
        reading.report((value or document).place, "a station needs a drawing", fix)
        raise InputError(reading.problems)
    if len(value.text) - value.text.count(" ") > limits.DRAWING_CELLS:
        reading.report(value.place, f"the drawing has more than {limits.DRAWING_CELLS:,} cells")
        raise InputError(reading.problems)
    drawn = value.text.rstrip().split("\n")
    if len(drawn) > limits.DRAWING_ROWS or max(map(len, drawn)) > limits.DRAWING_COLUMNS:
        size = f"{limits.DRAWING_ROWS:,} rows or {limits.DRAWING_COLUMNS:,} columns"
        reading.report(value.place, f"the drawing has more than {size}")
        raise InputError(reading.problems)
    # YAML has taken the indentation off; find it again so that columns are the file's own.
    rows = zip(text.split("\n")[value.line :], value.text.split("\n"), strict=False)
    indent = next((len(raw) - len(row) for raw, row in rows if row.strip()), 0)
    sheet = scan(value.text, Place(value.file, value.line + 1, indent + 1), reading)
    if not sheet.symbols:
        reading.report(value.place, "the drawing has no track", "Draw some, as: west ----- east")
    return sheet


def _read_rules(station: Station, reading: Reading) -> None:
    value = station.options.rules
    for key, item in entries(value, reading) if value else ():
        name, _, action = key.text.strip().partition(" ")
        action = "-".join(action.lower().split())
        condition = When().read(item, reading)
        try:
            id = Ref().convert(name, reading)
        except ValueError as error:
            reading.report(key.place, *error.args)
            continue
        # Nothing may stand in the way of making things safe.
        actions = [
            each
            for each in KINDS[station.devices[id].kind].actions
            if each not in ("stop", "stop-flashing", "halt", "auto", "manual")
        ]
        if action not in actions:
            cause = f"a rule cannot be put on '{key.text}'"
            reading.report(key.place, cause, suggest(action, actions))
        elif condition is not None:
            # Two keys may spell one action, as `1 minus` and `1 reverse` do. Both must hold.
            rule = id, ACTION_SYNONYMS.get(action, action)
            earlier = station.rules.get(rule)
            station.rules[rule] = Group("and", (earlier, condition)) if earlier else condition

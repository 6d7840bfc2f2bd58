"""Match what the drawing holds with what `devices` declares, and read each device's options."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from fnmatch import fnmatchcase

from stations import limits
from stations.drawing.builder import Drawing
from stations.errors import Place, suggest
from stations.graph import Cell, Stretch
from stations.kinds import KINDS, STOP_SIGNALS, SectionSpec, Spec
from stations.reading.document import Value
from stations.reading.fields import Reading, entries
from stations.units import fold

ID = re.compile(r"[\w.]+(?:-[\w.]+)*")
# A command that starts with one of these words could not reach a device of that name.
RESERVED = frozenset(
    {"route", "cancel", "lever", "release", "authorise", "authorize", "collar", "acknowledge"}
    | {"auto", "traffic", "occupy", "vacate", "train", "vessel", "car", "fail", "repair"}
    | {"wait", "expect", "refused", "why", "state", "reset", "accident"}
)

# The words that tell a command where a name of several words ends.
AFTER_A_NAME = frozenset(
    {"from", "hold", "go", "reverse", "couple", "uncouple", "remove", "overrun", "runaway"}
    | {"is", "and", "or"}
)


def is_name(name: str) -> bool:
    """Whether a train or a vessel may be called this. Unlike an id, it may hold spaces."""
    words = fold(name).split(" ")
    ends_early = len(words) > 1 and not AFTER_A_NAME.isdisjoint(words)
    return all(map(ID.fullmatch, words)) and fold(name) not in RESERVED and not ends_early


def check_id(name: str, place: Place, reading: Reading) -> bool:
    """Whether a command could name it. If not, that is reported."""
    if ID.fullmatch(name):
        return True
    fix = "Use letters, digits, '.', '_' and single hyphens."
    reading.report(place, f"'{name}' cannot be an id", fix)
    return False


class Declarations:
    """The entries of `devices`. A key names one id, several with commas, or a pattern with `*`."""

    def __init__(self, value: Value | None, reading: Reading) -> None:
        self.names: list[tuple[str, Value, Value]] = [
            (name.strip(), key, item)
            for key, item in (entries(value, reading) if value else ())
            for name in key.text.split(",")
        ]
        self._exact: dict[str, list[Value]] = {}
        self._patterns = [(fold(name), item) for name, _, item in self.names if "*" in name]
        for name, _, item in self.names:
            self._exact.setdefault(fold(name), []).append(item)

    def about(self, id: str, drawn: str) -> list[Value]:
        """What is declared of an id, patterns first. A pattern passes over what it cannot be."""
        matching = [item for pattern, item in self._patterns if fnmatchcase(fold(id), pattern)]
        fitting = [
            item
            for item in matching
            if (kind := KINDS.get(_kind_in([item]))) is None or kind.drawn == drawn
        ]
        return fitting + self._exact.get(fold(id), [])

    def parts_track(self, signal: str) -> bool:
        kind = _kind_in(self.about(signal, "signal")) or "signal"
        return kind in (*STOP_SIGNALS, "shunt-limit")


def _kind_value(values: list[Value]) -> Value | None:
    return next(filter(None, (value.get("kind") for value in reversed(values))), None)


def _kind_in(values: list[Value]) -> str:
    value = _kind_value(values)
    return value.text.strip().lower() if value else ""


@dataclass
class _Found:
    id: str
    drawn: str
    place: Place
    cells: list[Cell] = field(default_factory=list)


def read_devices(
    drawing: Drawing, declared: Declarations, all_circuits: bool, reading: Reading
) -> dict[str, Spec]:
    found = _gather(drawing, declared, reading)
    if all_circuits:
        _name_circuits(drawing, declared, found)
    if len(found) > limits.DEVICES:
        reading.report(drawing.sheet.origin, f"there are more than {limits.DEVICES:,} devices")
        reading.stop_if_wrong()
    for key, each in found.items():
        kind = _kind_of(each, declared.about(each.id, each.drawn), reading)
        if kind is not None:
            reading.ids[key], reading.kinds[each.id] = each.id, kind
            reading.states[each.id] = KINDS[kind].states
    specs = {}
    # Sections come first: no other device's condition may read one that has no circuit.
    for each in sorted(found.values(), key=lambda each: reading.kinds.get(each.id) != "section"):
        if kind := reading.kinds.get(each.id):
            spec = specs[each.id] = KINDS[kind](each.id, each.place, each.cells)
            spec.read(declared.about(each.id, each.drawn), reading)
            if isinstance(spec, SectionSpec) and not spec.detected:
                reading.states[each.id] = ()
    return {each.id: specs[each.id] for each in found.values() if each.id in specs}


def _gather(drawing: Drawing, declared: Declarations, reading: Reading) -> dict[str, _Found]:
    found: dict[str, _Found] = {}
    for label, drawn, cell in drawing.drawn:
        place = drawing.sheet.place(label.cell)
        first = found.get(fold(label.text))
        if first and first.id == label.text and drawn == first.drawn == "crossing":
            first.cells.append(cell)
        elif first:
            cause = f"'{label.text}' is already the name of the {first.drawn} at line "
            cause += f"{first.place.line}, column {first.place.column}"
            reading.report(place, cause, "Ids are unique, whatever their letter case.")
        else:
            found[fold(label.text)] = _Found(label.text, drawn, place, [cell])
    for name, key, _ in declared.names:
        if "*" in name:
            if not any(fnmatchcase(id, fold(name)) for id in found):
                reading.report(key.place, f"'{name}' matches nothing in the drawing")
        elif check_id(name, key.place, reading):
            found.setdefault(fold(name), _Found(name, "", key.place))
    for word in drawing.loose:
        if each := found.get(fold(word.text)):
            each.cells.append(word.cell)
        else:
            fix = suggest(word.text, (each.id for each in found.values()))
            fix = fix if fix.startswith("Did") else "Declare it under 'devices'."
            cause = f"'{word.text}' is neither a device nor one space from the end of a track"
            reading.report(
                drawing.sheet.place(word.cell), cause, f'{fix} A caption needs "quotes".'
            )
    for key_name, each in found.items():
        if key_name in RESERVED:
            reading.report(each.place, f"'{each.id}' is a command word", "Choose another id.")
    return found


def _name_circuits(drawing: Drawing, declared: Declarations, found: dict[str, _Found]) -> None:
    """Give every unnamed stretch a track circuit, called after what it holds or lies behind."""
    awaited = {}
    for key, each in list(found.items()):
        # An entry with no kind that is not drawn may give options to one of these circuits.
        if not each.drawn and not each.cells and not _kind_in(declared.about(each.id, "")):
            awaited[key] = found.pop(key)
    for stretch in drawing.track.stretches:
        if not stretch.name:
            stem = _stem(stretch)
            names = (
                f"{stem}T{number if number > 1 else ''}" for number in range(1, len(found) + 2)
            )
            stretch.name = next(name for name in names if fold(name) not in found)
            stretch.detected = True
            place = drawing.sheet.place(stretch.edges[0].ways[0].start.cell)
            found[fold(stretch.name)] = _Found(stretch.name, "section", place)
    for key, each in awaited.items():
        found.setdefault(key, each)


def _stem(stretch: Stretch) -> str:
    ways = [way for edge in stretch.edges for way in edge.ways]
    points = [way.end.name for way in ways if way.end.kind in ("point", "scotch")]
    signals = [id for way in ways for id in way.signals]
    others = [way.end.name for way in ways if way.end.name]
    return (*sorted(points), *(f"{id}A" for id in signals), *others, "X")[0]


def _kind_of(found: _Found, values: list[Value], reading: Reading) -> str | None:
    name, value = _kind_in(values), _kind_value(values)
    place = value.place if value else found.place
    kind = KINDS.get(name or found.drawn)
    if kind is None and name:
        reading.report(place, f"there is no kind of device '{name}'", suggest(name, KINDS))
    elif kind is None:
        cause = f"'{found.id}' is not in the track and has no kind"
        reading.report_unknown(place, cause, "Check its spelling, or add 'kind: ...'.")
    elif found.drawn and kind.drawn != found.drawn:
        fix = suggest("", (other for other, each in KINDS.items() if each.drawn == found.drawn))
        reading.report(place, f"'{found.id}' is drawn as a {found.drawn}, not a {name}", fix)
    elif not found.drawn and kind.drawn and kind.must_be_drawn:
        reading.report(place, f"{name} '{found.id}' is not in the track", "Add it to the drawing.")
        return name
    else:
        return name or found.drawn
    return found.drawn or None

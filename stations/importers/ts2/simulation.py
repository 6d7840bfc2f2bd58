"""What a TS2 file says, in one form for both versions, with its links checked."""

from __future__ import annotations

from dataclasses import dataclass, field

from stations.errors import InputError, Place, Problem
from stations.importers.source_file import refuse
from stations.importers.source_network import Spot
from stations.importers.ts2.json_object import JsonObject, tidy

MOST_ITEMS, MOST_ROUTES, MOST_SERVICES, MOST_CALLS = 20_000, 5_000, 20_000, 1_000
LINE, POINTS, SIGNAL, END = "line", "points", "signal", "end"
_KINDS = {
    "LineItem": LINE,
    "InvisibleLinkItem": LINE,
    "PointsItem": POINTS,
    "SignalItem": SIGNAL,
    "EndItem": END,
}
_LINKS = ("previousTiId", "nextTiId", "reverseTiId")
Port = tuple[str, int]  # An item's id, and which of its links.


@dataclass(eq=False)
class Ts2Item:
    id: str
    kind: str
    name: str
    at: Spot
    # Where each link leaves it: previous, next, and for points reverse.
    tips: list[Spot]
    links: list[str]
    length: float
    speed: float
    place: str
    track: str
    signal_type: str
    crosses: str
    paired: str


@dataclass(eq=False)
class SourceRoute:
    id: str
    entry: str
    exit: str
    directions: dict[str, bool]
    preset: bool


@dataclass(frozen=True)
class Ts2Call:
    place: str
    track: str
    stops: bool
    arrive: int | None
    depart: int | None


@dataclass
class Ts2Service:
    calls: list[Ts2Call]
    next: str
    other_actions: bool


@dataclass(frozen=True)
class Stock:
    length: float
    speed: float
    acceleration: float
    braking: float


@dataclass
class Ts2Train:
    service: str
    stock: str
    appears: int | None
    item: str
    behind: str


@dataclass
class Simulation:
    file: str
    title: str
    about: str
    start: int
    speed: float
    items: dict[str, Ts2Item] = field(default_factory=dict)
    # Items that are no track, by their type.
    scenery: dict[str, list[Ts2Item]] = field(default_factory=dict)
    joined: dict[Port, Port] = field(default_factory=dict)
    routes: list[SourceRoute] = field(default_factory=list)
    services: dict[str, Ts2Service] = field(default_factory=dict)
    stock: dict[str, Stock] = field(default_factory=dict)
    trains: list[Ts2Train] = field(default_factory=list)


def read_simulation(value: object, file: str) -> Simulation:
    top = JsonObject(value, file, "the simulation")
    if "trackItems" not in top.values:
        refuse(file, "this is not a TS2 simulation: it has no 'trackItems'")
    options = top.part("options")
    version = options.text("version")
    if version and version.split(".")[:2] not in (["0", "6"], ["0", "7"]):
        refuse(file, f"TS2 version {version[:20]} is not known here", "0.6 and 0.7 can be read.")
    speed = options.number("defaultMaxSpeed")
    title, about = options.text("title"), options.text("description")
    sim = Simulation(file, title, about, options.time("currentTime") or 0, max(speed, 0) or 20)
    for id, fields in top.each("trackItems", "item", MOST_ITEMS):
        item = _item(fields.text("tiId") or id, fields)
        if item.id in sim.items:
            refuse(file, f"two items have the id {item.id}")
        if item.kind:
            sim.items[item.id] = item
        else:
            sim.scenery.setdefault(fields.text("__type__"), []).append(item)
    _join(sim)
    sim.routes = [_route(id, each) for id, each in top.each("routes", "route", MOST_ROUTES)]
    for id, each in top.each("trainTypes", "train type", MOST_SERVICES):
        figures = map(each.number, ("length", "maxSpeed", "stdAccel", "stdBraking"))
        sim.stock[each.text("code") or id] = Stock(*figures)
    for id, each in top.each("services", "service", MOST_SERVICES):
        sim.services[each.text("serviceCode") or id] = _service(each)
    for _, each in top.each("trains", "train", MOST_SERVICES):
        head = each.part("trainHead")
        codes = each.text("serviceCode"), each.text("trainTypeCode")
        where = head.text("trackItem"), head.text("previousTI")
        sim.trains.append(Ts2Train(*codes, each.time("appearTime"), *where))
    return sim


def _item(id: str, fields: JsonObject) -> Ts2Item:
    kind = _KINDS.get(fields.text("__type__"), "")
    x, y = at = fields.number("x"), fields.number("y")
    links = [fields.text(key) for key in _LINKS[: 3 if kind == POINTS else 2]]
    tips = [at, at]
    if kind == POINTS:
        tips = [(x + fields.number(f"x{leg}"), y + fields.number(f"y{leg}")) for leg in "fnr"]
    elif kind == LINE:
        tips = [at, (fields.number("xf", x), fields.number("yf", y))]
    elif kind == END:
        links = [links[0] or links[1]]
    length, speed = (max(fields.number(key), 0.0) for key in ("realLength", "maxSpeed"))
    texts = map(fields.text, ("placeCode", "trackCode", "signalType", "conflictTiId", "pairedTiId"))
    return Ts2Item(id, kind, fields.text("name"), at, tips, links, length, speed, *texts)


def _join(sim: Simulation) -> None:
    """Pair each link with the one that answers it, and report every one that has none."""
    causes = []
    for item in sim.items.values():
        for port, id in enumerate(item.links):
            other, said = sim.items.get(id), f"item {item.id}: its {_LINKS[port]}"
            if (item.id, port) in sim.joined or (item.kind == END and not id):
                continue
            if not id:
                causes.append(f"{said} is missing, so the track ends in the open")
            elif other is None or other is item:
                causes.append(f"{said} is {id}, which is {'itself' if other else 'no track item'}")
            else:
                answers = [(id, n) for n, back in enumerate(other.links) if back == item.id]
                if free := next((each for each in answers if each not in sim.joined), None):
                    sim.joined[item.id, port], sim.joined[free] = free, (item.id, port)
                else:
                    causes.append(f"{said} is {id}, but item {id} does not link back to it")
    if causes:
        fix = "Mend the link in the TS2 editor."
        raise InputError(Problem(Place(sim.file), cause, fix) for cause in causes)


def _route(id: str, fields: JsonObject) -> SourceRoute:
    lie = fields.part("directions")
    directions = {tidy(point): lie.flag(point) for point in lie.values}
    ends = fields.text("beginSignal"), fields.text("endSignal")
    id = fields.text("id") or fields.text("routeNum") or id
    return SourceRoute(id, *ends, directions, fields.flag("initialState"))


def _service(fields: JsonObject) -> Ts2Service:
    calls = [
        Ts2Call(
            line.text("placeCode"),
            line.text("trackCode"),
            line.flag("mustStop"),
            line.time("scheduledArrivalTime"),
            line.time("scheduledDepartureTime"),
        )
        for _, line in fields.each("lines", f"{fields.what}, line", MOST_CALLS)
    ]
    actions = {
        action.text("actionCode"): action.text("actionParam")
        for _, action in fields.each("postActions", f"{fields.what}, action", MOST_CALLS)
    }
    following = actions.pop("SET_SERVICE", "") or fields.text("nextServiceCode")
    return Ts2Service(calls, following, any(code != "REVERSE" for code in actions))

"""TS2 simulations of our own making, and what TS2's rules give for them."""

import copy
import json
import re
from itertools import combinations
from random import Random

from stations.importers.ts2.convert import import_ts2

LINKS = ("previousTiId", "nextTiId", "reverseTiId")
NAMES = (None, "", "1", "1", "1a", "1b", "Carré 3", "É-2", "route", "no", "007", "2T", "東", "a:#")
TYPES = ("UK_3_ASPECTS", "UK_4_ASPECTS", "FR_BAL_CARRE", "FR_BAL_SEMAPHORE_AUTO")


def imported(simulation):
    return import_ts2(json.dumps(simulation).encode(), "sim.json")


class Builder:
    """Lays items from west to east. A tip is an open link: (item, key, x, y)."""

    def __init__(self, random=None):
        self.items, self.random = {}, random or Random(0)

    def add(self, kind, x, y, **more):
        id = str(len(self.items) + 1)
        item = {"__type__": kind, "tiId": id, "name": None, "x": x, "y": y, **more}
        self.items[id] = {"previousTiId": None, "nextTiId": None, **item}
        return self.items[id]

    def link(self, tip, item, key):
        tip[0][tip[1]], item[key] = item["tiId"], tip[0]["tiId"]

    def line(self, tip, x, y, length=None, kind="LineItem", **more):
        ends, keys = [tip[2:], (x, y)], LINKS[:2]
        if self.random.random() < 0.3:
            ends, keys = ends[::-1], keys[::-1]
        length = length or self.random.choice((0.5, 1, 30, 80, 400))
        item = self.add(kind, *ends[0], xf=ends[1][0], yf=ends[1][1], realLength=length, **more)
        self.link(tip, item, keys[0])
        return item, keys[1], x, y

    def join(self, tip, other, **more):
        tip = self.line(tip, *other[2:], **more)
        self.link(tip, *other[:2])
        return tip[0]

    def signal(self, tip, east, type=TYPES[0], name=None):
        x, y = tip[2:]
        item = self.add("SignalItem", x + 10 * (not east), y, signalType=type, name=name)
        self.link(tip, item, LINKS[not east])
        return item, LINKS[east], x + 10, y

    def point(self, tip, facing, down, swapped=False):
        """The tips of the road that goes on, and of the turnout."""
        x, y, side = tip[2] + 5, tip[3], 5 if facing else -5
        legs = [("n", 0), ("r", 5 if down else -5)]
        straight, turnout = LINKS[1:][:: -1 if swapped else 1]
        rises = dict(zip("rn" if swapped else "nr", (rise for _, rise in legs), strict=True))
        offsets = {"xf": -side, "yf": 0, "xn": side, "xr": side}
        item = self.add("PointsItem", x, y, **offsets, yn=rises["n"], yr=rises["r"])
        self.link(tip, item, LINKS[0] if facing else straight)
        onward = item, straight if facing else LINKS[0], x + 5, y
        return onward, (item, turnout, x + side, y + legs[1][1])

    def start(self, x, y, buffer):
        tip = self.add("EndItem", x, y), LINKS[0], x, y
        return self.signal(tip, False, "BUFFER") if buffer else tip

    def finish(self, tip, buffer):
        tip = self.signal(tip, True, "BUFFER") if buffer else tip
        self.link(tip, self.add("EndItem", *tip[2:]), LINKS[0])

    def simulation(self, **more):
        options = {"version": "0.7", "title": "Test", "currentTime": "06:00:00"}
        options["defaultMaxSpeed"] = 20
        return {"options": options, "trackItems": self.items, "routes": {}, **more}


def terminus():
    """Two platforms behind one point, and a train that comes in, turns and goes out."""
    b = Builder()
    tip = b.line(b.start(0, 0, False), 100, 0, 900, placeCode="JN", trackCode="")
    entry = tip[0]
    tip = b.line(b.signal(tip, True, name="Home"), 150, 0, 200)
    straight, turnout = b.point(tip, True, True)
    for number, leg in enumerate((straight, turnout), 1):
        tip = b.signal(b.line(leg, 200, 25 * (number - 1), 40), False, name=f"S{number}")
        tip = b.line(tip, 300, tip[3], 150, placeCode="TRM", trackCode=str(number))
        b.finish(tip, True)
    b.add("Place", 250, -20, name="Terminus", placeCode="TRM")
    b.add("TextItem", 0, -20, name="to the junction")
    # The way out needs a signal to end at.
    end = b.items["1"]
    key = next(key for key in LINKS if entry.get(key) == "1")
    out = b.add("SignalItem", 0, 0, signalType=TYPES[0], name="Out")
    b.link((entry, key), out, LINKS[0])
    end["x"] = -60
    b.join((out, LINKS[1], -10, 0), (end, LINKS[0], -60, 0), length=500)

    def call(place, track, stop, arrive, depart):
        times = {"scheduledArrivalTime": arrive, "scheduledDepartureTime": depart}
        return {"placeCode": place, "trackCode": track, "mustStop": stop, **times}

    turn = [{"actionCode": "SET_SERVICE", "actionParam": "Up"}, {"actionCode": "REVERSE"}]
    down = [call("JN", "", False, "", "06:02:00"), call("TRM", "2", True, "06:04:00", "")]
    up = [call("TRM", "2", True, "", "06:10:00"), call("JN", "", False, "", "06:12:00")]
    head = {"trackItem": end["previousTiId"], "previousTI": "1", "positionOnTI": 0}
    train = {"serviceCode": "Down", "trainTypeCode": "U", "appearTime": "06:01:00"}
    simulation = b.simulation(
        services={"Down": {"lines": down, "postActions": turn}, "Up": {"lines": up}},
        trainTypes={"U": {"length": 60, "maxSpeed": 25, "stdAccel": 0.6, "stdBraking": 0.6}},
        trains=[{**train, "trainHead": head}],
    )
    return with_routes(simulation, Random(0), passing=0)


def generated(seed, lanes=4, columns=8, flat=False):
    """Parallel roads with crossovers, scissors and sidings; unless `flat`, also flyovers,
    vertical lines and a loop that turns back."""
    random = Random(seed)
    b = Builder(random)
    tips = [b.start(-400, 50 * lane - 75, random.random() < 0.5) for lane in range(lanes)]
    for column in range(columns):
        x = 200 * column - 300
        tips = [b.line(tip, x, tip[3]) for tip in tips]
        for lane in range(lanes):
            for _ in range(random.choice((0, 1, 1, 2))):
                kind = random.choice(TYPES), random.choice(NAMES)
                tips[lane] = b.signal(tips[lane], random.random() < 0.5, *kind)
        tips = [b.line(tip, x + 40, tip[3]) for tip in tips]
        for lane in range(column % 2, lanes - 1, 2):
            tips[lane : lane + 2] = _feature(b, *tips[lane : lane + 2], flat)
    tips = [b.line(tip, 200 * columns - 300, tip[3]) for tip in tips]
    if not flat and random.random() < 0.5:
        first, second = tips.pop(), tips.pop()
        turn = b.line(b.line(first, first[2] + 60, first[3]), first[2] + 60, second[3])
        b.join(turn, second, kind=random.choice(("LineItem", "InvisibleLinkItem")))
    for tip in tips:
        b.finish(tip, random.random() < 0.5)
    return with_routes(b.simulation(), random)


def _feature(b, upper, lower, flat):
    random, x = b.random, upper[2]
    kind = random.choice(("cross", "cross", "scissors", "diamond", "siding", "flyover", "step"))

    def crossover(down):
        start, end = (upper, lower) if down else (lower, upper)
        start, leg = b.point(start, True, down, random.random() < 0.2)
        end, other = b.point(b.line(end, x + 50, end[3]), False, not down)
        line = b.join(leg, other)
        if random.random() < 0.3:
            leg[0]["pairedTiId"] = other[0]["tiId"]
        return ((start, end) if down else (end, start)), line

    if kind == "cross":
        return crossover(random.random() < 0.5)[0]
    if kind == "scissors":
        (upper, first), (lower, second) = b.point(upper, True, True), b.point(lower, True, False)
        upper, up = b.point(b.line(upper, x + 50, upper[3]), False, True)
        lower, down = b.point(b.line(lower, x + 50, lower[3]), False, False)
        _cross(random, b.join(first, down), b.join(second, up))
    elif kind == "siding":
        upper, leg = b.point(upper, True, True)
        tip = b.signal(b.line(leg, x + 30, upper[3] + 25), False, name=random.choice(NAMES))
        b.finish(b.line(tip, x + 90, tip[3]), True)
    elif kind == "diamond" or (kind == "flyover" and not flat):
        lower, upper = b.line(upper, x + 50, lower[3]), b.line(lower, x + 50, upper[3])
        if kind == "diamond":
            _cross(random, upper[0], lower[0])
    elif not flat:
        y = upper[3]
        upper = b.line(b.line(b.line(upper, x, y + 20), x + 50, y + 20), x + 50, y)
    return upper, lower


def _cross(random, first, second):
    first["conflictTiId"] = second["tiId"]
    if random.random() < 0.6:
        second["conflictTiId"] = first["tiId"]


def tangle(seed, size=12):
    """Items anywhere, linked at random: nothing that a plan could be made of without links."""
    random = Random(seed)
    b, tips, lines = Builder(random), [], []
    for kind in ["SignalItem", *random.choices(("PointsItem", "SignalItem", "EndItem"), k=size)]:
        x, y = (random.randrange(-3, 4) * 30 for _ in "xy")
        offsets = {axis + leg: random.choice((-5, 0, 5)) for axis in "xy" for leg in "fnr"}
        kind_of_signal = random.choice((*TYPES, "BUFFER"))
        item = b.add(kind, x, y, name=random.choice(NAMES), signalType=kind_of_signal, **offsets)
        ports = {"EndItem": 1, "SignalItem": 2, "PointsItem": 3}[kind]
        tips += [(item, key, x, y) for key in LINKS[:ports]]
    random.shuffle(tips)
    if len(tips) % 2:
        b.finish(tips.pop(), False)
    while tips:
        tip = b.line(tips.pop(), random.randrange(-90, 90), random.randrange(-90, 90))
        lines.append(b.join(tip, tips.pop()))
    for _ in range(min(size // 4, len(lines) - 1)):
        _cross(random, *random.sample(lines, 2))
    return with_routes(b.simulation(), random)


def ways_ahead(items, signal, lie=None):
    """Each way on from a signal: the items passed, and the points, up to each signal facing it."""
    pending = [([signal, items[signal]["nextTiId"]], {})]
    while pending:
        path, points = pending.pop()
        item, behind = items[path[-1]], path[-2]
        if path[-1] in path[:-1] or item["__type__"] == "EndItem":
            continue
        side = [item.get(key) for key in LINKS].index(behind)
        if item["__type__"] == "PointsItem":
            facing = (0, 1) if lie is None else (lie.get(path[-1], 0),)
            for to in (side - 1,) if side else facing:
                onward = item[LINKS[0 if side else 1 + to]]
                pending.append(([*path, onward], {**points, path[-1]: to}))
            continue
        arrived = item["__type__"] == "SignalItem" and side == 0
        if arrived:
            yield path, points
        if arrived and lie is None:
            continue
        pending.append(([*path, item[LINKS[1 - side]]], points))


def with_routes(simulation, random, passing=0.15):
    """Up to six routes from each signal; some go on past the next, and leave points unsaid."""
    items, routes = simulation["trackItems"], simulation["routes"]
    for id, item in items.items():
        if item["__type__"] != "SignalItem" or item["signalType"] == "BUFFER":
            continue
        for _, (path, points) in zip(range(6), ways_ahead(items, id), strict=False):
            more = next(ways_ahead(items, path[-1]), None) if random.random() < passing else None
            if more and not set(path) & set(more[0][1:]):
                path, points = more[0], points | more[1]
            said = {point: to for point, to in points.items() if to or random.random() < 0.5}
            number = str(len(routes) + 1)
            routes[number] = {"beginSignal": id, "endSignal": path[-1], "directions": said}
    return simulation


def expected(simulation):
    """In the form of the `expected.json` files: paths, directions and refusals."""
    items, found = simulation["trackItems"], {}
    for id, route in simulation["routes"].items():
        ways = ways_ahead(items, route["beginSignal"], route["directions"])
        path, points = next(way for way in ways if way[0][-1] == route["endSignal"])
        found[id] = {"path": path, "directions": points, "refused_while_set": []}
    inner = {id: set(each["path"][1:-1]) for id, each in found.items()}
    taken = {
        id: {*each["path"], *(items[i].get("conflictTiId") for i in inner[id])}
        for id, each in found.items()
    }
    for one, other in combinations(found, 2):
        if inner[one] & taken[other] or inner[other] & taken[one]:
            found[one]["refused_while_set"].append(other)
            found[other]["refused_while_set"].append(one)
    return found


def moved(simulation, x=(1, 0), y=(1, 0), upright=False):
    """Scaled and shifted along each axis; `upright` also turns it so that its lines run down."""
    simulation = copy.deepcopy(simulation)
    for item in simulation["trackItems"].values():
        for end in ("", "f", "n", "r"):
            if f"x{end}" in item:
                shifts = not (end and item["__type__"] == "PointsItem")
                spot = [item[a + end] * m + c * shifts for a, (m, c) in (("x", x), ("y", y))]
                item[f"x{end}"], item[f"y{end}"] = spot[:: -1 if upright else 1]
    return simulation


def renamed(simulation, seed):
    simulation, random = copy.deepcopy(simulation), Random(seed)
    for item in simulation["trackItems"].values():
        item["name"] = random.choice(NAMES)
    return simulation


def tiled(simulation, copies):
    """Copies in two columns, with the same names and no trains."""
    whole = {**simulation, "trackItems": {}, "routes": {}, "trains": [], "services": {}}
    for number in range(copies):
        tile = moved(simulation, (1, 3000 * (number % 2)), (1, 800 * (number // 2)))
        for id, item in tile["trackItems"].items():
            keys = (key for key in (*LINKS, "tiId", "conflictTiId") if item.get(key))
            whole["trackItems"][f"{number}.{id}"] = item | {k: f"{number}.{item[k]}" for k in keys}
        for id, route in tile["routes"].items():
            ends = {key: f"{number}.{route[key]}" for key in ("beginSignal", "endSignal")}
            lie = {f"{number}.{point}": to for point, to in route["directions"].items()}
            whole["routes"][f"{number}.{id}"] = {**ends, "directions": lie}
    return whole


def assert_as_expected(station, wanted):
    """Each route is there with its points and conflicts. Returns the pairs only we refuse."""
    routes = {route.source_id: route for route in station.routes.values() if route.source_id}
    assert set(routes) == set(wanted)
    extra = []
    for id, route in routes.items():
        lie = {station.devices[p]["source-id"]: to == "reverse" for p, to in route.points.items()}
        assert lie == wanted[id]["directions"], id
        refused = {station.routes[other].source_id for other in route.conflicts} - {None}
        assert refused >= set(wanted[id]["refused_while_set"]), id
        extra += [(id, other) for other in sorted(refused - set(wanted[id]["refused_while_set"]))]
    return extra


def links(result):
    """How many pairs of links the imported plan is drawn with."""
    return len(set(re.findall(r"(?<!\S)@\d+\b", result.text)))

"""More TS2 simulations of our own making: a great terminus, a branch line, and trains for both."""

from random import Random

from stations.units import MINUTE, show_clock
from tests.stations.importers.simulations import LINKS, Builder, expected, ways_ahead

CARRE, BLOCK = "FR_BAL_C_A_VL", "FR_BAL_S_A_VL"


def _routes(simulation, passing=()):
    """From each controlled signal by every lie to the next, and on past those in `passing`."""
    items, routes = simulation["trackItems"], simulation["routes"]
    for id in (id for id, item in items.items() if item.get("signalType") == CARRE):
        pending, exits = list(ways_ahead(items, id)), set()
        for path, points in pending:
            if path[-1] in passing:
                pending += [(on, points | more) for on, more in ways_ahead(items, path[-1])]
            elif path[-1] not in exits:
                exits.add(path[-1])
                ends = {"beginSignal": id, "endSignal": path[-1]}
                routes[str(len(routes) + 1)] = {**ends, "directions": points}
    return simulation


def great_terminus(roads=16, seed=0):
    """Two ladders of double slips cross all roads, each slip two points toe to toe."""
    b, tips, inner = Builder(Random(seed)), [], []
    for road in range(roads):
        place = {"placeCode": "GARE", "trackCode": str(road + 1)}
        tip = b.line(b.start(-900, 30 * road - 200, True), -700, 30 * road - 200, 400, **place)
        tips.append(b.signal(tip, True, CARRE, str(road % 9)))
    for left, down in ((-650, True), (50 * roads - 600, False)):
        leg = None
        for step in range(roads):
            road = step if down else roads - 1 - step
            tip = b.line(tips[road], left + 50 * step, tips[road][3], 20)
            if leg:
                tip, arriving = b.point(tip, False, not down)
                b.join(leg, arriving, length=1)
            if step < roads - 1:
                tip, leg = b.point(tip, True, down)
            tips[road] = tip
    x = 100 * roads - 500
    for road, tip in enumerate(tips):
        tip = b.signal(b.line(tip, x, tip[3], 50), False, CARRE, f"Entrée {road}")
        inner.append(tip[0]["tiId"])
        tip = b.signal(b.line(tip, x + 60, tip[3], 200), False, CARRE, f"{road},4 P")
        tip = b.signal(b.line(tip, x + 120, tip[3], 600), True, BLOCK, f"{road},4 I")
        place = {"placeCode": "VANVES", "trackCode": f"V{road}"}
        b.finish(b.line(tip, x + 200, tip[3], 900, **place), False)
    return _routes(b.simulation(), inner)


def branch(loops=3, seed=0):
    """A single line with halts and block signals both ways. Half is drawn under the rest."""
    b = Builder(Random(seed))
    tip = b.line(b.start(-500, -50, False), -450, -50, 1500, placeCode="ÉMER", trackCode="")
    for loop in range(loops):
        if loop == loops // 2:
            tip = b.line(tip, -500, 150, 1, "InvisibleLinkItem")
        for east, kind in ((True, BLOCK), (False, BLOCK), (True, CARRE)):
            tip = b.signal(tip, east, kind, f"3{loop},4")
            tip = b.line(tip, tip[2] + 40, tip[3], 25 if (east, kind) == (True, BLOCK) else 800)
        legs, ends, (x, y) = b.point(tip, True, True), [], tip[2:]
        for track, leg in enumerate(legs):
            tip = b.signal(b.line(leg, x + 40, y + 20 * track, 60), False, CARRE)
            tip = b.line(tip, x + 120, tip[3], 300, placeCode=f"G{loop}", trackCode=str(track))
            ends.append(b.signal(tip, True, CARRE))
        tip, leg = b.point(b.line(ends[0], x + 160, y, 60), False, True)
        b.join(ends[1], leg, length=60)
        tip = b.signal(b.line(tip, x + 200, y, 200), False, CARRE)
        for halt in range(2):
            tip = b.line(tip, tip[2] + 20, y, 1000)
            tip = b.line(tip, tip[2] + 20, y, 120, placeCode=f"H{loop}{halt}", trackCode="1")
        tip = b.line(tip, tip[2] + 20, y, 1000)
    tip = b.line(b.signal(tip, True, BLOCK), tip[2] + 80, tip[3], 900, placeCode="COUL")
    b.finish(tip, False)
    return _routes(b.simulation())


def with_trains(simulation, count, seed=0, apart=3):
    """Each comes in by an open end, takes routes at random, and turns back at a buffer stop."""
    items, random, paths = simulation["trackItems"], Random(seed), {}
    for route in expected(simulation).values():
        paths.setdefault(route["path"][0], []).append(route["path"])
    ends = [(id, item[LINKS[0]]) for id, item in items.items() if item["__type__"] == "EndItem"]
    ends = [end for end in ends if items[end[1]]["__type__"] == "LineItem"]
    services, trains = {}, []
    for number in range(count):
        start = random.choice(ends)
        path, time, lines = list(start), (361 + apart * number) * MINUTE, []
        head = {"previousTI": start[0], "trackItem": start[1]}
        train = {"serviceCode": str(number), "trainTypeCode": "Z", "trainHead": head}
        trains.append({**train, "appearTime": show_clock(time)})
        while (item := items[path[-1]])["__type__"] != "EndItem":
            facing = item[LINKS[0]] == path[-2]
            if facing and item.get("signalType") == "BUFFER":
                path.append(path[-2])
            elif facing and path[-1] in paths:
                path += random.choice(paths[path[-1]])[1:]
            else:
                path.append(item[LINKS[facing]])
        for item in (items[id] for id in path if items[id].get("placeCode")):
            stop = item.get("trackCode", "").isdigit()
            times = {"scheduledDepartureTime": show_clock(time := time + 2 * MINUTE)}
            place = {key: item.get(key) for key in ("placeCode", "trackCode")}
            lines.append({**place, "mustStop": stop, **times})
        services[str(number)] = {"lines": lines}
    stock = {"Z": {"length": 150, "maxSpeed": 30, "stdAccel": 0.5, "stdBraking": 0.5}}
    return simulation | {"services": services, "trains": trains, "trainTypes": stock}

"""Bringing trains to where a trial wants them, as a signaller would."""

from stations.units import MINUTE, SECOND
from tests.support.search.run import Ended

SIZES = {
    "usual": "",
    "short": "length 8m",
    "slow": "length 8m speed 8km/h",
    "long": "length 190m",
    "long and slow": "length 190m speed 8km/h",
}


def ways_ahead(run, train, reach=2000.0):
    """As the points lie: each way, with the distance from the train's head to its end."""
    if not train.ways:
        return
    way, start = train.ways[-1]
    distance = start - train.head
    while way is not None and distance < reach:
        distance += way.edge.length
        yield way, distance
        way = run.shift.field.railway.onward(way)


def has_passed(run, name, route):
    return any(way in route.ways for way, _ in run.train(name).ways)


def stands(run, name):
    train = run.train(name)
    return bool(train.ways) and train.state == "stopped"


def put_back(run, route):
    """Cancel it, and wait until it is free or stays held."""
    if run.state(route.id) != "free":
        run.do(f"cancel {route.entry}")
        run.until(lambda: run.state(route.id) == "free", within=5 * MINUTE)


def break_seal(run, route):
    put_back(run, route)
    if run.state(route.id) != "free" and run.do(f"release {route.id}"):
        run.until(lambda: run.state(route.id) == "free")


def let_past(run, layout, route):
    """By its signal if that can be had, and otherwise by an authority to pass at stop."""
    if not run.do(f"route {route.id}"):
        for id, lie in layout.lies(route).items():
            run.must(f"{id} {lie}")
        run.wait(30 * SECOND)
        run.must(f"authorise {route.entry}")


def _run_over(run, layout, name, route):
    if not run.until(lambda: run.train(name).ways):
        raise Ended
    if not layout.works_itself(route):
        let_past(run, layout, route)
    if not run.until(lambda: has_passed(run, name, route)):
        raise Ended
    run.until(lambda: stands(run, name))
    put_back(run, route)


def _journey(run, layout, signal):
    for journey in layout.journeys.get(signal, ()):
        if _free(run, layout, journey):
            return journey
    raise Ended


def _travel(run, layout, names, legs):
    """One behind another. Returns their names, the leading one first."""
    for route in legs:
        for name in names:
            if route:
                _run_over(run, layout, name, route)
            else:
                run.must(f"train {name} reverse")
        names = names if route else names[::-1]
    return names


def bring(run, layout, name, signal, size="short", at_speed=False):
    """To a stand at the signal or, `at_speed`, to where it has just been sent toward it."""
    line, *legs = _journey(run, layout, signal)
    last = legs.pop() if at_speed and legs and legs[-1] else None
    run.must(f"train {name} from {line} {SIZES[size]}")
    if not run.until(lambda: run.train(name).ways):
        raise Ended
    _travel(run, layout, [name], legs)
    run.wait(SECOND if legs else 0)
    if last:
        let_past(run, layout, last)
    elif not at_speed:
        run.until(lambda: stands(run, name))


def queue_at(run, layout, signal):
    """Two trains at one signal: "Standing", which is slow, and behind it "Victim"."""
    line, *legs = _journey(run, layout, signal)
    names = ["Standing", "Victim"][:: -1 if legs.count(None) % 2 else 1]
    for name in names:
        run.must(f"train {name} from {line} {SIZES['slow' if name == 'Standing' else 'short']}")
    _travel(run, layout, names, legs)
    run.wait(SECOND)


def _free(run, layout, journey):
    """No train stands on the way."""
    line, *legs = journey
    first = dict(layout.lines)[line].ways[0]
    edges = {way.edge for route in legs if route for way in route.ways}
    for way in first.plain_run():
        edges.add(way.edge)
        if layout.station.stop_signals(way):
            break
    trains = run.shift.field.railway.trains.values()
    return not any(way.edge in edges for train in trains for way, _ in train.ways)


def hold_in(run, name, stretch, whole=True):
    """Stop a slow train with all of it, or only its head, in a stretch."""

    def there():
        under = run.train(name).stretches
        return under == [stretch] if whole else stretch in under

    if not run.until(there):
        raise Ended
    run.must(f"train {name} hold")
    run.until(lambda: stands(run, name))


def leave_in(run, name, route, stretch):
    """Leave a slow train in a stretch of the route before it, and free the route, by its seal if
    need be."""
    run.do(f"route {route.id}")
    hold_in(run, name, stretch)
    run.wait(MINUTE)
    break_seal(run, route)

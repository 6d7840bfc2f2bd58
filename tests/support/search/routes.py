"""Trials of a train on a signalled route."""

from itertools import product

from stations.graph import opposite
from stations.table.route import TRAIN
from stations.units import MINUTE, SECOND
from tests.support.search.driving import (
    break_seal,
    bring,
    has_passed,
    hold_in,
    leave_in,
    queue_at,
    ways_ahead,
)
from tests.support.search.meddling import Meddler, open_up
from tests.support.search.run import Ended, Trial


def trials(layout):
    for route in layout.routes:
        if route.entry in layout.journeys:
            yield from _of_route(layout, route)


def _of_route(layout, route):
    on = layout.on(route)

    def aimed(play, *args, at=(), **options):
        return Trial({route.id, *at}, on, play, layout, route, *args, **options)

    points = list(layout.lies(route))
    works = [id for way in route.ways for id in layout.works_on(way)]
    for size in ("usual", "long and slow"):
        yield aimed(meddle, size, at=works)
    yield aimed(meddle, "slow", at=points, flicker=True)
    yield aimed(meddle, "usual", at=[*points, *works], once_passed=True)
    yield aimed(meddle, "slow", once_passed=True, cancel=True)
    for share, slide in product((0.15, 0.5, 0.9), (False, True)):
        yield aimed(cancel_in_his_face, share, at=[route.entry], slide=slide)
    if route.sections:
        yield aimed(cancel_in_his_face, 0.5, flicker=True, slide=True)
    onward = [w.end.name for w in route.ways[-1].plain_run() if w.end.kind in ("point", "scotch")]
    if onward:
        yield aimed(slide_past, at=onward)
    for other in layout.station.routes_from[route.entry]:
        if (
            other is not route
            and other.kind == route.kind == TRAIN
            and _parts_once(layout, route, other)
        ):
            yield aimed(divert, other)
    for id in dict.fromkeys((*points, *works)):
        if layout.station.kind_of(id) != "crossing":
            yield aimed(stick, id, at=[id])
    for stretch in layout.stretches(route):
        yield aimed(hold_across, stretch, at=[stretch.name])
    if route.kind == TRAIN:
        for stretch in (*layout.stretches(route), *layout.beyond(route)):
            yield aimed(run_into, stretch, at=[stretch.name])
            if len(layout.journeys[route.entry][0]) > 1:
                yield aimed(run_into_from_rest, stretch, at=[stretch.name])
    for spec in layout.station.of_kind("supply"):
        yield aimed(meddle, "usual", at=[spec.id, *works], fault=spec.id)
        # With the power off, a span may be wound up by hand.
        for way in {way.edge.stretch: way for way in route.ways if way.edge.span}.values():
            at, off = [spec.id, way.edge.span], {"fault": spec.id}
            yield aimed(hold_across, way.edge.stretch, at=at, **off)
            for flicker in (False, True) if route.sections else (False,):
                yield aimed(cancel_in_his_face, 0.9, at=at, slide=True, flicker=flicker, **off)
    others = [other for other in layout.sharing(route) if other.entry in layout.journeys]
    for first in (True, False):
        yield aimed(both_at_once, first)
    # One way in from each signal, for each place at which it would come.
    sides = {(other.entry, _shared(layout, other, route)[0]): other for other in others}
    for other in sides.values():
        beside = layout.lies(other).keys() - points
        yield aimed(from_the_side, other, at=beside)


def _parts_once(layout, route, other):
    """The other is the first of the routes that leave this one at some point."""

    def parting(each):
        return next((way for way in each.ways if way not in route.ways), None)

    siblings = (r for r in layout.station.routes_from[route.entry] if r.kind == TRAIN)
    return parting(other) and other is next(r for r in siblings if parting(r) is parting(other))


def _send(run, layout, route, size="usual"):
    """The train comes up at speed to a route that is asked for as soon as it can be had."""
    bring(run, layout, "Victim", route.entry, size, at_speed=True)
    run.until(lambda: run.state(route.id) != "free" or run.do(f"route {route.id}"))
    if run.state(route.id) == "free":
        raise Ended


def _lay_wrong(run, layout, route):
    for id, lie in layout.lies(route).items():
        run.do(f"{id} {opposite(lie)}")
    run.wait(20 * SECOND)


def meddle(run, layout, route, size, once_passed=False, cancel=False, flicker=False, fault=""):
    _send(run, layout, route, size)
    if once_passed and not run.until(lambda: has_passed(run, "Victim", route)):
        return
    if fault and run.until(lambda: has_passed(run, "Victim", route)):
        run.must(f"fail {fault}")
    meddler = Meddler(run, layout, "Victim", route, flicker=flicker)

    def each_instant():
        if cancel and run.state(route.id) not in ("free", "cancelling"):
            run.do(f"cancel {route.entry}")
        return meddler()

    run.settle(each_instant)


def cancel_in_his_face(run, layout, route, share, slide=False, flicker=False, fault=""):
    """With only this share of his braking distance left. A `flicker` of the route's first circuit
    puts the signal back too."""
    _send(run, layout, route)
    post, braking = layout.station.track.posts[route.entry], run.shift.field.railway.braking

    def spare():
        train = run.train("Victim")
        distance = next((d for way, d in ways_ahead(run, train, 1e5) if way is post), None)
        if distance is None or not train.speed:
            return None
        return (distance - share * train.speed**2 / (2 * braking)) / train.speed

    def next_look():
        return (seconds := spare()) and max(int(seconds * SECOND / 2), 100)

    if run.until(lambda: (seconds := spare()) is not None and seconds <= 0, next_look):
        run.must(f"fail {route.sections[0]} flicker" if flicker else f"cancel {route.entry}")
        if fault:
            run.must(f"fail {fault}")
        if slide:
            run.must("fail Victim overrun")
        run.settle(Meddler(run, layout, "Victim", route))


def slide_past(run, layout, route):
    """The points beyond the route's end are thrown against a train that will not stop there."""
    _send(run, layout, route)
    if run.until(lambda: has_passed(run, "Victim", route)):
        run.must("fail Victim overrun")
        run.settle(Meddler(run, layout, "Victim", route, beyond=True))


def divert(run, layout, route, other):
    """Into a track where another train stands."""
    bring(run, layout, "Standing", other.entry, "slow")
    leave_in(run, "Standing", other, layout.stretches(other)[-1])
    _send(run, layout, route)
    run.settle(Meddler(run, layout, "Victim", route, divert=True))


def stick(run, layout, route, id):
    """A point, barrier, span or lock sticks in the wrong position, or on its way."""
    _lay_wrong(run, layout, route)
    open_up(run, layout, [id])
    run.wait(2 * SECOND)
    run.do(f"fail {id} stuck")
    _send(run, layout, route)
    run.settle()


def hold_across(run, layout, route, stretch, fault=""):
    """The train stands over a stretch, first with its route and then without."""
    _send(run, layout, route, "long and slow")
    hold_in(run, "Victim", stretch, whole=False)
    run.do("train Victim go")
    run.until(
        lambda: any(
            w.edge.stretch is stretch and w.end.kind != "joint"
            for w, _ in list(run.train("Victim").ways)[:-1]
        ),
        within=2 * MINUTE,
    )
    run.do("train Victim hold")
    if fault:
        run.must(f"fail {fault}")
    meddler = Meddler(run, layout, "Victim", route)
    run.settle(meddler, within=5 * MINUTE)
    break_seal(run, route)
    run.settle(meddler, within=5 * MINUTE)


def run_into(run, layout, route, stretch):
    """A train has been left in the route or, for one that slides past its signal, just beyond."""
    inside = stretch in layout.stretches(route)
    over = (r for r in layout.routes if stretch in layout.stretches(r))
    onward = [r for r in over if r.entry == route.exit]
    if not inside and not onward:
        return
    left_by = route if inside else onward[0]
    bring(run, layout, "Standing", left_by.entry, "slow")
    leave_in(run, "Standing", left_by, stretch)
    _send(run, layout, route)
    if not inside and run.until(lambda: has_passed(run, "Victim", route)):
        run.do("fail Victim overrun")
    run.settle()


def run_into_from_rest(run, layout, route, stretch):
    """The same, where the train that is left would bar the other's way in."""
    if stretch in layout.stretches(route):
        queue_at(run, layout, route.entry)
        run.must("train Victim hold")
        leave_in(run, "Standing", route, stretch)
        run.must(f"route {route.id}")
        run.must("train Victim go")
        run.settle()


def _shared(layout, route, other):
    others = layout.stretches(other)
    return [each for each in layout.stretches(route) if each in others]


def _allowed_with(run, layout, route, first):
    """A route over the same track that can be had after this one or, if not `first`, before it."""
    start = run.shift.save()
    for other in layout.sharing(route):
        one, two = (route, other) if first else (other, route)
        if other.entry not in layout.journeys:
            continue
        if not first or run.shift.now == 0:
            run.do(f"route {one.id}")
            run.wait(MINUTE)
        both = run.state(one.id) != "free" and run.can(f"route {two.id}")
        if both or not first:
            run.restart(start)
        if both:
            return other
    raise Ended


def both_at_once(run, layout, route, first):
    """Two trains start together, and the first to reach the track that they share stops there."""
    other, names = _allowed_with(run, layout, route, first), ("Other", "Victim")
    bring(run, layout, "Other", other.entry)
    bring(run, layout, "Victim", route.entry, "slow")
    for name in names:
        run.must(f"train {name} hold")
    for each in (route, other) if first else (other, route):
        run.must(f"route {each.id}")
    run.wait(MINUTE)
    for name in names:
        run.must(f"train {name} go")
    shared = set(_shared(layout, other, route))

    def there():
        return [name for name in names if shared & set(run.train(name).stretches)]

    if run.until(there):
        run.must(f"train {there()[0]} hold")
    run.settle()


def from_the_side(run, layout, route, other):
    """Vehicles run away toward the route, with every point that can be had laid for them."""
    bring(run, layout, "Other", other.entry, "usual")
    run.must("train Other hold")
    _send(run, layout, route, "slow")
    hold_in(run, "Victim", _shared(layout, other, route)[0], whole=False)
    for id, lie in layout.lies(other).items():
        run.do(f"{id} {lie}")
    run.wait(20 * SECOND)
    run.must("fail Other runaway")
    run.settle()

"""Trials of a span that a signaller works, against ships, trains and the road."""

from stations.kinds import SpanControlSpec, SpanSpec, WaterwaySpec
from stations.units import MINUTE
from tests.support.search.meddling import open_up
from tests.support.search.run import Trial


def works_of(layout, span):
    """All that has to do with a span."""
    station = layout.station
    ids = {id for edge in station.track.spans[span] for id in layout.works_on(edge.ways[0])}
    ids |= {id for route in layout.routes if span in layout.on(route) for id in layout.on(route)}
    for spec in station.devices.values():
        if span in spec.named_ids():
            ids |= {spec.id, *spec.named_ids()}
    return ids


def vessels(spec):
    """The usual vessel, and the worst that the waterway is said to take."""
    worst = f"speed {spec.slowest * 3.6 + 1e-4:.5f}km/h length {spec.longest - 1e-4:.5f}m"
    worst += f" height {spec.tallest - 1e-4:.5f}m"
    return ("", worst)


def trials(layout):
    station = layout.station
    for spec in station.specs(SpanSpec):
        if not station.owner_of(spec.id, SpanControlSpec):
            ids = works_of(layout, spec.id)
            steps = _steps(layout, spec)
            for left_out in ("", *steps):
                yield Trial(ids - _routes(layout), ids, open_without, layout, spec, left_out)
            for done in range(1, len(steps) + 1):
                yield Trial(ids, ids, trains_at, layout, spec, done)
            for water in (w for w in station.specs(WaterwaySpec) if w.span == spec.id):
                for side in water.sides:
                    for size in vessels(water):
                        for stop in (False, True):
                            yield Trial(
                                ids - _routes(layout),
                                ids,
                                lower_on,
                                layout,
                                spec,
                                water,
                                side,
                                size,
                                stop,
                            )


def _routes(layout):
    return {route.id for route in layout.routes}


def _steps(layout, span):
    """What opens it, in order."""
    over = [route for route in layout.routes if span.id in layout.on(route)]
    traps = [id for r in over for id in layout.lies(r) if layout.station.kind_of(id) != "point"]
    barriers = [id for spec in layout.crossings if spec.on == span.id for id in spec.barriers]
    return [
        *(f"{id} normal" for id in dict.fromkeys(traps)),
        *(f"{id} down" for id in barriers),
        *([f"{span.lock} unlock"] if span.lock else []),
        f"{span.id} raise",
    ]


def _take(run, steps):
    for step in steps:
        run.do(step)
        run.settle(within=10 * MINUTE)


def open_without(run, layout, span, left_out):
    """With a ship waiting on each side, a car on the road, and everything tried at each step."""
    sides = [
        s for w in layout.station.specs(WaterwaySpec) if w.span == span.id for s in w.sides.items()
    ]
    roads = [spec for spec in layout.crossings if spec.on == span.id]
    for number, (side, _) in enumerate(sides):
        run.do(f"vessel Ship{number} from {side}")
    run.settle()

    def try_all():
        for _, signal in sides:
            if run.state(signal) != "free":
                run.do(f"{signal} free")
        if run.state(span.id) != "seated":
            open_up(run, layout, [id for road in roads for id in road.barriers])

    for step in _steps(layout, span):
        for road in roads:
            run.do(f"car {road.id}")
        if step != left_out:
            run.do(step)
        # The next step is taken at the first instant at which it can be.
        run.until(lambda: run.can(f"{span.id} raise"), try_all, within=5 * MINUTE)
    run.settle(try_all)


def trains_at(run, layout, span, done):
    """Routes are asked for with the span part of the way to open."""
    _take(run, _steps(layout, span)[:done])
    for route in (route for route in layout.routes if span.id in layout.on(route)):
        journeys = layout.journeys.get(route.entry, ())
        if journeys and len(journeys[0]) == 1 and run.do(f"route {route.id}"):
            run.do(f"train Victim from {journeys[0][0]}")
            run.settle()


def lower_on(run, layout, span, water, side, size, stop):
    """The span is lowered as soon as it can be, once the ship has passed its stop mark."""
    signal = water.sides[side]
    _take(run, _steps(layout, span))
    run.must(f"{signal} free")
    run.must(f"vessel Ship from {side} {size}")
    ship = run.shift.field.vessels["Ship"]
    run.until(lambda: ship.stage != "coming", within=600 * MINUTE)
    if stop:
        run.do(f"{signal} stop")
    else:
        # With no time release to wait for, the worst instant is when the ship is nearly there.
        run.until(lambda: ship.stage != "admitted")
    run.until(lambda: run.do(f"{span.id} lower"))
    run.settle()

"""Trials of crossings and spans that trains work by themselves."""

from machines.field.faults import FAULTS
from stations.kinds import SpanControlSpec, WaterwaySpec
from stations.units import MINUTE, SECOND
from tests.support.search.driving import SIZES, stands
from tests.support.search.run import Trial
from tests.support.search.waterways import vessels, works_of


def trials(layout):
    station = layout.station
    for crossing in (spec for spec in layout.crossings if spec.automatic):
        track = {
            w.edge.stretch.name
            for n in station.track.crossings.get(crossing.id, ())
            for side in n.ways
            for w in side.plain_run()
        }
        ids = {crossing.id, *crossing.named_ids(), *track} - {""}
        yield from _of_trains(layout, ids)
    for control in station.specs(SpanControlSpec):
        ids = works_of(layout, control.span)
        yield from _of_trains(layout, ids)
        for water in (w for w in station.specs(WaterwaySpec) if w.span == control.span):
            if control.beam:
                yield Trial(ids, ids, ship_behind_a_shadow, layout, water, control.beam)
            for line, _ in layout.lines:
                for size in vessels(water):
                    for change in range(6):
                        for fault in ("", control.beam) if control.beam else ("",):
                            yield Trial(
                                ids, ids, ship_in_time, layout, water, line, size, change, fault
                            )


def _of_trains(layout, ids):
    station = layout.station
    ids = ids | {spec.id for spec in station.of_kind("supply")}
    faults = [
        f"{id} {fault}"
        for id in sorted(ids & station.devices.keys())
        for fault in FAULTS.get(station.kind_of(id), ())
        if fault != "clear"
    ]
    for line, _ in layout.lines:
        for size in SIZES:
            yield Trial(ids, ids, pass_through, layout, line, size)
        for fault in faults:
            for joints in range(6):
                yield Trial(
                    {fault.split()[0]}, ids, pass_through, layout, line, "usual", fault, joints
                )
        for joints in range(1, 6):
            for size in ("short", "long"):
                for then in ("go", "reverse", "follow", "uncouple"):
                    yield Trial(ids, ids, halt, layout, line, size, joints, then)


def _come(run, line, size, joints):
    """Until the train's head has crossed so many joints."""
    run.must(f"train Victim from {line} {SIZES[size]}")
    seen = set()
    run.until(lambda: seen.update(run.train("Victim").stretches) or len(seen) > joints)


def pass_through(run, layout, line, size, fault="", joints=0):
    """Trains from each line in turn, with a fault that comes as the first crosses a joint."""
    if fault and not joints:
        run.must(f"fail {fault}")
    _come(run, line, size, joints)
    if fault and joints:
        run.must(f"fail {fault}")
    for other in (name for name, _ in layout.lines if name != line):
        run.do(f"train From-{other} from {other}")
    run.settle(within=120 * MINUTE)


def halt(run, layout, line, size, joints, then):
    """The train stands past a joint, for long enough to outlast any timer."""
    _come(run, line, size, joints)
    if then == "follow":
        run.do(f"train Follower from {line}")
    run.must("train Victim hold")
    run.until(lambda: stands(run, "Victim"))
    run.wait(20 * MINUTE if joints % 2 else 10 * SECOND)
    if then in ("reverse", "uncouple"):
        run.do(f"train Victim {then}")
    run.do("train Victim go")
    run.settle(within=120 * MINUTE)


def ship_behind_a_shadow(run, layout, water, beam):
    """Something breaks the beam until a ship has passed its stop mark."""
    run.must(f"occupy {beam}")
    run.wait(5 * MINUTE)
    run.must(f"vessel Ship from {next(iter(water.sides))} {vessels(water)[1]}")
    ship = run.shift.field.vessels["Ship"]
    run.until(lambda: ship.stage != "coming", within=600 * MINUTE)
    run.must(f"vacate {beam}")
    run.settle()


def ship_in_time(run, layout, water, line, size, change, fault):
    """A ship passes its stop mark just before its light or the span changes for the nth time."""
    side, signal = next(iter(water.sides.items()))
    start = run.shift.save()
    run.must(f"vessel Ship from {side} {size}")
    ship = run.shift.field.vessels["Ship"]
    run.until(lambda: ship.stage != "coming", within=600 * MINUTE)
    to_mark = run.shift.now
    run.restart(start)

    run.must(f"train Victim from {line}")
    for _ in range(change // 2 + 1):
        now = run.state(signal), run.state(water.span)
        if not run.until(lambda now=now: now != (run.state(signal), run.state(water.span))):
            return
    lead = run.shift.now - to_mark - (SECOND // 2, 40 * SECOND)[change % 2]
    run.restart(start)

    if fault:
        run.must(f"fail {fault}")
    first, second = f"train Victim from {line}", f"vessel Ship from {side} {size}"
    run.must(first if lead > 0 else second)
    run.wait(abs(lead))
    run.must(second if lead > 0 else first)
    run.settle(within=120 * MINUTE)

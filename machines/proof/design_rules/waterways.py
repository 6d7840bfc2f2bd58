"""A span against the slowest, longest and tallest vessel that its waterway states."""

from __future__ import annotations

from collections.abc import Iterator

from machines.devices.span_control import SpanControl
from machines.field.lights import master_passes
from machines.logic.clock import Clock
from machines.proof.design_rules.check import DesignCheck, Rule
from machines.routes.assembly import assemble
from stations.kinds import BeamSpec, Flood, SpanControlSpec, SpanSpec, WaterwaySpec
from stations.model import Station
from stations.units import SECOND


def waterway_checks(station: Station) -> Iterator[DesignCheck]:
    for water in station.specs(WaterwaySpec):
        span = station.spec(water.span, SpanSpec)
        if water.tallest + water.highest_water >= span.clearance_seated:
            yield from _checks(station, water, span)
            if water.flood and water.flood.stage <= water.highest_water:
                yield _flood(station, water, span, water.flood)


def _checks(station: Station, water: WaterwaySpec, span: SpanSpec) -> Iterator[DesignCheck]:
    """A master who has passed the stop mark comes on, whatever his signal then shows."""
    passage = (water.stop_mark + water.width + water.longest) / water.slowest
    vessel = f"a vessel of {water.longest:.0f} m at {water.slowest * 3600 / 1852:.1f} kn"
    to_pass = f"{vessel} to pass from the stop mark"
    lights = [id for id in dict.fromkeys(water.sides.values()) if station.kind_of(id) == "light"]
    control = station.owner_of(span.id, SpanControlSpec)
    if len(lights) < len(set(water.sides.values())):
        yield DesignCheck(
            Rule.SPAN_RELEASE,
            water.id,
            water.time_release / SECOND,
            passage,
            "s",
            to_pass,
            f"{span.id} is held up for {{given}} after free passage, and it needs {{needed}} "
            f"for {to_pass}",
            "Lengthen the waterway's 'time-release'.",
            water.place_of("time-release"),
        )
    if not lights:
        return
    given, needed, why = _descent(water, span), passage, to_pass
    fix = "Lengthen the span's 'time', or give the waterway canal signals."
    if control:
        fix = "Lengthen the span's 'time', or give it a 'beam'."
        if not _passable_in_warning(station, control, lights):
            given += control.warning / SECOND
            fix = "Lengthen the control's 'warning', or give it a 'beam'."
        yield DesignCheck(
            Rule.SPAN_WARNING,
            control.id,
            control.warning / SECOND,
            passage,
            "s",
            to_pass,
            f"vessels are warned for {{given}}, and it needs {{needed}} for {to_pass}",
            "Lengthen 'warning'.",
            control.place_of("warning"),
            safety=False,
        )
    if control and control.beam:
        yield _beam(station.spec(control.beam, BeamSpec), water, span, relied_on=given < passage)
        needed, why = water.stop_mark / water.slowest, f"{vessel} to reach the beam"
        fix = "Lengthen the span's 'time', or shorten the waterway's 'stop-mark'."
    yield DesignCheck(
        Rule.SPAN_DESCENT,
        span.id,
        given,
        needed,
        "s",
        why,
        f"{span.id} is down to a vessel {water.tallest:.1f} m tall {{given}} after its lights let "
        f"that by, and it needs {{needed}} for {why}",
        fix,
        span.place_of("time"),
    )


def _flood(station: Station, water: WaterwaySpec, span: SpanSpec, flood: Flood) -> DesignCheck:
    control = station.owner_of(span.id, SpanControlSpec)
    if station.kind_of(flood.light or water.sides[flood.side]) == "canal-signal":
        given, fix = water.time_release / SECOND, "Lengthen the waterway's 'time-release'."
    elif control:
        given = control.warning / SECOND + _descent(water, span)
        fix = "Lengthen the control's 'warning'."
    else:
        given, fix = (
            _descent(water, span),
            "Give the flood no 'light', and its side a canal signal.",
        )
    why = "the slowest and longest vessel to pass from the flood's stop mark"
    return DesignCheck(
        Rule.FLOOD,
        water.id,
        given,
        (flood.stop_mark + water.width + water.longest) / water.slowest,
        "s",
        why,
        f"in a flood {span.id} stays clear for {{given}}, and it needs {{needed}} for {why}",
        fix,
        flood.place_of("stop-mark"),
    )


def _descent(water: WaterwaySpec, span: SpanSpec) -> float:
    """Seconds from fully raised until it would touch the tallest vessel."""
    room = span.clearance_raised - water.highest_water - water.tallest
    travel = span.clearance_raised - span.clearance_seated
    time = min(span.time, span.engine_time) if span.clutch or span.hand_engine else span.time
    return max(room, 0.0) / travel * time / SECOND if travel > 0 else 0.0


def _beam(beam: BeamSpec, water: WaterwaySpec, span: SpanSpec, relied_on: bool) -> DesignCheck:
    why = f"it to find every vessel that {span.id} would strike"
    return DesignCheck(
        Rule.BEAM_HEIGHT,
        beam.id,
        beam.height,
        max(span.clearance_seated - water.highest_water, 0.0),
        "m",
        why,
        f"{beam.id} runs {{given}} above the water, and it must be at most {{needed}} for {why}",
        "Lower its 'height'.",
        beam.place_of("height"),
        safety=relied_on,
        at_most=True,
    )


def _passable_in_warning(station: Station, spec: SpanControlSpec, lights: list[str]) -> bool:
    """Whether any state of the plant lets a master by once the warning has begun."""
    # Imported here because the solver is slow to load, and few stations need it for a rule.
    from machines.proof.encoding import Formula, SymbolicState
    from machines.proof.progress import ProofProgress

    plant = assemble(station, Clock())
    warned = plant.get(spec.id, SpanControl).at("warning", "pending", "down")
    state = SymbolicState(Formula(ProofProgress()))
    for light in (plant.devices[id] for id in lights):
        passable = light.among(filter(master_passes, light.table.states))
        if state.formula.possible(state.holds(warned), state.holds(passable), state.resting(light)):
            return True
    return False

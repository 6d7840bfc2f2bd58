import re

import pytest

from machines import Shift
from machines.proof import properties
from machines.proof.design_rules import design_checks, design_warnings
from machines.proof.verdict import prove
from stations import load_station
from stations.catalogue import library_paths
from stations.reading.station import parse_station
from tests.support.command import leverframe
from tests.support.plants import BARRIER_CROSSING, library, work

GAP = """format: 1
drawing: |2
  west >--W--|----|-X-road#-|--E--> east
lengths: {W: 900m}
devices: {road: {automatic: yes, approaches: [W], recede-limit: 3m}}
"""
RING = """format: 1
drawing: |2
  @a --(Main)--|--Back--|-S1-|-road#-R-|-S2-|--Z--|- @a
track: {circuits: all}
lengths: {Back: 900m, S1: 400m, S2: 400m}
devices: {road: {automatic: yes, approaches: [S1, S2], minimum-warning: 20s}}
"""
SOURCES = {
    "ring": RING,
    "gap": GAP,
    "barriers": BARRIER_CROSSING.read_text("utf-8"),
    "no flood": re.sub(r"(?m)^ +flood: .*\n", "", library("demopolis").source),
    "no beam": re.sub(r"(?m)^ +(beam|boat-lamp): .*\n", "", library("demopolis").source).replace(
        "beam ~", "     ~"
    ),
}


def changed(name, old="", new=""):
    source = SOURCES.get(name) or library(name).source
    assert old in source
    return parse_station(source.replace(old, new))


def failures(station):
    return [check for check in design_checks(station) if not check.met]


@pytest.mark.parametrize("name", [*library_paths(), BARRIER_CROSSING])
def test_the_library_passes_every_rule(name):
    assert design_checks(load_station(name))
    assert design_warnings(load_station(name)) == []


# The rule, the station, what is changed in it, and words of the accident that is then staged.
UNSAFE = [
    ("time release", "wayside", "  release: whole", "  time-release: 5s", "derailed|not down"),
    (
        "sighting",
        "wayside",
        "  F: {",
        "  B: {sighting: 60m, time-release: 16s}\n  F: {",
        "derailed|not down",
    ),
    ("barrier time", "falsterbo", "warning: 12s, time: 8s", "warning: 1s, time: 1s", "still open"),
    ("road warning", "henriksdal", "S2: 560m", "S2: 400m", "short of 30 s"),
    ("road warning", "henriksdal", "slow-speed: 25km/h", "slow-speed: 40km/h", "short of 30 s"),
    ("road warning", "henriksdal", "sighting: 320m", "sighting: 100m", "short of 30 s"),
    ("road warning", "henriksdal", "[S1, S2]", "[S1]", "short of 30 s"),
    ("road warning", "henriksdal", "minimum-warning: 30s", "time-to-cross: 40s", "hit a car"),
    ("road warning", "barriers", "minimum-warning: 20s", "minimum-warning: 90s", "short of 90 s"),
    ("road warning", "ring", ", S1: 400m, S2: 400m", "", "short of 20 s"),
    ("single fault", "henriksdal", "warning, supply: battery", "warning", "no warning"),
    ("single fault", "henriksdal", "    bell: bell\n", "", "no warning"),
    ("span release", "falsterbo", "time-release: 90s", "time-release: 5s", "came down on"),
    ("span descent", "demopolis", "time: 75s", "time: 20s", "struck|came down"),
    ("span descent", "no beam", "", "", "came down on"),
    ("beam height", "demopolis", "height: 40in", "height: 40ft", "came down on"),
    ("loss of shunt", "henriksdal", "power:", "working: {loss-of-shunt: 0.5s}\npower:", "short of"),
]


@pytest.mark.parametrize(("rule", "name", "old", "new", "accident"), UNSAFE)
def test_a_rule_that_bears_on_safety_stops_the_proof(rule, name, old, new, accident):
    station = changed(name, old, new)
    assert rule in [check.rule.value for check in failures(station) if check.safety]
    verdict = prove(station)
    assert properties.DESIGN in [doubt.property for doubt in verdict.doubts]
    assert re.search(accident, verdict.trace.accident)
    shift = work(Shift(station), "\n".join(verdict.trace.steps))
    assert shift.accidents[0].cause == "interlocking"


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("wayside", "  release: whole", "  time-release: {}"),
        ("falsterbo", "time-release: 90s", "time-release: {}"),
        ("wayside", "  F: {", "  B: {{sighting: {}}}\n  F: {{"),
    ],
)
def test_the_figure_that_a_warning_asks_for_is_enough_and_no_more(name, old, new):
    unit = "m" if "sighting" in new else "s"
    worst = max(failures(changed(name, old, new.format(f"3{unit}"))), key=lambda c: c.needed)
    figure = float(worst.needed_text.split()[0])
    assert failures(changed(name, old, new.format(f"{figure}{unit}"))) == []
    assert failures(changed(name, old, new.format(f"{figure - 1}{unit}"))) != []


def test_the_time_release_that_is_asked_for_holds_the_road_for_a_train_that_cannot_stop():
    station = changed("wayside", "  release: whole", "  time-release: 16s")
    assert failures(station) == []
    for seconds in range(44, 54):
        shift = work(station, f"route B I; wait 20s; train T from east; wait {seconds}s; cancel B")
        for _ in range(30):
            shift.execute("wait 1s")
            shift.execute("gates up")
        assert not shift.accidents


@pytest.mark.parametrize(
    ("rule", "name", "old", "new"),
    [
        ("sighting", "wayside", "  F: {", "  C: {sighting: 50m}\n  F: {"),
        ("distant", "wayside", "AT: 900m", "AT: 200m"),
        ("overlap release", "wayside", "overlap-release: 30s", "overlap-release: 5s"),
        ("overlap", "wayside", "length: 80m}", "length: 80m, overrun: 200m}"),
        ("undetected gap", "gap", "recede-limit: 3m", "recede-limit: 5s"),
        ("span warning", "no flood", "warning: 6m", "warning: 20s"),
        ("road warning", "gap", "W: 900m", "W: 100m"),
    ],
)
def test_a_rule_of_good_practice_only_warns(rule, name, old, new):
    station = changed(name, old, new)
    assert {(check.rule.value, check.safety) for check in failures(station)} == {(rule, False)}
    assert prove(station).word == "proved"


def test_check_warns_once_for_each_value_with_its_line_and_the_figure(tmp_path):
    source = library("wayside").source.replace("  release: whole", "  time-release: 5s")
    (tmp_path / "mine.yaml").write_text(source, "utf-8")
    done = leverframe("check", "mine.yaml", cwd=tmp_path)
    (warning,) = [line for line in done.stdout.splitlines() if "time release" in line]
    line = source.splitlines().index("  time-release: 5s") + 1
    assert warning.startswith(f"warning: mine.yaml:{line}:")
    assert "is 5 s, and it needs 15.9 s for a train at 60 km/h to stop" in warning


def test_a_warning_of_good_practice_does_not_hide_a_safety_rule():
    station = parse_station("""format: 1
drawing: |2
  west --W--|-X-road#-|--E-- east
lengths: {W: 150m, X: 20m, E: 50m}
devices: {road: {automatic: yes, approaches: [W, E]}}
""")
    assert {check.safety for check in failures(station)} == {True, False}
    said = {warning.cause for warning in design_warnings(station)}
    assert said == {check.text for check in failures(station)}

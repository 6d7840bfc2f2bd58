import pytest

from machines import Shift
from machines.logic.guards import ALWAYS
from machines.proof import properties
from machines.proof.verdict import prove
from stations import load_station
from stations.catalogue import library_paths
from stations.reading.station import parse_station
from tests.support.layouts import generated
from tests.support.plants import BARRIER_CROSSING, drawn, library, work


def changed(name, addition="", old="", new=""):
    source = library(name).source
    assert old in source
    return parse_station(f"{source.replace(old, new)}\n{addition}\n")


def shown_unsafe(station):
    verdict = prove(station)
    assert verdict.word == "unsafe", verdict.doubts
    steps = verdict.trace.steps
    assert steps[-1].startswith("expect")
    assert len(steps) <= 16
    work(Shift(station), "\n".join(steps))
    return verdict.trace


@pytest.mark.parametrize("name", library_paths())
def test_the_library_is_proved(name):
    verdict = prove(library(name))
    assert (verdict.word, verdict.doubts) == ("proved", [])


def test_a_verdict_lists_only_the_properties_that_apply():
    assert prove(library("henriksdal")).properties == [
        properties.WARNING,
        properties.DESIGN,
        properties.SETTLES,
    ]
    verdict = prove(load_station(BARRIER_CROSSING))
    assert verdict.word == "proved"
    assert {properties.ROADS, properties.WARNING} <= set(verdict.properties)


@pytest.mark.parametrize("seed", [0, 2, 3, 4, 26, 34])
def test_derived_tables_are_proved(seed):
    assert prove(generated(seed, stations=1 + seed % 2, columns=2)).doubts == []


@pytest.mark.parametrize(
    ("routes", "property", "words"),
    [
        ("{A-E: {conflicts: []}, B-C: {conflicts: []}}", properties.TRACK, "both admit"),
        ("{A-F: {points: {}}}", properties.POINTS, "point 1 reverse"),
        ("{A-E: {points: {1: reverse}}}", properties.POINTS, "point 1 normal"),
        ("{E-east: {flank: {}}}", properties.POINTS, "to protect its flank"),
        ("{A-E: {sections: [1T]}}", properties.PROCEEDS, "with I occupied"),
        ("{A-E: {overlap: []}}", properties.PROCEEDS, "with 2T occupied"),
    ],
)
def test_a_wrong_table_is_unsafe(routes, property, words):
    trace = shown_unsafe(changed("wayside", f"routes: {routes}"))
    assert trace.doubt.property == property
    assert words in trace.doubt.text


def test_a_point_the_wrong_way_ends_in_an_accident():
    trace = shown_unsafe(changed("wayside", "routes: {C-west: {points: {1: reverse}}}"))
    assert "derailed at point 1" in trace.accident
    assert trace.steps[-1] == "expect accident"


def test_a_conflict_that_the_points_enforce_anyway_may_be_left_out():
    routes = library("wayside").routes
    rest = [id for id in routes["A-E"].conflicts if id != "A-F"]
    assert prove(changed("wayside", f"routes: {{A-E: {{conflicts: {rest}}}}}")).word == "proved"


def test_an_overlap_must_be_kept_from_other_routes():
    doubts = prove(
        changed("wayside", "routes: {F-east: {conflicts: []}, A-E: {conflicts: []}}")
    ).doubts
    assert any("2T, which is the overlap of route A-E" in doubt.text for doubt in doubts)


def test_gates_beyond_the_end_of_a_route_are_unsafe():
    station = drawn("""
        drawing: |2
          west >---AT---A>---RT---|-----#road-----> east
        devices: {road: {barriers: [gates]}, gates: {kind: barrier}}
        """)
    assert "gates not down" in shown_unsafe(station).accident


def test_flank_protection_is_required_only_where_the_station_has_it():
    assert prove(changed("wayside", old="flank: [train]", new="flank: []")).word == "proved"


def test_gates_with_no_signal_before_them_are_unsafe():
    station = drawn("""
        drawing: |2
          west ---AT---A>---RT---#road---|---BT---|--- east
        devices: {road: {barriers: [gates]}, gates: {kind: barrier}}
        """)
    assert "gates not down" in shown_unsafe(station).accident


def test_a_span_with_no_signal_on_one_side_is_unsafe():
    station = drawn("""
        drawing: |2
          west ---AT---A>--ST--====span====--|---BT---|--- east
        """)
    trace = shown_unsafe(station)
    assert "trains from east" in trace.doubt.text
    assert "open span" in trace.accident


def test_road_lights_that_are_wired_wrongly_are_unsafe():
    wrong = changed("henriksdal", old="crossing is warning, white", new="S3 is occupied, white")
    assert "road gives no warning" in shown_unsafe(wrong).doubt.text


def test_a_station_may_state_its_own_properties():
    true = """properties:
      Gates: {while: B is clear, always: gates is down and RT is clear}
      Homes: {never: C is clear and A is clear}"""
    verdict = prove(changed("wayside", true))
    assert (verdict.word, verdict.properties[-2:]) == ("proved", ["Gates", "Homes"])
    trace = shown_unsafe(
        changed("wayside", "properties: {One: {never: A is clear and E is clear}}")
    )
    assert trace.doubt.property == "One"
    assert trace.steps[-2:] == ["expect A is clear", "expect E is clear"]


def test_a_property_that_rests_on_history_is_proved_too():
    own = "properties: {Road: {while: lock is unlocked, never: barrier-a is up}}"
    assert prove(changed("falsterbo", own)).word == "proved"


@pytest.mark.parametrize(
    ("addition", "entry"),
    [
        ("rules: {A clear: 1 is normal and 1 is reverse}", "route A-E"),
        ("rules: {4 reverse: 4 is reverse}", "route G-D"),
    ],
)
def test_a_station_that_refuses_is_not_proved(addition, entry):
    verdict = prove(changed("wayside", addition))
    assert verdict.word == "unproved"
    assert (verdict.doubts[0].property, verdict.doubts[0].entry) == (properties.USABLE, entry)


def test_a_signal_with_no_route_is_named_but_is_no_reason_for_doubt():
    verdict = prove(changed("wayside", "routes: {G-D: {omit: yes}}"))
    assert (verdict.word, verdict.idle_signals) == ("proved", ["G"])


def test_a_station_with_signals_and_no_route_at_all_is_not_proved():
    verdict = prove(changed("wayside", old="  release: whole", new="  derive-routes: no"))
    assert (verdict.word, verdict.doubts[0].property) == ("unproved", properties.USABLE)


def test_exit_and_flank_signals_can_be_proved_alight():
    station = changed("la-coruna", old="  release: whole", new="  prove-alight: yes")
    row = station.routes["A-M7"]
    for dark in (row.exit, row.flank_signals[0]):
        shift = work(station, f"route A-M7; wait until A is clear; fail {dark}; expect A is stop")
        work(shift, "cancel A; wait until A-M7 is free")
        assert f"{dark} has lost its lamps" in shift.execute("route A-M7").reason
        work("la-coruna", f"fail {dark}; route A-M7; wait until A is clear")


def test_the_proof_holds_a_station_to_proving_its_signals_alight():
    def tamper(plant):
        plant.routes["A-E"].guards["guarding_signals_alight", 0] = ALWAYS

    station = changed("wayside", old="  release: whole", new="  prove-alight: yes")
    assert prove(station).word == "proved"
    *_, signal, dark = prove(station, tamper).trace.steps
    assert signal == "expect A is clear" and dark in ("expect D is dark", "expect E is dark")


def test_a_train_that_comes_as_another_goes_away_on_a_forked_approach_is_warned_of():
    station = drawn("""
        drawing: |2
                                             /--|--Q--< branch
                                            /
          west >--W---|--X--road#--|--J---1+---|--P--> east
        lengths: {W: 900m, P: 900m, Q: 900m}
        devices: {road: {automatic: yes, approaches: [W, J, P, Q]}}
        """)
    shift = work(station, "train T from west; wait until P is occupied and J is clear; wait 5s")
    work(shift, "train U from branch; wait until Q is occupied; expect road is warning")


def test_a_route_that_needs_other_moves_first_counts_as_usable():
    rules = "rules: {A clear: gates is down and 3 is normal, G shunt: 2 is reverse}"
    assert prove(changed("wayside", rules)).word == "proved"


def test_a_route_that_sets_and_gives_up_for_ever_does_not_settle():
    def tamper(plant):
        plant.routes["U-up-out"].guards["given_up"] = ALWAYS

    verdict = prove(load_station(BARRIER_CROSSING), tamper)
    assert properties.SETTLES in [doubt.property for doubt in verdict.doubts]


def test_both_maintenance_buttons_on_one_lever_settle():
    station = changed("demopolis", "levers: {1: {works: [mw-lower, mw-raise]}}")
    shift = work(station, "mw-lower press; wait 5m; lever 1 press")
    assert "interlocking/watchdog" not in shift.plant.alarms.active

    def tamper(plant):
        lower = plant.devices["mw-lower"].at("on")
        plant.devices["control/maintenance"].guards["lower_pressed"] = lower

    assert [doubt.property for doubt in prove(station, tamper).doubts] == [properties.SETTLES]


def test_a_dwarf_route_must_remember_a_movement_that_is_still_in_it():
    def tamper(plant):
        for route in plant.routes.values():
            route.passage.guards["left_empty"] = route.passage.route_waiting()

    station = changed("wayside", old="kind: shunt-signal", new="kind: dwarf")
    assert prove(station).word == "proved"
    assert prove(station, tamper).doubts[0].property == properties.HELD


def test_a_route_may_hand_over_only_to_one_that_covers_it():
    def tamper(plant):
        route = plant.routes["M1-I"]
        route.guards["taken_over"] = ~route.used() & plant.devices["II"].at("occupied")

    verdict = prove(library("la-coruna"), tamper)
    assert "no other route to take its place" in verdict.doubts[0].text
    # Any route comes free when it is cancelled, so that alone would show nothing.
    assert verdict.trace is None or any("train" in step for step in verdict.trace.steps)


def test_stopping_at_any_moment_is_unproved():
    calls = []
    prove(library("falsterbo"), watch=lambda *call: not calls.append(call))
    for allowed in (0, len(calls) // 2, len(calls) - 1):
        answers = iter([True] * allowed)
        verdict = prove(library("falsterbo"), watch=lambda *_, rest=answers: next(rest, False))
        assert (verdict.word, verdict.stopped) == ("unproved", calls[allowed][0])


def test_points_on_a_ring_with_no_signal_are_left_to_the_driver():
    station = drawn(r"""
        drawing: |2
                        /--|--(Loop)--|--\
                       /                  \
          @a ---|----1+----|--(Main)--|----+2--|--Back--|- @a
        """)
    assert sorted(prove(station).left_to_driver) == ["1", "2"]

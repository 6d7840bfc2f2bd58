"""The command language, its replies, and scenario files."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from machines import Shift, replay
from machines.logic.guards import ALWAYS
from stations import InputError
from stations.catalogue import library_paths
from stations.kinds import KINDS, ROUTE_STATES
from tests.support.plants import library, work


@pytest.fixture
def shift():
    return Shift(library("falsterbo"))


def test_a_refusal_names_what_is_unmet_and_changes_nothing(shift):
    work(shift, "barrier-b down; 2 reverse; wait 30s")
    before = shift.state()
    reply = shift.execute("a CLEAR").to_json()
    assert reply["reason"] == "Refused: A cannot clear: barrier-a is up; point 1 is normal"
    assert (reply["ok"], reply["error"], reply["events"]) == (False, "refused", [])
    assert reply["blocked_by"] == ["barrier-a", "1"]
    assert shift.state() == before
    work(shift, "barrier-a down; 1 reverse; wait 1m; expect A is stop")


def test_events_are_those_of_the_command_or_the_wait(shift):
    moving = {"time": 0.0, "id": "1", "from": "normal", "to": "moving"}
    assert shift.execute("1 minus").to_json() == {"ok": True, "time": 0.0, "events": [moving]}
    over = {"time": 4.0, "id": "1", "from": "moving", "to": "reverse"}
    assert shift.execute("wait 1m30s").to_json() == {"ok": True, "time": 90.0, "events": [over]}
    reason = "Nothing was done: point 1 is reverse."
    idle = {"ok": True, "time": 90.0, "events": [], "reason": reason}
    assert shift.execute("1 reverse").to_json() == idle


def test_why_and_refused_do_nothing(shift):
    assert shift.execute("why span raise").blocked_by[0] == "lock"
    assert shift.execute("why 1 reverse").blocked_by == ()
    assert shift.execute("refused 1 reverse").error == "failed"
    assert shift.state()["1"] == "normal"


@pytest.mark.parametrize(
    ("command", "said"),
    [("route I freight", "route I freight shunt"), ("route P6 UA", "such as route P6 arlov")],
)
def test_a_route_that_is_nearly_right_is_refused_with_the_right_one(command, said):
    assert Shift(library("malmo")).execute(command).reason.endswith(said)


def test_reset_returns_to_the_start(shift):
    start = shift.state()
    work(shift, "traffic on; route A falsterbo; fail B; wait 5m; reset")
    assert (shift.now, shift.state()) == (0, start)


@pytest.mark.parametrize(
    ("command", "said"),
    [
        ("barier-a down", "Did you mean 'barrier-a'?"),
        ("A cleer", "Did you mean 'clear'?"),
        ("refused A cleer", "Did you mean 'clear'?"),
        ("TA clear", "takes no action"),
        ("wait soon", "not a duration"),
        ("wait 9999999h", "at most"),
        ("expect A is green", "never 'green'"),
        ("expect T9 is gone", "nothing called 'T9'"),
        ("train A from mainland", "in use"),
        ("train T from TA", "cannot be put down in TA"),
        ("train T from mainland length 1au", "not a length"),
        ("vessel V from west", "north, south"),
        ("fail A stuck", "lamp"),
        ("lever 99 normal", "from 1 to 12"),
        ("route A", "stops short"),
        ("state now", "left over"),
    ],
)
def test_a_mistyped_command_says_what_is_wrong(shift, command, said):
    reply = shift.execute(command)
    assert reply.error == "invalid"
    assert said in reply.reason


WORDS = """route cancel lever release authorise collar acknowledge auto traffic occupy vacate train
    vessel car fail repair wait until within expect refused why state reset accident alarm no is not
    and or ( ) on off from length speed hold go reverse couple uncouple remove clear stop shunt free
    flashing A B 1 2 5 TA span lock S1 canal rise road mainland falsterbo north A-falsterbo T1 10s
    0s 20m 5km/h -1 1e9 \u00b2"""


@given(st.lists(st.lists(st.sampled_from(WORDS.split()) | st.text(max_size=4), max_size=6)))
def test_any_words_get_a_reply(lines):
    shift = work("falsterbo", "train T1 from mainland")
    for words in lines:
        reply = shift.execute(" ".join(words))
        assert reply.ok or (reply.reason and reply.reason.isprintable())


@pytest.mark.parametrize("name", library_paths())
def test_machines_report_only_the_states_of_their_kind(name):
    shift = Shift(library(name))
    for id, device in shift.plant.devices.items():
        if device.owner is None:
            kind = shift.station.kind_of(id)
            states = ROUTE_STATES if kind == "route" else KINDS[kind].states
            assert set(device.table.shown.values()) <= set(states)


def test_a_guard_has_no_truth_value(shift):
    with pytest.raises(TypeError):
        bool(shift.plant.devices["A"].at("stop"))


def test_logic_that_never_settles_holds_the_signals_at_stop():
    def chatter(plant):
        plant.devices["G"].guards.update({("shows", "red"): ALWAYS, ("shows", "dark"): ALWAYS})

    shift = Shift(library("falsterbo"), tamper=chatter)
    assert "did not come to rest" in shift.execute("route A falsterbo").reason
    assert shift.plant.alarms.active


def scenario(tmp_path, *steps):
    path = tmp_path / "s.yaml"
    path.write_text("format: 1\nstation: falsterbo\nsteps:\n" + "".join(f"- {s}\n" for s in steps))
    return path


def test_a_failure_names_the_line_the_time_and_both_states(tmp_path):
    path = scenario(tmp_path, "wait 90s", "expect A is clear", "1 reverse")
    result = replay(path)
    assert str(result.failure) == (
        f"{path}:5: at 1m30s, 'expect A is clear': expected A is clear, but found A is stop"
    )
    assert result.shift.state()["1"] == "normal"


def test_an_accident_fails_a_scenario_unless_it_is_expected(tmp_path):
    steps = ("1 reverse", "train T from mainland", "authorise A", "wait 5m")
    assert replay(scenario(tmp_path, *steps)).failure.expected == "no accident"
    assert replay(scenario(tmp_path, *steps, "expect accident")).passed
    assert not replay(scenario(tmp_path, "expect accident")).passed


def test_a_mistyped_step_is_bad_input(tmp_path):
    with pytest.raises(InputError, match=r"s.yaml:4:3: A cannot be told 'cleer'"):
        replay(scenario(tmp_path, "refused A cleer"))


@pytest.mark.parametrize(("height", "metres"), [("2 m", 2), ("20 cm", 0.2), ("10 in", 0.254)])
def test_any_unit_may_stand_apart_from_its_number(height, metres):
    shift = work("demopolis", f"river rise {height}")
    assert shift.field.waterways["river"].level == pytest.approx(metres)

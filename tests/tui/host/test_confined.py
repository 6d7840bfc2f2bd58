"""Several people at one shift through its owner's account."""

import pytest

from stations import InputError
from tests.support.command import leverframe
from tests.support.hosts import connect, hosted, kill, look, resume, send, tell


def guest(name="Anna", **hello):
    return connect(role="operator", name=name, confined=True, **hello)


def log():
    return [event[3] for event in look()[1]]


def test_the_host_gives_a_confined_login_none_of_the_owner_s_rights():
    folder = hosted()
    asks = [
        {"op": "stop"},
        {"op": "recording"},
        {"op": "allow", "user": "Anna", "role": "instructor"},
        {"op": "hello", "role": "instructor"},
    ]
    with guest() as anna:
        assert [anna.request(each).get("error") for each in asks] == ["refused"] * 4
        assert send(anna, "1 reverse")["ok"] and not send(anna, "fail 1")["ok"]
    assert folder.pid()


def test_an_operator_s_wait_is_capped_and_whoever_moves_the_clock_is_logged():
    folder = hosted("wayside")
    with guest() as anna:
        for command in ("wait 9000h", "wait 31m", "wait until A is clear within 2h"):
            assert "at most 30m" in send(anna, command)["reason"]
        assert send(anna, "wait 30m")["time"] == 1800
        tell("traffic on")
        assert anna.request({"op": "skip"})["ok"]
        anna.require({"op": "pace", "paused": True, "speed": 10})
    tell("wait 2h")
    theirs = [line.partition("(Anna)")[2] for line in log() if "(Anna)" in line]
    assert theirs == ["> wait 30m", "> wait next", " set the speed to 10"]
    assert any(line.endswith("> wait 2h") for line in log())
    before = log()
    kill(folder)
    resume(folder)
    assert log() == before and leverframe("replay", "day").returncode == 0


def test_a_skip_is_capped_too():
    hosted("demopolis", traffic=True)
    tell("wait 2h")
    with guest() as anna:
        start = send(anna, "state")["time"]
        steps = [anna.request({"op": "skip"})["time"] for _ in range(8)]
    assert max(b - a for a, b in zip([start, *steps], steps, strict=False)) == 1800


def test_alone_at_a_shift_nothing_is_capped_or_logged():
    hosted()
    tell("wait 2h", role="operator")
    assert log() == []


def test_an_observer_may_ask_for_the_timetable_and_the_report():
    hosted()
    tell("timetable; report", role="observer")


def test_the_owner_changes_a_person_s_role_while_they_are_attached():
    folder = hosted()
    assert "no confined login" in leverframe("shift", "allow", "day", "Anna=observer").stderr
    with guest(watch="console") as anna, guest("Bo") as bo:
        assert leverframe("shift", "allow", "day", "anna=observer").returncode == 0
        while (message := anna.receive()).get("new_role") is None:
            pass
        assert message["new_role"] == "observer" == look()[0]["shift"]["present"][0][1]
        assert not send(anna, "1 reverse")["ok"] and send(bo, "1 reverse")["ok"]
        with connect() as owner:
            owner.require({"op": "allow", "user": "Anna", "role": "instructor"})
            assert send(anna, "fail 1")["ok"]
            owner.require({"op": "allow", "user": "Bo", "role": "none"})
        assert "no longer" in bo.receive()["reason"]
    kill(folder)
    resume(folder)
    with guest() as anna:
        assert anna.welcome["role"] == "instructor"
    with pytest.raises(InputError, match="does not let you in"):
        guest("Bo")

import json
import subprocess
import sys

import pytest

from machines import Shift
from tests.support.console import Wall
from tests.support.plants import library
from tui.host.pacer import Pacer
from tui.host.updates import applied


def paced(name="falsterbo"):
    wall = Wall()
    return Pacer(Shift(library(name)), wall), wall


def command(pacer, text):
    return pacer.answer({"op": "command", "text": text})


def test_it_sleeps_until_something_is_due_or_moves():
    pacer, wall = paced()
    assert pacer.rest() is None
    command(pacer, "barrier-a down")
    pacer.update()
    assert (pacer.rest(), pacer.rest(watched=False)) == (1, 12)
    wall.seconds = 13
    pacer.update()
    assert pacer.rest() < 1
    wall.seconds = 60
    pacer.update()
    assert pacer.rest() is None


def test_updates_through_json_keep_a_copy_the_same_as_a_fresh_snapshot():
    pacer, wall = paced()
    view, log = applied({}, pacer.snapshot()), []
    for text in ["traffic on", "route A falsterbo", "fail S1", *["acknowledge"] * 20, "repair S1"]:
        command(pacer, text)
        wall.seconds += 9
        update = json.loads(json.dumps(pacer.update()))
        view, log = applied(view, update), log + update["events"]
        assert (view, log) == (pacer.snapshot()["changed"], pacer.snapshot()["events"])
    assert "F-1" not in view["trains"] and any(event[2] == "F-1" for event in log)
    assert pacer.update() == {"snapshot": False, "changed": {}, "gone": {}, "events": []}


def test_the_log_is_the_same_at_any_pace():
    logs = []
    for speed, steps in ((1, 300), (60, 5)):
        pacer, wall = paced("henriksdal")
        pacer.answer({"op": "pace", "speed": speed})
        command(pacer, "traffic on")
        for _ in range(steps):
            wall.seconds += 1
            pacer.update()
        logs.append(list(pacer.shift.log))
    assert logs[0] == logs[1] and len(logs[0]) > 10


def test_time_goes_on_from_where_a_wait_or_a_skip_left_it():
    pacer, wall = paced()
    assert not pacer.answer({"op": "skip"})["ok"] and pacer.shift.now == 0
    command(pacer, "wait 1m")
    command(pacer, "1 reverse")
    assert pacer.answer({"op": "skip"})["ok"]
    wall.seconds = 2
    assert pacer.update()["changed"]["clock"]["now"] == 66_000


@pytest.mark.parametrize(
    "message",
    [
        {"op": "retry"},
        {"op": "pace", "speed": 0},
        {"op": "pace", "speed": float("nan")},
        {"op": "ask", "about": "weather", "subject": ""},
        {"op": "ask", "about": "holds", "subject": "99"},
        {"op": "ask", "about": "exits", "subject": "span"},
    ],
)
def test_a_senseless_message_gets_an_error(message):
    pacer, _ = paced()
    assert pacer.answer(message)["error"] == "invalid"
    assert (pacer.paused, pacer.speed) == (False, 1)


def test_the_link_needs_no_textual():
    code = "import sys, tui.link.local; sys.exit('textual' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_a_glance_shows_a_throw_without_trying_a_guard_and_the_update_brings_the_rest(monkeypatch):
    (pacer, _), (unglanced, _) = paced("malmo"), paced("malmo")
    view = applied({}, pacer.snapshot())
    for text in ["traffic on", "throw 14 reverse", "collar 15 on", "throw 1 inward", "reset"]:
        for each in (pacer, unglanced):
            command(each, text)
        whole = unglanced.update()
        with monkeypatch.context() as patched:
            patched.setattr("machines.routes.levers.move", None)
            glance = pacer.glance()
        if text == "reset":
            assert glance is None
        else:
            view, wanted = applied(view, glance), unglanced.snapshot()["changed"]
            assert glance["events"] == whole["events"] and view["devices"] == wanted["devices"]
            for key in ("position", "detected", "in_step", "collar"):
                assert all(view["levers"][n][key] == v[key] for n, v in wanted["levers"].items())
        view = applied(view, pacer.update())
        assert view == unglanced.snapshot()["changed"]

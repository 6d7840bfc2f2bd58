"""What the clock does while nobody is there."""

import re
import time
from itertools import count
from pathlib import Path

import pytest

from machines import Shift
from machines.scenarios.replay import replay
from tests.support.hosts import connect, eventually, hosted, look, tell
from tests.support.plants import library
from tui.host.pacer import Pacer


def now():
    return tell("state")["time"]


def test_the_plant_goes_on_with_nobody_connected():
    folder = hosted(paused=False, speed=120)
    tell("route A falsterbo")
    # Read from the disk, since any connection would itself wake the host.
    eventually(lambda: replay(folder.recording).shift.state()["A"] == "clear")


def test_a_shift_can_pause_while_nobody_is_at_the_levers():
    hosted(paused=False, pause_unattended=True)
    stood = now()
    with connect(watch="console", role="observer"):
        time.sleep(0.05)
        assert look()[0]["pace"]["paused"] and now() == stood
        with connect(watch="console", role="operator"):
            eventually(lambda: now() > stood)
        eventually(lambda: look()[0]["pace"]["paused"])
        stood = now()
        time.sleep(0.05)
        assert now() == stood


def test_coming_back_does_not_undo_a_pause():
    hosted(paused=True, pause_unattended=True)
    with connect(watch="console"):
        assert look()[0]["pace"]["paused"]


@pytest.mark.skipif(not Path("/proc/self/status").exists(), reason="needs Linux's /proc")
def test_an_idle_host_sleeps():
    """Whether nothing is due, the next train is minutes off, or the shift is paused."""
    hosts = [
        hosted(name="empty", paused=False),
        hosted(name="paused", traffic=True),
        hosted(name="between", traffic=True),
    ]
    tell("route A falsterbo", "paused")
    tell("auto on; wait 16m", "between")
    with connect("between") as client:
        client.require({"op": "pace", "paused": False})

    def wakings():
        texts = [Path(f"/proc/{each.pid()}/status").read_text() for each in hosts]
        return [re.findall(r"ctxt_switches:\s*(\d+)|State:\s*(\w)", text) for text in texts]

    def slept():
        before = wakings()
        time.sleep(1.5)
        return wakings() == before and all(each[0][1] == "S" for each in before)

    time.sleep(0.1)
    assert any(slept() for _ in range(4))


def test_a_plant_too_slow_for_its_speed_still_answers_and_loses_no_time():
    ticks, away = count(), [0]
    pacer = Pacer(Shift(library("falsterbo")), lambda: away[0] + next(ticks) / 100)
    pacer.answer({"op": "command", "text": "traffic on"})
    pacer.answer({"op": "command", "text": "auto on"})
    away[0] = 3600
    assert pacer.answer({"op": "command", "text": "state"})["time"] < 600
    for _ in range(200):
        pacer.update()
    assert pacer.shift.now > 3_600_000

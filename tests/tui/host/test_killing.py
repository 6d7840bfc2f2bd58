"""`kill -9` at any moment loses nothing that was acknowledged."""

import os
import signal
import threading
from contextlib import suppress
from itertools import count
from random import Random

import pytest

from machines import Shift
from machines.logic.journal import COMMAND
from machines.scenarios.recording_reader import Recording
from machines.scenarios.replay import replay
from machines.views.plant import plant_view
from tests.support.chance import Chance
from tests.support.hosts import as_sent, connect, fork_host, look, resume, send, small_files
from tests.support.plants import library
from tui.host import launch, recording_file
from tui.host.errors import ShiftError
from tui.host.recorded_pacer import restore
from tui.host.shift_settings import ShiftSettings, user_name

STATIONS, KILLS = ("falsterbo", "wayside", "demopolis", "henriksdal", "falsterbo"), 20
ME = user_name(os.geteuid())


class Witness(Chance):
    """Works a host at random, and a shift of its own by what the host has acknowledged.

    It never reads the recording, so the two agree only if that kept everything.
    """

    client = unanswered = None
    acknowledged = 0

    def send(self, command):
        self.unanswered = command
        answer = send(self.client, command)
        self.unanswered = None
        self.acknowledged += 1
        self.shift.advance(round(answer["time"] * 1000))
        if command.startswith("wait"):
            return None
        reply = self.shift.execute(command, ME)
        assert reply.to_json() == answer
        return reply

    def compare(self, view, log):
        """The one command that was on its way may have been carried out, or not."""
        shift = self.shift
        theirs, ours = (
            [time for time, *rest in events if time >= shift.now and rest[:2] == [COMMAND, ME]]
            for events in (log, shift.log)
        )
        if self.unanswered and len(theirs) == len(ours) + 1:
            shift.advance(theirs[-1])
            shift.execute(self.unanswered, ME)
        self.unanswered = None
        assert view["clock"]["now"] >= shift.now
        shift.advance(view["clock"]["now"])
        assert log == as_sent(list(shift.log))
        expected = as_sent(plant_view(shift))
        assert {group: view[group] for group in expected} == expected
        return expected


def kill_at_random(folder, witness, random):
    """Mostly amid commands, with the clock running; now and then while the host is starting."""
    pid, ready = fork_host(folder)
    killer = threading.Timer(random.uniform(0, 0.04), os.kill, (pid, signal.SIGKILL))
    try:
        if random.random() < 0.1:
            killer.start()
            killer.join()
            return
        assert ready.readline() == b"[]\n"
        with connect() as witness.client, suppress(ShiftError):
            witness.step()
            killer.start()
            while True:
                witness.step()
        killer.join()
    finally:
        killer.cancel()
        os.kill(pid, signal.SIGKILL)
        status = os.waitpid(pid, 0)[1]
        ready.close()
        assert os.waitstatus_to_exitcode(status) == -signal.SIGKILL


@pytest.mark.parametrize("seed", range(len(STATIONS)))
def test_a_hundred_kills_lose_nothing(seed, monkeypatch):
    if seed % 2:
        small_files(monkeypatch)
    station, moments = library(STATIONS[seed]), Random(seed)
    folder = launch.create(station, ShiftSettings(speed=120), "day", seed, traffic=True)
    witness = Witness(Shift(station, seed), Random(seed))
    witness.shift.execute("traffic on")
    seen = set()
    for _ in range(KILLS):
        kill_at_random(folder, witness, moments)
        resume(folder, paused=True)
        seen |= {group for group, value in witness.compare(*look()).items() if value}
        launch.stop(folder)
    assert witness.acknowledged >= KILLS / 2 and "trains" in seen
    result = replay(folder.recording)
    assert result.passed and list(Recording(folder.recording).log()) == list(witness.shift.log)
    assert len(Recording(folder.recording).parts) > 1 or not seed % 2


def die_at(monkeypatch, count):
    """The process is killed at its `count`th change to the disk, halfway if that is a write."""
    calls = iter(range(count))

    def dying(real, name):
        def call(*arguments):
            if next(calls, None) is not None:
                return real(*arguments)
            if name == "pwrite":
                handle, data, start = arguments
                real(handle, data[: len(data) // 2], start)
            return os.kill(os.getpid(), signal.SIGKILL)

        return call

    for name in ("pwrite", "fsync", "replace"):
        monkeypatch.setattr(os, name, dying(getattr(os, name), name))


def test_a_kill_at_each_write_of_a_checkpoint_and_of_a_roll_over_loses_nothing(monkeypatch):
    small_files(monkeypatch, spacing=4)
    station, script = (
        library("wayside"),
        ["train T from west", "route A II", "1 normal"],
    )
    met = set()
    for moment in count():
        folder = launch.create(station, ShiftSettings(), f"day-{moment}")
        monkeypatch.setattr(recording_file, "PART_BYTES", folder.recording.stat().st_size + 1500)
        reading, writing = os.pipe()
        if not (pid := os.fork()):
            try:
                pacer, _ = restore(folder, True, 1)
                die_at(monkeypatch, moment)
                for command in script:
                    pacer.execute(command)
                    os.write(writing, b".")
                    pacer.execute("wait 9s")
                    pacer.flush()
            finally:
                os._exit(0)
        os.close(writing)
        with open(reading, "rb") as file:
            acknowledged = len(file.read())
        killed = os.waitpid(pid, 0)[1]
        met |= {"a draft" for _ in folder.path.glob(".*.part")}

        pacer, notices = restore(folder, True, 1)
        met |= {"a torn checkpoint" for each in notices if "- checkpoint" in each}
        given = [event.text[2:] for event in pacer.shift.log if event.kind == COMMAND]
        assert given in (script[:acknowledged], script[: acknowledged + 1])
        pacer.execute("wait 1m")
        pacer.close()
        recording, again = Recording(folder.recording), replay(folder.recording)
        assert again.passed and again.shift.save() == pacer.shift.save()
        assert list(recording.log()) == list(pacer.shift.log) and not recording.notices
        assert not list(folder.path.glob(".*.part"))
        if not killed:
            break
    assert met == {"a draft", "a torn checkpoint"}

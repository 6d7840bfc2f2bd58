"""A console on a real host: leaving, coming back, and losing touch."""

import asyncio
import gc
import os
import signal
import time
from contextlib import asynccontextmanager

import pytest
from textual.app import active_app
from textual.events import Key

from machines.views.frame import LeverStates
from stations import load_station
from tests.support.console import in_loop, press, screen_text
from tests.support.hosts import PATIENCE, connect, eventually, hosted, kill, look, resume, tell
from tests.support.plants import library
from tui.cli.console_app import attached, new_shift
from tui.console.app import Leverframe
from tui.console.settings import Settings
from tui.host import launch
from tui.host.client import station_of
from tui.host.wire import Address
from tui.link import remote
from tui.panel.painter import Painter

LOST = "NO CONTACT WITH THE PLANT"


class Seat:
    def __init__(self, pilot):
        self.pilot, self.app = pilot, pilot.app

    async def until(self, condition):
        limit = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < limit, screen_text(self.app)
            await asyncio.sleep(0.02)

    async def type(self, *keys, until):
        await press(self.pilot, *keys)
        await self.until(lambda: until in screen_text(self.app))
        return screen_text(self.app)

    async def leave(self, *keys):
        await press(self.pilot, *keys)
        await self.until(lambda: self.app.return_code is not None)


@asynccontextmanager
async def seated(first, size=(120, 36), confined=False):
    settings = Settings(confined=confined)
    async with Leverframe(settings, lambda: first(settings)).run_test(size=size) as pilot:
        yield Seat(pilot)


def attach(size=(120, 36), confined=False, **how):
    address = Address.of("day")
    return seated(
        lambda settings: attached(settings, station_of(address), address, **how), size, confined
    )


@pytest.fixture(autouse=True)
def eager_link(monkeypatch):
    monkeypatch.setattr(remote, "_RETRY", 0.05)


@in_loop
async def test_quitting_asks_whether_to_leave_the_shift_running_or_end_it():
    folder = hosted()
    async with attach() as seat:
        await seat.type("1", until="point 1 moving")
        assert "End the shift" in await seat.type("q", until="Leave it running")
        await seat.leave("enter")
    assert folder.pid() and seat.app.settings.left_running == {"day"}
    async with attach() as seat:
        await seat.type(until="point 1 moving")
        await seat.leave("q", *"end", "enter")
        await seat.until(lambda: folder.pid() is None)
    assert not seat.app.settings.left_running and "throw 1" in folder.recording.read_text()


@in_loop
async def test_an_observer_sees_the_others_at_work_and_can_touch_nothing():
    hosted()
    async with attach(role="observer") as seat:
        await seat.type(until=" observer ")
        with connect(watch="console", name="Åsa"):
            tell("2 reverse", name="Åsa")
            assert "+1 here" in await seat.type(until="(Åsa)> 2 reverse")
        await seat.type("1", until="you are an observer")
        assert "End the shift" not in await seat.type("q", until="Leave it running")
    assert look()[0]["devices"]["1"] == "normal"


@in_loop
async def test_a_confined_console_writes_no_file_and_ends_or_resumes_no_shift():
    folder = hosted()
    async with attach(role="operator", confined=True) as seat:
        await seat.type("S", until="cannot write files")
        assert "End the shift" not in await seat.type("q", until="Leave it running")
        kill(folder)
        assert "resume" not in await seat.type(until=LOST)
        await press(seat.pilot, "enter")
        assert seat.app.screen.link.launch is None and folder.pid() is None


@pytest.mark.parametrize("size", [(80, 24), (160, 50)])
@in_loop
async def test_a_console_that_has_lost_its_host_shows_no_old_lamps(size):
    folder = hosted()
    tell("route A falsterbo; train T1 from mainland; wait 25s")
    async with attach(size) as seat:
        assert "●" in await seat.type(until="A clear")
        kill(folder)
        veiled, _, log = (await seat.type(until=LOST)).partition("─ Log")
        assert not set(veiled + log) & set("●○◉━▬") and "locked" not in veiled
        assert "A clear" in log and "km/h" not in log and "Enter resume it" in veiled
        await press(seat.pilot, "5")
        resume(folder)
        assert LOST not in await seat.type(until="PAUSED")
    assert look()[0]["devices"]["A"] == "clear"


@in_loop
async def test_a_host_that_hangs_is_lost_until_it_answers(monkeypatch):
    monkeypatch.setattr(remote, "SILENCE", 0.3)
    folder = hosted()
    async with attach() as seat:
        await seat.type(until="PAUSED")
        os.kill(folder.pid(), signal.SIGSTOP)
        text = await seat.type(until=LOST)
        assert "does not answer" in text and "resume it" not in text
        os.kill(folder.pid(), signal.SIGCONT)
        await seat.type(until="PAUSED")


@in_loop
async def test_a_shift_that_is_stopped_can_be_resumed_from_its_console():
    folder = hosted()
    tell("1 reverse")
    async with attach() as seat:
        await seat.type(until="PAUSED")
        launch.stop(folder)
        with folder.recording.open("a") as file:
            file.write("  - 2 rev")
        assert "THE SHIFT IS OVER" in await seat.type(until="Enter resume it")
        text = await seat.type("enter", until="torn")
        assert "PAUSED" in text and "point 1 moving" in text


@in_loop
async def test_another_station_under_the_same_name_is_not_drawn_on_this_plan():
    folder = hosted()
    async with attach() as seat:
        await seat.type(until="PAUSED")
        launch.stop(folder)
        folder.remove()
        hosted("wayside")
        await seat.type(until="Another shift")
        assert "span" in seat.app.screen.link.view["devices"]
        await seat.leave("q")


@in_loop
async def test_a_state_folder_that_cannot_be_written_keeps_nobody_from_the_levers(private_home):
    (private_home / "state").write_text("not a folder")
    async with seated(lambda settings: new_shift(settings, library("falsterbo"))) as seat:
        await seat.type(until="not recorded")
        await seat.type("1", until="point 1 moving")


@in_loop
async def test_a_station_saved_on_windows_is_the_same_station_to_its_host(tmp_path):
    path = tmp_path / "Lång: väg.yaml"
    text = f"\n\n{library('falsterbo').source}  \n\n".replace("\n", "\r\n")
    path.write_bytes(text.encode("utf-16"))
    station = load_station(path)
    assert hosted(station).station() == station.name
    async with seated(lambda settings: attached(settings, station, Address.of("day"))) as seat:
        await seat.type(until="PAUSED")


@in_loop
async def test_a_throw_is_painted_while_the_host_works_out_the_free_levers(monkeypatch, tmp_path):
    gate, view, painted = tmp_path / "gate", LeverStates.view, []

    def held_up(frame):
        if frame.shift.state()["1"] == "moving":
            eventually(gate.exists)
        return view(frame)

    def display(app, screen, update):
        painted.append(update.render_segments(app.console) if update else "")

    monkeypatch.setattr(LeverStates, "view", held_up)
    monkeypatch.setattr(Leverframe, "_display", display)
    monkeypatch.setattr(remote, "SILENCE", PATIENCE)
    hosted()
    async with attach() as seat:
        await seat.type(until="PAUSED")
        for key in "12":
            seat.app.post_message(Key(key, key))
        await seat.until(lambda: "point 1 moving" in "".join(painted))
        assert seat.app.screen.frame.selected.number == 1 and not gc.isenabled()
        gate.touch()
        await seat.type(until="point 2 moving")
        await seat.until(gc.isenabled)


@in_loop
async def test_the_plan_is_laid_out_once_and_before_the_host_has_spoken(monkeypatch):
    views, build = [], Painter.__init__

    def noted(painter, *arguments):
        views.append(active_app.get().screen.link.view)
        build(painter, *arguments)

    monkeypatch.setattr(Painter, "__init__", noted)
    hosted()
    async with attach() as seat:
        await seat.type(until="PAUSED")
    assert views == [{}]

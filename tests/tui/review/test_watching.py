import asyncio
from contextlib import asynccontextmanager
from pathlib import Path

import pytest

from machines import replay
from machines.scenarios.scenario import load_scenario
from machines.scenarios.timeline import Timeline
from stations import load_station
from stations.units import SECOND
from tests.machines.scenarios.scenarios import ACCIDENT, MISHAP, busy, scenario
from tests.support.console import Wall, console, in_loop, press, screen_text
from tests.support.plants import BARRIER_CROSSING
from tui.console.app import Leverframe
from tui.console.saving import save
from tui.console.settings import Settings
from tui.panel.appearance import Appearance
from tui.review.loading import watch_screen
from tui.review.replay_link import ReplayLink
from tui.review.replay_screen import ReplayScreen


@asynccontextmanager
async def opened(first, settings):
    app = Leverframe(settings, first)
    async with app.run_test(size=(80, 24)) as pilot:

        async def keys(*pressed):
            await press(pilot, *pressed)
            return screen_text(app)

        await keys()
        yield app, keys


def watching(station, script, **settings):
    link, settings = (
        ReplayLink(Timeline(scenario(station, script)), True, Wall()),
        Settings(**settings),
    )
    return opened(lambda: ReplayScreen(link, settings), settings)


async def until(keys, words):
    async with asyncio.timeout(60):
        while words not in (text := await keys()):
            await asyncio.sleep(0.02)
    return text


@in_loop
async def test_the_keys_move_through_time():
    async with watching("falsterbo", MISHAP) as (app, keys):
        assert "Space pause" in await keys()
        assert "A route is set from A to falsterbo. (line 1)" in await keys("right")
        assert (await keys("right", "right", "left")).startswith(" 08:00:04")
        assert "! Alarm: point 1 is not detected" in await keys("a")
        assert "no alarm after this" in await keys("a")
        text = await keys("R")
        assert text.startswith(" 08:00:20")
        assert "ALARM" not in text
        assert "expected A is clear, but found A is stop" in await keys("tab", "tab")
        assert (await keys("g", *"08:01:30", "enter", ":", *"-5s", "enter")).startswith(" 08:01:25")
        assert "outside the replay" in await keys("g", *"9h", "enter")
        assert (await keys("m", *"alarm", "enter")).startswith(" 08:01:00")
        assert "cannot go to normal" in await keys("w")
        assert (await keys("home", ">", ">", "<")).startswith(" 08:00:09")
        link = app.screen.link
        await keys(" ", "+", "+")
        link.wall.seconds += 2
        link.play_on()
        assert (await keys()).startswith(" 08:00:19 ×5  replay")
        link.wall.seconds += 100
        link.play_on()
        assert (await keys()).startswith(" 08:03:00 ×5  PAUSED")
        assert (await keys(" ")).startswith(" 08:00:00 ×5  replay")


@in_loop
async def test_nothing_can_be_worked():
    async with watching("falsterbo", "wait 1m") as (app, keys):
        for key in ("1", "enter", "down", "s"):
            assert "nothing can be worked" in await keys(key)
        assert not (await app.screen.link.send("1 reverse"))["ok"]
        assert app.screen.link.view["devices"]["1"] == "normal"


@in_loop
async def test_marks_are_told_apart_in_ascii_with_no_colour():
    script = f"fail mains; repair mains; {ACCIDENT}; wait 30s; expect no accident"
    async with watching("demopolis", script, appearance=Appearance(True, False)) as (app, keys):
        text = await keys("c")
        assert text.isascii()
        marks, bar = screen_text(app, app.screen.timeline_bar).splitlines()
        assert [c for c in marks if c in "XF"] == ["X", "F"]
        assert marks.index("X") == bar.index("O")


@pytest.mark.parametrize("name", ["wayside", "falsterbo", "santiago"])
def test_the_log_is_the_same_at_any_speed(name):
    played, wanted = busy(name, 30), []
    replay(played, wanted.append)
    timeline = Timeline(played)
    for speed, frames in ((0.5, 150), (120, 7)):
        link, shown = ReplayLink(timeline, wall=Wall()), []
        link.speed = speed
        link.listeners.append(lambda events, afresh, shown=shown: shown.extend(events))
        link.go(timeline.at(-1), paused=False)
        # So that the machines themselves are run all the way, and not put back from snapshots.
        while not link.paused:
            link.wall.seconds += timeline.end.time / SECOND / speed / frames
            link.play_on()
        assert shown == wanted == list(timeline.shift.log)


@in_loop
async def test_it_loads_opens_at_a_time_and_hands_over():
    settings, played = Settings(), scenario("falsterbo", MISHAP)
    async with opened(lambda: watch_screen(settings, played, 70 * SECOND, True), settings) as both:
        app, keys = both
        assert (await until(keys, "PAUSED")).startswith(" 08:01:10")
        replayed = app.screen
        await keys("T")
        await until(keys, "r route")
        live = app.screen
        for group in ("clock", "devices", "trains", "routes", "alarms"):
            assert live.link.view[group] == replayed.link.view[group]
        assert (await live.link.send("repair 1"))["ok"]
        assert live.link.view["devices"]["1"] == "reverse"
        assert replayed.link.view["devices"]["1"] == "undetected"


@in_loop
async def test_a_mistake_is_shown_and_leaving_closes_both_screens():
    settings = Settings()
    for script, words in (("A cleer", "s.yaml:1"), ("wait 1s", "replay")):
        first = lambda: watch_screen(settings, scenario("falsterbo", script))  # noqa: B023, E731
        async with opened(first, settings) as (app, keys):
            await until(keys, words)
            await app.screen.take("q")
            async with asyncio.timeout(60):
                while app.return_code is None:
                    await asyncio.sleep(0.02)
        assert app.return_code == 0


@in_loop
async def test_one_key_saves_a_live_shift_and_never_over_another(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    taken = tmp_path / "falsterbo-080010.yaml"
    taken.write_text("mine")
    async with console("falsterbo") as user:
        await user.press("1", "7")
        await user.wait(10)
        await user.press("S")
        await until(lambda: _text(user), "Saved as falsterbo-080010-2.yaml")
    saved = tmp_path / "falsterbo-080010-2.yaml"
    assert taken.read_text() == "mine"
    for words in ("station: falsterbo\n", "refused throw 7 unlock", "expect 1 is reverse"):
        assert words in saved.read_text()
    assert replay(saved).shift.now == 10 * SECOND
    assert replay(saved).passed


async def _text(user):
    await user.press()
    return user.text()


def test_a_saved_test_names_a_station_file_or_else_holds_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    own, text = Path("my: crossing.yaml"), BARRIER_CROSSING.read_text()
    own.write_text(text)
    played = scenario(load_station(own), "train T from up-in; wait 5m")
    naming = save(played, played.station, "08:05:00")
    assert replay(naming).passed
    own.write_text(text.replace("warning: 12s", "warning: 9s"))
    assert not replay(naming).passed
    holding = save(played, played.station, "08:05:00")
    assert replay(holding).passed
    assert load_scenario(holding).station.source.rstrip() == text.rstrip()


def test_with_no_folder_to_write_in_it_is_saved_among_the_users_data(
    tmp_path, monkeypatch, private_home
):
    (gone := tmp_path / "gone").mkdir()
    monkeypatch.chdir(gone)
    gone.rmdir()
    played = scenario("falsterbo", "1 reverse")
    path = save(played, played.station, "08:00:00")
    assert path.is_relative_to(private_home)
    assert replay(path).passed

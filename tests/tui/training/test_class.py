"""The teacher's desk, the trainee's login, and gathering results."""

import base64
import csv
import io
import json
import shlex
import shutil
import struct
from contextlib import asynccontextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path

import pytest

from stations import InputError
from stations.units import MINUTE
from tests.support.command import leverframe
from tests.support.console import in_loop
from tests.support.hosts import eventually, hosted, kill, send, tell
from tests.support.plants import library
from tests.support.ssh_class import hold_class
from tests.support.sshd import sshd
from tests.support.terminal import terminal
from tests.tui.training.test_hosted import drill, give, seated, status
from tests.tui.training.test_results import debrief
from tests.tui.training.trainee import Trainee, lesson, trainee
from tui.cli.console_app import trainee_s_screen
from tui.console.app import Leverframe
from tui.console.settings import Settings
from tui.training import results
from tui.training.assignment import Assignment
from tui.training.class_screen import ClassScreen
from tui.training.classroom import Classroom, Grid
from tui.training.exercise_flow import results_screen
from tui.training.exercise_folder import in_hand
from tui.training.logins import login_line

RELEASED = Path(__file__).parents[2] / "fixtures" / "results"
DATA = base64.b64encode(
    b"".join(struct.pack(">I", len(f)) + f for f in (b"ssh-ed25519", b"k" * 32))
)
KEY = f"ssh-ed25519 {DATA.decode()}"


@asynccontextmanager
async def opened(first, size=(80, 24), **settings):
    person, settings = Trainee(None), Settings(**settings)
    person.app = Leverframe(settings, partial(first, settings))
    async with person.app.run_test(size=size) as person.pilot:
        await person.press()
        yield person


def test_a_class_through_a_real_sshd(tmp_path):
    """`make bench ARGS=class-memory` does the same with twenty."""
    with sshd(tmp_path) as server:
        hold_class(server, count=1, cuts=1)


@in_loop
async def test_a_console_carries_on_by_itself_when_its_host_is_killed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    async with trainee(lesson("01"), hosted=True, confined=True) as ada:
        await ada.press("enter")
        await ada.until("Task 1 of 3")
        await ada.press("1", "n", "S")
        await ada.until("cannot write files")
        folder = in_hand()[0][0]
        kill(folder)
        await ada.until("STARTING")
        await ada.until("Task 2 of 3")
        await ada.press("6", "n")
        await ada.until("Well done")
        await ada.press("enter")
        await ada.until("PASSED 100")
        await ada.press("enter")
        await ada.until_screen("ReplayScreen")
        await ada.press("S")
        assert "cannot write files" in ada.text and not list(tmp_path.iterdir())


@in_loop
async def test_from_the_desk_the_teacher_watches_notes_breaks_assigns_and_marks():
    results.store("Cy", debrief())
    with seated(drill()) as ada, seated(lesson("01"), "Bo") as bo:
        give(bo, "lever 9 clear; lever 9 clear; lever 9 clear")
        async with opened(ClassScreen) as teacher:
            await teacher.until("2 at work, 1 stuck")
            assert "Bo 01-first-train 1/3" in teacher.text and "! 3 refusals" in teacher.text
            await teacher.press("f", *"1 undet", "enter")
            await teacher.until("Done in the drill of Ada")
            assert send(ada, "state")["state"]["1"] == "undetected"
            await teacher.press("down", "n", *"Points first", "enter")
            await teacher.until("Sent to Bo")
            await teacher.press("enter")
            await teacher.until("Teacher: Points first")
            give(bo, "lever 1 reverse; n")
            await teacher.until("Task 2 of 3")
            await teacher.press("6")
            await teacher.until("that is for Bo to do")
            await teacher.press("q")
            await teacher.until_screen("ClassScreen")
            await teacher.press("a", *"hard drill at falst", "enter", "tab", "enter")
            await teacher.until("There is no result here")
            await teacher.press("right")
            assert Classroom.read().work.name.startswith("falsterbo/hard/")
            await teacher.until("Cy 100 . .")
            await teacher.press("enter")
            await teacher.until("PASSED 100")
        assert status("Bo").task == 2


@in_loop
async def test_the_trainee_s_screen_has_the_given_work_and_the_shift_and_nothing_of_the_owner_s():
    hosted(name="class")
    hosted(name="private")
    tell("fail 1; acknowledge; train T from mainland to falsterbo; wait 1m", "class")
    Classroom(work=lesson("03")).write()
    async with opened(partial(trainee_s_screen, trainee="Ada"), (110, 36), confined=True) as ada:
        assert lesson("03").title in ada.text and "The course" in ada.text
        assert "private" not in ada.text and "Take a shift" not in ada.text
        await ada.press("b")
        await ada.until("Only an instructor can put that right")
        assert "repair" not in ada.text
        assert leverframe("shift", "allow", "class", "Ada=observer").returncode == 0
        await ada.until("You are now an observer")
        await ada.press("q")
        assert "Leave it running" in ada.text
        assert "End the shift" not in ada.text and "leverframe" not in ada.text


def test_a_guest_is_never_told_to_run_a_command():
    kill(hosted(name="class"))
    with terminal("attach", "class", "--confined") as (term, _):
        term.type("", until="login")
        assert "not running" in term.text and "resume" not in term.text


@pytest.mark.parametrize("name", ["Anna Berg", "O'Neil", "Åsa"])
def test_a_login_line_runs_the_trainee_s_screen_and_nothing_else(name):
    line = login_line(name, f'command="sh" {KEY} someone@home', Path("/opt/a b/leverframe"))
    options, _, rest = line.partition('" ssh-')
    assert options.startswith('restrict,pty,command="') and rest == f"{KEY[4:]} {name}"
    words = shlex.split(options.partition('="')[2].replace('\\"', '"'))
    assert words[-4:] == ["/opt/a b/leverframe", "class", "login", name]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_key_may_come_from_putty(tmp_path, encoding):
    body = f'Comment: "a \\\r\nb"\r\n{DATA[:40].decode()}\r\n{DATA[40:].decode()}'
    text = f"---- BEGIN SSH2 PUBLIC KEY ----\r\n{body}\r\n---- END SSH2 PUBLIC KEY ----\r\n"
    (tmp_path / "key").write_bytes(text.encode(encoding))
    assert login_line("Bo", str(tmp_path / "key"), Path("/l")).endswith(f" {KEY} Bo")


@pytest.mark.parametrize(
    ("name", "key", "cause"),
    [
        ("Bo; sh", KEY, "a person's name"),
        ("Bo", KEY[:-8], "not a whole public key"),
        ("Bo", f"{KEY}\n{KEY[:-4]}AAAA", "holds 2 keys"),
        ("Bo", "-----BEGIN OPENSSH PRIVATE KEY-----", "is a private key"),
        ("Bo", "nowhere.pub", "nowhere.pub"),
    ],
)
def test_a_bad_name_or_key_gives_no_line(name, key, cause):
    with pytest.raises(InputError, match=cause):
        login_line(name, key, Path("/l"))


def test_results_are_gathered_at_any_depth_and_a_copy_counts_once(tmp_path):
    for name in ("Ada", "Ada", "Bo"):
        results.store(name, debrief())
    for place in ("monday/results", "usb/a/b/c", "."):
        shutil.copytree(results.results_folder(), tmp_path / place, dirs_exist_ok=True)
        shutil.copytree(RELEASED, tmp_path / place, dirs_exist_ok=True)
    (tmp_path / "usb" / "loop").symlink_to(tmp_path)
    shutil.copy(one := next(RELEASED.rglob("*.json")), tmp_path / "copy of it.JSON")
    (tmp_path / f"._{one.name}").write_bytes(b"\0\5")
    found, problems = results.load(folder=tmp_path)
    assert (sorted(each.trainee for each in found), problems) == (["Ada", "Ada", "Bo", "Åke"], [])
    assert len(results.load("ada", tmp_path)[0]) == 2
    Classroom(["Cy"]).write()
    rows = list(
        csv.reader(io.StringIO(leverframe("class", "grid", "--csv", "--from", tmp_path).stdout))
    )
    marks = {row[0]: row[1] for row in rows}
    assert marks == {"trainee": "01-first-train", "Ada": "100", "Bo": "100", "Cy": "", "Åke": "98"}


def test_a_shorter_go_at_the_drill_that_was_given_is_no_pass_in_the_grid():
    work = Assignment.of_drill(library("wayside"), 7, "normal", 30 * MINUTE)
    whole = replace(results.summary("Ada", debrief()), kind="drill", name=work.name, seconds=1800)
    grid = Grid.of([whole, replace(whole, trainee="Bo", seconds=600)], Classroom(work=work))
    assert [grid.mark(who, work.name) for who in grid.trainees] == ["100", "-"]


@in_loop
async def test_a_debrief_opens_again_and_so_does_a_result_of_0_1():
    shutil.copytree(RELEASED, results.results_folder())
    with seated(lesson("01"), "Åke") as ake:
        give(ake, "lever 9 clear; lever 1 reverse; n; lever 6 clear; n")
        ake.require({"op": "finish"})
    eventually(lambda: not in_hand())
    old, new = json.loads(leverframe("results", "--json").stdout)
    assert (old["recording"], old["complete"], old["score"]) == (None, True, 98) and new[
        "recording"
    ]
    async with opened(partial(results_screen, trainee="åke")) as ake:
        await ake.press("2")
        assert "-2 In all, for refusal" in ake.text and "No recording" in ake.text
        await ake.press("q")
        await ake.until_screen("StartScreen")
        await ake.press("1", "enter")
        await ake.until_screen("ReplayScreen")
        assert "-2 Refused: lever 9" in ake.text

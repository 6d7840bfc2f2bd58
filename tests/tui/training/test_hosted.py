"""Lessons and drills in real hosts, and what a teacher can do to them."""

import json
import resource
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from machines.scenarios.recording_reader import Recording
from machines.scenarios.replay import replay
from stations import InputError
from stations.units import MINUTE
from tests.support.command import leverframe
from tests.support.hosts import eventually, kill, send
from tests.support.plants import library
from tests.tui.training.trainee import lesson
from tui.host.client import Client
from tui.host.updates import applied
from tui.training import classroom, exercise_host, results
from tui.training.assignment import Assignment
from tui.training.exercise_folder import Status, in_hand
from tui.training.exercise_link import drill_for, take


@contextmanager
def seated(work, trainee="Ada", confined=False):
    """What the trainee's command does, without the screen."""
    link = take(trainee, work, confined, fork=True)
    if link.launch:
        link.launch.wait()
    with Client(link.address, "operator", watch="console", confined=confined) as client:
        client.folder, client.first = link.folder, client.receive()
        client.view = applied({}, client.first)
        yield client


def give(client, script):
    for command in script.split(";"):
        reply = client.request({"op": "skip"}) if command.strip() == "n" else send(client, command)
        assert reply.get("error") in (None, "refused"), reply
    return reply


def status(trainee="Ada"):
    return in_hand(trainee)[0][1]


def drill(length=30 * MINUTE):
    return Assignment.of_drill(library("wayside"), 4, "easy", length)


def test_a_lesson_is_rejoined_after_a_kill_at_the_same_task_with_the_same_score():
    with seated(lesson("01")) as ada:
        give(ada, "lever 9 clear; lever 1 reverse; n")
        ada.require({"op": "hint"})
        assert (status().task, status().score) == (2, 96)
        kill(ada.folder)
    assert (status().task, status().score, status().attached) == (2, 96, False)
    with seated(lesson("01"), "ADA") as again:
        assert again.folder.name == ada.folder.name and again.view["training"]["stage"] == 1
        assert again.view["pace"]["paused"] and "> lever 9 clear" in str(again.first["events"])
        again.require({"op": "hint"})  # The same one is not charged twice.
        again.require({"op": "retry"})
        give(again, "lever 6 clear; n")
        kill(again.folder)
    with seated(lesson("01")) as last:
        assert last.require({"op": "finish"})["result"]["score"] == 93
    eventually(lambda: not in_hand())
    (result,), _ = results.load()
    assert result.complete and replay(result.recording).passed
    assert "> lever 9 clear" in [event.text for event in Recording(Path(result.recording)).log()]


def test_the_clock_stands_while_the_trainee_is_away_whoever_is_watching():
    with seated(drill()) as ada:
        ada.require({"op": "pace", "paused": False, "speed": 120})
        eventually(lambda: send(ada, "state")["time"] * 1000 > ada.view["clock"]["now"])
    with Client(take("Ada", drill(), False).address, "instructor", watch="console") as teacher:
        eventually(lambda: not status().attached)
        before = send(teacher, "state")["time"]
        time.sleep(0.1)
        assert send(teacher, "state")["time"] == before
    kill(ada.folder)
    assert drill_for("Ada", library("wayside"), "easy", 30 * MINUTE) == drill()
    with seated(drill()) as ada:
        assert send(ada, "state")["time"] == before


def test_an_abandoned_host_ends_and_only_what_is_unfinished_is_kept(monkeypatch):
    monkeypatch.setattr(exercise_host, "ABANDONED", 1.0)
    scripts = {
        "unbegun": "",
        "halfway": "lever 1 reverse; n",
        "passed": "lever 1 reverse; n; lever 6 clear; n",
        "failed": "wait 1h",
    }
    folders = []
    for name, script in scripts.items():
        with seated(lesson("01"), name) as client:
            folders.append(client.folder)
            script and give(client, script)
    eventually(lambda: not any(folder.pid() for folder in folders))
    assert sorted(each.trainee for _, each in in_hand()) == ["failed", "halfway"]
    with seated(lesson("01"), "failed") as client:
        client.require({"op": "finish"})
    found = [(each.trainee, each.passed) for each in results.load()[0]]
    assert sorted(found) == [("failed", False), ("passed", True)]


def test_a_drill_that_the_teacher_ends_early_is_stored_as_cut_short():
    with seated(drill()) as ada:
        give(ada, "wait 2m")
    kill(ada.folder)
    done = leverframe("class", "end", "ada")
    assert done.returncode == 0 and "cut short" in done.stdout
    (listed,) = json.loads(leverframe("results", "--json").stdout)
    assert (listed["passed"], listed["complete"]) == (False, False)
    assert leverframe("replay", listed["recording"]).returncode == 0
    assert "no lesson or drill in hand" in leverframe("class", "end", "Ada").stderr


def test_the_teacher_sends_notes_and_breaks_equipment_but_never_works_the_levers():
    with seated(drill()) as ada, seated(lesson("01"), "Bo") as bo:
        assert leverframe("class", "note", "*", "Mind the\x1b[2J gates").returncode == 0
        for client in (ada, bo):
            while not (events := client.receive()["events"]):
                pass
            assert events[0][3] == "The teacher says: Mind the?[2J gates"
        assert "150 char" in classroom.send(bo.folder, {"op": "note", "text": "x" * 151})["reason"]
        done = leverframe("class", "send", "*", "fail 1")
        assert done.returncode == 1 and done.stderr.startswith("Bo: Refused")
        assert send(ada, "state")["state"]["1"] == "undetected" and status().failed == ["1"]
        for request in ({"op": "command", "text": "2 reverse"}, {"op": "skip"}, {"op": "hint"}):
            assert "for Ada to do" in classroom.send(ada.folder, request)["reason"]
        assert (
            not ada.request({"op": "note", "text": "x"})["ok"] and not send(ada, "repair 1")["ok"]
        )
        result = ada.require({"op": "finish"})["result"]
        assert "The teacher added 1 fault" in result["verdict"]


def test_the_host_holds_a_confined_trainee_to_the_exercise():
    with seated(drill(), confined=True) as ada:
        for request in ({"op": "recording"}, {"op": "hello", "role": "instructor"}, {"op": "stop"}):
            assert not ada.request(request)["ok"]
        assert not send(ada, "wait 9000h")["ok"] and not send(ada, "fail 1")["ok"]
        with pytest.raises(InputError, match="can only take the exercise"):
            Client(take("Ada", drill(), True).address, "instructor", confined=True)


def test_the_desk_lists_everyone_and_marks_who_is_stuck():
    with seated(lesson("01")) as ada, seated(drill(), "Bo") as bo:
        give(ada, "lever 9 clear; lever 9 clear; lever 7 clear")
        give(bo, "wait 1s")
        one, other = json.loads(leverframe("class", "--json").stdout)
        assert (one["trainee"], one["kind"], one["name"]) == ("Ada", "lesson", "01-first-train")
        assert (one["attached"], one["task"], one["score"], one["stuck"]) == (
            True,
            1,
            94,
            "3 refusals",
        )
        assert "lever 7" in one["refusal"]
        assert (other["name"], other["task"], other["stuck"]) == ("wayside/easy/4", None, "")
        give(ada, "lever 1 reverse")
        assert not status().stuck


def test_time_on_a_task_counts_only_while_the_trainee_is_there():
    here, away = (
        Status("A", "lesson", "x", "X", 0, each, task=1, waiting=0) for each in (True, False)
    )
    for each in (here, away):
        each.brought_to(130)
    assert (here.seconds, here.stuck, away.seconds, away.stuck) == (130, "no move for 2 min", 0, "")


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="needs Linux")
def test_a_full_disk_is_reported_and_the_lesson_goes_on():
    def unsaved(client):
        while "training" not in (changed := client.receive().get("changed", {})):
            pass
        return changed["training"].get("unsaved")

    with seated(lesson("01")) as ada, Client(take("Ada", lesson("01"), False).address) as other:
        resource.prlimit(ada.folder.pid(), resource.RLIMIT_FSIZE, (100, resource.RLIM_INFINITY))
        give(other, "lever 1 reverse")
        assert "cannot be saved" in unsaved(ada)
        resource.prlimit(ada.folder.pid(), resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
        give(other, "n")
        kill(ada.folder)
    with seated(lesson("01")) as ada:
        assert ada.view["training"]["stage"] == 1


def test_a_lesson_is_rejoined_as_it_was_begun_and_an_edited_file_is_another(tmp_path):
    text = lesson("01").lesson_text
    (path := tmp_path / "own.yaml").write_text(text)
    with seated(lesson(str(path))) as first:
        give(first, "lever 1 reverse; n")
    with seated(lesson(str(path))) as same:
        assert same.view["training"]["stage"] == 1
    path.write_text(text.replace("title:", "title: New"))
    with seated(lesson(str(path))) as edited:
        assert edited.view["training"]["stage"] == 0


def test_a_damaged_state_is_put_aside_and_the_trainee_is_told():
    with seated(lesson("01")) as ada:
        give(ada, "lever 1 reverse; n")
        kill(ada.folder)
    ada.folder.state.write_bytes(damaged := ada.folder.state.read_bytes().replace(b"crc", b"xrc"))
    with seated(lesson("01")) as again:
        assert again.view["training"]["stage"] == 0 and "is damaged" in again.first["events"][-1][3]
    assert [path.read_bytes() for path in ada.folder.path.parent.glob("damaged-*")] == [damaged]

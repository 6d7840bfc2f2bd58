from itertools import islice

import pytest

from machines.scenarios.replay import replay
from machines.training.drill import Drill, programme
from stations import InputError
from stations.catalogue import library_paths
from stations.units import HOUR, MINUTE
from tests.support.plants import drawn, library


def work(drill, diligent):
    """By the hints, or not at all."""
    while not drill.outcome:
        if not diligent:
            drill.advance(drill.shift.now + HOUR)
        elif drill.idle():
            drill.skip()
        else:
            drill.execute("acknowledge" if drill.ringing() else drill.advice().command)
            drill.advance(drill.shift.now + 1000)
    return drill


def instructor(drill):
    return [(e.time, e.text) for e in drill.shift.log if e.text.startswith("instructor>")]


def test_one_seed_gives_one_drill_whatever_the_trainee_does():
    keen, lazy = (work(Drill(library("wayside"), 4, "hard", HOUR), each) for each in (True, False))
    assert instructor(keen) == instructor(lazy)
    assert {text.split()[1] for _, text in instructor(keen)} >= {"fail", "repair", "train"}
    assert keen.debrief().score > lazy.debrief().score
    assert (keen.debrief().passed, lazy.debrief().passed) == (True, False)
    assert instructor(keen) != instructor(work(Drill(library("wayside"), 5, "hard", HOUR), False))
    assert replay(keen.recording()).shift.state() == keen.shift.state()


def test_it_never_ends_mends_each_fault_and_grows_with_difficulty():
    ends = []
    for level in ("easy", "normal", "hard"):
        cues = list(islice(programme(library("falsterbo"), 1, level), 400))
        faults = [text.split()[:2] for _, text in cues if text.startswith(("fail", "repair"))]
        pairs = list(zip(faults[::2], faults[1::2], strict=False))
        assert len(cues) == 400
        assert pairs
        assert all(one[0] == "fail" and other == ["repair", one[1]] for one, other in pairs)
        assert cues == sorted(cues)
        ends.append(cues[-1][0])
    assert ends == sorted(ends, reverse=True)


@pytest.mark.parametrize("name", library_paths())
def test_a_hard_drill_can_be_worked_with_no_accident(name):
    drill = Drill(library(name), 2, "hard", 30 * MINUTE)
    drill.instruct("auto on")
    debrief = work(drill, False).debrief()
    assert not drill.shift.accidents
    assert debrief.ended - debrief.began == 30 * MINUTE
    assert debrief.delays
    assert any(" fail " in text for _, text in instructor(drill))


def test_the_trainee_cannot_mend_or_hand_over():
    drill = Drill(library("wayside"), 1)
    for command in ("auto on", "repair I", "traffic off", "wait 900h"):
        assert drill.execute(command).error == "invalid"


def test_a_drill_left_at_once_is_not_passed():
    drill = Drill(library("wayside"), 1)
    drill.finish()
    assert not drill.debrief().passed


def test_a_short_drill_is_not_passed_by_doing_nothing():
    debrief = work(Drill(library("falsterbo"), 7, "normal", 10 * MINUTE), False).debrief()
    assert not debrief.passed
    assert "no move" in debrief.verdict


def test_it_needs_a_timetable():
    with pytest.raises(InputError, match="no timetable"):
        Drill(drawn("drawing: |\n  west --A>--T1--]"), 1)

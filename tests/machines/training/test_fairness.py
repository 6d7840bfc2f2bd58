"""A score is the trainee's own doing, and what the trainee is told is so."""

import json
from functools import cache
from random import Random

import pytest

from machines.shift.timetable import either
from machines.training.attempt import Attempt
from machines.training.drill import Drill
from machines.training.lesson import find_lesson, load_lesson
from stations.units import HOUR, MINUTE
from tests.machines.training.test_attempt import at_work, lost, take, written  # noqa: F401
from tests.machines.training.test_drill import instructor, work
from tests.support.plants import library


def test_a_drill_that_is_cut_short_is_no_pass():
    drill = Drill(library("wayside"), 4, "easy", 30 * MINUTE)
    while drill.elapsed < 12 * MINUTE:
        drill.execute("wait 5s" if drill.idle() else drill.advice().command)
    assert drill.score() == 100
    drill.finish()
    debrief = drill.debrief()
    assert (debrief.passed, debrief.complete, debrief.score) == (False, False, 40)
    assert "cut short" in debrief.verdict
    whole = work(Drill(library("wayside"), 4, "easy", 30 * MINUTE), True).debrief()
    assert whole.passed and whole.complete


@pytest.mark.parametrize("name", ["henriksdal", "demopolis"])
@pytest.mark.parametrize("seed", range(4))
def test_a_drill_at_an_automatic_plant_needs_its_trainee(name, seed):
    level, length = ("easy", "hard")[seed % 2], (10, 45)[seed // 2] * MINUTE
    keen, lazy = (work(Drill(library(name), seed, level, length), each) for each in (True, False))
    assert (keen.debrief().passed, lazy.debrief().passed) == (True, False)
    assert "unanswered" in lazy.verdict
    assert any("repair" in text for _, text in instructor(keen))
    assert not any("repair" in text for _, text in instructor(lazy))


@pytest.mark.parametrize("name", ["wayside", "la-coruna", "santiago"])
def test_extra_trains_need_no_orders_and_the_guidance_hides_nothing_that_is_charged(name):
    drill = work(Drill(library(name), 3, "hard", 40 * MINUTE), True)
    specials = [text for _, text in instructor(drill) if "Special" in text]
    assert specials and all(" to " in text for text in specials)
    assert drill.shift.field.state_of("Special-1") == "gone"
    assert drill.debrief().passed, drill.debrief().deductions


@pytest.mark.parametrize(
    ("rule", "waiting", "fault"),
    [
        ("train-delay", ["train T from west to east"], "fail A lamp"),
        ("road-delay", ["gates down", "wait 1m", "car"], "fail RT occupied"),
    ],
)
def test_a_wait_for_the_lineman_is_not_charged_but_one_for_the_trainee_is(rule, waiting, fault):
    def charged(*script):
        drill = Drill(library("wayside"), 2, "easy")
        for command in ("traffic off", *waiting, *script):
            (drill.execute if command.startswith(("wait", "ack")) else drill.instruct)(command)
        return dict(lost(drill)).get(rule, 0)

    assert charged(fault, "acknowledge", "wait 8m") == 0
    assert charged("wait 8m") == charged(fault, "wait 8m") > 0
    assert charged("fail D lamp", "acknowledge", "wait 8m") == charged("wait 8m")


def test_what_a_fault_excuses_does_not_depend_on_how_the_clock_is_run():
    def delays(step):
        drill = Drill(library("wayside"), 226, "hard", 20 * MINUTE)
        drill.intervene("fail D lamp", "teacher")
        drill.execute("acknowledge")
        while not drill.outcome:
            drill.advance(drill.shift.now + step)
        return drill.debrief().delays

    assert delays(7_001) == delays(HOUR) != ()


@pytest.mark.parametrize(("name", "seed"), [("wayside", 226), ("falsterbo", 101)])
def test_a_release_that_a_fault_has_made_necessary_is_advised_and_is_free(name, seed):
    drill = work(Drill(library(name), seed, "hard", 30 * MINUTE), True)
    assert drill.shift.manager.emergency_releases == 1
    assert drill.debrief().score >= 90 and "release" not in dict(lost(drill))


def test_a_release_is_not_advised_under_a_train_and_is_charged_there():
    drill = Drill(library("falsterbo"), 1, "easy")
    for command in ("reset", "route A falsterbo", "wait until A is clear"):
        drill.instruct(command)
    drill.instruct("train T from mainland length 12m speed 15km/h")
    for command in ("wait until TA is occupied", "wait until TA is clear"):
        assert drill.instruct(command).ok
    assert "release" not in drill.advice().command
    for command in ("train T hold", "wait 6m", "acknowledge"):
        drill.instruct(command)
    assert "A-falsterbo/passage" in drill.shift.plant.alarms.active
    assert "release" not in drill.advice().command
    assert drill.execute("release A-falsterbo").ok and dict(lost(drill))["release"] == 10


def test_the_waits_that_an_automatic_plant_makes_are_not_the_trainee_s():
    debrief = work(Drill(library("demopolis"), 102, "hard", 30 * MINUTE), True).debrief()
    assert max(each.delay for each in debrief.delays) > 20 * MINUTE
    assert (debrief.passed, debrief.score) == (True, 100)


def test_a_teacher_s_fault_stays_alone_until_the_teacher_mends_it():
    drill = Drill(library("wayside"), 4, "hard")
    while not drill.shift.field.faults.present:
        drill.execute("wait 30s")
    (broken,) = drill.shift.field.faults.present
    assert drill.intervene(f"fail {broken.lower()}", "teacher").ok
    before = len(instructor(drill))
    drill.execute("wait 30m")
    assert list(drill.shift.field.faults.present) == [broken]
    assert not any("fail" in text for _, text in instructor(drill)[before:])
    drill.intervene(f"repair {broken}", "teacher")
    drill.execute("wait 20m")
    assert any("fail" in text for _, text in instructor(drill)[before:])


def test_an_accident_s_verdict_says_that_the_teacher_added_a_fault():
    drill = Drill(library("wayside"), 1, "easy")
    for command in ("traffic off", "train Down from I", "train Up from west"):
        drill.instruct(command)
    drill.intervene("fail I clear", "teacher")
    drill.intervene("fail Up overrun", "teacher")
    drill.execute("route A I")
    drill.execute("wait 5m")
    assert drill.verdict.startswith("Accident") and "teacher added 2 faults" in drill.verdict


def test_what_only_the_lineman_can_mend_does_not_hide_what_the_trainee_can_do():
    drill = Drill(library("wayside"), 1, "easy")
    for command in ("traffic off", "train Up from west", "fail A lamp"):
        drill.instruct(command)
    drill.execute("acknowledge")
    drill.execute("wait 2m")
    drill.execute("gates down")
    drill.instruct("car")
    drill.execute("wait 1m")
    assert drill.advice().command == "gates up"


def booked_wrongly(command):
    """La Coruña's first train of the day, given a route of the trainee's own choosing."""
    drill = Drill(library("la-coruna"), 1, "easy")
    while not drill.advice().command.startswith("route A"):
        drill.skip()
    return drill, drill.execute(command or drill.advice().command)


def test_a_wrong_platform_is_mentioned_when_it_is_set_and_charged_once():
    drill, reply = booked_wrongly("")
    assert reply.ok and not reply.reason
    drill.execute("wait 4m")
    assert "wrong-track" not in dict(lost(drill))
    drill, reply = booked_wrongly("route A IV")
    assert reply.ok and "is booked for" in reply.reason
    drill.execute("wait 4m")
    drill = Drill(drill.shift.station, 1, "easy", 40 * MINUTE, drill.save())
    for charged in (lost(drill), lost(work(drill, True))):
        assert [each for each in charged if each[0] == "wrong-track"] == [("wrong-track", 5)]


def test_the_guidance_names_the_platforms_that_are_not_charged():
    assert either(("I",)) == "I" and either(tuple("123456")) == "1, 2, 3 or 3 others"
    assert either(("VI", "VII", "VIII", "IX")) == "VI, VII, VIII or IX"


def test_a_train_that_is_sent_past_its_platform_is_charged(at_work, tmp_path):  # noqa: F811
    (tmp_path / "s.yaml").write_text(
        "format: 1\ndrawing: |2\n"
        "                /-|-(P)-D>-\\\n"
        "  west -A>-1T-1+--|--M--C>--+2-2T- east\n"
        "track: {circuits: all}\nstart: 08:00\n"
        "timetable: [{at: '08:00:05', train: T, from: west, call: P, to: east}]\n"
    )
    for way, rules in (("D", []), ("C", ["wrong-track"])):
        script = f"route A {way}; wait 20s; route {way} east; wait 8m; expect T is gone"
        assert [each.rule for each in at_work("s.yaml", "traffic on", script)] == rules


def test_a_train_that_leaves_by_the_wrong_line_is_charged(at_work):  # noqa: F811
    setup = "train T from west to east"
    there = "route A I; wait 3m; gates down; wait 40s; route E east; wait 3m"
    back = "route A I; wait 3m; train T reverse; route C west; wait 5m"
    rules = [[each.rule for each in at_work("wayside", setup, s, "train")] for s in (there, back)]
    assert ["astray" in each for each in rules] == [False, True]


def test_a_signal_that_a_distant_has_promised_may_not_be_put_back(at_work, tmp_path):  # noqa: F811
    """The dwarf is the train's next signal, so only the promise protects the home beyond it."""
    (tmp_path / "s.yaml").write_text(
        "format: 1\ndrawing: |\n  west -H>-T0-|-AD>-T1-M>-T2-A>-T3- east\n"
        "track: {circuits: all}\nlengths: {T0: 900m, T1: 900m, T2: 900m}\n"
        "devices: {AD: {kind: distant, of: A}, M: {kind: shunt-signal}}\n"
    )
    setup = "route H east, wait 10s, train T from west"
    for past, rules in (("wait 0s", []), ("wait until T1 is occupied; wait 30s", ["put-back"])):
        script = f"wait until T0 is occupied; {past}; expect T2 is clear; A stop"
        found = at_work("s.yaml", setup, script)
        assert [each.rule for each in found] == rules


def test_a_lesson_that_cannot_go_on_says_what_was_done():
    attempt = take("15", "5 minus; 2a minus; wait 10s; A clear; wait 5m; 2a plus")
    advice = attempt.advice()
    assert advice.lost and advice.text.startswith("You put lever 5 (III or IV) to reverse at 06:00")
    assert attempt.correction()[0].startswith(advice.text)
    attempt = take("01", "lever 6 clear; wait 1h")
    assert attempt.outcome == "failed" and "You put lever 6 (West home) to clear" in attempt.verdict


def test_a_task_s_words_give_way_while_a_lever_moved_early_makes_them_untrue():
    attempt = take("02")
    assert attempt.correction() == ("", False)
    attempt.execute("lever 1 normal")
    text, replaces = attempt.correction()
    assert replaces and "lever 1 (West points) to normal" in text and "back to reverse" in text
    for command in ("wait 10s", "lever 1 reverse", "wait 10s"):
        attempt.execute(command)
    assert attempt.correction() == ("", False) and attempt.score() == 100


def test_a_lever_that_is_already_right_is_not_asked_for_again():
    attempt = take("13", "4 plus; 6a minus; M5 shunt; wait 5m")
    text, replaces = attempt.correction()
    assert attempt.stage == 1 and "already put lever 4" in text and not replaces


@cache
def lesson(name):
    return load_lesson(find_lesson(name))


@pytest.mark.parametrize("name", ["06", "12", "13", "15", "18"])
def test_a_prompt_answer_is_not_refused_while_a_point_runs(name):
    attempt = Attempt(lesson(name))
    points = {spec.id for spec in attempt.shift.station.of_kind("point")}
    for stage, task in enumerate(attempt.lesson.tasks):
        for step in (step.text for step in task.solution):
            for_points = step.startswith("wait until") and step.split()[2] in points
            if attempt.stage == stage and not for_points:
                attempt.execute(step.removeprefix("refused "))
        while attempt.stage == stage and not attempt.outcome:
            attempt.execute("wait 1m")
    assert (attempt.outcome, lost(attempt)) == ("passed", [])


def test_a_refusal_for_any_other_reason_comes_at_once():
    attempt = take("01", "lever 1 reverse")
    assert attempt.execute("E clear").error == "refused" and attempt.shift.now == 0


def play(exercise, random, turns):
    for _ in range(turns):
        lever = random.choice(list(exercise.shift.station.levers))
        stray = f"lever {lever} {random.choice(('normal', 'reverse', 'clear', 'stop', 'down'))}"
        wait = f"wait {random.randrange(90_000) / 1000}s"
        exercise.execute(random.choice([stray, wait, wait, *[exercise.hint().command or wait] * 3]))


@pytest.mark.parametrize("name", ["05", "07", "10", "wayside", "falsterbo", "henriksdal"])
def test_saving_and_loading_changes_nothing_that_follows(name):
    def make(saved=None):
        if name.isdigit():
            return Attempt(lesson(name), saved)
        return Drill(library(name), 5, "hard", HOUR, saved)

    steady, loaded, turns = make(), make(), Random(name)
    for seed in range(10):
        count = turns.randrange(1, 4 if name.isdigit() else 12)
        for exercise in (steady, loaded):
            play(exercise, Random(seed), count)
            if exercise.outcome == "failed" and name.isdigit():
                exercise.retry()
        loaded = make(json.loads(json.dumps(loaded.save())))
        assert list(loaded.shift.log) == list(steady.shift.log)
        assert loaded.debrief().deductions == steady.debrief().deductions
        assert (loaded.stage, loaded.outcome) == (steady.stage, steady.outcome)

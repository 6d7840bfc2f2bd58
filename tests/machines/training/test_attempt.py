"""Judging, scoring, helping and retrying."""

from pathlib import Path
from random import Random

import pytest

from machines.scenarios.replay import replay
from machines.training.attempt import Attempt
from machines.training.demonstration import Demonstration, check_lesson
from machines.training.lesson import find_lesson, load_lesson
from machines.training.lock_reasons import GENERAL
from machines.training.scoring import RULES, Deduction, capped, score
from stations import InputError
from stations.units import MINUTE

MANUAL = (Path(__file__).parents[3] / "docs" / "training.md").read_text("utf-8")


def take(lesson, script=""):
    attempt = Attempt(load_lesson(find_lesson(str(lesson))))
    for command in filter(str.strip, script.split(";")):
        reply = attempt.execute(command)
        assert reply.error in ("", "refused"), (command, reply.reason)
    return attempt


def lost(attempt):
    return [(each.rule, each.points) for each in attempt.debrief().deductions]


@pytest.fixture
def written(tmp_path):
    def write(body, station="wayside", encoding="utf-8"):
        path = tmp_path / "own.yaml"
        path.write_text(f"format: 1\nstation: {station}\n{body}", encoding)
        return path

    return write


@pytest.fixture
def at_work(written):
    """A lesson that ends only when the trainee wants it to."""

    def work(station, setup, script, allow="fail"):
        task = "{say: Work, done: accident, within: 2h}"
        body = f"allow: [{allow}]\nsetup: [{setup}]\ntasks: [{task}]"
        attempt = take(written(body, station), script)
        return [each for each in attempt.debrief().deductions if each.rule != "unfinished"]

    return work


@pytest.mark.parametrize(
    "script",
    [
        "lever 1 reverse; wait 5s; lever 6 clear; wait 5m",
        "1 MINUS; wait 1m; gates down; A clear; wait 5m",
    ],
)
def test_any_right_way_passes(script):
    attempt = take("01", script)
    while not attempt.outcome:
        attempt.execute("wait 1m" if attempt.stage != 1 else "A clear")
    assert (attempt.debrief().passed, attempt.debrief().score) == (True, 100)


def test_a_sloppy_run_scores_below_a_clean_one():
    attempt = take("01", "lever 9 clear; lever 1 reverse; wait 1m; wait 6m")
    attempt.execute(attempt.hint().command)
    attempt.execute("wait 5m")
    assert attempt.debrief().passed
    assert lost(attempt) == [("refusal", 2), ("train-delay", 4), ("hint", 2)]
    assert attempt.debrief().score == 92 < Demonstration(attempt.lesson).debrief().score


@pytest.mark.parametrize(
    ("lesson", "command"),
    [
        ("12", "route A II"),
        ("12", "ROUTE A-M5"),
        ("04", "auto on"),
        ("04", "A auto"),
        ("04", "lever 6 auto"),
        ("04", "train Mail remove"),
        ("04", "vacate I"),
        ("04", "reset"),
        ("08", "beam adjust"),
        ("16", "authorize A"),
        ("17", "repair II"),
    ],
)
def test_commands_that_would_do_the_work_are_off(lesson, command):
    attempt = take(lesson)
    before = attempt.shift.state(), attempt.recording().steps
    reply = attempt.execute(command)
    assert reply.error == "invalid"
    assert "switched off" in reply.reason or "instructor" in reply.reason
    assert (attempt.shift.state(), attempt.recording().steps) == before


def test_a_device_that_is_off_is_off_by_its_lever_too(written):
    attempt = take(written("without: [gates down]\ntasks: [{say: Go, done: A is clear}]"))
    assert attempt.execute("lever 5 down").error == "invalid"
    assert attempt.execute("lever 1 reverse").ok


def test_an_accident_fails_the_lesson_and_replays(written):
    task = "{say: Go, meanwhile: [vessel Tow from upstream], done: span is seated}"
    path = written(f"tasks: [{task}]", "demopolis")
    attempt = take(path, "wait 150s; mw-lower press; wait 10m")
    debrief = attempt.debrief()
    assert (debrief.passed, debrief.score) == (False, 0)
    assert "Tow" in debrief.verdict
    assert debrief.ended == attempt.shift.accidents[0].time
    assert replay(debrief.recording).passed
    assert attempt.execute("mw-raise press").error == "invalid"


def test_what_must_never_happen_fails_the_task():
    attempt = take("04", "route A II; wait 5m")
    assert (attempt.outcome, attempt.stage) == ("failed", 0)
    assert "into the loop" in attempt.verdict


def test_retry_goes_back_to_the_start_of_the_task():
    attempt = take("09", "barrier-a down; wait 3s; span raise; barrier-b down; wait 1m")
    assert attempt.stage == 1
    start = attempt.shift.now, attempt.shift.state(), list(attempt.shift.log)
    attempt.hint()
    for command in ("S1 free", "lock unlock", "wait 1h"):
        attempt.execute(command)
    assert attempt.outcome == "failed"
    attempt.retry()
    assert (attempt.shift.now, attempt.shift.state(), list(attempt.shift.log)) == start
    assert (attempt.outcome, attempt.stage) == ("", 1)
    # The first task's refusal stands, the second's is undone, and the hint was still given.
    assert [rule for rule, _ in lost(attempt)] == ["refusal", "hint", "retry", "unfinished"]


def test_a_hint_names_the_lever_and_is_charged_once():
    attempt = take("09")
    assert attempt.hint()[1:4] == attempt.hint()[1:4] == ("barrier-a down", 3, "down")
    attempt.execute("lever 4 down")
    assert attempt.hint().lever == 3
    attempt.execute("lever 3 down")
    assert attempt.idle()
    assert not attempt.hint().command
    assert lost(attempt).count(("hint", 2)) == 1


def test_the_hint_goes_back_when_a_step_is_undone():
    attempt = take("09", "barrier-a down; barrier-b down; barrier-a up")
    assert not attempt.idle()
    assert attempt.advice().command == "barrier-a down"


@pytest.mark.parametrize(
    ("station", "script", "words"),
    [
        ("wayside", "D clear", "where the points lie"),
        ("wayside", "A clear; 1 reverse", "promises the driver"),
        ("wayside", "E clear", "cannot stop for a car"),
        ("wayside", "A clear; C clear", "same piece of track"),
        ("wayside", "occupy 1T; 1 reverse", "under a vehicle"),
        ("wayside", "occupy I; A clear", "trusts a clear signal"),
        ("wayside", "collar 1 on; 1 reverse", "reminder"),
        ("falsterbo", "lock unlock", "shut to the road"),
        ("falsterbo", "S1 free", "fully up"),
        ("falsterbo", "key out; clutch engage", "heeds no relay"),
        ("la-coruna", "7 local; 7 minus", "Only one person"),
    ],
)
def test_a_refusal_says_why_the_lock_exists(written, station, script, words):
    before, _, last = script.rpartition(";")
    path = written("allow: [occupy]\ntasks: [{say: Go, done: accident}]", station)
    reply = take(path, before).execute(last)
    assert reply.error == "refused"
    assert words in reply.reason
    assert GENERAL not in reply.reason


@pytest.mark.parametrize(
    ("station", "setup", "script", "expected"),
    [
        ("wayside", "train T from west", "wait 3m", []),
        ("wayside", "train T from west", "wait 6m30s", [("train-delay", 6)]),
        ("falsterbo", "vessel V from north", "wait 9m30s", [("ship-delay", 3)]),
        ("wayside", "", "gates down; car; wait 6m; gates up; wait 9m", [("road-delay", 2)]),
        ("falsterbo", "", "barrier-a down; car; wait 10m", []),
        ("wayside", "train T from west", "A clear; wait 5s; A stop", [("put-back", 10)]),
        ("wayside", "", "A clear; wait 5s; cancel A", []),
        ("wayside", "A clear, occupy AT, A stop", "release A-E", [("release", 10)]),
        ("wayside", "", "authorise A", [("authority", 10)]),
        ("wayside", "fail I", "acknowledge; authorise A", []),
        ("wayside", "", "fail I; wait 30s; acknowledge; wait 5m", []),
        ("wayside", "", "fail I; wait 50s; acknowledge; wait 5m", [("alarm", 2)]),
        ("wayside", "", "fail I; wait 1h", [("alarm", 5)]),
    ],
)
def test_each_rule_charges_what_it_states(at_work, station, setup, script, expected):
    found = at_work(station, setup, script, "fail, car")
    assert [(each.rule, each.points) for each in found] == expected


def test_a_deduction_keeps_its_moment(at_work):
    found = at_work("wayside", "", "wait 1m; D clear; wait 1m; fail I; wait 5m")
    assert [(each.rule, each.time) for each in found] == [
        ("refusal", MINUTE),
        ("alarm", 2 * MINUTE),
    ]


def test_no_rule_takes_more_than_its_limit():
    refusals = [Deduction(time, "refusal", 2, "") for time in range(30)]
    assert score(capped(refusals)) == 80
    assert score(capped(refusals, 2), 2) == 80
    assert score(capped([Deduction(0, "accident", 100, "")], 5), 5) == 0


@pytest.mark.parametrize("name", ["02", "05", "09", "14"])
def test_a_random_trainee_is_recorded_and_can_always_retry(name):
    attempt, random = take(name), Random(name)
    levers = list(attempt.shift.station.levers)
    positions = ("normal", "reverse", "clear", "stop", "down", "up")
    for _ in range(150):
        attempt.execute(
            random.choice(
                [
                    f"lever {random.choice(levers)} {random.choice(positions)}",
                    f"wait {random.randrange(300_000) / 1000}s",
                    attempt.advice().command,
                    "wait 7s",
                ]
            )
        )
        if attempt.outcome == "passed":
            break
        if attempt.outcome:
            stage, began = attempt.stage, attempt.task_began
            attempt.retry()
            assert (attempt.stage, attempt.shift.now) == (stage, began)
    again = replay(attempt.recording())
    assert again.passed, again.failure
    assert again.shift.state() == attempt.shift.state()


def test_every_error_of_a_file_is_reported_at_once(written):
    path = written(
        "without: [rout]\n"
        "setup: [wait soon]\n"
        "tasks:\n"
        "  - sai: Go\n"
        "    done: Z is clear\n"
        "    solution: [lever 99 clear, repair I, wait until A is mauve]\n"
        "  - {say: Rest, within: never, look: Q}\n"
    )
    with pytest.raises(InputError) as caught:
        load_lesson(path)
    found = [(problem.place.line, problem.cause) for problem in caught.value.problems]
    for line, words in [
        (3, "'rout' is neither"),
        (4, "not a duration"),
        (6, "unknown key 'sai'"),
        (6, "'say' is missing"),
        (7, "nothing called 'Z'"),
        (8, "no lever '99'"),
        (8, "switched off"),
        (8, "never 'mauve'"),
        (9, "not a duration"),
        (9, "no device 'Q'"),
        (9, "when this task is done"),
    ]:
        assert any(at == line and words in cause for at, cause in found), (line, words, found)


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("tasks: []", "at least one task"),
        ("tasks: [{say: Go, done: D is clear, solution: [D clear]}]", "solution fails in task 1"),
        ("tasks: [{say: Go, done: A is stop}]", "passed with nothing done"),
        ("setup: [D clear]\ntasks: [{say: Go, done: A is clear}]", "setup fails"),
    ],
)
def test_a_lesson_that_cannot_teach_is_reported(written, body, words):
    with pytest.raises(InputError, match=words):
        check_lesson(load_lesson(written(body)))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_lesson_may_be_saved_in_any_usual_form(written, encoding):
    body = "title: Señal\r\ntasks: [{say: Go, done: A is clear, solution: A clear}]\r\n"
    lesson = load_lesson(written(body, encoding=encoding))
    assert lesson.title == "Señal"
    check_lesson(lesson)


def test_the_manual_states_each_rule_and_its_example_works(tmp_path):
    for name, rule in RULES.items():
        assert f"| `{name}` | {rule.points} | {rule.most} |" in MANUAL
    (path := tmp_path / "example.yaml").write_text(MANUAL.split("```yaml\n")[1].split("```")[0])
    check_lesson(load_lesson(path))

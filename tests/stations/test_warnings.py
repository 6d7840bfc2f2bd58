"""What `check` says of a drawing or a timetable that means something else than it seems to."""

from pathlib import Path

import pytest

from stations import InputError, load_station
from stations.catalogue import TEMPLATE
from stations.warnings import find_warnings
from tests.support.plants import drawn

CASES = sorted((Path(__file__).parents[1] / "fixtures" / "warnings").glob("*.yaml"))
LINE = "drawing: |\n  west >--AT--A>--(P)--B>--BT--> east\nlengths: {P: 200m}\n"
RING = "drawing: |\n  @o --(P)-A>--T1--B>-- @o\nworking: {overlap: 50m}\n"
LOOP = r"""
drawing: |2
                 /-<D--L-- @x
                /
  west -AT-A>-1+-|-------- @x
track: {circuits: all}
lengths: {L: 200m}
"""


def said(text):
    return "\n".join(map(str, find_warnings(drawn(text))))


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_each_case_names_what_its_first_line_lists(path):
    names = path.read_text().partition("\n")[0].partition("names ")[2].split(", ")
    texts = [f"{each.cause} {each.fix}" for each in find_warnings(load_station(path))]
    assert any(all(name in text for name in names) for text in texts), texts


@pytest.mark.parametrize(
    ("case", "old", "new"),
    [
        ("second-way-left-out", "track:", "working: {other-ways: yes}\ntrack:"),
        ("second-way-left-out", "track:", "working: {other-ways: no}\ntrack:"),
        ("single-line-with-no-direction-lock", "track:", "working: {direction-lock: yes}\ntrack:"),
        ("platform-holds-a-point", "1+-----(Main)", "1+--|--(Main)"),
        ("trains-before-the-start", "timetable:", 'start: "06:30"\ntimetable:'),
        ("train-longer-than-its-platform", "280m", "246m"),
    ],
)
def test_the_mend_that_is_offered_works(case, old, new):
    text = (CASES[0].parent / f"{case}.yaml").read_text().replace("format: 1", "")
    assert said(text.replace(old, new)) == ""


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (LINE.replace("200m", "1.200m"), "'1.200m' is ambiguous, and is read as 1.2 m"),
        (LINE.replace("AT--A>", "S-1>"), "'S-1' is not one name: it is section S and signal 1"),
        (LINE.replace("BT-->", "<S-2-->"), "it is section 2 and signal S"),
        (LINE.replace("(P)--B>", "(P)|--B>"), "the track before B has no circuit"),
        (LINE + "timetable: {at: 9:00, train: T, from: west, call: P, to: P}", "at P already"),
        (RING, "a train that waits at A stands in P, the overlap of A-B"),
        (LINE + "timetable: {at: 9:00, train: T, from: P, length: 300m}", "and P holds 196 m"),
        (LOOP + "timetable: {at: 9:00, train: T, from: west, to: west, length: 300m}", "loop at"),
        (LINE + "timetable: {at: 9:00, train: T, from: west, call: , to: east}", "left out"),
        (LINE + "timetable: {at: 9:00, train: T, from: west, until: 10:00}", "does not repeat"),
        (
            LINE + "timetable: {at: 9:00, train: T, from: west, call: P, moves: {via: P}}",
            "left out",
        ),
        (
            LOOP.replace("@x", "x", 1).replace("-------- @x", "(II)-]"),
            "trains from II reach point 1",
        ),
    ],
)
def test_other_warnings(text, words):
    assert words in said(text)


TWO_WAY = "drawing: |\n  west --T1--X><Y--T2--A>--T3--<B--(P)--]\n"
JOINING = r"""
drawing: |2
  north >--NT--X>--T1--A>--\
  south >--ST----------B>---+1--|--ET--> east
track: {circuits: all}
working: {overlap: 50m}
"""


@pytest.mark.parametrize(
    ("text", "signal", "shut_out", "mended"),
    [
        (TWO_WAY, "X", "B-Y", "always}}\nworking: {direction-lock: yes}"),
        (TWO_WAY, "Y", "trains from west", "always}}\nworking: {direction-lock: yes}"),
        (JOINING, "X", "B-east", "NT is occupied}}"),
    ],
)
def test_an_automatic_signal_that_shuts_out_other_trains(text, signal, shut_out, mended):
    text += f"devices: {{{signal}: {{automatic: "
    assert f"is always set and shuts out {shut_out}." in said(text + "always}}")
    assert not said(text + mended)


def test_an_automatic_signal_cannot_follow_the_direction_with_no_circuit_before_it():
    text = TWO_WAY + "devices: {X: {automatic: always}}\nworking: {direction-lock: yes}"
    assert "or give the track before it a circuit" in said(text.replace("T1--X><Y", "X>"))


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("then: divide, rear: 90m", "T is 80 m long, so it cannot leave a rear part of 90 m"),
        ("then: divide, rear-as: R", "no entry works on R, the rear part of T"),
        ("then: couple, with: U", "T is to couple with U, which no entry brings"),
        ("moves: {shunt: BT}", "The track leads there, but no route does"),
        ("moves: {to: AT}", "The track leads there, but no route does"),
    ],
)
def test_a_duty_or_a_move_that_cannot_be_done(keys, words):
    assert words in said(f"{LINE}timetable: {{at: 9:00, train: T, from: west, call: P, {keys}}}")


def test_trains_that_no_loop_holds_cannot_cross():
    text = TEMPLATE.read_text().replace("format: 1", "").replace("call: II", "length: 300m")
    assert not said(text)
    assert "Down and Up can never cross" in said(text.replace("call: I", "length: 300m"))


def test_a_train_that_waits_in_its_track_for_the_start_is_not_early():
    assert not said(LINE + "timetable: {at: 7:50, train: T, from: P, depart: 8:05, to: east}")


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (["west ──────AT────A>──┬────B>─── east", "                     └────"], "line-drawing"),
        (["/---A>--T--\\", "|          |", "|          |", "\\---U--<B--/"], "link, such as @a"),
        (["+---A>--T--+", "|          |", "+---U--<B--+"], "link, such as @a"),
        (["/---A>--T--\\", "\\---U--<B--/"], "link, such as @a"),
        (["┌───A>──T──┐", "│          │", "└───U──<B──┘"], "link, such as @a"),
        (["west --A>--  --T-- east"], "there is a gap in the track"),
        (["west --A>--T--   east"], "'east' is too far from the end"),
        (["west --A>--(P-1)-- east"], "Write (P_1)"),
        (
            ["          /--T--]", "         /", "w ----1+---U-- east"],
            "'/' on line 4 belongs in column 11",
        ),
    ],
)
def test_one_slip_in_a_drawing_gives_one_error(rows, words):
    with pytest.raises(InputError) as error:
        drawn("drawing: |2\n" + "".join(f"  {row}\n" for row in rows))
    (problem,) = error.value.problems
    assert words in str(problem)


@pytest.mark.parametrize("slip", [("A>", ">"), ("(P)", "(P")])
def test_a_name_that_a_slip_has_lost_is_not_missed_elsewhere(slip):
    uses = "devices: {A: {shunt: yes}}\ntimetable: {at: 9:00, train: T, from: P, to: east}"
    with pytest.raises(InputError) as error:
        drawn(LINE.replace(*slip) + uses)
    assert [problem.place.line for problem in error.value.problems] == [3]


def test_a_word_that_is_wrong_in_many_entries_gives_one_error():
    entries = "".join(f"  - {{at: '9:0{n}', train: X{n}, from: wset}}\n" for n in range(3))
    with pytest.raises(InputError) as error:
        drawn(f"{LINE}timetable:\n{entries}")
    (problem,) = error.value.problems
    assert "Did you mean 'west'? The same holds on lines 7, 8." in str(problem)


@pytest.mark.parametrize(
    "text",
    [
        "drawing: |\n  west --W--S-1>--T-- east",
        "drawing: |\n  west --S-1>--S-2>--T-- east",
        "drawing: |\n  west --W--|--<S-1--T-- east",
        "drawing: |\n  west --S-1>--T-- east\ndevices: {S-1: {shunt: yes}}",
    ],
)
def test_an_error_that_follows_from_a_hyphen_names_the_hyphen(text):
    with pytest.raises(InputError) as error:
        drawn(text)
    assert all("is not one name" in each.cause for each in error.value.problems)


def test_a_way_that_is_left_out_gets_one_warning():
    loop = r"""
    drawing: |2
                         /--|--L--|--\
                        /             \
      west >--AT--A>--1+--|--M--|------+2--|--N--B>--BT--> east
    track: {circuits: all}
    """
    (warning,) = find_warnings(drawn(loop))
    assert "other-ways" in warning.fix

"""Choosing routes by letter and by mouse, and from the timetable."""

from pathlib import Path

from textual import events

from tests.machines.dispatch.yards import LOOP, running
from tests.support.console import console, in_loop
from tui.console.route_question import letters_for

MALMO = "traffic on; auto on; wait 38m; auto off; wait next"
WAYSIDE = "traffic on; wait next"


def letter_of(user, name):
    return next(c.letters for c in user.screen.chooser.question.offered if c.name == name)


async def mouse(user, kind, x, y, button=1):
    user.app.post_message(kind(None, x, y, 0, 0, button, False, False, False, x, y))
    await user.press()


async def click(user, x, y):
    await mouse(user, events.MouseDown, x, y)
    await mouse(user, events.MouseUp, x, y)


async def click_on(user, word, pane):
    rows = user.text(pane).split("\n")
    y = max(y for y, row in enumerate(rows) if word in row)
    await click(user, pane.region.x + rows[y].index(word) + len(word) // 2, pane.region.y + y)


def test_letters_never_begin_a_name_or_each_other():
    letters = letters_for(70, ["A", "D1", "p2", "jetty"])
    assert len(set(letters)) == 70 and not any(each[0] in "adpj" for each in letters)
    assert not any(a != b and b.startswith(a) for a in letters for b in letters)
    assert letters_for(2, "abcdefghijklmnopqrstuvwxyz") == ["", ""]


@in_loop
async def test_letters_pick_a_route_and_the_train_and_its_booking_stay_in_view():
    async with console("malmo", MALMO) as user:
        await user.press("r")
        entry = letter_of(user, "P1")
        assert f"{entry}*" in user.text(user.screen.plan)
        for keys in ([], [*entry]):
            await user.press(*keys)
            assert "TRO1" in user.text(user.screen.plan)
            assert "leave for trelleborg" in user.text(user.screen.chooser)
        question = user.screen.chooser.question
        assert question.chosen.name == "trelleborg" and question.chosen.value.booked
        assert f"{question.chosen.letters}*" in user.text(user.screen.plan), "by the overview"
        await user.press(*letter_of(user, "arlov"))
        assert "P1-arlov" in user.link.view["routes"] and not user.screen.plan.tagged


@in_loop
async def test_letters_and_names_may_be_typed_ahead():
    async with console("wayside") as user:
        await user.press("r", "a", "enter")
        letter = letter_of(user, "II")
        await user.press("escape", "r", *"west", "enter", letter, ":", *"gates down", "enter")
        assert "A-F" in user.link.view["routes"] and user.state("gates") == "warning"


@in_loop
async def test_where_the_exit_is_to_be_found_none_is_chosen():
    async with console("wayside", WAYSIDE) as user:
        user.screen.suggests_exits = False
        await user.press("r", "enter", "enter")
        assert "Find the exit" in user.text() and not user.link.view["routes"]
        await user.press("down", "enter")
        assert user.link.view["routes"]


@in_loop
async def test_the_timetable_keeps_the_booking_and_enter_routes_the_train():
    async with console("malmo", MALMO) as user:
        await user.press("t")
        first = user.text(user.screen.chooser).split("\n")[2].split()
        assert first[:6] == ["▸05:24", "05:40", "TRO1", "trelleborg", "I/II", "trelleborg"]
        await user.press("enter")
        assert "P1-trelleborg" in user.link.view["routes"]
        await user.press("t", *"workmen", "enter")
        assert "Workmen" in user.screen.notice.message and len(user.link.view["routes"]) == 1
        await user.pilot.resize_terminal(40, 24)
        await user.press("t")
        assert "05:40 TRO1  I/II   trelleborg" in user.text(user.screen.chooser)


@in_loop
async def test_the_chart_shows_a_clash_and_ending_gives_a_report():
    async with console("wayside", "traffic on; train Stray from west; route A I; wait 3m") as user:
        await user.press("P")
        assert "Stray" in user.text() and "wants I, which Stray has" in user.text()
        await user.press("q", "R")
        assert "Wrong platform" in user.text()
        await user.press("q")
        await user.press("q", "enter")
    assert "A wayside passing loop, 08:00 to 08:03\n  Trains due" in user.settings.reports[0]


@in_loop
async def test_a_short_stay_on_the_chart_keeps_its_name():
    first = "at: 08:00, train: First, from: Main, depart: 08:01, to: east"
    second = "at: 08:01, train: Second, from: west, call: Main, arrive: 08:02, to: east"
    async with console(running(LOOP, first, second).station, "traffic on; wait 1s") as user:
        await user.press("P")
        assert {"First", "Second"} <= set(user.text().split())


@in_loop
async def test_the_mouse_sets_a_route_and_throws_a_lever_only_at_the_second_click():
    async with console("wayside", size=(120, 36)) as user:
        plan, frame = user.screen.plan, user.screen.frame
        await click_on(user, "normal", frame)
        assert user.state("1") == "normal"
        await mouse(user, events.MouseUp, 3, frame.region.y + 2)
        assert user.state("1") == "normal", "half a click"
        await click_on(user, "normal", frame)
        assert user.state("1") == "moving"
        await user.wait(20)
        await click_on(user, "A╭", plan)
        await click_on(user, " II ", plan)
        assert list(user.link.view["routes"]) == ["A-F"]
        await click_on(user, "pause", user.screen.footer)
        assert user.link.view["pace"]["paused"]
        await user.press("c")
        await click_on(user, "▸A", user.screen.chooser)
        assert not user.link.view["routes"]


@in_loop
async def test_wheel_and_drag_move_a_large_plan():
    async with console("malmo") as user:
        plan = user.screen.plan
        await mouse(user, events.MouseScrollDown, 40, 5, 0)
        assert plan.origin == (0, 2)
        await mouse(user, events.MouseDown, 60, 8)
        await mouse(user, events.MouseMove, 30, 5)
        await mouse(user, events.MouseUp, 30, 5)
        assert plan.origin == (30, 5) and not user.screen.chooser.question


@in_loop
async def test_the_plan_follows_the_train_that_needs_you_until_it_is_panned():
    async with console("malmo", "train 412 from arlov; wait 30s") as user:
        plan = user.screen.plan
        await user.wait(1)
        assert "412" in user.text(plan)
        await user.press(*"HHHH")
        await user.wait(1)
        assert "412" not in user.text(plan)
        await user.press("tab")
        assert "412" in user.text(plan)
        await user.press("}")
        assert "train shed" in user.text(plan)
        await user.press("tab", "/", *"shed")
        await user.wait(1)
        await user.press("enter")
        await user.wait(1)
        assert "train shed" in user.text(plan) and "412" not in user.text(plan)


@in_loop
async def test_minor_names_show_on_request_and_when_a_refusal_mentions_them():
    async with console("wayside") as user:
        plan = user.screen.plan
        assert "1T" not in user.text(plan)
        await user.press("#")
        assert "1T" in user.text(plan) and "AD" in user.text(plan)
        await user.press("#")
        await user.command("occupy 1T")
        await user.press("1")
        assert "1T" in user.text(plan) and "AD" not in user.text(plan)


@in_loop
async def test_another_way_has_a_letter_of_its_own(tmp_path):
    case = Path(__file__).parents[2] / "fixtures" / "warnings" / "second-way-left-out.yaml"
    (path := tmp_path / "two.yaml").write_text(case.read_text() + "working: {other-ways: yes}\n")
    async with console(str(path)) as user:
        await user.press("r", "A", "enter")
        ways = [each for each in user.screen.chooser.question.offered if each.name == "P1"]
        assert {each.letters for each in ways} <= {
            t.letters for t in user.screen.plan.tagged.values()
        }
        await user.press(*ways[1].letters)
        assert user.state("1a") == "moving"

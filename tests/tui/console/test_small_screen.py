"""What gives way at 80x24, and what must not."""

import pytest

from tests.support.console import console, in_loop, press, screen_text
from tui.console.app import Leverframe
from tui.console.pane_heights import Rows
from tui.console.screens.start import MenuEntry, MenuSection, StartScreen
from tui.console.settings import Settings
from tui.console.widgets.lines import Pen
from tui.console.widgets.timetable import Columns, Entry
from tui.panel.appearance import Appearance


@pytest.mark.parametrize("name", ["wayside", "falsterbo"])
@in_loop
async def test_twelve_levers_are_all_in_view_even_under_a_long_message(name):
    async with console(name) as sitting:
        before = sitting.text(sitting.screen.frame)
        assert all(handle.label in before for handle in sitting.screen.handles)
        sitting.screen.say("word " * 55)
        await sitting.press()
        assert sitting.text().count("word") == 55
        assert sitting.text(sitting.screen.frame) == before


@pytest.mark.parametrize("rows", [Rows(11, 0, 6, 3), Rows(9, 1, 7, 3), Rows(8, 7, 4, 2)])
def test_a_message_borrows_just_the_rows_that_it_needs(rows):
    assert [sum(rows) - sum(rows.less(count)) for count in range(6)] == [*range(6)]


@in_loop
async def test_a_timer_counts_down_where_there_is_no_room_for_boards():
    script = "traffic on; wait 30s; route A II; wait until A is clear; cancel A"
    async with console("la-coruna", script) as sitting:
        assert not sitting.screen.boards.display
        first = sitting.text(sitting.screen.event_log).split("\n")[0]
        await sitting.wait(1)
        second = sitting.text(sitting.screen.event_log).split("\n")[0]
        assert "time release" in first and "time release" in second and first != second


@in_loop
async def test_the_overview_takes_the_room_to_name_every_track():
    async with console("malmo") as sitting:
        await sitting.press("o")
        assert "XII" in sitting.text() and "/X" not in sitting.text() and "o back" in sitting.text()
        await sitting.press("o")
        assert "Levers" in sitting.text()


@in_loop
async def test_a_tall_plan_folds_the_frame_to_a_row_until_it_is_asked_for():
    async with console("malmo") as sitting:
        frame = sitting.screen.frame
        await sitting.press("2", "0")
        assert frame.size.height == 1 and "Dock (20a, 20b)" in sitting.text(frame)
        assert "F levers" in sitting.text()
        await sitting.press("F")
        assert "┃Dock" in sitting.text(frame) and "20a 20b" not in sitting.text(frame)


@in_loop
async def test_a_long_menu_scrolls():
    settings = Settings()
    entries = [MenuEntry("", f"Thing {number}", "", None) for number in range(1, 31)]
    app = Leverframe(settings, lambda: StartScreen(settings, [MenuSection("All", lambda: entries)]))
    async with app.run_test() as pilot:
        await press(pilot)
        assert "Thing 1 " in screen_text(app) and "Thing 30" not in screen_text(app)
        await press(pilot, "up")
        assert "Thing 30" in screen_text(app)


@in_loop
async def test_a_timer_that_is_too_long_for_its_board_shows_that_it_is_cut():
    async with console("henriksdal", "traffic on; wait 21m") as sitting:
        assert "crossing warns a…" in sitting.text(sitting.screen.boards)


@in_loop
async def test_the_train_that_needs_a_route_is_in_view_with_its_booking_from_the_first_frame():
    async with console("malmo", "traffic on; wait next") as sitting:
        assert "LUI1" in sitting.text(sitting.screen.plan)
        hint = " ".join(sitting.text(sitting.screen.notice).split())
        assert "VI or IX, due there at 05:05. Set a route from A to VII" in hint


@pytest.mark.parametrize(
    ("width", "shown"), [(100, "arlov VII/VIII/VI/IX"), (66, "arlov VII/VIII/…"), (50, "1 VII/")]
)
def test_a_choice_of_tracks_is_whole_if_there_is_room_and_else_shows_that_it_is_cut(width, shown):
    cells = ("05:05", "05:18", "LUI1", "arlov", "VII/VIII/VI/IX", "arlov", "")
    columns = Columns(Pen(Appearance()), [Entry("Lund-in-1", cells, "", "")], width)
    assert shown in " ".join(columns.booking(cells).split())

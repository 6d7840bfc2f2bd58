import asyncio

from stations.catalogue import TEMPLATE
from tui.console.app import Leverframe
from tui.console.keymap import load_keymap
from tui.console.screens.file_preview import PreviewScreen
from tui.console.settings import Settings
from tui.panel.appearance import Appearance


def test_the_preview_follows_the_file_and_marks_its_errors(tmp_path):
    path, sound = tmp_path / "loop.yaml", TEMPLATE.read_text()
    path.write_text(sound)
    settings = Settings(Appearance(), load_keymap())
    screen = PreviewScreen(path, settings)

    def said():
        return "".join(part.text for line in screen.notes.lines(200, 9) for part in line)

    async def watch():
        async with Leverframe(settings, lambda: screen).run_test() as pilot:

            async def save(text):
                path.write_text(text)
                await screen.reload_if_changed()
                await pilot.pause()

            await pilot.pause()
            assert "8 routes" in said()
            await save(sound.replace("--AT--", "--A%T--"))
            assert "'%' means nothing" in said()
            marked = [p.text for line in screen.typed.lines(80, 9) for p in line if p.style.reverse]
            assert "%" in "".join(marked)
            await save(sound + "\n")
            assert "Nothing is wrong" in said()
            assert screen.plan.display
            await pilot.press("s")
            assert "II 250 m" in said()
            plan = screen.plan
            assert plan.display
            tinted = [plan.cells[plan._painter.track_of(id)[2]] for id in ("AT", "1T", "II")]
            assert all(each.reverse for each in tinted) and len({each.fg for each in tinted}) == 3
            await pilot.press("t")
            assert not plan.display
            parts = [p for line in screen.typed.lines(80, 9) for p in line if p.style.reverse]
            tint = {name: p.style.color for p in parts for name in ("AT", "1+") if name in p.text}
            assert tint["AT"] != tint["1+"]
            await pilot.press("r", "r", "r", "R")
            assert "2 of 8" in said()
            assert "Locks out" in said()
            assert screen.plan.display
            await pilot.press("escape")
            rows = tmp_path / "trains.csv"
            rows.write_text("at,train,from\n9:00,Up,east\n")
            await save(sound.partition("timetable:")[0] + "timetable: trains.csv\n")
            assert "Nothing is wrong" in said()
            rows.write_text("at,train,from\n9:00,Up,nowhere\n")
            await screen.reload_if_changed()
            assert "trains.csv: row 2, column 3" in said()

    asyncio.run(watch())

import asyncio
import os
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from textual.app import App
from typer.testing import CliRunner

from machines.views.plant import plant_view
from tests.support.plants import work
from tui.cli import build_app
from tui.console.plan_view import PlanView
from tui.panel.appearance import Appearance


def on_screen(shift, test, appearance=None):
    """Run `test(plan, repainted)`; the second lists what the widget has asked to repaint."""
    plan, repainted = PlanView(shift.station, appearance or Appearance()), []

    async def run():
        async with App().run_test(size=(80, 12)) as pilot:
            plan.styles.height = 12
            await pilot.app.mount(plan)
            plan.show(plant_view(shift))
            await pilot.pause()
            plan.refresh = lambda *regions, **_: repainted.extend(regions or [plan.size.region])
            test(plan, repainted)

    asyncio.run(run())


def text(plan):
    return "\n".join(plan.render_line(y).text for y in range(plan.size.height))


def test_only_what_changes_is_repainted():
    shift = work("falsterbo", "")

    def test(plan, repainted):
        before = text(plan)
        plan.show(plant_view(work(shift, "wait 5s")))
        assert not repainted
        plan.set_flash(False)
        assert [region.height for region in repainted] == [1] and text(plan) != before
        plan.set_flash(True)
        assert text(plan) == before
        plan.show(plant_view(work(shift, "occupy TA")))
        assert sum(region.height for region in repainted) < 6 and "■" in text(plan)

    on_screen(shift, test)


def test_lamps_hold_still_when_flashing_is_off():
    def test(plan, repainted):
        plan.set_flash(False)
        assert not repainted and "◉" in text(plan)

    on_screen(work("falsterbo", ""), test, Appearance(flashing=False))


def test_finding_the_way_about_a_large_plan():
    def test(plan, _):
        assert not plan.fits and not plan.jump_to("nothing")
        assert plan.jump_to("p12") and "P12" in text(plan) and "412" not in text(plan)
        assert plan.jump_to("412") and "412" in text(plan) and "P12" not in text(plan)
        plan.mark(["P1"])
        assert "P1 " in text(plan) or "P1╭" in text(plan)
        plan.pan(-999, -999)
        plan.pan(5, 1)
        assert plan.origin == (5, 1)
        plan.overview = True
        assert "XII" in text(plan) and "412" in text(plan)
        plan.overview = False
        assert plan.origin == (5, 1)
        plan.preview(["A-III"])
        assert "┅┅┅" in text(plan)

    on_screen(work("malmo", "train 412 from arlov; wait 30s"), test)


def test_the_plan_command(tmp_path):
    printed = CliRunner().invoke(build_app("plan"), ["plan", "la-coruna", "--ascii"])
    assert printed.exit_code == 0 and printed.output.isascii() and "goods" in printed.output
    assert "\x1b" not in printed.output
    path = tmp_path / "plan.svg"
    assert not CliRunner().invoke(build_app("plan"), ["plan", "wayside", "--svg", str(path)]).output
    assert "yard" in ElementTree.parse(path).getroot().itertext()


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"LANG": "C"}, "True True"),
        ({}, "True True"),
        ({"LANG": "C.UTF-8", "LC_ALL": "POSIX"}, "True True"),
        ({"LC_CTYPE": "C.UTF-8"}, "False True"),
        ({"LANG": "sv_SE.UTF-8"}, "False True"),
        ({"LC_CTYPE": "UTF-8"}, "False True"),
        ({"LANG": "sv_SE.ISO-8859-1"}, "True True"),
        ({"LANG": "C", "LEVERFRAME_UNICODE": "1"}, "False True"),
        ({"LANG": "C.UTF-8", "NO_COLOR": "1"}, "False False"),
    ],
)
def test_the_appearance_follows_the_locale_that_python_was_given(settings, expected):
    code = "from tui.panel.appearance import Appearance; it = Appearance.detect();"
    code += "print(it.ascii, it.colour)"
    env = {"PATH": os.environ["PATH"], **settings}
    done = subprocess.run([sys.executable, "-c", code], env=env, capture_output=True, text=True)
    assert done.stdout.strip() == expected

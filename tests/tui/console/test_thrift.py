import random

import pyte
import pytest
from rich.color import ColorSystem
from rich.style import Style

from tui.console.thrift import thin


@pytest.mark.parametrize(
    "system", [ColorSystem.STANDARD, ColorSystem.EIGHT_BIT, ColorSystem.TRUECOLOR]
)
def test_thinned_output_paints_the_same_cells_in_fewer_bytes(system):
    chance, output = random.Random(1), ""
    for _ in range(500):
        style = Style(
            color=chance.choice([None, "default", "#ff0000", "#d0d0d0", "#000001"]),
            bgcolor=chance.choice([None, "#ffffff", *["#121212"] * 6]),
            **{name: chance.random() < 0.1 for name in ("bold", "reverse", "underline")},
        )
        # Rich keeps a style's codes for whichever colour system came first.
        style._ansi = None
        output += style.render(chance.choice(["a", " ", "m;1"]), color_system=system)
        output += chance.choice(
            ["", "", f"\n\x1b[{chance.randint(1, 20)};{chance.randint(1, 60)}H"]
        )
    screens = [pyte.Screen(80, 24), pyte.Screen(80, 24)]
    for screen, text in zip(screens, (output, thin(output)), strict=True):
        pyte.Stream(screen).feed(text + "plain")
    assert screens[0].buffer == screens[1].buffer
    assert len(thin(output)) < len(output) * 0.9

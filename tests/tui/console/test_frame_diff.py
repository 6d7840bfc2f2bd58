import random

import pyte
import pytest
from rich.color import ColorSystem
from rich.style import Style

from tui.console.frame_diff import FrameDiff

HOME = "\x1b[1;1H"


def random_text(chance, system, words):
    style = Style(
        color=chance.choice([None, "default", "#ff0000", *["#d0d0d0"] * 6, "#000001"]),
        bgcolor=chance.choice([None, "#ffffff", *["#121212"] * 12]),
        **{name: chance.random() < 0.05 for name in ("bold", "reverse", "underline")},
    )
    # Rich keeps a style's codes for whichever colour system came first.
    style._ansi = None
    return style.render(chance.choice(words), color_system=system)


@pytest.mark.parametrize("odd", [[], ["駅"]])
@pytest.mark.parametrize(
    "system", [ColorSystem.STANDARD, ColorSystem.EIGHT_BIT, ColorSystem.TRUECOLOR]
)
def test_thinned_frames_paint_the_same_cells_in_fewer_bytes(system, odd):
    chance, frame_diff, sizes = random.Random(1), FrameDiff(), [0, 0]
    words = ["a", " ", "m;1", "━━━━━━━", "━━━━━━━"] * 8 + odd
    screens = [pyte.Screen(60, 4), pyte.Screen(60, 4)]
    for _ in range(150):
        lines = (
            f"\x1b[{chance.randint(1, 4)};{chance.choice([1, 1, 19])}H"
            + "".join(random_text(chance, system, words) for _ in range(chance.randint(0, 6)))
            for _ in range(3)
        )
        frame = "".join(lines) + HOME if chance.random() < 0.95 else "\x1b[2J"
        for index, text in enumerate((frame, frame_diff.reduce(frame))):
            pyte.Stream(screens[index]).feed(text)
            sizes[index] += len(text)
        whole, reduce = ([[s.buffer[y][x] for x in range(60)] for y in range(4)] for s in screens)
        assert whole == reduce and screens[0].cursor.attrs == screens[1].cursor.attrs
    assert sizes[1] < sizes[0] * 0.9


def test_only_the_cells_that_differ_are_sent():
    frame_diff, line = FrameDiff(), "\x1b[3;1H\x1b[31m{}----------{}\x1b[0m\n\x1b[4;1Hlog" + HOME
    frame_diff.reduce(line.format("o", "o"))
    assert frame_diff.reduce("\a") == "\a" and frame_diff.reduce(line.format("o", "o")) == ""
    assert frame_diff.reduce(line.format("o", "*")) == "\x1b[3;12H\x1b[31m*\x1b[0m"
    assert frame_diff.reduce(line.format("*", "o")) == "\x1b[3;1H\x1b[31m*\x1b[10Co\x1b[0m"


@pytest.mark.parametrize(
    "upset", [FrameDiff.forget, lambda frame_diff: frame_diff.reduce("\x1b[?1049h")]
)
def test_all_is_sent_again_once_the_terminal_may_have_changed(upset):
    frame_diff, frame = FrameDiff(), "\x1b[2;1Hplan"
    frame_diff.reduce(frame)
    upset(frame_diff)
    assert frame_diff.reduce(frame) == frame

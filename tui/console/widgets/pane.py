"""A widget that colours every cell of its own, and has no border or padding."""

from __future__ import annotations

from textual.color import Color
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from tui.panel.appearance import BACKGROUND, Appearance

_GROUND = Color.parse(BACKGROUND)


class Pane(Widget):
    """A subclass keeps its own strips, so Textual's styling of each line is passed over."""

    ALLOW_SELECT = False

    def __init__(self, appearance: Appearance) -> None:
        super().__init__()
        self.appearance = appearance
        self.laid_for = (0, 0)

    def lay_out(self) -> None:
        """Draw for a new size, which is in `laid_for`."""
        raise NotImplementedError

    def keep_to_size(self) -> None:
        if self.laid_for != (size := self.size):
            self.laid_for = size
            self.lay_out()

    def render_lines(self, crop: Region) -> list[Strip]:
        self.keep_to_size()  # Textual paints a new size once before it tells of it.
        strips = [self.render_line(y) for y in crop.line_range]
        for each in self.get_line_filters():
            strips = [strip.apply_filter(each, _GROUND) for strip in strips]
        return [strip.crop(crop.x, crop.right) for strip in strips]

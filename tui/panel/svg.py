"""Rows of cells as a picture that needs nothing but a fixed-width font."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from html import escape
from itertools import groupby

from tui.panel.appearance import BACKGROUND, TEXT
from tui.panel.cells import Glyph

_WIDTH, _HEIGHT, _BASELINE = 9, 17, 13.6
_FONT = "font:15px 'DejaVu Sans Mono',Menlo,Consolas,monospace"


def _colours(glyph: Glyph) -> tuple[str, str]:
    fg, bg = glyph.fg or TEXT, glyph.bg or BACKGROUND
    return (bg, fg) if glyph.reverse else (fg, bg)


def row_markup(row: Sequence[Glyph], y: int, ground: str) -> str:
    plates, texts = [], []
    for bg, run in groupby(enumerate(row), lambda each: _colours(each[1])[1]):
        xs = [x for x, _ in run]
        if bg != ground:
            left = xs[0] * _WIDTH
            box = f"M{left} {y * _HEIGHT}h{len(xs) * _WIDTH}v{_HEIGHT}H{left}z"
            plates.append(f'<path d="{box}" fill="{bg}"/>')
    for (fg, bold), run in groupby(enumerate(row), lambda e: (_colours(e[1])[0], e[1].bold)):
        cells = list(run)
        # Braille often comes from another font, with another width.
        for word in re.finditer(
            r"[\u2800-\u28ff]|[^\s\u2800-\u28ff]+", "".join(glyph.char for _, glyph in cells)
        ):
            x, size = (cells[0][0] + word.start()) * _WIDTH, len(word[0])
            extra = f' textLength="{size * _WIDTH}"' if size > 2 else ""
            extra += ' class="b"' if bold else ""
            place = f'x="{x}" y="{y * _HEIGHT + _BASELINE:g}"'
            texts.append(f'<text {place} fill="{fg}"{extra}>{escape(word[0])}</text>')
    return "".join(plates + texts)


def document(columns: int, rows: int, ground: str, title: str, body: Iterable[str]) -> str:
    width, height = columns * _WIDTH, rows * _HEIGHT
    style = f"text{{{_FONT}}}.b{{font-weight:bold}}path{{shape-rendering:crispEdges}}"
    return "\n".join(
        (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" role="img">',
            f"<title>{escape(title)}</title>",
            f"<style>{style}</style>",
            f'<rect width="{width}" height="{height}" fill="{ground}"/>',
            *body,
            "</svg>\n",
        )
    )


def to_svg(rows: Sequence[Sequence[Glyph]], title: str) -> str:
    ground = _colours(rows[0][0])[1]
    body = (row_markup(row, y, ground) for y, row in enumerate(rows))
    return document(max(map(len, rows)), len(rows), ground, title, body)

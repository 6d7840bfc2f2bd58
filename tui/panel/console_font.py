"""The Linux console's font is code page 437. Other glyphs give way to the nearest that it has."""

from __future__ import annotations

_HAS = frozenset(bytes(range(32, 256)).decode("cp437") + "•○►◄▲▼♦♪↔▬◘") - {"\x7f"}
_NEAREST = str.maketrans(
    "━┃┓┛┗┏┳┻┣┫╋┯┷┿┠┨╭╮╯╰╲╱╳╴╶╷╵╻╎╌┄┈╍┉┅═●◉▪▫□◆◇▸◂▶◀▴▾▿›‹×…▣▮⊘◐",
    "═║╗╝╚╔╦╩╠╣╬╤╧╪├┤┌┐┘└\\/X──││││-··+%*═•♦■··♦·►◄►◄▲▼_><x~◘■&~",
)


def for_console(text: str) -> str | None:
    """None if some glyph has nothing like it."""
    text = text.translate(_NEAREST)
    return text if _HAS.issuperset(text) else None

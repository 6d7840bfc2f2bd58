"""In the track a hyphen is rail, so `S-1>` is a section and a signal, and seldom meant."""

from __future__ import annotations

from collections.abc import Iterator

from stations.drawing.builder import Drawing
from stations.errors import Problem


def hyphenated_signals(drawing: Drawing) -> Iterator[tuple[Problem, tuple[str, ...]]]:
    """Each such name, with its two parts and the whole."""
    sheet = drawing.sheet
    ends = {(label.cell[0] + len(label.text), label.cell[1]): label for label in sheet.sections}
    starts = {label.cell: label for label in sheet.sections}
    for signal, kind, cell in drawing.drawn:
        (x, y), eastward = signal.cell, sheet.symbols.get(cell) == ">"
        hyphen = (x - 1, y) if eastward else (x + len(signal.text), y)
        section = ends.get(hyphen) if eastward else starts.get((hyphen[0] + 1, y))
        if kind != "signal" or section is None or sheet.symbols.get(hyphen) != "-":
            continue
        first, second = (section, signal) if eastward else (signal, section)
        if second.text.isdigit() and first.text.isalpha():
            whole = f"{first.text}-{second.text}"
            cause = f"'{whole}' is not one name: it is section {section.text}"
            cause += f" and signal {signal.text}"
            fix = f"Call the signal {first.text}{second.text} or {first.text}_{second.text}."
            fix += " If two are meant, put a second '-' between them."
            yield Problem(sheet.place(first.cell), cause, fix), (first.text, second.text, whole)


def blame_hyphens(drawing: Drawing, errors: list[Problem]) -> list[Problem]:
    """The errors, with such a name in place of those that speak of it or of its parts."""
    found, explained = [], set[Problem]()
    for problem, names in hyphenated_signals(drawing) if errors else ():
        if own := [each for each in errors if any(f"'{name}'" in each.cause for name in names)]:
            found.append(problem)
            explained.update(own)
    return found + [each for each in errors if each not in explained]

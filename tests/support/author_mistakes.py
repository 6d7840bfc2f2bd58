"""The slips that an author can make in a station file, one at a time."""

import re
from dataclasses import dataclass

import yaml

# These have no bearing on safety. The search sends trains of its own.
_LEFT_ALONE = {"format", "title", "about", "label", "says", "panel", "start", "timetable"}
_UNITS = {
    "s": ["m"],
    "m": ["s", "ft", "km"],
    "ft": ["m", "in"],
    "in": ["ft", "m"],
    "km/h": ["mph", "m/s"],
    "mph": ["km/h", "m/s"],
    "kn": ["km/h", "m/s"],
    "m/s": ["km/h"],
}
_WORDS = (
    ("yes", "no"),
    ("whole", "sectional"),
    ("train", "shunt"),
    ("red", "yellow", "green", "white", "orange"),
    ("clear", "occupied", "stop", "broken"),
    ("open", "warning", "receding", "pending", "down", "up"),
    ("seated", "raised", "lowering"),
    ("locked", "unlocked"),
    ("normal", "reverse"),
    ("on", "off"),
    ("signal", "shunt-signal", "dwarf", "distant"),
)


@dataclass(frozen=True)
class Mistake:
    kind: str
    path: tuple[str, ...]
    start: int
    end: int
    old: str
    new: str
    near: frozenset[str]

    def made_in(self, text):
        return text[: self.start] + self.new + text[self.end :]

    def __str__(self):
        return f"in {'.'.join(self.path)}, {self.old!r} at {self.start} becomes {self.new!r}"


def mistakes(station):
    text = station.source
    for path, kind, start, end, new in _walk(station, yaml.compose(text, yaml.BaseLoader), ()):
        old = text[start:end]
        near = set(re.findall(r"[\w-]+", " ".join((*path, old, new)))) & station.devices.keys()
        if new != old:
            yield Mistake(kind, path, start, end, old, new, frozenset(near))


def _walk(station, node, path):
    text, start, end = station.source, node.start_mark.index, node.end_mark.index
    if isinstance(node, yaml.ScalarNode):
        edits = _of_drawing if path == ("drawing",) else _of_value
        for kind, match, new in edits(station, text[start:end]):
            yield path, kind, start + match.start(), start + match.end(), new
        return
    is_map = isinstance(node, yaml.MappingNode)
    for key, value in node.value if is_map else ((item, item) for item in node.value):
        name = key.value if is_map else ""
        if name in _LEFT_ALONE:
            continue
        inner = (*path, name) if name else path
        if path or name == "power":
            last = value.end_mark.index
            comma = re.match(r"\s*,", text[last:]) if node.flow_style else None
            yield (
                inner,
                "entry left out",
                key.start_mark.index,
                last + (comma.end() if comma else 0),
                "",
            )
        if is_map and path[-1:] == ("shows",):
            yield from _walk(station, key, path)
        yield from _walk(station, value, inner)


def _of_value(station, text):
    for match in re.finditer(r"(?<![\w.-])(\d+(?:\.\d+)?)([a-z/]+)(?![\w-])", text):
        number, unit = float(match[1]), match[2]
        for factor in (0, 0.1, 0.5, 2, 10) if unit in _UNITS else ():
            yield "number", match, f"{number * factor:g}{unit}"
        for other in _UNITS.get(unit, ()):
            yield "unit", match, f"{match[1]}{other}"
    for match in re.finditer(r"[\w-]+", text):
        word, dash, rest = match[0].partition("-f")
        if spec := station.devices.get(match[0]):
            for other in station.of_kind(spec.kind)[:8]:
                yield "name", match, other.id
        for words in (words for words in _WORDS if word in words):
            for other in words:
                yield "word", match, other + dash + rest
    test = r"[\w-]+ is (not )?[\w-]+"
    for pattern, new in (
        (rf" (and|or) {test}", ""),
        (rf"{test} (and|or) ", ""),
        (" and ", " or "),
        (" or ", " and "),
        (" is not ", " is "),
        (" is (?!not )", " is not "),
    ):
        for match in re.finditer(pattern, text):
            yield "condition", match, new


def _of_drawing(station, text):
    for match in re.finditer(r"(\w+)>|<(\w+)", text):
        yield "drawing", match, "-" * len(match[0])
        yield "drawing", match, f"<{match[1]}" if match[1] else f"{match[2]}>"
    for match in re.finditer(r"(?<=-)\||\|(?=-)", text):
        yield "drawing", match, "-"

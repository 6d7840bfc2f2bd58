"""YAML as typed: every scalar stays a string and keeps its line and column.

`yaml.safe_load` would turn `no`, `010` and `12:30:00` into other things and drop duplicate keys.
"""

from __future__ import annotations

import codecs
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from stations import limits
from stations.errors import InputError, Place, Problem, SheetPlace

_DRAWING = re.compile(r"(?im)^(drawing: +\|)([-+]?(?: +#.*| *)\n)((?: .*\n?|\n)*)")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@dataclass(slots=True)
class Value:
    """A scalar has `text`; a list has `items`; a mapping has keys and values in turn."""

    shape: str
    file: str
    line: int
    column: int
    text: str
    items: list[Value]
    literal: bool = False
    size: int = 1
    in_sheet: bool = False

    @property
    def place(self) -> Place:
        return (SheetPlace if self.in_sheet else Place)(self.file, self.line, self.column)

    @property
    def empty(self) -> bool:
        return self.shape == "text" and not self.text.strip()

    def pairs(self) -> list[tuple[Value, Value]]:
        if self.shape != "mapping":
            return []
        return list(zip(self.items[::2], self.items[1::2], strict=True))

    def get(self, key: str) -> Value | None:
        return next((value for name, value in self.pairs() if name.text.lower() == key), None)


def _refuse(place: Place, cause: str, fix: str = "") -> InputError:
    return InputError([Problem(place, cause, fix)])


def read_text(path: Path) -> str:
    place = Place(str(path))
    try:
        with path.open("rb") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise _refuse(place, f"cannot be read: {cause.lower()}") from None
    if len(data) > limits.FILE_BYTES:
        raise _refuse(place, f"is larger than the limit of {limits.FILE_BYTES >> 20} MiB")
    return decode(data, place)


def marked_encoding(data: bytes) -> str:
    """The encoding that a byte order mark names, if there is one."""
    return next((name for mark, name in _MARKS if data.startswith(mark)), "")


def decode(data: bytes, place: Place) -> str:
    known = marked_encoding(data)
    if not known and b"\0" in data[:2]:
        known = "utf-16-be" if data[0] == 0 else "utf-16-le"
    for encoding in [known] if known else ["utf-8", "cp1252"]:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            before = data[: error.start].decode(encoding, "replace").split("\n")
            continue
        if encoding == "cp1252":
            _check_code_page(data, place)
        return unicodedata.normalize("NFC", text).replace("\r\n", "\n").replace("\r", "\n")
    place = Place(place.file, len(before), len(before[-1]) + 1)
    raise _refuse(place, "this is not text in UTF-8, UTF-16 or Windows-1252", "Save it as UTF-8.")


def _check_code_page(data: bytes, place: Place) -> None:
    """Almost any bytes pass for Windows-1252, so look for signs that they are something else."""
    mixed = data.decode("utf-8", "surrogateescape")
    if run := re.search("[\udc80-\udcff]{4}", data.decode("ascii", "surrogateescape")):
        text, cause = run.string, "this looks like a code page other than Windows-1252"
    elif re.search("[\xa0-\u017f\u2010-\u2027]", mixed):
        run = re.search("[\udc80-\udcff]", mixed)
        text, cause = mixed, "this byte is not UTF-8, though other letters in the file are"
    if run:
        before = text[: run.start()].split("\n")
        raise _refuse(
            Place(place.file, len(before), len(before[-1]) + 1), cause, "Save it as UTF-8."
        )


def _state_indent(drawing: re.Match[str]) -> str:
    """YAML takes a block's indentation from its first row, which in a drawing may start late."""
    rows = (row for row in drawing[3].split("\n") if row.strip()[:1] not in ("", "#"))
    indent = min((len(row) - len(row.lstrip(" ")) for row in rows), default=1)
    return f"{drawing[1]}{min(indent, 9)}{drawing[2]}{drawing[3]}"


def parse_document(text: str, file: str) -> Value:
    import yaml  # Late, since a console whose station is cached parses nothing.

    try:
        return _compose(_DRAWING.sub(_state_indent, text, 1), file)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark
        line, column = (mark.line, mark.column) if mark else (0, 0)
        place = Place(file, line + 1, column + 1)
        if "\t" in "".join(text.split("\n")[line : line + 1]):
            raise _refuse(place, "a tab has no fixed width", "Use spaces.") from None
        if "\xa0" in "".join(text.split("\n")[max(line - 1, 0) : line + 1]):
            cause = "a no-break space, on this line or the one above, is not a space to YAML"
            raise _refuse(place, cause, "Type a plain space.") from None
        fix = "Check the indentation, and put quotes round text that holds ': ' or brackets."
        raise _refuse(place, f"not valid YAML: {error.problem}", fix) from None
    except (yaml.YAMLError, UnicodeError):
        for line, row in enumerate(text.split("\n"), 1):
            for column, char in enumerate(row, 1):
                if char != "\t" and unicodedata.category(char) in ("Cc", "Cs", "Cn"):
                    cause = f"control character U+{ord(char):04X} is not allowed"
                    raise _refuse(Place(file, line, column), cause, "Remove it.") from None
        raise _refuse(Place(file), "is not YAML text") from None


def _compose(text: str, file: str) -> Value:
    import yaml

    root = Value("list", file, 1, 1, "", [])
    parents = [root]
    anchors: dict[str, Value] = {}
    count = aliased = 0
    for event in yaml.parse(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader)):
        if isinstance(event, yaml.CollectionEndEvent):
            closed = parents.pop()
            closed.size += sum(item.size for item in closed.items)
        if not isinstance(event, yaml.NodeEvent) or event.start_mark is None:
            continue
        value = Value("text", file, event.start_mark.line + 1, event.start_mark.column + 1, "", [])
        count += 1
        if count > limits.VALUES:
            raise _refuse(value.place, f"the file holds more than {limits.VALUES:,} values")
        if isinstance(event, yaml.AliasEvent):
            target = anchors.get(event.anchor or "")
            if target is None or any(target is parent for parent in parents):
                cause = f"alias '*{event.anchor}' refers to nothing complete above it"
                raise _refuse(value.place, cause, "Put quotes round text that starts with '*'.")
            aliased += target.size
            if aliased > limits.ALIASED_VALUES:
                cause = f"aliases expand to more than {limits.ALIASED_VALUES:,} values"
                raise _refuse(value.place, cause)
            parents[-1].items.append(target)
            continue
        parents[-1].items.append(value)
        if event.anchor:
            anchors[event.anchor] = value
        if isinstance(event, yaml.ScalarEvent):
            value.text, value.literal = event.value, event.style == "|"
        else:
            value.shape = "mapping" if isinstance(event, yaml.MappingStartEvent) else "list"
            parents.append(value)
            if len(parents) > limits.NESTING:
                raise _refuse(value.place, f"nesting is deeper than {limits.NESTING} levels")
    documents = [document for document in root.items if not document.empty]
    if not documents:
        raise _refuse(Place(file, 1, 1), "the file is empty", "Start it with 'format: 1'.")
    if len(documents) > 1:
        raise _refuse(documents[1].place, "a second YAML document starts here", "Keep one a file.")
    return documents[0]

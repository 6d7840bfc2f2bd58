"""The trains that are here or coming, with their bookings and what each waits for; and vessels."""

from __future__ import annotations

from typing import NamedTuple

from rich.cells import cell_len

from machines.shift.reply import TimetableRow
from machines.views.types import ShiftView, TrainView, VesselView
from stations.units import MINUTE, SECOND, show_clock
from tui.console.widgets.lines import Line, Lines, Pen
from tui.panel.appearance import DIM, ORANGE, RED, TEXT, WHITE, Appearance
from tui.panel.describers import describers_in

_HEADS = ("arr", "dep", "train", "from", "track", "to", "late")
_WIDEST = (5, 5, 8, 11, 20, 11, 4)
_TRAIN, _FROM, _TRACK, _LATE = map(_HEADS.index, ("train", "from", "track", "late"))
_TWO_TRACKS, _ONE_TRACK = 10, 6  # columns, with the mark that there are more
_ROOM_FOR_CAUSE = 23  # columns beside the booking, as "will stop for signal P1" takes
_ROOM_FOR_NAMES = 42  # columns beside the booking


class Entry(NamedTuple):
    """`cells` stand under `_HEADS`."""

    id: str
    cells: tuple[str, ...]
    doing: str
    colour: str


def entries(view: ShiftView, start: int) -> list[Entry]:
    """What needs the signaller comes first, and then the rest in order of time."""
    names, rows, urgent = describers_in(view), view["timetable"], view["hint"]["train"]
    found = []
    for id, row in sorted(rows.items(), key=lambda each: _next_time(each[1], view)):
        times = (
            row["due"] if row["arrive"] is row["depart"] is None else row["arrive"],
            row["depart"],
        )
        clocks = ("" if t is None else show_clock(start + round(t * SECOND))[:5] for t in times)
        minutes = row["delay"] * SECOND // MINUTE
        late = f"+{minutes}" if minutes > 0 else ""
        cells = *clocks, names[id], row["from"], "/".join(row["tracks"]), row["to"], late
        found.append(Entry(id, cells, *_doing(view["trains"].get(id), row)))
    for id, train in view["trains"].items():
        if id not in rows:
            found.append(Entry(id, ("", "", names[id], "", "", "", ""), *_doing(train, None)))
    for id, vessel in view["vessels"].items():
        found.append(Entry(id, ("", "", id, vessel["side"], "", "", ""), *_vessel_doing(vessel)))
    return sorted(found, key=lambda each: (each.id != urgent, each.colour == DIM))


def _next_time(row: TimetableRow, view: ShiftView) -> float:
    """The first of its times that is still to come, or else the last."""
    times = [time for time in (row["due"], row["arrive"], row["depart"]) if time is not None]
    coming = (time for time in times[1:] if time * SECOND > view["clock"]["now"])
    return next(coming, times[-1] if times else 0)


def _doing(train: TrainView | None, row: TimetableRow | None) -> tuple[str, str]:
    if train is None:
        return (
            f"waits for {row['waits_for']}" if row and row["waits_for"] else "is still to come"
        ), DIM
    reason = train["waits_for"]
    if train["wrecked"]:
        return "is wrecked", RED
    if train["state"] == "running" and reason == "station duties":
        return "is running in to call", TEXT
    if train["state"] == "running":
        return (f"will stop for {reason}" if reason else "is running"), TEXT
    if not train["engine"]:
        return "stands with no engine", DIM
    in_time = reason.startswith(("its time", "station duties"))
    return (f"waits for {reason}" if reason else "is standing"), TEXT if in_time else ORANGE


def _vessel_doing(vessel: VesselView) -> tuple[str, str]:
    if vessel["wrecked"]:
        return "is wrecked", RED
    if vessel["state"] == "running":
        return "is under way", TEXT
    return f"waits for {vessel['waits_for']}" if vessel["waits_for"] else "lies still", ORANGE


class Columns:
    """Fits the entries to a width."""

    def __init__(self, pen: Pen, listed: list[Entry], width: int) -> None:
        self.pen = pen
        self.widths = {
            index: min(max(map(cell_len, (head, *(e.cells[index] for e in listed)))), widest)
            for index, (head, widest) in enumerate(zip(_HEADS, _WIDEST, strict=True))
            if index == _TRAIN or any(entry.cells[index] for entry in listed)
        }
        self._width = width - 2  # less the margins
        # As the room runs out, the later choices of track go, then the origin, then the lateness.
        self._narrow_track(_ROOM_FOR_CAUSE - self.spare, _TWO_TRACKS)
        if self.spare < _ROOM_FOR_CAUSE:
            self.widths.pop(_FROM, 0)
        if self.spare < 0:
            self.widths.pop(_LATE, 0)
        self._narrow_track(-self.spare, _ONE_TRACK)

    def _narrow_track(self, by: int, least: int) -> None:
        if by > 0 and self.widths.get(_TRACK, 0) > least:
            self.widths[_TRACK] = max(self.widths[_TRACK] - by, least)

    @property
    def spare(self) -> int:
        return self._width - sum(self.widths.values()) - len(self.widths)

    def heads(self) -> str:
        return self.booking(_HEADS)

    def booking(self, cells: tuple[str, ...]) -> str:
        return " ".join(self._cell(index, cells[index]) for index in self.widths)

    def _cell(self, index: int, text: str) -> str:
        """A track is left out whole, since VIII cut short would read as VII."""
        width, more = self.widths[index], self.pen.appearance.pick("…", "~")
        if index == _TRACK and cell_len(text) > width and "/" in text[: width - 1]:
            text = text[: text.rindex("/", 0, width - 1) + 1] + more
        return self.pen.fit(text, width)

    def remark(self, entry: Entry) -> str:
        """With room, it spells out a name that the describer has shortened."""
        whole = self.pen.fit(entry.cells[_TRAIN], self.widths[_TRAIN]).rstrip() == entry.id
        return entry.doing if whole or self.spare < _ROOM_FOR_NAMES else f"{entry.id} {entry.doing}"


class Timetable(Lines):
    def __init__(self, appearance: Appearance, start: int) -> None:
        super().__init__(appearance)
        self.start = start
        self.entries: list[Entry] = []
        self._seen: object = None

    def show(self, view: ShiftView) -> None:
        movers = (*view["trains"].items(), *view["vessels"].items())
        doing = [(id, each["state"], each["waits_for"], each["wrecked"]) for id, each in movers]
        seen = dict(view["timetable"]), doing, view["hint"]["train"], view["clock"]["now"] // MINUTE
        if seen == self._seen:
            return
        self._seen = seen
        if (found := entries(view, self.start)) != self.entries:
            self.entries = found
            self.redraw()

    def _shown(self) -> tuple[list[Entry], bool]:
        """Those that fit, and whether the columns' heads do."""
        headed = self.laid_for[1] > 4 and bool(self.entries)
        return self.entries[: max(self.laid_for[1] - 1 - headed, 0)], headed

    def train_at(self, y: int) -> str:
        shown, headed = self._shown()
        return shown[y - 1 - headed].id if 0 <= y - 1 - headed < len(shown) else ""

    def lines(self, width: int, height: int) -> list[Line]:
        pen, (shown, headed) = self.pen, self._shown()
        hidden, columns = len(self.entries) - len(shown), Columns(pen, self.entries, width)
        lines = [pen.rule(width, "Timetable", note=f"{hidden} more" if hidden else "")]
        lines += [[pen(f" {columns.heads()}", DIM)]] if headed else []
        for entry in shown:
            booking = f" {columns.booking(entry.cells)}  "
            remark = pen.fit(columns.remark(entry), width - cell_len(booking)).rstrip()
            lines.append(
                [pen(booking, TEXT if entry.colour == DIM else WHITE), pen(remark, entry.colour)]
            )
        return lines if shown else [*lines, [pen(" No train is here or due", DIM)]]

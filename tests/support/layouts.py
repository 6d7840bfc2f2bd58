"""Seeded station files of any size.

A layout is parallel tracks through a row of stations. Before, between and after the stations lie
throats of crossovers, diamonds and double slips. Each track ends in a line or in a siding.
"""

from random import Random

from stations.reading.station import parse_station

_COLUMN = 17  # cells across one column of a throat


def generated(seed, tracks=3, stations=1, columns=3, **working):
    return parse_station(layout(seed, tracks, stations, columns, **working), name=f"layout-{seed}")


def layout(seed, tracks=3, stations=1, columns=3, **working):
    """The text of the file. `columns` is the depth of each throat. `working` fixes options that
    are otherwise drawn by lot, as `release="whole"` or `toe_guard="30m"`."""
    random = Random(seed)
    plan = _Plan(random, tracks)
    plan.ends("west")
    for station in range(1, stations + 1):
        plan.throat(columns)
        plan.platforms(station)
    plan.throat(columns)
    plan.ends("east")
    options = {
        "release": random.choice(("sectional", "whole")),
        "flank": random.choice(("[]", "[train]", "[train, shunt]")),
        "overlap": random.choice((None, "50m")),
        "toe-guard": random.choice((None, "90m")),
        "local-working": random.choice(("yes", "no")),
    } | {name.replace("_", "-"): value for name, value in working.items()}
    lines = ["format: 1", f"title: Layout {seed}", "drawing: |2"]
    lines += [f"  {row}".rstrip() for row in plan.rows]
    lines += ["track: {circuits: all, speed: 40km/h}", "working:"]
    lines += [f"  {name}: {value}" for name, value in options.items() if value]
    lines += ["devices:", *(f"  {id}: {{{text}}}" for id, text in plan.devices.items())]
    return "\n".join(lines) + "\n"


class _Plan:
    """Drawn from left to right. Track t is row 2t."""

    def __init__(self, random, tracks):
        self.random, self.tracks = random, tracks
        self.rows = [""] * (2 * tracks - 1)
        self.devices = {}
        self.points = 0
        self.shunt_signal = random.choice(("shunt-signal", "dwarf"))

    def extend(self, pieces):
        width = max(map(len, pieces.values()))
        for y in range(len(self.rows)):
            self.rows[y] += pieces.get(y, "").ljust(width)

    def number(self):
        self.points += 1
        return self.points

    def ends(self, side):
        through = self.random.randrange(self.tracks)
        pieces = {}
        for track in range(self.tracks):
            name, home = f"{side}{track + 1}", f"H{side[0].upper()}{track + 1}"
            if track == through or self.random.random() < 0.6:
                self.devices[f"{home}D"] = "kind: distant"
                run = "-" * 30
                west, east = f"{name} -{home}D>{run}{home}>-", f"-<{home}{run}<{home}D- {name}"
            else:
                self.devices |= {home: f"kind: {self.shunt_signal}", name: "siding: yes"}
                block, run = self.number(), "-" * 10
                west = f"[{run}({name}){run}{home}>-{block}!-"
                east = f"-{block}!-<{home}{run}({name}){run}]"
            pieces[2 * track] = west.rjust(60) if side == "west" else east
        self.extend(pieces)

    def platforms(self, station):
        pieces = {}
        for track in range(self.tracks):
            name = f"{station}.{track + 1}"
            for signal in (f"W{name}", f"E{name}"):
                shunt, three = (self.random.choice(("yes", "no")) for _ in range(2))
                self.devices[signal] = f"shunt: {shunt}, three-aspect: {three}"
            pieces[2 * track] = f"-<W{name}" + f"(P{name})".center(22, "-") + f"E{name}>-"
        width = max(map(len, pieces.values()))
        self.extend({y: piece.ljust(width, "-") for y, piece in pieces.items()})

    def throat(self, columns):
        for column in range(columns):
            self.cells = [[" " if y % 2 else "-"] * _COLUMN for y in range(len(self.rows))]
            track = 0
            while track < self.tracks - 1:
                kinds = [self.crossover, self.crossover, self.plain]
                kinds += [self.slip, self.diamond] * (track < self.tracks - 2)
                track += self.random.choice(kinds)(2 * track)
            if column and self.random.random() < 0.8:
                for row in self.cells[::2]:
                    row[0] = "|"
            self.extend({y: "".join(row) for y, row in enumerate(self.cells)})

    # Each of these draws from row y down, and says how many tracks it has used.

    def put(self, x, y, symbol, left="", right=""):
        text = f"{left}{symbol}{right}"
        self.cells[y][x - len(left) : x - len(left) + len(text)] = text

    def plain(self, y):
        return 1

    def crossover(self, y):
        number, down = self.number(), self.random.random() < 0.5
        self.put(7, y + 2 * (not down), "+", left=f"{number}a")
        self.put(8, y + 1, "\\" if down else "/")
        self.put(9, y + 2 * down, "+", right=f"{number}b")
        return 2

    def diamond(self, y):
        """A crossover between the outer two of three tracks, across the middle one."""
        return self.across(y, "+")

    def slip(self, y):
        return self.across(y, "*")

    def across(self, y, symbol):
        first, down = self.number(), self.random.random() < 0.5
        last = self.number() if symbol == "*" else first
        names = (f"{first}b", f"{last}a") if symbol == "*" else ()
        top, bottom = (y, y + 4) if down else (y + 4, y)
        self.put(6, top, "+", left=f"{first}a")
        self.put(8, y + 2, symbol, *names)
        self.put(10, bottom, "+", right=f"{last}b")
        for x, row in ((7, (top + y + 2) // 2), (9, (bottom + y + 2) // 2)):
            self.put(x, row, "\\" if down else "/")
        return 3

"""RailOS maps and timetables of our own, made from the courses that trains take."""

from itertools import pairwise
from random import Random

from stations.importers.railos import tags
from stations.importers.railos.convert import SourceFile, import_railos

LINK = {tags.toward(link): link for link in range(1, 10)}


def course(*corners):
    """Every cell along straight or diagonal lines between corners."""
    cells = [corners[0]]
    for goal in corners[1:]:
        while cells[-1] != goal:
            cells.append(tuple(a + (b > a) - (b < a) for a, b in zip(cells[-1], goal, strict=True)))
    return cells


class Map:
    """Each course is a preferred direction. Where courses share a cell there is a junction."""

    def __init__(self):
        self.ways, self.ends, self.signals, self.places = {}, {}, {}, {}
        self.platforms, self.crossings, self.captions, self.flyovers = set(), [], [], set()
        self.gaps, self.unmarked, self.speeds = {}, set(), {}

    def run(self, *corners, both=False, marked=True):
        cells = course(*corners)
        links = [LINK[b[0] - a[0], b[1] - a[1]] for a, b in pairwise(cells)]
        for cell, came, goes in zip(cells, [links[0], *links], [*links, links[-1]], strict=True):
            ways = {(10 - came, goes), *([(goes, 10 - came)] if both else [])}
            self.ways.setdefault(cell, set()).update(ways)
            self.unmarked |= set() if marked else {(cell, *way) for way in ways}
        return self

    def end(self, kind, cell, dead, place=""):
        self.ends[cell], self.places[cell] = (kind, dead), place

    def place(self, name, first, last, platform=True):
        self.places.update(dict.fromkeys(course(first, last), name))
        self.platforms.update(course(first, last) if platform else ())

    def _tag(self, cell):
        pairs = {frozenset(way) for way in self.ways[cell]}
        kind = tags.PLAIN if len(pairs) == 1 else tags.POINT
        if len(frozenset().union(*pairs)) == 4:
            kind = tags.FLYOVER if cell in self.flyovers else tags.DIAMOND
        kind, dead = self.ends.get(cell, (tags.SIGNAL if cell in self.signals else kind, 0))
        for number, tag in tags.TAGS.items():
            own = {frozenset(tag.links[n : n + 2]) for n in range(0, len(tag.links), 2)}
            faces = tag.leaves == self.signals.get(cell, (0,))[0] and dead in (0, tag.links[0])
            if tag.kind == kind and own == pairs and faces:
                return number
        raise ValueError(f"RailOS has no element for {cell}")

    def text(self):
        cells = list(self.ways)
        lines = [" v2.20.0\0", 0, 0, len(cells), "**Active elements**\0"]
        for index, cell in enumerate(cells):
            tag = tags.TAGS[number := self._tag(cell)]
            extra = {tags.POINT: [0], tags.SIGNAL: [0, 0]}.get(tag.kind, [])
            extra = [0, cells.index(self.gaps[cell])] if cell in self.gaps else extra
            second, speed = len(tag.links) == 4, self.speeds.get(cell, 90)
            sizes = [100, 100 if second else -1, speed, 40 if second else -1]
            mark = self.signals.get(cell, (0, "*"))[1] + "*****\0"
            lines += [index, number, *cell, *extra, *sizes, "\0", self.places.get(cell, "") + "\0"]
            lines.append(mark)
        scenery = [(76, at) for at in sorted(self.platforms)] + [(144, at) for at in self.crossings]
        lines += [len(scenery), "**Inactive elements**\0"]
        for index, (number, cell) in enumerate(scenery):
            lines += [index, number, *cell, "\0", "******\0"]
        lines.append(len(self.captions))
        for text, (x, y) in self.captions:
            lines += [x * 16, y * 16, text + "\0", "Arial\0", 10, 0, 1, 0]
        marks = [(c, *way) for c in cells for way in sorted(self.ways[c])]
        lines.append(len(marks := [mark for mark in marks if mark not in self.unmarked]))
        for index, (cell, entry, exit) in enumerate(marks):
            lines += [index, cells.index(cell), entry, 0, exit, 1, 0, 0, 0, 0, 0, "******\0"]
        return "".join(f"{line}\r\n" for line in lines)

    def data(self):
        return self.text().encode("cp1252")

    def imported(self, *services, around=None, csv=""):
        timetable = SourceFile(ttb(*services), "t.ttb") if services else None
        return import_railos(SourceFile(self.data(), "m.rly"), timetable, around, csv)


def ttb(*services):
    return "".join(f"{entry}\0" for entry in ("A note", "06:00", "*Trains", *services, "")).encode()


def branch():
    """A double line from the west, through a halt and over a road, to a terminus with a siding.

    Town - - - - Björk - - road - - - - X - - Sea End 1
    Town - - - - Björk - - road - - - - X - - Sea End 2
                                           \\ Sea End Siding
    """
    map = Map().run((0, 0), (41, 0)).run((41, 1), (0, 1))
    map.run((32, 0), (41, 0), both=True).run((32, 1), (41, 1), both=True)
    map.run((30, 0), (31, 0), (32, 1), (33, 1)).run((33, 0), (32, 0), (31, 1), (30, 1))
    map.run((32, 1), (33, 1), (34, 2), (38, 2), both=True, marked=False)
    map.unmarked -= {((32, 1), 4, 6), ((32, 1), 6, 4)}
    for y in (0, 1):
        map.end(tags.LINE_END, (0, y), 4, "To Town")
        map.end(tags.BUFFER, (41, y), 6)
        map.place("Björk", (10, y), (11, y))
        map.place("Sea End", (38, y), (41, y))
        map.crossings.append((16, y))
        map.captions.append((str(7 + y), (42, y)))
    map.end(tags.BUFFER, (38, 2), 6)
    map.place("Sea End Siding", (36, 2), (38, 2), platform=False)
    map.signals = {(x, 0): (6, "4") for x in (3, 12, 20, 24)} | {(29, 0): (6, "3")}
    map.signals |= {(x, 1): (4, "2") for x in (4, 9, 19, 26)}
    map.signals |= {(37, 0): (4, "3"), (37, 1): (4, "3"), (35, 2): (4, "G")}
    map.speeds[14, 0] = 50
    return map


DOWN = "2A10;Down;80;120;160;50;900,06:00;Snt;0-0 1-0,06:02;06:03;Björk,06:08;Sea End"
UP = "Sea End,06:25;06:26;Björk,06:28;Fer;0-1"


def ladder(seed):
    """Parallel lines, with crossovers, long connections over diamonds or flyovers, and bays."""
    random, map = Random(seed), Map()
    count, x = random.randint(2, 5), 6
    links = []
    for _ in range(random.randint(1, 7)):
        a, b = random.sample(range(count), 2)
        links.append((x, a, b))
        x += random.choice([0, 1, 5]) + abs(a - b) + 3
    width = x + 6
    for y in range(count):
        map.run((0, y), (width, y), both=True)
        map.end(tags.LINE_END, (0, y), 4, "West")
        map.end(random.choice([tags.LINE_END, tags.BUFFER]), (width, y), 6)
        map.place("Stop", (width - 3, y), (width - 2, y))
        map.signals |= {(2, y): (6, random.choice("234")), (width - 4, y): (4, random.choice("3G"))}
    for x, a, b in links:
        far = x + abs(a - b)
        map.run((x - 1, a), (x, a), (far, b), (far + 1, b), both=True)
        map.flyovers.update(course((x, a), (far, b))[1:-1] if random.random() < 0.3 else ())
    return map

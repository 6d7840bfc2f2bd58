"""Turn a scanned drawing into the track graph. Lengths come out in cells."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from stations.drawing.breaks import Breaks, report_breaks
from stations.drawing.crossovers import crossover_middles, drop_idle_joints
from stations.drawing.junctions import Junction, make_junction
from stations.drawing.links import JUNCTIONS, Links, link_cells
from stations.drawing.tokens import Label, Sheet
from stations.graph import Cell, Edge, Node, Track, Way
from stations.reading.fields import Reading
from stations.units import fold


@dataclass(eq=False)
class Drawing:
    sheet: Sheet
    links: dict[Cell, Links]
    track: Track = field(default_factory=Track)
    # What the drawing brings into being: the name as written, its kind and its symbol's cell.
    drawn: list[tuple[Label, str, Cell]] = field(default_factory=list)
    # Words beside the track that name no line: the places of declared devices.
    loose: list[Label] = field(default_factory=list)
    connectors: list[Label] = field(default_factory=list)


def build(sheet: Sheet, parts_track: Callable[[str], bool], reading: Reading) -> Drawing:
    """`parts_track` says of a signal whether it stands at a joint, as stop signals do."""
    return _Builder(sheet, parts_track, reading).build()


class _Builder:
    def __init__(self, sheet: Sheet, parts_track: Callable[[str], bool], reading: Reading) -> None:
        self.sheet, self.parts_track, self.reading = sheet, parts_track, reading
        self.links = link_cells(sheet.symbols)
        self.drawing = Drawing(sheet, self.links)
        self.track = self.drawing.track
        # Of the several nodes in the cell of a slip or a three-way point, any one.
        self.nodes: dict[Cell, Node] = {}
        self.junctions: dict[Cell, Junction] = {}
        self.breaks: Breaks = {}
        self.leaving: dict[tuple[Cell, Cell], Way] = {}
        self.edge_at: dict[Cell, Edge] = {}
        self.signals: list[tuple[str, Cell, int]] = []
        self.spans: dict[Cell, str] = {}
        self.connectors: dict[str, list[tuple[Label, Node]]] = {}
        self.starts = {word.cell: word for word in sheet.words}
        self.stops = {(w.cell[0] + len(w.text) - 1, w.cell[1]): w for w in sheet.words}
        self.used: set[Label] = set()
        self.posted: set[Cell] = set()

    def build(self) -> Drawing:
        for cell in self.sheet.symbols:
            self._place(cell)
        middles = crossover_middles(self.sheet.symbols, self.links)
        implied = [self._node("joint", cell) for cell in middles]
        self._lay_edges()
        self._join_connectors()
        report_breaks(self.breaks, self.sheet, self.links, self.reading)
        for cell, junction in self.junctions.items():
            for node, legs in junction.items():
                node.ways = [w if isinstance(w, Way) else self.leaving[cell, w] for w in legs]
        for id, cell, step in self.signals:
            for behind in self.links[cell].side(-step):
                self.track.place_signal(id, self.leaving[cell, behind].back)
        named = map(self._edge_under, (*self.sheet.sections, *self.sheet.berths))
        drop_idle_joints(self.track, implied, filter(None, named))
        self.track.divide()
        self._name_stretches()
        self.drawing.loose = [word for word in self.sheet.words if word not in self.used]
        return self.drawing

    def _report(self, cell: Cell, cause: str, fix: str) -> None:
        self.reading.report(self.sheet.place(cell), cause, fix)

    def _node(self, kind: str, cell: Cell, name: str = "") -> Node:
        node = self.nodes[cell] = self.track.add_node(kind, cell, name)
        return node

    def _facing(self, cell: Cell, neighbour: Cell) -> Node:
        """The node in a cell from which the track to that neighbour leads."""
        found = (node for node, legs in self.junctions.get(cell, {}).items() if neighbour in legs)
        return next(found, self.nodes[cell])

    def _named(self, kind: str, cell: Cell, example: str) -> str:
        label = self.sheet.name_of(cell)
        if label is None:
            self._report(cell, f"this {kind} has no name", f"Write one against it, as {example}.")
            return ""
        if cell in self.sheet.left and cell in self.sheet.right:
            self._report(cell, f"this {kind} has two names", "Put a '-' before a section's name.")
        self.drawing.drawn.append((label, kind, cell))
        return label.text

    def _place(self, cell: Cell) -> None:
        symbol, links = self.sheet.symbols[cell], self.links[cell]
        if not links.west and not links.east:
            self.breaks[cell] = f"'{symbol}' is joined to no track", "Join it up or remove it."
        elif symbol in JUNCTIONS:
            self._place_junction(cell)
        elif symbol in "[]":
            self._node("buffer", cell)
        elif not links.west or not links.east:
            self._place_end(cell, 1 if links.west else -1)
        elif symbol == "!":
            self._node("scotch", cell, self._named("scotch-block", cell, "5!"))
        elif symbol == "#":
            self._node("crossing", cell, self._named("crossing", cell, "road#"))
        elif symbol == "=" and cell not in self.spans:
            self._place_span(cell)
        elif symbol in "|<>" and cell not in self.posted:
            self._place_post(cell)

    def _place_junction(self, cell: Cell) -> None:
        symbol, links = self.sheet.symbols[cell], self.links[cell]
        legs = sorted((len(links.west), len(links.east)))
        label = self.sheet.name_of(cell)
        if symbol != "+" and legs == [2, 2]:
            names = self._two_names(cell, "slip")
        elif symbol == "+" and legs == [1, 3]:
            names = self._two_names(cell, "three-way point")
        elif symbol == "+" and legs == [1, 2]:
            names = [self._named("point", cell, "1+")]
        elif legs == [2, 2]:
            names = []
            if label:
                fix = "Use '*' for a double slip, or put a '-' before a section's name."
                self._report(label.cell, "a diamond takes no name", fix)
        else:
            self._node("mark", cell)
            if label:
                self.drawing.drawn.append((label, "point", cell))
            found = f"{len(links.west)} leftward and {len(links.east)} rightward"
            fix = "A point has one leg and two or three; a diamond or a slip has two and two."
            x, y = cell
            near = ((x + dx, y + dy) for dx in (-1, 1, 0, -2, 2, -3, 3) for dy in (-1, 1))
            slopes = (each for each in near if self.sheet.symbols.get(each) in ("/", "\\"))
            if astray := next((s for s in slopes if s not in links.west + links.east), None):
                fix += f" {self._where_a_slope_belongs(astray, cell)}"
            self.breaks[cell] = f"the legs of this '{symbol}' are {found}", fix
            return
        self.junctions[cell] = make_junction(self.track, cell, symbol, links, names)
        self.nodes[cell] = next(iter(self.junctions[cell]))

    def _where_a_slope_belongs(self, slope: Cell, junction: Cell) -> str:
        symbol, place = self.sheet.symbols[slope], self.sheet.place(slope)
        step = (slope[1] - junction[1]) * (1 if symbol == "\\" else -1)
        column = self.sheet.place(junction).column + step
        fix = f"To meet it, the '{symbol}' on line {place.line} belongs in column {column}"
        return f"{fix}, or this junction in column {place.column - step}."

    def _two_names(self, cell: Cell, what: str) -> list[str]:
        """Of the two points in one cell. With one name, each has an ending: 5w and 5e."""
        labels = [side[cell] for side in (self.sheet.left, self.sheet.right) if cell in side]
        if len(labels) < 2:
            label, symbol = next(iter(labels), Label("", cell)), self.sheet.symbols[cell]
            if not label.text:
                self._report(cell, f"this {what} has no name", f"Write 5{symbol} or 3{symbol}5.")
            labels = [Label(label.text + ending, label.cell) for ending in "we"]
        self.drawing.drawn += [(label, "point", cell) for label in labels]
        return [label.text for label in labels]

    def _place_end(self, cell: Cell, step: int) -> None:
        symbol, words = self.sheet.symbols[cell], self.starts if step > 0 else self.stops
        word = words.get((cell[0] + 2 * step, cell[1]))
        if symbol not in "-<>/\\" or self.sheet.name_of(cell):
            word = None
        elif word is None:
            beyond = ((cell[0] + gap * step, cell[1]) for gap in range(3, 7))
            word = words.get(next((c for c in beyond if c in words or c in self.links), cell))
            if word:
                cause = f"'{word.text}' is too far from the end of the track to name it"
                self._report(word.cell, cause, "Leave one space between them.")
        if word is None:
            self._node("buffer", cell)
            fix = (
                "End it in '-' with a line's name one space away, or in a buffer stop, '[' or ']'."
                " To branch off other track, put a '+' where the two meet."
            )
            self.breaks[cell] = "the track ends in the open", fix
            return
        self.used.add(word)
        if word.text.startswith("@"):
            self.drawing.connectors.append(word)
            self.connectors.setdefault(fold(word.text), []).append((word, self._node("mark", cell)))
            return
        name = next((n for n in self.track.lines if fold(n) == fold(word.text)), word.text)
        if name not in self.track.lines:
            self.drawing.drawn.append((word, "line", word.cell))
        node = self._node("end", cell, name)
        if symbol in "<>":
            node.departures = (symbol == ">") == (step > 0)
            node.arrivals = not node.departures

    def _place_span(self, first: Cell) -> None:
        cells = [first]
        while self.sheet.symbols.get(after := (cells[-1][0] + 1, first[1])) == "=":
            cells.append(after)
        label = next(filter(None, map(self.sheet.name_of, cells)), None)
        if label is None or len(cells) < 2:
            self._report(first, "this span has no name", "Write one inside it, as ==span==.")
        elif label.text not in self.track.spans:
            self.track.spans[label.text] = []
            self.drawing.drawn.append((label, "span", cells[len(cells) // 2]))
        self.spans.update(dict.fromkeys(cells, label.text if label else ""))
        for cell in dict.fromkeys((first, cells[-1])):
            if self.links[cell].west and self.links[cell].east:
                self._node("mark", cell)

    def _place_post(self, first: Cell) -> None:
        """Signals and joints written against each other stand at one spot."""
        cells, (x, y) = [], first
        while (symbol := self.sheet.symbols.get((x, y), " ")) in "|<>" and self.links[x, y].east:
            cells.append((x, y))
            own = self.sheet.right.get((x, y)) if symbol == "<" else None
            x += 1 + (len(own.text) if own else 0)
            ahead = x
            while self.sheet.symbols.get((ahead, y)) == "-":
                ahead += 1
            name = self.sheet.left.get((ahead, y))
            if name and name.cell == (x, y) and self.sheet.symbols[ahead, y] == ">":
                x = ahead
        self.posted.update(cells)
        spot = next((cell for cell in cells if self.sheet.symbols[cell] == "|"), first)
        joint = self.sheet.symbols[spot] == "|"
        for cell in cells:
            symbol = self.sheet.symbols[cell]
            if symbol != "|" and (id := self._named("signal", cell, "A> or <B")):
                self.signals.append((id, spot, 1 if symbol == ">" else -1))
                joint = joint or self.parts_track(id)
            else:
                joint = True
        self._node("joint" if joint else "mark", spot)

    def _lay_edges(self) -> None:
        for start in self.nodes:
            for first in self.links[start].east:
                cells = [start, first]
                while cells[-1] not in self.nodes:
                    cells.append(self.links[cells[-1]].east[0])
                inner, end = tuple(cells[1:-1]), self._facing(cells[-1], cells[-2])
                edge = self.track.join(self._facing(start, first), end, inner, len(cells) - 1.0)
                self.leaving[start, first], self.leaving[cells[-1], cells[-2]] = edge.ways
                self.edge_at.update(dict.fromkeys(inner, edge))
                if self.spans.get(start) and self.spans.get(first):
                    edge.span = self.spans[start]
                    self.track.spans[edge.span].append(edge)

    def _join_connectors(self) -> None:
        for ends in self.connectors.values():
            if len(ends) == 2:
                self.track.join(ends[0][1], ends[1][1], (), 0.0)
            else:
                word = ends[-1][0]
                cause = f"link '{word.text}' stands at {len(ends)} track end(s)"
                self._report(word.cell, cause, "A link joins exactly two ends.")

    def _edge_under(self, label: Label) -> Edge | None:
        x, y = label.cell
        return self.edge_at.get(label.cell) or self.edge_at.get((x + 1, y))

    def _name_stretches(self) -> None:
        berths = set(self.sheet.berths)
        for label in sorted([*self.sheet.sections, *berths], key=lambda each: each.cell):
            edge = self._edge_under(label)
            if edge is None:
                continue  # It stands at an open end, which has been reported.
            stretch = edge.stretch
            if stretch.name:
                cause = f"'{label.text}' and '{stretch.name}' name the same section"
                fix = "Put a joint, '|', between them."
                if any(not e.length and not e.ways[0].inside_junction for e in stretch.edges):
                    fix += " A link is not one."
                self._report(label.cell, cause, fix)
            else:
                stretch.name, stretch.detected, stretch.berth = label.text, True, label in berths
            self.drawing.drawn.append((label, "section", label.cell))

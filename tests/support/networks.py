"""Seeded single lines, junctions, termini and rings, each with a timetable that crowds it.

A plan is a list of pieces, drawn one below another and joined by links.
"""

from random import Random

from stations.reading.station import parse_station

KINDS = ("single-line", "junction", "terminus", "ring")


def network(kind, seed, trains=14):
    return parse_station(network_text(kind, seed, trains), name=f"{kind}-{seed}")


def network_text(kind, seed, trains=14):
    plan = _Plan(Random(f"{kind}/{seed}"))
    services = getattr(plan, kind.replace("-", "_"))(trains)
    lines = ["format: 1", "drawing: |2", *(f"  {row}".rstrip() for row in plan.rows)]
    lines += ["track: {circuits: all}", "working: {direction-lock: yes}"]
    lines += [f"lengths: {{{', '.join(f'{id}: {n}m' for id, n in plan.lengths.items())}}}"]
    lines += [f"devices: {{{', '.join(plan.devices)}}}"] if plan.devices else []
    return "\n".join([*lines, "timetable:", *(f"  - {{{each}}}" for each in services)]) + "\n"


class _Plan:
    def __init__(self, random):
        self.random, self.rows, self.lengths, self.devices = random, [], {}, []
        self.count = self.minute = 0

    def number(self):
        self.count += 1
        return self.count

    def draw(self, *rows):
        self.rows += [*rows, ""]

    def track(self, least, most, stem="T"):
        self.lengths[id := f"{stem}{self.number()}"] = self.random.randrange(least, most, 10)
        return id

    def line(self, left, right, both_ways=True):
        """Open line, with up to two block posts. Either end is a link or the name of a line."""
        text = f"{left} --{self.track(400, 1200)}--"
        for _ in range(self.random.randrange(3)):
            n = self.number()
            text += f"X{n}>{f'<Y{n}' if both_ways else ''}--{self.track(400, 1200)}--"
        self.draw(f"{text} {right}")

    def loop(self, left, right, both_ways=True):
        """A passing place, with its home signals. Returns its two platforms."""
        n, tracks = self.number(), [self.track(130, 320, "P") for _ in range(2)]
        west = [f"<{s}{n}" if both_ways else "|" for s in "CD"]
        start = f"{left} --A{n}>--{self.number()}+"
        main = f"---{west[0]}--({tracks[0]})--E{n}>---"
        side = f"/-{west[1]}--({tracks[1]})--F{n}>".ljust(len(main) - 1, "-") + "\\"
        end = f"+{self.number()}--{f'<B{n}' if both_ways else '|'}-- {right}"
        self.draw(" " * len(start) + side, start + main + end)
        return tracks

    def chain(self, left, right, loops, both_ways=True):
        """Passing places with open line between them. Returns the platforms of each."""
        places = []
        for _ in range(loops):
            a, b = f"@a{self.number()}", f"@b{self.number()}"
            self.line(left, a, both_ways)
            places.append(self.loop(a, left := b, both_ways))
        self.line(left, right, both_ways)
        return places

    def head(self, index, origin):
        self.minute += self.random.choice((0, 0, 1, 2, 4))
        length = self.random.choice((40, 60, 100, 120, 120, 200))
        return f"at: 08:{self.minute:02}, train: Z{index}, from: {origin}, length: {length}m"

    def calls(self, places):
        moves = []
        for tracks in places:
            choice = self.random.choice((None, None, *tracks, f"[{', '.join(tracks)}]"))
            moves += (
                [f"{{to: {choice}, dwell: {self.random.choice((30, 120))}s}}"] if choice else []
            )
        return moves

    def runs(self, trains, journeys):
        """`journeys` are a line, the places on the way and another line. One is the busiest."""
        journeys = [*journeys, *((b, places[::-1], a) for a, places, b in journeys)]
        journeys += [self.random.choice(journeys)] * 2 * len(journeys)
        for index in range(trains):
            origin, places, to = self.random.choice(journeys)
            moves = self.calls(places)
            if self.random.random() < 0.15:
                moves, to = [f"{{to: [{', '.join(places[0])}]}}"], origin
            yield f"{self.head(index, origin)}, moves: [{', '.join(moves)}], to: {to}"

    def single_line(self, trains):
        places = self.chain("west", "east", self.random.randint(1, 3))
        return list(self.runs(trains, [("west", places, "east")]))

    def junction(self, trains):
        trunk = self.chain("west", "@t", 1)
        self.draw("             /--<K-- @n", "@t --J>--900+---<L-- @e")
        north, east = (
            self.chain(f"@{id[0]}", id, self.random.randrange(2)) for id in ("north", "east")
        )
        journeys = [("west", trunk + north, "north"), ("west", trunk + east, "east")]
        return list(self.runs(trains, journeys))

    def terminus(self, trains):
        places = self.chain("west", "@t", self.random.randrange(2))
        bays = [self.track(130, 320, "P") for _ in range(self.random.randint(1, 4))]
        left = "@t --H>--"
        for index, bay in enumerate(bays[1:]):
            start = f"{left}{900 + index}+"
            self.draw(" " * len(start) + f"/--<S{index}--({bay})--]", f"{start}--- @u{index}")
            left = f"@u{index} ---"
        self.draw(f"{left}<S9--({bays[0]})--]")
        self.devices += ["H: {shunt: yes}"] if self.random.random() < 0.6 else []
        services = []
        for index in range(trains):
            bay = self.random.choice((*bays, f"[{', '.join(bays)}]"))
            turn = f"{{to: {bay}, dwell: {self.random.choice((1, 3, 8))}m}}"
            moves = ", ".join((*self.calls(places), turn, *self.calls(places)))
            services.append(f"{self.head(index, 'west')}, moves: [{moves}], to: west")
        return services

    def ring(self, trains):
        """Trains come from a depot line, run laps one way round, and go back to it."""
        places = self.chain("@o", "@i", self.random.randint(1, 3), both_ways=False)
        start = f"depot >--{self.track(400, 600)}--G>--"
        self.draw(
            f"{start}\\{' ' * 10}/--|--{self.track(400, 600)}--> depot2",
            "@i --R>".ljust(len(start) + 1, "-") + "+900--901+---|-- @o",
        )
        services = []
        for index in range(trains // 2):
            home = f"{{to: [{', '.join(places[0])}]}}"
            laps = [
                m for _ in range(self.random.randint(1, 3)) for m in (home, *self.calls(places[1:]))
            ]
            services.append(f"{self.head(index, 'depot')}, moves: [{', '.join(laps)}], to: depot2")
        return services

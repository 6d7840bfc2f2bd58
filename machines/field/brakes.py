"""A train that slides past a signal, vehicles that run away, and what stops them."""

from __future__ import annotations

from math import inf
from typing import TYPE_CHECKING

from machines.field.breaches import Breach
from machines.field.motion import SHORT_OF, Phase
from machines.field.track_hazards import point_title
from machines.logic.checkpoint import Data
from machines.logic.journal import NOTE
from stations.braking import EMERGENCY
from stations.graph import NORMAL, Way

if TYPE_CHECKING:
    from machines.field.train import Train

# `weak` brakes will let it slide at its next signal at stop; `released` ones hold nothing.
SOUND, WEAK, SLIDING, RELEASED = "sound", "weak", "sliding", "released"
_LONGEST_SLIDE = 180.0  # metres, unless the station or the command says more
_GRADIENT, _ROLLING_SPEED = 0.1, 4.0  # metres a second gained each second, and at most
_PLAIN = ("state", "slide", "rate", "signal", "signal_at", "overlap", "turned_by")


class Brakes:
    def __init__(self, train: Train) -> None:
        self.train, self.railway = train, train.railway
        self._margin = train.railway.station.margin
        self.state = SOUND
        # How far it is to slide, if that was said; and how hard it slows as it does.
        self.slide: float | None = None
        self.rate = 0.0
        # The signal that it has slid past, and the odometer's reading there.
        self.signal, self.signal_at = "", 0.0
        # The route whose overlap was locked for it, and the point that has turned it aside.
        self.overlap = self.turned_by = ""

    @property
    def out_of_control(self) -> bool:
        return self.state in (SLIDING, RELEASED)

    def weaken(self, slide: float | None) -> None:
        self.state, self.slide = WEAK, slide
        self.train.wake()

    def release(self, backward: bool) -> None:
        train = self.train
        if backward:
            train.turn()
            self.railway.report_circuits(train.stretches)
        train.driver.start_afresh()
        train.driver.berthed = False
        train.breaches.note(Breach("brakes", f"{train.id} ran away"))
        self.state = RELEASED
        self._note(f"{train.id} is running away")
        train.wake()

    def repair(self) -> None:
        if self.state == RELEASED:
            self.state, self.rate = SLIDING, self.railway.braking
        elif self.state == WEAK:
            self.state = SOUND
        self.train.wake()

    def slide_beyond(self, post: Way) -> float:
        """How far it will slide: through the first section, since overlaps are whole sections."""
        if self.slide is not None:
            return self.slide
        way, through = self.railway.onward(post), 0.0
        stretch = way.edge.stretch if way else None
        while way and way.edge.stretch is stretch and through < _LONGEST_SLIDE * self._margin:
            through += way.edge.length
            way = self.railway.onward(way)
        least = self.railway.station.options.trains.overrun
        return max(least, min(through - SHORT_OF * self._margin, _LONGEST_SLIDE * self._margin))

    def pass_at_stop(self, post: Way, signal: str) -> None:
        train, enquiry = self.train, self.railway.enquiry
        needed = train.speed**2 / (2 * self.slide_beyond(post))
        self.state, self.rate = SLIDING, min(needed, EMERGENCY * self.railway.braking)
        self.signal, self.signal_at = signal, train.ways[-1][1] + post.edge.length
        arriving = (r for r in train.driver.routes if r.ways[-1] is post and r.overlap)
        self.overlap = next((route.id for route in arriving if enquiry.is_locked(route)), "")
        train.breaches.note(Breach("brakes", f"{train.id} slid past {signal}"))
        self._note(f"{train.id} slides past {signal} at stop")

    def drive(self, speed: float) -> tuple[float, float]:
        """Its acceleration, and for how many seconds."""
        if self.state == SLIDING:
            return -self.rate, speed / self.rate
        rate, gain = _GRADIENT * self._margin, _ROLLING_SPEED * self._margin - speed
        return (rate, gain / rate) if gain > 0.01 * self._margin else (0.0, inf)

    def caught_at(self, way: Way) -> bool:
        """Out of control, it has come to the end of a way. True if it is held there."""
        train, node, railway = self.train, way.end, self.railway
        if node.kind == "scotch" and railway.lie_of(node) == NORMAL:
            holder = point_title(node)
        elif node.kind == "buffer" and self.turned_by:
            holder = "the buffer stop"
        else:
            if len(way.exits()) == 2 and self._turns_aside(way):
                self.turned_by = point_title(node)
            return False
        train.phase = Phase(
            train.clock.now, train.ways[-1][1] + way.edge.length - 0.05 * self._margin
        )
        self._finish(f"held by {holder}")
        return True

    def _turns_aside(self, way: Way) -> bool:
        """The facing point is a trap lying normal, or is locked to guard another route's flank."""
        railway, id = self.railway, way.end.name
        guarded = (route for route in railway.station.routes.values() if id in route.flank)
        if any(map(railway.enquiry.is_locked, guarded)):
            return True
        if railway.lie_of(way.end) != NORMAL:
            return False
        for onward in way.exits()[0][0].plain_run():
            stretch = onward.edge.stretch
            if stretch.berth and not railway.station.is_siding(stretch):
                break
            if onward.end.kind in ("buffer", "scotch"):
                return True
        return railway.station.kind_of(id) == "safety-point"

    def come_to_rest(self) -> None:
        if not self.signal:
            self._finish("stopped by its brakes")
            return
        train, routes = self.train, self.railway.station.routes
        where = f"stopped {train.head - self.signal_at:.0f} m past {self.signal}"
        if self.overlap and train.ways[-1][0].edge.stretch.name in routes[self.overlap].overlap:
            self._finish(f"{where}, inside the overlap that route {self.overlap} kept clear for it")
        elif self.turned_by:
            self._finish(where)
        elif guard := self._guard_ahead():
            self._finish(f"{where}, short of {guard}")
        else:
            self._finish(f"{where}: nothing protected the track there, and it was clear by luck")

    def _guard_ahead(self) -> str:
        """What would have caught it, with only plain track between that and the signal."""
        railway = self.railway
        post = next(way for way, ids in railway.stop_signals.items() if self.signal in ids)
        passed = False
        for way in post.plain_run():
            node, passed = way.end, passed or way is self.train.ways[-1][0]
            if way is not post and way.edge.span:
                break
            if passed and node.kind == "scotch" and railway.lie_of(node) == NORMAL:
                return f"{point_title(node)}, which lay on the rail to hold it"
            if passed and len(way.exits()) == 2 and self._turns_aside(way):
                return f"{point_title(node)}, which lay to turn it aside"
            if node.kind not in ("joint", "mark"):
                break
        return ""

    def _finish(self, how: str) -> None:
        aside = f"was turned aside by {self.turned_by}, and " if self.turned_by else ""
        self._note(f"{self.train.id} {aside}is {how}")
        self.state, self.signal, self.overlap, self.turned_by = SOUND, "", "", ""
        self.train.driver.held = bool(self.train.engine)

    def _note(self, text: str) -> None:
        self.railway.journal.write(NOTE, self.train.id, text)

    def save(self) -> Data:
        return {name: getattr(self, name) for name in _PLAIN}

    def load(self, data: Data) -> None:
        for name in _PLAIN:
            setattr(self, name, data.get(name, getattr(self, name)))

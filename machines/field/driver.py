"""The driver: what he has seen and been told, and the rules by which he passes a signal."""

from __future__ import annotations

from typing import TYPE_CHECKING

from machines.field.brakes import WEAK
from machines.field.breaches import Breach
from machines.field.lights import driver_trusts
from machines.field.lookout import AT_CAUTION, SETTING_BACK, SHUNTING, SIGNALLED, Lookout
from machines.logic.checkpoint import Data
from machines.logic.journal import NOTE
from stations.graph import Stretch, Way
from stations.kinds import PROCEED, DistantSpec
from stations.table.route import TRAIN, RouteSpec

if TYPE_CHECKING:
    from machines.field.train import Train

# What a checkpoint takes as it is.
_PLAIN = (
    "manner",
    "held",
    "turning",
    "overran",
    "lost_authority",
    "berthed",
    "wary",
    "from_line",
    "has_stood",
    "needs_authority",
    "promised",
    "slow_for",
    "waits_for",
    "stands_for",
    "signal_ahead",
    "point_ahead",
    "lie_wanted",
)


class Driver:
    def __init__(self, train: Train) -> None:
        self.train, self.railway = train, train.railway
        self.manner = SIGNALLED
        self.held = self.turning = False
        # The signal that he has passed at stop, until he has come to a stand.
        self.overran = ""
        # The signal whose authority was taken back as he ran up to it, likewise.
        self.lost_authority = ""
        # A train that has changed ends in a berth stays where it is until its signal clears.
        self.berthed = False
        # Having stood, he cannot tell how long a crossing has warned, and makes sure of it.
        self.wary = False
        # Since he last passed a signal: he has come in from the line; he has been at a stand.
        self.from_line = self.has_stood = False
        # He could not stop at a signal, and no route is held for him beyond it.
        self.needs_authority = False
        # The signal that a distant has promised; and whether each driver's light showed white.
        self.promised = ""
        self.saw_white: dict[str, bool] = {}
        self.slow_for = ""
        self.routes: list[RouteSpec] = []
        self.waits_for = ""
        # From his working: the ways at whose end he calls, and what keeps him standing there.
        self.calls_at: frozenset[Way] = frozenset()
        self.stands_for = ""
        # The next signal that he must stop at, if he is near enough to care.
        self.signal_ahead = ""
        # A point with no signal that lies against him, and how it must lie.
        self.point_ahead = self.lie_wanted = ""
        self.watching: set[str] = set()
        self.obstacle: Train | None = None

    @property
    def signalled(self) -> bool:
        return self.manner == SIGNALLED

    @property
    def unprotected(self) -> bool:
        """Neither a signal nor an authority has admitted him to the track ahead."""
        return self.manner == SETTING_BACK or (self.from_line and self.manner == SIGNALLED)

    @property
    def protects_his_train(self) -> bool:
        """He moves where no other driver would expect him, and so makes himself seen."""
        if self.manner == SETTING_BACK:
            return not self.berthed
        return self.from_line and self.train.ways[-1][0].edge not in self.railway.open_line

    def look(self) -> Lookout:
        return Lookout(self)

    def obey(self, order: str) -> None:
        """The order is hold, go or reverse. To reverse he stops first."""
        self.held = order == "hold"
        if order == "reverse":
            self.turning = not self.turning
        self.train.wake()

    def authorise(self) -> None:
        """He may move at caution, with no signal, as far as the next one."""
        self.manner, self.needs_authority = AT_CAUTION, False
        self.routes = self.own_routes()  # A route that has ended no longer stops him.
        self.train.breaches.note(Breach("authority", "the authority to move with no signal"))
        self.train.wake()

    def may_pass(self, signals: list[str]) -> str | None:
        """The manner in which the stop signals on one post let him by."""
        railway = self.railway
        off = [id for id in signals if railway.boundary.aspect(id) in PROCEED]
        if any(map(railway.enquiry.cleared_for_shunting, off)):
            return SHUNTING
        if len(off) == len(signals):
            return SIGNALLED
        return AT_CAUTION if any(id in railway.authorities for id in signals) else None

    def pass_post(self, way: Way) -> None:
        railway = self.railway
        for id in way.signals:
            spec = railway.station.devices[id]
            if isinstance(spec, DistantSpec) and railway.boundary.aspect(id) == "clear":
                self.promised = spec.of or ""
            elif id in railway.road.driver_lights and not self.saw_white.pop(id, False):
                self.slow_for = railway.road.driver_lights[id]
        if not (signals := railway.stop_signals[way]):
            return
        manner = self.may_pass(signals)
        set_for_him = [route for id in signals for route in railway.enquiry.routes_set_at(id)]
        self.routes = list(dict.fromkeys((*self.own_routes(), *set_for_him)))
        self.berthed = self.from_line = self.has_stood = False
        self.promised = ""
        if manner is None and self.train.brakes.state == WEAK:
            self.train.brakes.pass_at_stop(way, signals[0])
        elif manner is None:
            self.overran = signals[0]
            railway.journal.write(
                NOTE, self.train.id, f"{self.train.id} could not stop at {signals[0]}"
            )
            if self.lost_authority in signals:
                act = f"the authority to pass {signals[0]} at stop, which was taken back too late"
                self.train.breaches.note(Breach("authority", act))
        elif manner == AT_CAUTION:
            act = f"the authority to pass {signals[0]} at stop"
            self.train.breaches.note(Breach("authority", act))
        else:
            self.train.breaches.head_passed_signal(way)
        self.manner = manner or SETTING_BACK
        for id in signals:
            railway.authorities.pop(id, None)

    def glance_at(self, id: str) -> None:
        """A white that goes out for however short a time means that the warning starts afresh."""
        if self.saw_white.get(id) and not driver_trusts(self.railway.boundary.aspect(id)):
            self.saw_white[id], self.wary = False, True

    def own_routes(self) -> list[RouteSpec]:
        """Those that were set for him and that he is still on."""
        under = self.train.stretches
        held = filter(self.railway.enquiry.is_locked, self.routes)
        return [route for route in held if any(w.edge.stretch in under for w in route.ways)]

    def route_holds(self, stretch: Stretch) -> bool:
        """A route of his own still locks this stretch."""
        users = self.railway.routes_over.get(stretch, ())
        return any(
            self.railway.enquiry.still_holds(r, r.step_of(stretch.name) if stretch.detected else 0)
            for r in self.own_routes()
            if r in users
        )

    def may_enter_unsignalled(self, stretch: Stretch) -> bool:
        """With no signal he may use plain track that nobody has, and what his route still holds."""
        enquiry, users = self.railway.enquiry, self.railway.routes_over.get(stretch, ())
        self.watching.update(route.id for route in users)
        if self.route_holds(stretch):
            return True
        if not users:
            return stretch not in self.railway.needs_locking
        plain, own = stretch in self.railway.plain, self.own_routes()
        # A train route that he stands in, and that leads his way, can let nobody else in.
        head = self.train.ways[-1][0]
        inside = [route for route in users if route.kind == TRAIN and head in route.ways]
        return plain and all(enquiry.is_free(route) or route in (*own, *inside) for route in users)

    def would_mislead(self) -> bool:
        """Setting back into a gap in detection looks, to the route, like running out of it."""
        way = self.train.ways[-1][0]
        under = [stretch.name for stretch in self.train.stretches if stretch.detected]
        for row in self.own_routes():
            steps = [row.step_of(name) for name in under if name in row.sections]
            if (
                way.back in row.ways
                and steps
                and any(row.step_of(g) < min(steps) for g in row.gaps)
            ):
                return True
        return False

    def comes_to_rest(self) -> bool:
        """The train is at a stand. True if it has changed ends, and must be planned again."""
        train = self.train
        if self.overran and not self.own_routes():
            self.needs_authority = True
        self.promised = self.overran = self.lost_authority = ""
        self.wary = self.wary or train.state == "running"
        self.has_stood = True
        if not self.turning:
            return False
        self.turning = False
        train.turn()
        self.start_afresh()
        self.railway.journal.write(NOTE, train.id, f"{train.id} has changed ends")
        self.railway.report_circuits(train.stretches)
        train.wake()
        return True

    def start_afresh(self) -> None:
        """Whatever let him run the other way, or with other vehicles, no longer holds."""
        under = self.train.stretches
        self.manner, self.wary, self.slow_for = SETTING_BACK, True, ""
        self.needs_authority = False
        self.berthed = len(under) == 1 and under[0].berth
        self.saw_white.clear()

    def save(self) -> Data:
        obstacle = self.obstacle
        return {name: getattr(self, name) for name in _PLAIN} | {
            "saw_white": dict(self.saw_white),
            "routes": [route.id for route in self.routes],
            "calls_at": sorted(map(self.railway.way_names.name, self.calls_at)),
            "watching": sorted(self.watching),
            "obstacle": obstacle.id if obstacle and obstacle.ways else None,
        }

    def load(self, data: Data) -> None:
        """After every train has been put back."""
        railway = self.railway
        for name in _PLAIN:
            setattr(self, name, data.get(name, getattr(self, name)))
        self.saw_white, self.watching = dict(data["saw_white"]), set(data["watching"])
        self.routes = [railway.station.routes[id] for id in data["routes"]]
        self.calls_at = frozenset(map(railway.way_names.way, data["calls_at"]))
        self.obstacle = railway.trains[data["obstacle"]] if data["obstacle"] else None

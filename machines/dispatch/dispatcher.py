"""Decides which train gets which routes, and when."""

from __future__ import annotations

from collections.abc import Callable
from math import inf

from machines.dispatch import platforms
from machines.dispatch.admission import Admission
from machines.dispatch.bridge_turns import BridgeTurns
from machines.dispatch.deadlock_check import DeadlockCheck, Verdicts, stand_of
from machines.dispatch.pending_call import PendingCall
from machines.dispatch.plans import Hop, Plans
from machines.dispatch.putting_back import PuttingBack
from machines.dispatch.routes_ahead import RoutesAhead, look_ahead
from machines.dispatch.saved_trains import loaded_train, saved_train
from machines.dispatch.turns import Turns
from machines.field.booking import Booking
from machines.field.crew import Crew
from machines.field.outside import Field
from machines.field.train import GONE, Train
from machines.logic.checkpoint import Data
from machines.logic.guards import NEVER
from machines.logic.journal import NOTE
from machines.logic.orders import Order
from machines.routes.automatic_working import taken_in_hand
from machines.routes.manager import RouteManager
from machines.routes.route import Route
from stations.kinds import BarrierSpec, SpanControlSpec, SpanSpec
from stations.units import MINUTE, SECOND, show_length

_REACTION = SECOND
_RECHECK = 30 * SECOND  # while anything waits, for what no change of state announces
_HANDS_OFF = 90 * SECOND
_SETTING_TIME = 10 * SECOND
_PATIENCE = 2 * MINUTE  # after which a wait is looked into


class Dispatcher:
    """`give` carries out a command if it would be accepted, and says whether it did."""

    def __init__(self, field: Field, manager: RouteManager, give: Callable[[str], bool]) -> None:
        self.field, self.manager, self.clock, self.command = field, manager, field.clock, give
        self.traffic, self.plant, station = field.traffic, manager.plant, field.station
        self.on = False
        # The trains for which it has been switched the other way.
        self.exceptions: dict[Train, bool] = {}
        self.plans = Plans(self.traffic.journeys)
        self.putting_back = PuttingBack(self)
        automatic = {control.span for control in station.specs(SpanControlSpec)}
        by_hand = (span for span in station.specs(SpanSpec) if span.id not in automatic)
        self.bridges = [BridgeTurns(self, span) for span in by_hand]
        gates = [each.warning + each.time for each in station.specs(BarrierSpec)]
        self.setting_time = _SETTING_TIME + max(gates, default=0)
        # The trains that want a route, each with when it began to; longest first.
        self.waiting: dict[Train, int] = {}
        self._touched: dict[str, int] = {}
        self._explained: set[Train] = set()
        self._unsettled = False
        self._next_review = PendingCall(self.clock, self._review)
        self._verdicts: Verdicts = {}
        self.admission, self.turns = Admission(self), Turns(self)
        self.traffic.gate, self.traffic.listener = self.admission.accepts, self.wake

    def save(self) -> Data:
        now = self.clock.now
        return {
            "on": self.on,
            "exceptions": [[saved_train(train), on] for train, on in self.exceptions.items()],
            "waiting": [[saved_train(train), since] for train, since in self.waiting.items()],
            "explained": sorted(train.id for train in self._explained if train.state != GONE),
            "hands-off": {id: until for id, until in self._touched.items() if until > now},
            "unsettled": self._unsettled,
            "review": self._next_review.save(),
            "admission": self.admission.save(),
            "turns": self.turns.save(),
            "putting-back": self.putting_back.save(),
            "bridges": {bridge.span.id: bridge.save() for bridge in self.bridges},
        }

    def load(self, data: Data) -> None:
        railway = self.field.railway
        self.on, self._unsettled = bool(data["on"]), bool(data["unsettled"])
        self.exceptions = {loaded_train(railway, id): bool(on) for id, on in data["exceptions"]}
        self.waiting = {loaded_train(railway, id): int(since) for id, since in data["waiting"]}
        self._explained = {railway.trains[id] for id in data["explained"]}
        self._touched = {id: int(until) for id, until in data["hands-off"].items()}
        self._next_review.load(data["review"])
        self.admission.load(data["admission"])
        self.turns.load(data.get("turns", {}))
        self.putting_back.load(data["putting-back"])
        for bridge in self.bridges:
            bridge.load(data["bridges"][bridge.span.id])

    def works(self, train: Train) -> bool:
        return self.exceptions.get(train, self.on)

    @property
    def active(self) -> bool:
        return self.on or any(self.exceptions.values())

    def switch(self, on: bool, train: Train | None = None) -> None:
        if train is None:
            self.on, self.exceptions = on, {}
        else:
            self._forget_gone()
            self.exceptions[train] = on
        for each, crew in list(self.traffic.crews.items()):
            if not self.works(each) and not crew.booking.timetabled:
                self.traffic.sign_off(each)
        if train and on and train.engine and train not in self.traffic.working:
            self.take_on(train)
        whom = f" for {train.id}" if train else ""
        text = f"Automatic route setting is {'on' if on else 'off'}{whom}"
        self.plant.journal.write(NOTE, train.id if train else "", text)
        self.wake()

    def _forget_gone(self) -> None:
        self.exceptions = {t: on for t, on in self.exceptions.items() if t.state != GONE}

    # Events

    def wake(self) -> None:
        self.admission.reconsider(_REACTION)
        if self.active:
            self._next_review.within(_REACTION)

    def plant_changed(self) -> None:
        self.admission.reconsider(_REACTION)
        if self._unsettled and self.active:
            self._next_review.within(_REACTION)

    def note_hand_working(self, order: Order) -> None:
        """What a person has just moved or put back is left alone for a while."""
        steps = order.steps if self.active else ()
        sets = any(isinstance(device, Route) and trigger != "cancel" for device, trigger in steps)
        for device, _ in () if sets else steps:
            id = device.row.entry if isinstance(device, Route) else device.id
            self._touched[id] = self.clock.now + _HANDS_OFF
        self.wake()

    def may(self, order: Order) -> bool:
        ids = (d.row.entry if isinstance(d, Route) else d.id for d, _ in order.steps)
        untouched = all(self._touched.get(id, 0) <= self.clock.now for id in ids)
        return untouched and bool(order.steps) and order.allowed()

    def take_on(self, train: Train) -> Crew:
        crew = self.traffic.sign_on(train, Booking((), self.clock.now, timetabled=False))
        if train.ways:
            train.wake()
            self.clock.after(0, crew.take_stock)
        return crew

    # Setting routes

    def deadlock_check(self) -> DeadlockCheck:
        return DeadlockCheck(self.plant, self.field, self.plans, self._verdicts)

    def _review(self) -> None:
        now, waiting, aheads = self.clock.now, {}, {}
        self._forget_gone()
        self._unsettled = self.putting_back.put_back()
        for train in list(self.traffic.working):
            if train.ways and self.works(train) and (ahead := self._wanting_route(train)):
                waiting[train], aheads[train] = self.waiting.get(train, now), ahead
                self.choose_platforms(self.traffic.crews[train], waiting[train])
        self.waiting = dict(sorted(waiting.items(), key=lambda item: item[1]))
        self._explained.intersection_update(waiting)
        held_up = self._serve(aheads)
        for bridge in self.bridges:
            self._unsettled |= bridge.review(bridge.span.id in held_up)
        self._unsettled |= self.putting_back.restore(held_up) or bool(self.waiting)
        if self._unsettled:
            self._next_review.within(_RECHECK)

    def choose_platforms(self, crew: Crew, waiting_since: int) -> None:
        platforms.for_its_partner(crew)
        if crew.train not in self.waiting:
            platforms.for_its_length(crew)
        platforms.after_long_wait(crew, waiting_since)

    def _wanting_route(self, train: Train) -> RoutesAhead | None:
        """What lies ahead of it, if it needs another route now."""
        crew = self.traffic.crews.get(train) or self.take_on(train)
        if crew.finished or crew.arrived or train.wrecked or train.driver.held:
            return None
        if (early := crew.leaves_at - self.setting_time - self.clock.now) > 0:
            self._next_review.within(early)
            return None
        if train.driver.point_ahead and train.phase.standing:
            self._throw_point_for(train)
        ahead = look_ahead(self.plant, train)
        self._keep_routes_clear(train, ahead)
        if ahead.ways[-1].end.kind == "end" or not train.driver.calls_at.isdisjoint(ahead.ways):
            return None
        if ahead.queued:
            self._unsettled = True
            return None
        if (early := self.time_in_hand(train, ahead)) > 0:
            self._next_review.within(max(early, 3 * SECOND))
        return ahead if early <= 0 else None

    def _throw_point_for(self, train: Train) -> None:
        """No route will set a point that no signal protects."""
        point = self.plant.devices[train.driver.point_ahead]
        # One that has only just been thrown is left for the train that it was thrown for.
        if not point.since or self.clock.now - point.since >= _SETTING_TIME:
            self.command(f"{point.id} {train.driver.lie_wanted}")
        self._unsettled = True

    def time_in_hand(self, train: Train, ahead: RoutesAhead) -> int:
        """The least time until a route is needed, if the driver is not to brake for its signal."""
        if train.phase.standing:
            return 0
        railway = train.railway
        speed = min(train.top_speed, max(railway.speeds[w.edge.stretch] for w in ahead.ways))
        braking = speed**2 / (2 * railway.braking)
        return int(SECOND * (ahead.metres - 1.5 * braking) / speed) - 2 * self.setting_time

    def _keep_routes_clear(self, train: Train, ahead: RoutesAhead) -> None:
        """Clear again what a fault has put back; if that fails for long, free the route."""
        for route in ahead.routes:
            if route.called() is NEVER and route.row.entry not in self.manager.fleeted:
                self.putting_back.adopt(route, train)
                if route.state == "held":
                    self._set_again(route, self.traffic.crews[train])
                self._unsettled |= route.state != "locked"
        for signal in ahead.dropped:
            self.command(f"{signal} clear")
            self._unsettled = True

    def _set_again(self, route: Route, crew: Crew) -> None:
        journeys, stop = crew.journeys, crew.next_stop()
        moves = crew.moves[crew.stage : None if stop is None else stop + 1]
        useful = any(journeys.cost(journeys.runs[route.row], move) < inf for move in moves)
        if useful and self.command(f"route {route.id}"):
            return
        if crew.train.phase.standing and (not useful or self.clock.now - route.since > _PATIENCE):
            self.command(f"cancel {route.id}")

    def _serve(self, aheads: dict[Train, RoutesAhead]) -> set[str]:
        """Longest wait first. Returns the spans and crossings that trains are still waiting for."""
        held_up: set[str] = set()
        check = None
        for train, since in list(self.waiting.items()):
            long_wait = self.clock.now - since >= _PATIENCE
            to_explain = long_wait and train not in self._explained and train.phase.standing
            if not to_explain and not self._could_help(train, aheads[train]):
                if long_wait:
                    self._attend_to_long_wait(train)
                continue
            check = check or self.deadlock_check()
            hops = check.open_hops(train)
            if any(self._set(train, hop, check) for hop in hops):
                del self.waiting[train]
                check = None
                self._next_review.within(_REACTION)
                continue
            self.putting_back.try_points(row for hop in hops for row in hop.routes)
            if long_wait:
                self._attend_to_long_wait(train)
            if to_explain:
                self._explain(train, hops)
            wanted = (hop for hop in hops if any(r.spans or r.crossings for r in hop.routes))
            if hop := next((hop for hop in wanted if check.is_safe(train, hop)), None):
                held_up.update(id for row in hop.routes for id in (*row.spans, *row.crossings))
        return held_up

    def _could_help(self, train: Train, ahead: RoutesAhead) -> bool:
        """A look at this train alone, which on a large plan mostly saves the check for deadlock."""
        devices, trail = self.plant.devices, tuple(way for way, _ in train.ways)[:-1]
        stand = stand_of(self.plans, train, self.traffic.crews[train], trail, tuple(ahead.ways))
        for row in (row for hop in stand.hops for row in hop.routes):
            undetected = (devices[id].shown == "undetected" for id in row.settings)
            if row.spans or row.crossings or any(undetected):
                return True
        return any(map(self.can_set, stand.hops))

    def _attend_to_long_wait(self, train: Train) -> None:
        """Undo what hand working has left."""
        self.clock.after(0, self.traffic.crews[train].take_stock)
        if self.on:
            self.putting_back.put_back_spent()

    def _explain(self, train: Train, hops: list[Hop]) -> None:
        """Say once what holds it."""
        self._explained.add(train)
        text = f"{train.id} has no route yet: {self._what_holds(train, hops)}"
        self.plant.journal.write(NOTE, train.id, text)

    def _what_holds(self, train: Train, hops: list[Hop]) -> str:
        if not hops:
            crew, trail = self.traffic.crews[train], [way for way, _ in train.ways]
            journeys, track = crew.journeys, trail[-1].edge.stretch.name
            must_turn = crew.move is not None and journeys.cost(crew.ahead(), crew.move) == inf
            if must_turn and not journeys.can_turn(trail):
                return f"at {show_length(train.length)} it is too long to turn in {track}"
            return "no track is free for it"
        routes = [self.plant.routes[row.id] for row in hops[0].routes]
        if refusal := self.manager.set_chain(routes).refusal():
            return refusal.reason.removeprefix("Refused: ")
        if taken_in_hand(self.plant, signal := routes[0].row.entry):
            return f"{signal} is held at stop until '{signal} auto'"
        return "it must wait its turn"

    def can_set(self, hop: Hop) -> bool:
        routes = [self.plant.routes[row.id] for row in hop.routes]
        shut = [bridge.span.id for bridge in self.bridges if bridge.for_ships]
        for route in routes:
            if route.sets_itself() or route.state != "free" or not route.may_set().holds():
                return False
            if any(id in shut for id in route.row.spans):
                return False
        return self.may(self.manager.set_chain(routes))

    def _set(self, train: Train, hop: Hop, check: DeadlockCheck) -> bool:
        if not self.can_set(hop) or not check.is_safe(train, hop):
            return False
        if hop.couples and platforms.awaited_partner(self.traffic.crews[train]):
            return False
        tracks = hop.needs | hop.into | hop.to.bound_for
        if self.turns.gives_way(check, train, tracks):
            return False
        self.turns.note(check, train, tracks)
        for route in (self.plant.routes[row.id] for row in hop.routes):
            if self.command(f"route {route.id}"):
                self.putting_back.adopt(route, train)
        return True

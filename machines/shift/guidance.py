"""What is waiting for the signaller, most urgent first, and the next step toward serving each."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from machines.dispatch.deadlock_check import DeadlockCheck
from machines.dispatch.plans import Hop
from machines.dispatch.putting_back import spent_dwarfs
from machines.dispatch.routes_ahead import look_ahead, signal_against, signals_ahead, waits_for
from machines.field.crew import Crew
from machines.field.train import STOPPED, Train
from machines.field.vessel import COMING, LEAVING, WAITING, Vessel
from machines.routes.automatic_working import taken_in_hand
from machines.routes.route import CANCELLABLE, Route
from machines.shift.needs import Need, Steps
from machines.shift.stranded_routes import stranded_routes
from machines.shift.timetable import next_move
from stations.graph import Way
from stations.kinds import PROCEED, CrossingSpec
from stations.table.route import SHUNT
from stations.timetable import starts_standing
from stations.units import SECOND, show_clock

if TYPE_CHECKING:
    from machines.shift.shift import Shift

_TO_ACT = 35 * SECOND  # that a person is given, beyond the time that a route takes to set
_SOON = 45 * SECOND  # before that, within which a train is worth keeping a road shut for


def guidance(shift: Shift) -> list[Need]:
    """Those with a step to take now come first. There is always at least one."""
    adviser = Adviser(shift)
    needs = sorted(adviser.needs(), key=lambda need: need.due)
    pressing = [need for need in needs if need.commands and not need.queued]
    # Of two that would undo each other's work, the nearer to being served goes first.
    chosen: list[Need] = []
    for need in sorted(pressing, key=lambda need: len(need.commands)):
        if rival := next((other for other in chosen if need.upsets(other)), None):
            need.queued = True
            need.waits.insert(0, f"{rival.subject or rival.commands[0]} comes first")
        else:
            chosen.append(need)
    roads = (road for road in adviser.roads() if not any(map(road.upsets, chosen)))
    needs += [road for road in roads if not road.queued]
    # A train that only waits for its time matters less than whatever is due before then.
    quiet = adviser.next_arrival()
    if quiet.due or not needs:
        needs.insert(sum(bool(need.commands) or need.due <= quiet.due for need in needs), quiet)
    return sorted(needs, key=lambda need: (not need.command, not (need.command or need.waits)))


def route_command(hop: Hop) -> str:
    """As a signaller would give it. Routes of two kinds take a command each."""
    first, last = hop.routes[0], hop.routes[-1]
    last = last if all(row.kind == first.kind for row in hop.routes) else first
    shunt = " shunt" if first.kind == SHUNT else ""
    return f"route {first.entry} {last.destination or last.exit}{shunt}"


class Adviser:
    def __init__(self, shift: Shift) -> None:
        self.shift, self.station, self.plant = shift, shift.station, shift.plant
        self.traffic = shift.field.traffic
        self.vessels = [each for each in shift.field.vessels.values() if each.stage != LEAVING]
        self.notice = shift.dispatcher.setting_time + _TO_ACT
        promised = {vessel.water.spec.sides[vessel.side] for vessel in self.vessels}
        for train in shift.field.railway.trains.values():
            for post in signals_ahead(train):
                promised.update(post)
                # What lies beyond a signal at stop has not been given to this train.
                if not self._set_at(post):
                    break
        self.steps = Steps(shift, promised)

    def _set_at(self, post: Iterable[str]) -> bool:
        routes = (route for id in post for route in self.plant.routes_using(id))
        return any(route.state != "free" for route in routes)

    def needs(self) -> Iterator[Need]:
        ringing = (alarm for alarm in self.plant.alarms.active.values() if not alarm.acknowledged)
        if alarm := next(ringing, None):
            yield Need(f"Alarm: {alarm.text}.", "", -1, ["acknowledge"], ["acknowledge"])
        for route in stranded_routes(self.shift):
            text = f"Route {route.id} has lost sight of its train, and is still held for it."
            yield _at_once(Need("", due=-1), text, f"release {route.id}")
        yield from filter(None, map(self._vessel, self.vessels))
        yield from filter(None, map(self._train, self.shift.field.railway.trains.values()))
        dwarfs = spent_dwarfs(self.plant, self.traffic.working)
        after_trains = self.shift.now + self.notice + 1
        for id in () if self.shift.dispatcher.on else dwarfs:
            need = Need(f"{id} is still at proceed behind a movement.", "", after_trains)
            self.steps.pursue(need, f"{id} stop")
            yield need

    def roads(self) -> Iterator[Need]:
        for spec in () if self.shift.dispatcher.on else self.station.specs(CrossingSpec):
            need = Need("The road is still shut.", due=self.shift.now)
            for id in () if spec.automatic else spec.barriers:
                if not self.plant.devices[id].satisfied("up"):
                    self.steps.pursue(need, f"{id} up")
            if need.commands and not self._wanted_shut(spec, need):
                yield need

    def _wanted_shut(self, road: CrossingSpec, need: Need) -> bool:
        """For a ship, for a train that is about to leave over it, or in readiness for one."""
        if any(vessel.water.span.id == road.on and _needs_span(vessel) for vessel in self.vessels):
            return True
        soon = self.shift.now + self.notice + _SOON
        for train, crew in self.traffic.crews.items():
            if train.driver.stands_for and not crew.finished and crew.leaves_at <= soon:
                hops = self.check.open_hops(train)[:1]
                if any(road.id in row.crossings for hop in hops for row in hop.routes):
                    return True
        if not any(command.startswith("cancel") for command in need.commands):
            return False
        due = self.traffic.due.items()
        return any(self.traffic.services[each].train and call.time <= soon for each, call in due)

    def next_arrival(self) -> Need:
        traffic = self.traffic
        due = min(traffic.due.items(), key=lambda each: each[1].time, default=None)
        if due is None:
            return Need("Nothing is waiting." + ("" if traffic.on else " Traffic is off."))
        service, time = traffic.services[due[0]], due[1].time
        what = "train" if service.train else "vessel"
        where = "to start in" if starts_standing(self.station, service) else "from"
        when = show_clock(self.station.options.start + time)
        return Need(f"A {what} is due {where} {service.origin} at {when}.", due=max(time, 1))

    def _vessel(self, vessel: Vessel) -> Need | None:
        signal = self.plant.devices[vessel.water.spec.sides[vessel.side]]
        need = Need("", vessel.id, self.shift.now - self.traffic.delay(vessel))
        if vessel.wrecked:
            return _at_once(need, f"{vessel.id} is wrecked.", f"vessel {vessel.id} remove")
        if self.station.kind_of(signal.id) != "canal-signal":
            return None
        in_the_way = vessel.water.in_the_fairway(vessel.side) if signal.state == "free" else []
        if in_the_way and vessel.stage in (COMING, WAITING):
            other = in_the_way[0]
            need.text = f"{vessel.id} cannot pass until {other.id} has tied up."
            if not self.shift.dispatcher.on:
                self.steps.pursue(need, f"{vessel.water.spec.sides[other.side]} tie-up")
            return need
        if vessel.stage not in (COMING, WAITING) or signal.state == "free":
            need.text = f"{vessel.id} has free passage."
            return need
        if not _needs_span(vessel):
            return None
        need.text = f"{vessel.id} {_nearing(vessel.state)} {signal.id}."
        if not self.shift.dispatcher.on:
            self.steps.pursue(need, f"{signal.id} free")
        return need

    def _train(self, train: Train) -> Need | None:
        crew, driver = self.traffic.crews.get(train), train.driver
        need = Need("", train.id, self._due(train, crew))
        if train.wrecked:
            return _at_once(need, f"{train.id} is wrecked.", f"train {train.id} remove")
        if not train.engine or (crew and crew.finished and train.state == STOPPED):
            return None
        if not train.ways:
            return self._outside(train, need)
        if driver.point_ahead and train.state == STOPPED and not driver.held:
            need.text = f"{train.id} is waiting for {driver.waits_for}, which no signal protects."
            if not self.shift.dispatcher.works(train):
                self.steps.pursue(need, f"{driver.point_ahead} {driver.lie_wanted}")
            return need
        ahead = look_ahead(self.plant, train)
        if unlocked := next((route for route in ahead.routes if route.state != "locked"), None):
            return self._finish_setting(need, unlocked)
        if ahead.dropped and not self.shift.dispatcher.works(train):
            need.text = f"{ahead.dropped[0]} has gone back to stop in front of {train.id}."
            self.steps.pursue(need, f"{ahead.dropped[0]} clear")
            return need
        signals = self.shift.field.railway.stop_signals[ahead.ways[-1]]
        turns = not crew and not driver.held and self._must_turn(train, ahead.ways[-1])
        if turns and train.state == STOPPED and not driver.turning:
            text = f"{train.id} has no working, and its driver waits to be told to change ends."
            return _at_once(need, text, f"train {train.id} reverse")
        unbooked_stop = train.state == STOPPED and not driver.stands_for
        if crew and unbooked_stop and driver.waits_for.startswith("orders "):
            return self._bring_back(train, crew, need)
        calling = turns or not driver.calls_at.isdisjoint(ahead.ways)
        early = crew and (crew.arrived or crew.leaves_at > self.shift.now + self.notice)
        if not signals or calling or early or driver.held or ahead.queued:
            cause = waits_for(train) if train.state == STOPPED else ""
            need.text = f"{train.id} is {f'waiting for {cause}' if cause else 'on its way'}."
            need.due = max(crew.leaves_at if crew else 0, self.shift.now)
            return need
        mains = (id for id in signals if self.station.kind_of(id) == "signal")
        signal = next(mains, signals[0])
        standing_there = train.state == STOPPED and signal == signal_against(train)
        # Where a dwarf shares the main signal's post, a shunt starts from the dwarf.
        named = next((id for id in signals if id != signal), signal) if _shunts(crew) else signal
        need.text = f"{train.id} {_nearing(STOPPED if standing_there else '')} {named}"
        move = f" to {next_move(crew)}" if crew and crew.move else ""
        need.text += f"{move}." if standing_there or not move else f",{move}."
        if taken_in_hand(self.plant, signal):
            need.text += f" {signal} is held at stop until it is given back."
            self.steps.pursue(need, f"{signal} auto")
        elif any(route.sets_itself() for route in self.plant.routes_from(signal)):
            need.text += " The plant clears it."
        elif self.shift.dispatcher.works(train):
            need.text += " Its routes are set automatically."
        elif (spare := self.shift.dispatcher.time_in_hand(train, ahead)) > _TO_ACT // 2:
            # A route that is set long before it is needed holds up others.
            need.text += " Its route is not needed yet."
            need.due = self.shift.now + spare
        else:
            return self.best_route(train, need)
        return need

    def _outside(self, train: Train, need: Need) -> Need:
        need.text = f"{train.id} is waiting at {train.line} for {train.driver.waits_for}."
        # Whatever is in its way is on the plan, and has the better claim to attention.
        need.due = self.shift.now + self.notice
        lines = self.shift.field.neighbours.lines[train.line]
        against = [line.routes_against() for line in lines]
        for route in (self.plant.routes[row.id] for row in min(against, key=len, default=())):
            entry = route.row.entry
            if route.state in CANCELLABLE and entry not in self.steps.promised:
                need.text += f" Route {route.id} leads there, and no train is signalled to {entry}."
                if entry not in self.plant.automatic:
                    self.steps.pursue(need, f"cancel {entry}")
        return need

    def _bring_back(self, train: Train, crew: Crew, need: Need) -> Need:
        """To a track from which trains start. Its way back is signalled before it changes ends,
        since at a signal at stop its crew would turn again."""
        need.text = f"{train.id} can go no further, and is waiting for {train.driver.waits_for}."
        signals = self.shift.field.railway.stop_signals[crew.behind()[-1]]
        if any(self.plant.devices[id].state in PROCEED for id in signals):
            return _at_once(need, need.text, f"train {train.id} reverse")
        starts = {row.origin for row in self.station.routes.values() if row.kind != SHUNT}
        starts -= {s.name for t in self.shift.field.railway.trains.values() for s in t.stretches}
        options = []
        for id in () if self._set_at(signals) else signals:
            for row in self.station.routes_from.get(id, ()):
                if row.kind == SHUNT and row.destination and row.destination in starts:
                    options.append(option := Need(need.text, need.subject, need.due))
                    self.steps.pursue(option, f"route {id} {row.destination} shunt")
        return min(options, key=_effort, default=need)

    def _must_turn(self, train: Train, post: Way) -> bool:
        """Whether the way out for a train with no working lies behind it, once it has stopped."""
        claim = self.check.claims.get(train)
        if not claim or not claim.stand.hops or self.station.is_siding(post.edge.stretch):
            return False
        return claim.stand.at.trail[-1] is not post

    def _due(self, train: Train, crew: Crew | None) -> int:
        """Its next booked time; or sooner, if it is running up to a signal or has no such time."""
        booked = crew.next_time if crew else None
        if booked is not None and train.state == STOPPED:
            return booked
        since = self.shift.now - self.traffic.punctuality.waited(train)
        return since if booked is None else min(booked, since + self.notice)

    def _finish_setting(self, need: Need, route: Route) -> Need:
        entry = route.row.entry
        need.text = f"The route for {need.subject} from {entry} is being set."
        if route.state == "held":
            need.text = f"{entry} has gone back to stop in front of {need.subject}."
            self.steps.pursue(need, f"{entry} {'shunt' if route.row.kind == SHUNT else 'clear'}")
        for leaf in route.safe().unmet():
            self.steps.remedy(need, leaf)
        return need

    @cached_property
    def check(self) -> DeadlockCheck:
        return self.shift.dispatcher.deadlock_check()

    def best_route(self, train: Train, need: Need) -> Need:
        """Of those that keep to its working and lead to no deadlock."""
        options = []
        for hop in self.check.open_hops(train):
            if hop.routes and self.check.is_safe(train, hop):
                options.append(option := Need(need.text, need.subject, need.due))
                self.steps.pursue(option, command := route_command(hop))
                if option.ready == [command]:
                    return option
        if options:
            return min(options, key=_effort)
        need.waits.append(self.check.obstacle(train))
        return need


def _at_once(need: Need, text: str, command: str) -> Need:
    return Need(text, need.subject, need.due, [command], [command])


def _effort(need: Need) -> tuple[bool, int, bool]:
    return need.queued, len(need.commands), not need.ready


def _shunts(crew: Crew | None) -> bool:
    return crew is not None and crew.move is not None and crew.move.shunt


def _needs_span(vessel: Vessel) -> bool:
    return vessel.height >= vessel.water.span.clearance_seated - vessel.water.level


def _nearing(state: str) -> str:
    return "is waiting at" if state == STOPPED else "is coming up to"

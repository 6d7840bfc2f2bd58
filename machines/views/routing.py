"""Routes as a signaller picks them: an entry, then one of the exits that it can reach."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from machines.dispatch.routes_ahead import signal_against
from machines.field.train import Train
from machines.logic.orders import Order
from machines.routes.chains import chains_from
from machines.routes.route import Route
from machines.shift.guidance import Adviser, guidance, route_command
from machines.shift.needs import Need
from machines.shift.timetable import next_move
from machines.views.types import BookedAnswer, EntryAnswer, ExitAnswer
from stations.graph import REVERSE
from stations.table.route import SHUNT, TRAIN

if TYPE_CHECKING:
    from machines.shift.shift import Shift


def _wanted(shift: Shift) -> dict[str, tuple[Train, list[str]]]:
    """For each signal at which a train needs a route, that train and the commands that keep to
    its working. Both come in the order of the guidance."""
    found: dict[str, tuple[Train, list[str]]] = {}
    check, trains = shift.dispatcher.deadlock_check(), shift.field.railway.trains
    for need in guidance(shift):
        if (train := trains.get(need.subject)) is None or not train.ways or train.wrecked:
            continue
        claim = check.claims.get(train)
        hops = dict.fromkeys((*check.open_hops(train), *(claim.stand.hops if claim else ())))
        commands = [route_command(hop) for hop in hops if hop.routes]
        commands.sort(key=lambda command: command not in need.commands)
        for command in commands:
            found.setdefault(command.split()[1], (train, commands))
        if not commands and (signal := signal_against(train)):
            found.setdefault(signal, (train, []))
    return found


def booked_route(shift: Shift, name: str) -> BookedAnswer:
    """For one train, whether or not its time has come."""
    train = shift.field.mover(name)
    if not isinstance(train, Train) or not train.ways:
        return {"command": "", "text": f"{name} is not here yet."}
    adviser = Adviser(shift)
    if train not in adviser.check.claims:
        return {"command": "", "text": f"{train.id} has no move that it can make."}
    if not adviser.check.claims[train].stand.hops:
        return {"command": "", "text": f"{train.id} needs no more routes."}
    need = adviser.best_route(train, Need("", train.id))
    if not need.commands:
        return {"command": "", "text": f"{train.id} must wait: {need.waits[0]}."}
    return {"command": need.commands[0], "text": ""}


def entries(shift: Shift, bookings: bool = True) -> list[EntryAnswer]:
    """Every signal from which a route starts: first those that trains need, then main signals.

    Without `bookings`, it does not say where a train is to go."""
    station, wanted = shift.station, _wanted(shift)
    found: list[EntryAnswer] = []
    for id, routes in station.routes_from.items():
        place = f"from {routes[0].origin}" if routes[0].origin else station.kind_of(id)
        state = shift.plant.devices[id].shown
        about = f"{place}, {state}"
        entry = EntryAnswer(
            id=id, about=about, place=place, state=state, train="", booking="", booked=False
        )
        if id in wanted:
            train, commands = wanted[id]
            crew = shift.field.traffic.crews.get(train)
            entry["about"], entry["train"] = f"{about}, for {train.id}", train.id
            entry["booked"] = bookings and bool(commands)
            entry["booking"] = next_move(crew) if bookings and crew and crew.move else ""
        found.append(entry)
    rank = {id: index for index, id in enumerate(wanted)}
    return sorted(
        found, key=lambda e: (rank.get(e["id"], len(rank)), station.kind_of(e["id"]) != "signal")
    )


def exits(shift: Shift, start: str, bookings: bool = True) -> list[ExitAnswer]:
    """Where a route can lead from a signal, line or track: the booked ones, then nearest first."""
    ends: dict[tuple[str, str], None] = {}
    for kind in (TRAIN, SHUNT):
        for chain in chains_from(shift.station, start, kind):
            ends.setdefault((chain[-1].destination or chain[-1].exit, kind))
    found = [each for end, kind in ends for each in _exits(shift, start, end, kind == SHUNT)]
    wanted = _wanted(shift).get(start) if bookings else None
    booked = wanted[1] if wanted else []
    for each in found:
        each["booked"] = each["command"] in booked
    return sorted(found, key=lambda e: booked.index(e["command"]) if e["booked"] else len(booked))


def _exits(shift: Shift, start: str, end: str, shunt: bool) -> Iterator[ExitAnswer]:
    """The way that `route` would take, and then any other between the same two signals."""
    chains = shift.manager.chains(start, end, shunt) if end in shift.station.devices else []
    if not chains:
        return
    order = shift.manager.set_route(start, end, shunt)
    asked = [device for device, _ in order.steps if isinstance(device, Route)]

    def is_meant(chain: list[Route]) -> bool:
        return [route for route in chain if route.state not in ("setting", "locked")] == asked

    chain = next(filter(is_meant, chains), chains[0])
    yield _exit(end, shunt, f"route {start} {end}{' shunt' if shunt else ''}", chain, order)
    for other in (each for each in chains if len(each) == 1 and each != chain):
        row = other[0].row
        if (row.entry, row.exit) == (chain[0].row.entry, chain[-1].row.exit):
            answer = _exit(end, shunt, f"route {row.id}", other, shift.manager.set_chain(other))
            turnouts = [id for id, lie in row.points.items() if lie == REVERSE]
            way = f"via {' '.join(turnouts)} reverse" if turnouts else "via points normal"
            answer["about"] = f"{way}, {answer['about']}"
            yield answer


def _exit(end: str, shunt: bool, command: str, chain: list[Route], order: Order) -> ExitAnswer:
    refusal = order.refusal()
    asked = any(isinstance(device, Route) for device, _ in order.steps)
    verdict = refusal.reason.split(": ", 2)[-1] if refusal else "free" if asked else "already set"
    return {
        "id": end,
        "booked": False,
        "shunt": shunt,
        "command": command,
        "routes": [route.id for route in chain],
        "about": f"shunting, {verdict}" if shunt else verdict,
        "refusal": refusal.reason if refusal else "",
        "blocked_by": list(refusal.blocked_by) if refusal else [],
    }

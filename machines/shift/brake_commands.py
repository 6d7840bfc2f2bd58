"""`fail TRAIN overrun`, `fail VEHICLES runaway`, and their repair."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from machines.field import coupling
from machines.field.brakes import SOUND
from machines.field.train import Train
from machines.logic.orders import Order
from machines.shift.words import Invalid, Words
from stations import units

if TYPE_CHECKING:
    from machines.shift.shift import Shift

BRAKE_FAULTS = ("overrun", "runaway")


def fail_brakes(shift: Shift, train: Train, words: Words) -> Order:
    usual = "overrun" if train.engine else "runaway"
    if (words.choice(BRAKE_FAULTS) if words else usual) == "overrun":
        order = _overrun(train, words)
    else:
        order = _runaway(shift, train, words)
    if train.wrecked:
        order.impossible = "it is wrecked"
    elif train.brakes.out_of_control:
        order.impossible = "it is already out of control"
    return order


def repair_brakes(train: Train) -> Order:
    order = Order("", effects=[train.brakes.repair])
    order.needless = f"the brakes of {train.id} are sound" if train.brakes.state == SOUND else ""
    return order


def _overrun(train: Train, words: Words) -> Order:
    slide = words.quantity(units.length, "a distance") if words else None
    least = words.station.margin
    if slide is not None and not least <= slide <= 10_000.0:
        raise Invalid(f"the distance must be between {least:.3g}m and 10km")
    order = Order(f"{train.id} cannot overrun", effects=[partial(train.brakes.weaken, slide)])
    order.impossible = "" if train.engine else "it has no engine"
    return order


def _runaway(shift: Shift, train: Train, words: Words) -> Order:
    toward = words.choice(("left", "right")) if words else None
    order = Order(f"{train.id} cannot run away")
    if not train.ways or not train.phase.standing:
        order.impossible = "it is not standing in the station"
        return order
    ends = [backward for backward in (False, True) if not coupling.is_boxed_in(train, backward)]
    if toward:
        head = train.ways[-1][0]
        ends = [(head.end.cell[0] > head.start.cell[0]) != (toward == "right")]
    if not ends:
        order.impossible = "it has a buffer stop or a vehicle at each end"
        return order
    if train in shift.field.traffic.crews:
        order.effects.append(partial(shift.field.traffic.sign_off, train))
    order.effects.append(partial(train.brakes.release, ends[0]))
    return order

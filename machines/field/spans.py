"""What a moving span can do to the trains and the road traffic on it."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from machines.field.outside import Field
    from machines.field.train import Train


class Spans:
    def __init__(self, field: Field) -> None:
        self.field = field
        self.locks = {
            spec["lock"]: spec.id for spec in field.station.of_kind("span") if spec["lock"]
        }

    def trains_on(self, span: str) -> list[Train]:
        edges = self.field.station.track.spans[span]
        return list(dict.fromkeys(t for edge in edges for t in self.field.railway.on.get(edge, ())))

    def train_reaches(self, span: str, train: Train) -> None:
        field, lock = self.field, self.field.station.devices[span]["lock"]
        if field.motors[span].lie != "seated":
            field.accidents.report(
                "open-span", f"{train.id} ran on to the open {span}", span, [train]
            )
        elif lock and field.motors[lock].lie != "locked":
            text = f"{train.id} ran on to {span} while it was unlocked"
            field.accidents.report("open-span", text, span, [train])
        elif road := field.road.on_span.get(span):
            road.train_reaches(train)

    def moved(self, id: str) -> None:
        """A span or its lock has started or stopped."""
        field, span = self.field, self.locks.get(id, id)
        if field.motors[id].rate <= 0:
            return
        what = f"{span} rose" if id == span else f"{span} was unlocked"
        road = field.road.on_span.get(span)
        if trains := [train for train in self.trains_on(span) if not train.wrecked]:
            field.accidents.report("open-span", f"{what} under {trains[0].id}", span, trains)
        elif id == span and road and (road.open_barriers or road.cars):
            field.accidents.report("open-span", f"{what} with the road still open", span)

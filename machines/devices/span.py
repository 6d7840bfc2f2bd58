"""The moving span of a bascule or lift bridge."""

from __future__ import annotations

from typing import TYPE_CHECKING

from machines.devices.detector import position_detector
from machines.devices.section import Section
from machines.logic.device import Device
from machines.logic.guards import ALWAYS, NEVER, Guard, all_of
from machines.logic.table import Table, auto, command
from stations.graph import NORMAL
from stations.surroundings import span_protectors

if TYPE_CHECKING:
    from machines.routes.interlocking import Interlocking

UP, DOWN = ("raising", "engine-raising"), ("lowering", "engine-lowering")
_ROWS = (
    command("raise", ("seated", "halted", *DOWN), "engine-raising", "by_engine:raise"),
    command("raise", ("seated", "halted", *DOWN), "raising", "by_motor:raise"),
    command("lower", ("raised", "halted", *UP), "engine-lowering", "by_engine:lower"),
    command("lower", ("raised", "halted", *UP), "lowering", "by_motor:lower"),
    command("halt", (*UP, *DOWN), "halted"),
    auto("detected", (*UP, "halted"), "raised", "lies:raised"),
    auto("detected", (*DOWN, "halted"), "seated", "lies:seated"),
    auto("lost", "seated", "halted", "not lies:seated"),
    auto("lost", "raised", "halted", "not lies:raised"),
    auto("stall", "raising lowering", "halted", "not motor"),
    auto("stall", "engine-raising engine-lowering", "halted", "not engine"),
    auto("called-up", "seated halted lowering", "raising", "called:raise"),
    auto("turned-back", "lowering", "halted", "unwanted"),
    auto("called-down", "raised halted raising", "lowering", "called:lower"),
)
_SHOWN = {"engine-raising": "raising", "engine-lowering": "lowering"}
_MET = {"raise": "raised", "lower": "seated", "halt": "seated raised"}
SPAN = Table("seated", *_ROWS, shown=_SHOWN, met=_MET)
# An automatic span rests in the air.
AUTOMATIC_SPAN = Table("raised", *_ROWS, shown=_SHOWN, met=_MET)


class Span(Device):
    def __init__(self, plant: Interlocking, id: str) -> None:
        control = plant.station.owner(id, "span-control", "span")
        self._control = control.id if control else None
        self.table = AUTOMATIC_SPAN if control else SPAN
        super().__init__(plant, id)
        ends = ("raised", "seated") if control else ("seated", "raised")
        self.position = position_detector(self, *ends)

    @property
    def drive(self) -> int:
        return (self.state in UP) - (self.state in DOWN)

    @property
    def running_time(self) -> int:
        return int(self.option("engine-time" if self.state.startswith("engine") else "time"))

    @property
    def sections(self) -> list[Section]:
        stretches = (edge.stretch for edge in self.plant.station.track.spans[self.id])
        return [self.plant.get(each.name, Section) for each in stretches if each.detected]

    def _part(self, option: str, state: str, otherwise: Guard) -> Guard:
        id = self.option(option)
        return self.plant.devices[id].at(state) if id else otherwise

    def when_lies(self, position: str) -> Guard:
        return self.position.at(position)

    def when_secured(self) -> Guard:
        """Fit to carry trains and road traffic."""
        return self.at("seated") & self._part("lock", "locked", ALWAYS)

    def when_given_up(self) -> Guard:
        """Railway and road have both let go of it."""
        return self.guard("rail_stopped") & self.guard("road_stopped")

    def when_rail_stopped(self) -> Guard:
        plant = self.plant
        points = [plant.devices[id] for id in span_protectors(plant.station, self.id)]
        signals = [plant.devices[route.row.entry] for route in plant.users.get(self.id, ())]
        return (
            all_of(point.at(NORMAL) for point in points)
            & all_of(signal.at("stop", "dark") for signal in signals)
            & plant.unrouted(self.id)
            & all_of(section.steady for section in self.sections)
        )

    def when_road_stopped(self) -> Guard:
        road = self.plant.station.owner(self.id, "crossing", "on")
        return self.plant.devices[road.id].guard("closed") if road else ALWAYS

    def when_may(self, action: str) -> Guard:
        unlocked = self._part("lock", "unlocked", ALWAYS) & self.plant.rule(self.id, action)
        if action == "raise":
            return unlocked & self.guard("given_up")
        return unlocked & self.guard("ships_stopped")

    def when_ships_stopped(self) -> Guard:
        water = self.plant.station.owner(self.id, "waterway", "span")
        ids = water["sides"].values() if water else ()
        canal = (id for id in ids if self.plant.station.devices[id].kind == "canal-signal")
        return all_of(self.plant.devices[id].guard("released") for id in canal)

    def when_motor(self) -> Guard:
        return self.plant.powered(self.id) & self._part("clutch", "disengaged", ALWAYS)

    def when_engine(self) -> Guard:
        by_hand = ~self.plant.powered(self.id) if self.option("hand-engine") else NEVER
        return self._part("clutch", "engaged", by_hand)

    def when_by_engine(self, action: str) -> Guard:
        return self.guard("engine") & self.plant.uncollared(self.id) & self.guard(f"may:{action}")

    def when_by_motor(self, action: str) -> Guard:
        if self._control:
            return NEVER
        return self.guard("motor") & self.plant.uncollared(self.id) & self.guard(f"may:{action}")

    def when_called(self, action: str) -> Guard:
        if not self._control:
            return NEVER
        wanted = "wants_down" if action == "lower" else "not wants_down"
        control = self.plant.devices[self._control]
        return self.guard("motor") & control.guard(wanted) & self.guard(f"may:{action}")

    def when_unwanted(self) -> Guard:
        """One that is called back but may not rise must at least not go on down."""
        return self.plant.devices[self._control].guard("not wants_down") if self._control else NEVER

    def obstacles(self, trigger: str) -> list[Device]:
        found = super().obstacles(trigger)
        if found and trigger != "halt" and self.guard("engine").holds():
            return [leaf.device for leaf in self.guard(f"by_engine:{trigger}").unmet()]
        return [self.plant.devices[self._control]] if found and self._control else found

    def alarm(self) -> tuple[int, str] | None:
        text = f"{self.id} has not finished {self.shown}"
        return (3 * self.running_time // 2, text) if self.drive else None

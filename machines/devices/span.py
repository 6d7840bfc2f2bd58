"""The moving span of a bascule or lift bridge."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from machines.devices.driven import Driven
from machines.devices.plant import Plant
from machines.devices.point import Point
from machines.devices.section import Section
from machines.devices.signal import Signal
from machines.devices.span_lock import Clutch, ClutchState, SpanLock, SpanLockState
from machines.logic.device import Device
from machines.logic.guards import ALWAYS, NEVER, Guard, all_of, guard
from machines.logic.table import Table, auto, command, unless, when
from stations.kinds import CrossingSpec, SpanControlSpec, SpanSpec, WaterwaySpec
from stations.surroundings import span_protectors

if TYPE_CHECKING:
    from machines.devices.canal_signal import CanalSignal
    from machines.devices.crossing import Crossing
    from machines.devices.span_control import SpanControl


Move = Literal["raise", "lower"]
End = Literal["seated", "raised"]
SpanState = Literal[
    "seated", "raising", "engine-raising", "raised", "lowering", "engine-lowering", "halted"
]
UP: tuple[SpanState, ...] = ("raising", "engine-raising")
DOWN: tuple[SpanState, ...] = ("lowering", "engine-lowering")
BY_ENGINE: tuple[SpanState, ...] = ("engine-raising", "engine-lowering")


def span_table(rest: End) -> Table:
    """An automatic span rests in the air."""
    return Table(
        rest,
        command(
            "raise", ("seated", "halted", *DOWN), "engine-raising", when(Span.by_engine, "raise")
        ),
        command("raise", ("seated", "halted", *DOWN), "raising", when(Span.by_motor, "raise")),
        command(
            "lower", ("raised", "halted", *UP), "engine-lowering", when(Span.by_engine, "lower")
        ),
        command("lower", ("raised", "halted", *UP), "lowering", when(Span.by_motor, "lower")),
        command("halt", (*UP, *DOWN), "halted"),
        auto("detected", (*UP, "halted"), "raised", when(Span.lies, "raised")),
        auto("detected", (*DOWN, "halted"), "seated", when(Span.lies, "seated")),
        auto("lost", "seated", "halted", unless(Span.lies, "seated")),
        auto("lost", "raised", "halted", unless(Span.lies, "raised")),
        auto("stall", "raising lowering", "halted", unless(Span.motor)),
        auto("stall", BY_ENGINE, "halted", unless(Span.engine)),
        auto("called-up", "seated halted lowering", "raising", when(Span.called, "raise")),
        auto("turned-back", "lowering", "halted", Span.unwanted),
        auto("called-down", "raised halted raising", "lowering", when(Span.called, "lower")),
        shown={"engine-raising": "raising", "engine-lowering": "lowering"},
        met={"raise": "raised", "lower": "seated", "halt": "seated raised"},
        states=SpanState,
    )


class Span(Driven[SpanState, End]):
    spec: SpanSpec
    lever_positions = {"lower": ("seated", *DOWN), "raise": ("raised", *UP), "halt": ("halted",)}
    ends = ("seated", "raised")
    drives = (DOWN, UP)
    automatic_table: Table

    def __init__(self, plant: Plant, id: str) -> None:
        control = plant.station.owner_of(id, SpanControlSpec)
        self._control = control.id if control else None
        self.table = Span.automatic_table if control else Span.table
        super().__init__(plant, id)

    @property
    def running_time(self) -> int:
        return self.spec.engine_time if self.state in BY_ENGINE else self.spec.time

    @property
    def sections(self) -> list[Section]:
        stretches = (edge.stretch for edge in self.plant.station.track.spans[self.id])
        return [self.plant.get(each.name, Section) for each in stretches if each.detected]

    @property
    def control(self) -> SpanControl | None:
        return cast("SpanControl", self.plant.devices[self._control]) if self._control else None

    def _lock_at(self, state: SpanLockState) -> Guard:
        lock = self.spec.lock
        return self.plant.get(lock, SpanLock).at(state) if lock else ALWAYS

    def _clutch_at(self, state: ClutchState, otherwise: Guard) -> Guard:
        clutch = self.spec.clutch
        return self.plant.get(clutch, Clutch).at(state) if clutch else otherwise

    @guard
    def secured(self) -> Guard:
        """It is seated and locked, and so fit to carry trains and road traffic."""
        return self.at("seated") & self._lock_at("locked")

    @guard
    def given_up(self) -> Guard:
        """Railway and road have both let go of it."""
        return self.rail_stopped() & self.road_stopped()

    @guard
    def rail_stopped(self) -> Guard:
        """Its safety points protect it, its signals are at stop, no route holds it and its
        track has stayed clear."""
        plant = self.plant
        points = [plant.get(id, Point) for id in span_protectors(plant.station, self.id)]
        signals = [plant.get(route.row.entry, Signal) for route in plant.routes_using(self.id)]
        return (
            all_of(point.at("normal") for point in points)
            & all_of(signal.at("stop", "dark") for signal in signals)
            & plant.unrouted(self.id)
            & all_of(section.steady for section in self.sections)
        )

    @guard
    def road_stopped(self) -> Guard:
        """Any road over it is closed."""
        road = self.plant.station.owner_of(self.id, CrossingSpec)
        return cast("Crossing", self.plant.devices[road.id]).closed() if road else ALWAYS

    @guard
    def may(self, action: Move) -> Guard:
        """It is unlocked, the station's rules allow the move, and rail and road are stopped for
        raising, or ships for lowering."""
        unlocked = self._lock_at("unlocked") & self.plant.rule(self.id, action)
        if action == "raise":
            return unlocked & self.given_up()
        return unlocked & self.ships_stopped()

    @guard
    def ships_stopped(self) -> Guard:
        """No ship has free passage, or can still be acting on one."""
        water = self.plant.station.owner_of(self.id, WaterwaySpec)
        ids = water.sides.values() if water else ()
        canal = (id for id in ids if self.plant.station.devices[id].kind == "canal-signal")
        return all_of(cast("CanalSignal", self.plant.devices[id]).released() for id in canal)

    @guard
    def motor(self) -> Guard:
        """The motor and its relays have power, and the reserve engine is not coupled."""
        fed = self.plant.powered(self.id) & self.plant.relays_fed
        return fed & self._clutch_at("disengaged", ALWAYS)

    @guard
    def engine(self) -> Guard:
        """The reserve engine is coupled, or the power is off and it can be wound by hand."""
        by_hand = ~self.plant.powered(self.id) if self.spec.hand_engine else NEVER
        return self._clutch_at("engaged", by_hand)

    @guard
    def by_engine(self, action: Move) -> Guard:
        """The reserve engine drives it, it has no collar, and the move is allowed."""
        return self.engine() & self.plant.uncollared(self.id) & self.may(action)

    @guard
    def by_motor(self, action: Move) -> Guard:
        """It is not automatic, the motor drives it, it has no collar, and the move is allowed."""
        if self._control:
            return NEVER
        return self.motor() & self.plant.uncollared(self.id) & self.may(action)

    @guard
    def called(self, action: Move) -> Guard:
        """Its controller wants that move, the motor drives it, and the move is allowed."""
        if not self.control:
            return NEVER
        down = self.control.wants_down()
        return self.motor() & (down if action == "lower" else ~down) & self.may(action)

    @guard
    def unwanted(self) -> Guard:
        """Its controller no longer wants it down.

        One that is called back but may not rise must at least not go on down."""
        return ~self.control.wants_down() if self.control else NEVER

    def obstacles(self, trigger: str) -> list[Device]:
        found = super().obstacles(trigger)
        if found and trigger != "halt" and self.engine().holds():
            return [leaf.device for leaf in self.by_engine(cast(Move, trigger)).unmet()]
        return [self.control] if found and self.control else found

    def alarm(self) -> tuple[int, str] | None:
        text = f"{self.id} has not finished {self.shown}"
        return (3 * self.running_time // 2, text) if self.drive else None


Span.table = span_table("seated")
Span.automatic_table = span_table("raised")

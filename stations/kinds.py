"""The kinds of device: their options, the states that they report and the actions they take."""

from __future__ import annotations

from typing import ClassVar

from stations import units
from stations.conditions import Condition
from stations.errors import Place
from stations.graph import Cell
from stations.reading.fields import (
    Duration,
    Flag,
    Length,
    ListOf,
    MapOf,
    Number,
    OneOf,
    Options,
    Quantity,
    Record,
    Ref,
    Speed,
    Text,
    When,
    option,
    optional,
)

POINTS = ("point", "safety-point", "scotch-block")
STOP_SIGNALS = ("signal", "shunt-signal", "dwarf")
SUPPLIES = ("supply", "generator")
DESTINATIONS = ("section", "line", *STOP_SIGNALS, "shunt-limit")

COLOURS = ("red", "yellow", "orange", "green", "white", "blue", "violet")
LIGHT_STATES = ("dark", *COLOURS, *(f"{colour}-flashing" for colour in COLOURS))
PROCEED = ("clear", "clear-two", "preliminary-caution", "caution", "shunt")
ASPECTS = ("stop", *PROCEED, "dark")
CANAL_ASPECTS = ("stop", "tie-up", "free", "stop-flashing", "tie-up-flashing", "free-flashing")
ACTION_SYNONYMS = {"plus": "normal", "minus": "reverse"}
ROUTE_STATES = ("free", "setting", "locked", "held", "cancelling", "occupied", "overlap")

# Every subclass of `Spec` that names a `kind` enters itself here.
KINDS: dict[str, type[Spec]] = {}


class Spec(Options):
    """A device as the file describes it. Each kind of device is a subclass."""

    kind: ClassVar[str]
    """Its name in a station file."""
    states: ClassVar[tuple[str, ...]] = ()
    """The states that it reports."""
    actions: ClassVar[tuple[str, ...]] = ()
    """The commands that work it."""
    positions: ClassVar[tuple[str, ...]] = ()
    """Those at which its lever can stand, the normal one first. A signal's follow other rules."""
    faults: ClassVar[tuple[str, ...]] = ()
    """The ways in which it can fail. The first is meant when none is named."""
    part_of: ClassVar[tuple[str, str] | None] = None
    """If it means nothing until another device names it: that one's kind, and its option."""
    drawn: ClassVar[str] = ""
    """The symbol that stands for it in the track, if any does."""
    must_be_drawn: ClassVar[bool] = True
    """False for a kind with a symbol that may also stand off the track."""

    written_kind: str | None = optional(Text(), key="kind")
    """What is drawn need not say its kind."""
    label: str = option(Text(default=""))
    """What the panel calls it."""
    supply: tuple[str, ...] = option(ListOf(Ref(SUPPLIES)))
    """Any one of these powers it. With none, the station's `power` does."""
    source_id: str | None = optional(Text())
    """Its id in the file that it was imported from."""

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if "kind" in vars(cls):
            KINDS[cls.kind] = cls

    def __init__(self, id: str, place: Place, cells: list[Cell]) -> None:
        super().__init__(place)
        self.id = id
        # Where the plan shows it.
        self.cells = cells

    @property
    def options(self) -> Options:
        """Itself: programs that use the public API read `spec.options["time"]`."""
        return self


class SectionSpec(Spec):
    """A named stretch of track."""

    kind = drawn = "section"
    states = ("clear", "occupied")
    faults = ("occupied", "flicker", "clear")

    detected: bool = option(Flag(default=True))
    """Whether it has a track circuit."""
    loss_of_shunt: int | None = optional(Duration())
    """How long it must stay clear to release anything, in place of the station's time."""
    direction_sensing: bool = option(Flag())
    """Whether it can tell which way a train is heading."""
    siding: bool = option(Flag())
    """A siding is closed to train routes."""
    speed: float | None = optional(Speed())
    """Its speed limit, in place of the station's."""


class LineSpec(Spec):
    """Where trains come onto the plan and leave it."""

    kind = drawn = "line"

    speed: float | None = optional(Speed())
    """The speed of its trains."""
    train_length: float | None = optional(Length())
    """The length of its trains."""
    shunt: bool = option(Flag())
    """Whether shunting routes may lead to it."""


class DrivenSpec(Spec):
    """A device with a motor."""

    faults = ("stuck", "undetected")

    time: int
    """From one end of its travel to the other. Each kind has its own default."""


class AnyPointSpec(DrivenSpec):
    """What points, safety points and scotch blocks have in common."""

    states = ("normal", "reverse", "moving", "undetected")
    actions = ("normal", "reverse", "plus", "minus", "local", "central", "foot")
    positions = ("normal", "reverse")
    faults = ("undetected", "stuck")

    time: int = option(Duration("4s"))
    """How long it takes to run over."""
    local: bool | None = optional(Flag(default=None))
    """Whether it may be handed over to a foot switch, in place of `local-working`."""
    coupled_with: tuple[str, ...] = option(ListOf(Ref(POINTS)))
    """The points that move with it."""
    locked_by: tuple[str, ...] = option(ListOf(Ref(("section",))))
    """Sections besides its own in which a vehicle locks it."""


class PointSpec(AnyPointSpec):
    kind = drawn = "point"

    normal: str = option(OneOf(("straight", "turnout"), default="straight"))
    """The leg that it lies to when normal."""


class SafetyPointSpec(PointSpec):
    """A point that turns vehicles away from the running line when normal."""

    kind = "safety-point"

    normal: str = option(OneOf(("straight", "turnout"), default="turnout"))
    """The leg that it lies to when normal."""


class ScotchBlockSpec(AnyPointSpec):
    """A block that lies on the rail when normal."""

    kind = drawn = "scotch-block"


class StopSignalSpec(Spec):
    """What main signals, shunt signals and dwarfs have in common."""

    drawn = "signal"
    states = ASPECTS
    actions: ClassVar[tuple[str, ...]] = ("clear", "shunt", "stop")
    faults: ClassVar[tuple[str, ...]] = ("lamp",)

    to: tuple[str, ...] = option(ListOf(Ref(DESTINATIONS)))
    """If given, the only places that it reads to."""
    sighting: float = option(Length("400m"))
    """How far off a driver can read it."""
    time_release: int | None = optional(Duration())
    """How long its cancelled route is held, in place of the station's time."""


class SignalSpec(StopSignalSpec):
    """A main signal."""

    kind = "signal"
    actions = (*StopSignalSpec.actions, "auto", "manual")
    faults = ("lamp", "red")

    shunt: bool = option(Flag())
    """Whether it also has a shunting aspect."""
    intermediate: bool = option(Flag())
    """It starts no train route, and is cleared by the one that passes it."""
    two_greens: tuple[str, ...] = option(ListOf(Ref(DESTINATIONS)))
    """It shows two greens for routes to these places."""
    three_aspect: bool = option(Flag())
    """It shows caution while the next signal is at stop."""
    four_aspect: bool = option(Flag())
    """It does the same, and shows two yellows while the next signal is at caution."""
    fixed: bool = option(Flag())
    """It is fixed at stop for trains: their routes end at it, and none starts."""
    two_reds: bool = option(Flag())
    """Its stop aspect is two red lamps, so that it still shows stop when one fails."""
    automatic: Condition | None = optional(When())
    """It sets its own route while this holds."""


class ShuntSignalSpec(StopSignalSpec):
    kind = "shunt-signal"


class DwarfSpec(StopSignalSpec):
    """A ground signal. Cleared for shunting, it stays at proceed until it is put back."""

    kind = "dwarf"


class ShuntLimitSpec(Spec):
    """A board at which shunting routes end."""

    kind = "shunt-limit"
    drawn = "signal"


class DistantSpec(Spec):
    kind = "distant"
    drawn = "signal"
    states = ASPECTS
    faults = ("lamp",)

    of: str | None = optional(Ref(("signal",)))
    """The main signal that it announces; by default the next one ahead."""
    fixed: bool = option(Flag())
    """It always shows caution."""


class RepeaterSpec(Spec):
    kind = "repeater"
    drawn = "signal"
    must_be_drawn = False
    states = (*ASPECTS, *CANAL_ASPECTS[1:])
    faults = ("lamp",)

    of: str = option(Ref((*STOP_SIGNALS, "canal-signal"), required=True))
    """The signal whose aspect it shows."""


class CanalSignalSpec(Spec):
    kind = "canal-signal"
    states = (*CANAL_ASPECTS, "dark")
    actions = CANAL_ASPECTS
    positions = ("stop", "free", "tie-up", *CANAL_ASPECTS[3:])
    faults = ("lamp",)
    part_of = ("waterway", "sides")


class LightSpec(Spec):
    kind = "light"
    drawn = "signal"
    must_be_drawn = False
    states = LIGHT_STATES
    faults = ("lamp",)

    shows: dict[str, Condition] = option(MapOf(OneOf(LIGHT_STATES), When()))
    """It shows the first of these aspects whose condition holds."""
    repeats: str | None = optional(Ref(("light",)))
    """The light whose aspect it shows."""
    in_series: str | None = optional(Ref(("light",)))
    """It is off whenever this light is dark."""
    sighting: float = option(Length("400m"))
    """How far off a driver can read it."""


class SounderSpec(Spec):
    kind = "sounder"
    states = ("off", "on")
    faults = ("off",)

    when: Condition = option(When(required=True))
    """It sounds while this holds."""
    in_series: str | None = optional(Ref(("light",)))
    """It is off whenever this light is dark."""


class AlarmSpec(Spec):
    kind = "alarm"
    states = ("off", "on")

    when: Condition = option(When(required=True))
    """What is wrong."""
    after: int = option(Duration("0s"))
    """How long that must last before the alarm is raised."""
    says: str = option(Text(required=True))
    """What the signaller is told."""


class BarrierSpec(DrivenSpec):
    kind = "barrier"
    states = ("up", "warning", "lowering", "down", "raising")
    actions = ("down", "up")
    positions = ("up", "down")
    part_of = ("crossing", "barriers")

    warning: int = option(Duration("10s"))
    """How long it warns before it starts to fall."""
    time: int = option(Duration("8s"))
    """How long it takes to fall or rise."""


class CrossingSpec(Spec):
    """A road, across the track or over a span."""

    kind = drawn = "crossing"
    must_be_drawn = False
    states = ("open", "warning", "receding")

    on: str | None = optional(Ref(("span",)))
    """The span that carries the road."""
    barriers: tuple[str, ...] = option(ListOf(Ref(("barrier",))))
    """The barriers that shut the road."""
    lights: str | None = optional(Ref(("light",)))
    """The light that road users see."""
    bell: str | None = optional(Ref(("sounder",)))
    """The bell that road users hear."""
    automatic: bool = option(Flag())
    """Whether trains start the warning themselves."""
    approaches: tuple[str, ...] = option(ListOf(Ref(("section",))))
    """The sections in which a train starts the warning."""
    plunger: str | None = optional(Ref(("plunger",)))
    """The plunger that starts the warning by hand."""
    driver_light: str | None = optional(Ref(("light",)))
    """The light that tells drivers that the road is warned."""
    slow_speed: float = option(Speed("25km/h"))
    """The speed over the road unless the driver's light is white."""
    minimum_warning: int = option(Duration("0s"))
    """The least warning that the road must have of a train."""
    recede_limit: int = option(Duration("3m"))
    """After this long, a departing train starts the warning again."""
    shut_limit: int = option(Duration("5m"))
    """A warning that lasts this long raises an alarm."""
    time_to_cross: int = option(Duration("6s"))
    """How long a car takes to get across."""
    cars_an_hour: int = option(Number(default=120))
    """How busy the road is."""


class PlungerSpec(Spec):
    kind = "plunger"
    states = ("off", "on", "cancelling")
    actions = ("press", "cancel")
    positions = ("cancel", "press")
    part_of = ("crossing", "plunger")

    until: str = option(Ref(("section",), required=True))
    """It holds the warning until a train reaches this section."""
    time_release: int = option(Duration("60s"))
    """How long the warning goes on after it is cancelled."""


class SpanSpec(DrivenSpec):
    """The moving part of a bridge."""

    kind = drawn = "span"
    states = ("seated", "raising", "raised", "lowering", "halted")
    actions = ("raise", "lower", "halt")
    positions = ("lower", "raise", "halt")

    type: str = option(OneOf(("bascule", "lift"), default="bascule"))
    """Whether it tilts or rises level."""
    time: int = option(Duration("60s"))
    """How long it takes to rise or come down."""
    lock: str | None = optional(Ref(("span-lock",)))
    """The lock that holds it seated."""
    clutch: str | None = optional(Ref(("clutch",)))
    """The clutch that engages its emergency engine."""
    hand_engine: bool = option(Flag())
    """Whether it has an emergency engine that needs no clutch."""
    engine_time: int = option(Duration("4m"))
    """How long it takes on the emergency engine."""
    clearance_seated: float = option(Length("2m"))
    """The headroom beneath it when seated."""
    clearance_raised: float = option(Length("40m"))
    """The headroom beneath it when raised."""


class SpanLockSpec(DrivenSpec):
    kind = "span-lock"
    states = ("locked", "unlocking", "unlocked", "locking")
    actions = ("unlock", "lock")
    positions = ("lock", "unlock")
    part_of = ("span", "lock")

    time: int = option(Duration("5s"))
    """How long it takes to lock or unlock."""


class SpanApproach(Options):
    """How a train at one home signal calls for an automatic span."""

    circuit: str = option(Ref(("section",), required=True))
    """The section in which an approaching train calls."""
    button: str | None = optional(Ref(("button",)))
    """The button with which its crew can call."""


class SpanControlSpec(Spec):
    """Lowers a span for trains and raises it after them, with no operator."""

    kind = "span-control"
    states = ("rest", "warning", "down", "rising", "pending")

    span: str = option(Ref(("span",), required=True))
    """The span that it works."""
    approaches: dict[str, SpanApproach] = option(
        MapOf(Ref(("signal",)), Record(SpanApproach), required=True)
    )
    """The approach to each home signal."""
    beam: str | None = optional(Ref(("beam",)))
    """The beam that detects a boat beneath the span."""
    lower_button: str | None = optional(Ref(("button",)))
    """The maintainer's button that lowers the span."""
    raise_button: str | None = optional(Ref(("button",)))
    """The maintainer's button that raises it."""
    warning: int = option(Duration("6m"))
    """How long boats are warned before the span comes down."""
    patience: int = option(Duration("6m"))
    """How long the span waits for a train that does not come on."""
    down_limit: int = option(Duration("20m"))
    """A span that is down for this long raises an alarm."""


class BeamSpec(Spec):
    kind = "beam"
    states = ("off", "clear", "broken")
    faults = ("lamp",)
    part_of = ("span-control", "beam")

    height: float = option(Length("1m"))
    """How far above the water it runs."""
    electrodes: bool = option(Flag())
    """Whether it starts with its electrodes switched on, and so follows the water by itself."""


class VesselSize(Options):
    length: float = option(Length("50m"))
    """From bow to stern."""
    speed: float = option(Speed("6kn"))
    """Its speed when under way."""
    height: float = option(Length("12m"))
    """How far it stands above the water."""


class WaterwayLimits(Options):
    """What a waterway is built for. The usual vessel and those of the timetable always count."""

    tallest: float | None = optional(Length())
    """The height of the tallest vessel."""
    longest: float | None = optional(Length())
    """The length of the longest."""
    slowest: float | None = optional(Speed())
    """The speed of the slowest."""
    highest_water: float | None = optional(Length())
    """How far the water may rise above its usual level."""


class Flood(Options):
    """How a flood hinders the vessels that run with it."""

    stage: float = option(Quantity(units.length, required=True))
    """The rise at which the water is in flood."""
    side: str = option(Text(required=True), key="from")
    """The side that the current comes from."""
    stop_mark: float = option(Quantity(units.length, required=True))
    """How far short of the span those vessels must then wait, since they cannot stop nearer."""
    light: str | None = optional(Ref(("light",)))
    """The light that they can see from there, if not the signal of their side."""


class Quay(Options):
    """Where a ship that is shown 'tie up' moors."""

    time: int = option(Duration("45s"))
    """How long it takes to moor."""
    needed_over: float | None = optional(Length())
    """A longer ship, unless it is moored, leaves no room for one from the other side."""


class WaterwaySpec(Spec):
    kind = "waterway"

    span: str = option(Ref(("span",), required=True))
    """The span that crosses it."""
    sides: dict[str, str] = option(MapOf(Text(), Ref(("canal-signal", "light")), required=True))
    """The name of each side, and the signal that vessels from there obey."""
    time_release: int = option(Duration("90s"))
    """How long the span is held up after a canal signal is put back."""
    approach: float = option(Length("300m"))
    """How far from the span a vessel appears."""
    stop_mark: float = option(Length("30m"))
    """How far short of the span a vessel waits."""
    width: float = option(Length("15m"))
    """How much of its length lies beneath the span."""
    vessel: VesselSize = option(Record(VesselSize))
    """The usual vessel."""
    limits: WaterwayLimits = option(Record(WaterwayLimits))
    """The vessels and the water that it is proved for."""
    flood: Flood | None = optional(Record(Flood))
    """What changes at high water."""
    quay: Quay | None = optional(Record(Quay))
    """Its quays, one on each side of the span."""
    # Not keys: its limits, however they were given.
    tallest = longest = slowest = highest_water = 0.0


class ButtonSpec(Spec):
    kind = "button"
    states = ("off", "on")
    actions = positions = ("press",)


class KeySpec(Spec):
    """While it is out, every signal stays at stop."""

    kind = "key"
    states = ("in", "out")
    actions = ("out", "in")
    positions = ("in", "out")


class ClutchSpec(Spec):
    kind = "clutch"
    states = ("disengaged", "engaged")
    actions = ("engage", "disengage")
    positions = ("disengage", "engage")
    part_of = ("span", "clutch")

    key: str = option(Ref(("key",), required=True))
    """The key that must be out before it can be engaged."""


class SupplySpec(Spec):
    """The mains or, if it is charged by another supply, a storage battery."""

    kind = "supply"
    states = ("on", "off")
    faults = ("off",)

    charged_by: tuple[str, ...] = option(ListOf(Ref(SUPPLIES)))
    """It runs down while none of these is on."""
    lasts: int = option(Duration("8h"))
    """How long a full charge lasts."""
    warning: int = option(Duration("1h"))
    """It raises an alarm this long before it is flat."""


class GeneratorSpec(Spec):
    kind = "generator"
    states = ("off", "starting", "on")
    faults = ("off",)

    backs: str = option(Ref(("supply",), required=True))
    """It starts when this supply fails."""
    time: int = option(Duration("15s"))
    """How long it takes to start."""

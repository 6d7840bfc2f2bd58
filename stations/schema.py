"""The keys of a station file. Each device's options are in `kinds`."""

from stations import units
from stations.conditions import Condition
from stations.graph import NORMAL, REVERSE
from stations.kinds import DESTINATIONS, POINTS, STOP_SIGNALS, SUPPLIES
from stations.reading.document import Value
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
    Raw,
    Record,
    Ref,
    Speed,
    Text,
    When,
    option,
    optional,
)
from stations.table.route import SHUNT, TRAIN
from stations.timetable import Service

_LIE = MapOf(Ref(POINTS), OneOf((NORMAL, REVERSE)))
_SECTIONS = ListOf(Ref(("section",)))
_SIGNALS = ListOf(Ref(STOP_SIGNALS))


class TrackOptions(Options):
    scale: float = option(Length("10m"))
    """The length of one character of the drawing."""
    circuits: str = option(OneOf(("named", "all"), default="named"))
    """Which stretches have a track circuit."""
    speed: float = option(Speed("60km/h"))
    """The speed limit."""
    shunt_speed: float = option(Speed("25km/h"))
    """The limit for shunting."""
    caution_speed: float = option(Speed("15km/h"))
    """The limit for a driver who runs on sight."""


class TrainOptions(Options):
    """The usual train."""

    length: float = option(Length("80m"))
    """Its length, engine included."""
    engine_length: float = option(Length("15m"))
    """The length of its engine."""
    acceleration: float = option(Speed("0.5m/s"))
    """The speed that it gains in a second."""
    braking: float = option(Speed("0.7m/s"))
    """The speed that it loses in a second."""
    overrun: float = option(Length("45m"))
    """The least that a train which overruns a signal slides past it."""


class WorkingOptions(Options):
    """How routes lock and release."""

    release: str = option(OneOf(("sectional", "whole"), default="sectional"))
    """Whether a route is freed behind the train or all at once."""
    time_release: int = option(Duration("60s"))
    """How long a cancelled train route is held for what may be coming."""
    shunt_time_release: int = option(Duration("30s"))
    """The same for a shunting route."""
    emergency_release: int = option(Duration("2m"))
    """How long the sealed release runs."""
    setting_limit: int = option(Duration("2m"))
    """A route that has not locked in this time is given up."""
    loss_of_shunt: int = option(Duration("2s"))
    """How long a section must stay clear before it releases anything."""
    shortest_passage: int = option(Duration("3s"))
    """The least occupation that counts as a train, in a route of one circuit."""
    flank: tuple[str, ...] = option(ListOf(OneOf((TRAIN, SHUNT))))
    """The kinds of route that have flank protection."""
    overlap: float | None = optional(Length())
    """The length locked beyond the exit signal of a train route."""
    overlap_release: int = option(Duration("45s"))
    """How long the overlap is held once the train is wholly in its last section."""
    toe_guard: float | None = optional(Length())
    """A vehicle this near a point's toe locks it."""
    prove_alight: bool = option(Flag())
    """Whether a signal clears only while its route's exit and flank signals are alight."""
    local_working: bool = option(Flag())
    """Whether points may be handed over to a foot switch."""
    other_ways: bool = option(Flag())
    """Whether every way between two signals is a route, and not only the best."""
    direction_lock: bool = option(Flag())
    """Whether a single line with block signals both ways is held for one direction at a time."""
    derive_routes: bool = option(Flag(default=True))
    """If not, only the written routes exist."""


class SupplyOptions(Options):
    """What feeds each part of the plant. Any one supply of a list will do."""

    relays: tuple[str, ...] = option(ListOf(Ref(SUPPLIES)))
    """Without these, signals go to stop, automatic crossings warn and nothing can be worked."""
    points: tuple[str, ...] = option(ListOf(Ref(SUPPLIES)))
    """The machines of points and scotch blocks, in place of `power`."""
    detection: tuple[str, ...] = option(ListOf(Ref(SUPPLIES)))
    """Without these, no point or scotch block is detected."""


class RouteOptions(Options):
    """A written route, or changes to a derived one."""

    kind: str | None = optional(OneOf((TRAIN, SHUNT)))
    """Whether it is for trains or for shunting."""
    entry: str | None = optional(Ref(STOP_SIGNALS))
    """The signal at which it starts."""
    exit: str | None = optional(Ref(DESTINATIONS))
    """Where it ends."""
    sections: tuple[str, ...] = option(_SECTIONS)
    """The sections that must be clear, in running order."""
    points: dict[str, str] = option(_LIE)
    """How the points in it must lie."""
    flank: dict[str, str] = option(_LIE)
    """How the points that protect it must lie."""
    overlap: tuple[str, ...] = option(_SECTIONS)
    """The sections that it holds beyond its exit."""
    conflicts: tuple[str, ...] = option(ListOf(Text()))
    """The routes that it excludes."""
    source_id: str | None = optional(Text())
    """Its id in the file that it was imported from."""
    omit: bool = option(Flag())
    """Leave the derived route of this id out."""


class LeverOptions(Options):
    works: tuple[str, ...] = option(ListOf(Ref()))
    """The devices that it works together."""
    inward: tuple[str, ...] = option(_SIGNALS)
    """The signals among which the points choose when it is thrown inward."""
    outward: tuple[str, ...] = option(_SIGNALS)
    """The same, when it is thrown outward."""
    label: str = option(Text(default=""))
    """What its plate says."""
    key: str = option(Text(default=""))
    """The key that throws it."""


class PanelOptions(Options):
    style: str = option(
        OneOf(("buttons", "switches", "power-frame", "mechanical", "automatic"), default="buttons")
    )
    """What the controls look like."""
    track_lamps: str = option(OneOf(("occupied", "clear"), default="occupied"))
    """The state in which a section's lamp is lit."""


class PropertyOptions(Options):
    """Something more for the proof to show."""

    always: Condition | None = optional(When())
    """This must hold."""
    never: Condition | None = optional(When())
    """This must not hold."""
    during: Condition | None = optional(When(), key="while")
    """The property applies only while this holds."""


class StationOptions(Options):
    """A whole station file. The `Raw` parts have readers of their own."""

    format: str | None = optional(Text())
    """The version of the file's format."""
    title: str = option(Text(default=""))
    """The station's name."""
    about: str = option(Text(default=""))
    """A few words for the start screen."""
    drawing: Value = option(Raw(required=True))
    """The track plan."""
    track: TrackOptions = option(Record(TrackOptions))
    """Distances and speeds."""
    lengths: Value | None = optional(Raw())
    """The true lengths of sections, lines and spans."""
    trains: TrainOptions = option(Record(TrainOptions))
    """The usual train."""
    working: WorkingOptions = option(Record(WorkingOptions))
    """How routes lock and release."""
    power: tuple[str, ...] = option(ListOf(Ref(SUPPLIES)))
    """Any one of these powers each device that names no supply."""
    supplies: SupplyOptions = option(Record(SupplyOptions))
    """What feeds the relays, the point machines and their detection."""
    devices: Value | None = optional(Raw())
    """Options of what is drawn, and the devices that are not."""
    rules: Value | None = optional(Raw())
    """Extra conditions on actions."""
    levers: Value | None = optional(Raw())
    """The frame; with none, everything that can be worked gets a lever."""
    routes: dict[str, RouteOptions] = option(MapOf(Text(), Record(RouteOptions)))
    """Changes to the derived table."""
    properties: dict[str, PropertyOptions] = option(MapOf(Text(), Record(PropertyOptions)))
    """More for the proof to show."""
    panel: PanelOptions = option(Record(PanelOptions))
    """How the console draws it."""
    start: int = option(Quantity(units.clock_time, default=8 * units.HOUR))
    """The time of day at which a shift starts."""
    timetable: tuple[Service, ...] = option(ListOf(Record(Service)))
    """The trains and vessels that come by themselves."""


STATION = Record(StationOptions)
LEVER = Record(LeverOptions)
LEVER_NUMBER = Number(1)

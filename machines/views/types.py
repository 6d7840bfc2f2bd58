"""The shape of everything that a console is told. All of it survives JSON unchanged.

A view is a set of groups, and a group maps an id or a name to a value. A value stays the same until
its subject changes, so a host can send only the differences. Times are milliseconds from the start
of the shift, and distances are metres.
"""

from __future__ import annotations

from typing import NotRequired, TypedDict

from machines.shift.reply import Report, TimetableRow

# `now`, and the `time-of-day` in milliseconds from midnight.
ClockView = TypedDict("ClockView", {"now": int, "time-of-day": int})


class RouteView(TypedDict):
    state: str
    released: int  # how many of its sections
    holds: list[str]  # the sections that it still locks, with its overlap


class TrainView(TypedDict):
    cells: list[list[int]]  # x and y, from tail to head
    on: list[list[float]]  # for each edge under it: the index, and how far along its ends are
    eastward: bool
    state: str
    waits_for: str
    speed: int  # km/h
    line: str
    signal: str  # the next one ahead
    engine: str  # which end it is at, or "" if it has none
    wrecked: bool


class VesselView(TypedDict):
    water: str
    side: str
    bow: float  # from the span
    length: float
    height: float
    moored: bool
    state: str
    waits_for: str
    wrecked: bool


class WaterView(TypedDict):
    level: float
    beam: float  # the light beam's height over the usual level


class RoadView(TypedDict):
    queue: int
    cars: list[int]  # when each drove on
    warned_since: int | None


class TimerView(TypedDict):
    id: str  # the device that it belongs to
    label: str
    since: int
    due: int


class AlarmView(TypedDict):
    id: str
    text: str
    time: int
    acknowledged: bool


class InstrumentsView(TypedDict):
    volts: int
    amperes: int


class InterlockingView(TypedDict):
    clock: ClockView
    devices: dict[str, str]  # the state that each one shows
    routes: dict[str, RouteView]  # those that are not free


class PlantView(InterlockingView):
    """What the track plan and the boards draw."""

    travel: dict[str, float]  # of barriers, spans and locks: 0 is up, seated or locked
    trains: dict[str, TrainView]
    vessels: dict[str, VesselView]
    waters: dict[str, WaterView]
    roads: dict[str, RoadView]
    timers: dict[str, TimerView]
    alarms: dict[str, AlarmView]
    collars: dict[str, bool]  # the devices that have a collar on
    local: dict[str, bool]  # the points that are handed over
    one_red: dict[str, bool]  # the signals that have lost one of their two red lamps
    instruments: InstrumentsView


class LeverStanding(TypedDict):
    position: str  # of its handle, which shows what was asked
    device: str  # the one that its lamp repeats, or "" for a spare
    detected: str  # that device's state
    in_step: bool  # whether it has done what was asked
    collar: bool


class LeverView(LeverStanding):
    free: list[str]  # the positions that it may go to now
    throw: str  # where a plain throw would send it
    up: str
    down: str


class HintView(TypedDict):
    """What is waiting, and either the next command or what must be waited for."""

    text: str
    train: str  # or the vessel that it is about, or ""
    command: str
    lever: int  # the lever that gives the command, or 0
    position: str
    wait: str
    throw: NotRequired[bool]  # whether one plain throw of that lever is the step


class WorkingView(TypedDict):
    auto: bool  # whether routes are set automatically


class PaceView(TypedDict):
    paused: bool
    speed: float


class PresenceView(TypedDict):
    present: list[list[str]]  # the name and role of everyone attached


class TrainingView(TypedDict):
    stage: int
    outcome: str
    held: bool
    idle: bool
    lost: bool
    verdict: str
    correction: str  # what the task's own words would get wrong, after a stray move
    replaces: bool  # whether that stands in their place
    note: str  # the teacher's last
    unsaved: str  # why the work is not being kept


class ShiftView(PlantView):
    """The plant, with what a signaller needs to work it."""

    levers: dict[str, LeverView]  # by number
    hint: HintView
    working: WorkingView
    # The rows of `timetable` for the next hours, so their times are seconds. Delays are rounded
    # down to whole minutes.
    timetable: dict[str, TimetableRow]


class View(ShiftView):
    """What a console draws. Whoever runs the shift adds these groups."""

    pace: PaceView
    shift: NotRequired[PresenceView]
    training: NotRequired[TrainingView]


# Answers to enquiries


class Choice(TypedDict):
    id: str
    about: str


class EntryAnswer(Choice):
    place: str  # where its routes start from, or else its kind
    state: str
    train: str  # the one that needs a route from it next, or ""
    booking: str  # that train's next move, in words
    booked: bool


class CancellableAnswer(Choice):
    routes: list[str]


class ExitAnswer(Choice):
    booked: bool  # for the train that needs a route from this entry
    shunt: bool
    command: str
    routes: list[str]  # those that the command would set
    refusal: str  # the one that it would meet now
    blocked_by: list[str]


class HoldsAnswer(TypedDict):
    text: str
    blocked_by: list[str]


class StayAnswer(TypedDict):
    """A train's expected time in a track. Two that `clash` want it at once."""

    track: str
    train: str
    start: int
    end: int
    clash: bool


class BookedAnswer(TypedDict):
    """The command that sets a train's next booked route; with none, `text` says why."""

    command: str
    text: str


# Completions are pairs of a word and a note on it. Arrivals are commands.
Answer = (
    list[list[str]]
    | list[EntryAnswer]
    | list[ExitAnswer]
    | list[CancellableAnswer]
    | HoldsAnswer
    | list[StayAnswer]
    | BookedAnswer
    | Report
    | list[str]
)

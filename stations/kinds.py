"""The kinds of device: their options, the states that they report and the actions they take."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from stations.reading.fields import (
    Choice,
    Field,
    Flag,
    ListOf,
    MapOf,
    Number,
    Record,
    Ref,
    Text,
    When,
    duration,
    length,
    speed,
)

POINTS = ("point", "safety-point", "scotch-block")
STOP_SIGNALS = ("signal", "shunt-signal", "dwarf")
SUPPLIES = ("supply", "generator")
DESTINATIONS = ("section", "line", *STOP_SIGNALS, "shunt-limit")

COLOURS = ("red", "yellow", "orange", "green", "white", "blue", "violet")
LIGHT_STATES = ("dark", *COLOURS, *(f"{colour}-flashing" for colour in COLOURS))
PROCEED = ("clear", "clear-two", "caution", "shunt")
ASPECTS = ("stop", *PROCEED, "dark")
CANAL_ASPECTS = ("stop", "tie-up", "free", "stop-flashing", "tie-up-flashing", "free-flashing")
ACTION_SYNONYMS = {"plus": "normal", "minus": "reverse"}
ROUTE_STATES = ("free", "setting", "locked", "held", "cancelling", "occupied", "overlap")


@dataclass(frozen=True)
class Kind:
    """`drawn` is the symbol that stands for it in the track, if it can; `only` if it must."""

    states: tuple[str, ...] = ()
    actions: tuple[str, ...] = ()
    options: Mapping[str, Field] = field(default_factory=dict)
    drawn: str = ""
    only: bool = True

    @property
    def record(self) -> Record:
        return Record({**_COMMON, **self.options})


_COMMON: dict[str, Field] = {
    "kind": Text(),
    "label": Text(default=""),
    "supply": ListOf(Ref(SUPPLIES)),
    "source-id": Text(),
}
_POINT_STATES = ("normal", "reverse", "moving", "undetected")
_POINT_ACTIONS = ("normal", "reverse", "plus", "minus", "local", "central", "foot")
_POINT: dict[str, Field] = {
    "time": duration("4s"),
    "local": Flag(default=None),
    "coupled-with": ListOf(Ref(POINTS)),
    "locked-by": ListOf(Ref(("section",))),
}
_LEGS = ("straight", "turnout")
_SIGNAL_ACTIONS = ("clear", "shunt", "stop", "auto", "manual")
_SIGNAL: dict[str, Field] = {
    "to": ListOf(Ref(DESTINATIONS)),
    "sighting": length("400m"),
    "time-release": duration(),
}
_VESSEL = Record({"length": length("50m"), "speed": speed("6kn"), "height": length("12m")})

KINDS: dict[str, Kind] = {
    "section": Kind(
        ("clear", "occupied"),
        options={
            "detected": Flag(default=True),
            "loss-of-shunt": duration(),
            "direction-sensing": Flag(),
            "siding": Flag(),
            "speed": speed(),
        },
        drawn="section",
    ),
    "line": Kind(
        options={"speed": speed(), "train-length": length(), "shunt": Flag()}, drawn="line"
    ),
    "point": Kind(
        _POINT_STATES,
        _POINT_ACTIONS,
        {**_POINT, "normal": Choice(_LEGS, default="straight")},
        drawn="point",
    ),
    "safety-point": Kind(
        _POINT_STATES,
        _POINT_ACTIONS,
        {**_POINT, "normal": Choice(_LEGS, default="turnout")},
        drawn="point",
    ),
    "scotch-block": Kind(_POINT_STATES, _POINT_ACTIONS, _POINT, drawn="scotch-block"),
    "signal": Kind(
        ASPECTS,
        _SIGNAL_ACTIONS,
        {
            **_SIGNAL,
            "shunt": Flag(),
            "intermediate": Flag(),
            "two-greens": ListOf(Ref(DESTINATIONS)),
            "three-aspect": Flag(),
            "two-reds": Flag(),
            "automatic": When(),
        },
        drawn="signal",
    ),
    "shunt-signal": Kind(ASPECTS, _SIGNAL_ACTIONS[:3], _SIGNAL, drawn="signal"),
    "dwarf": Kind(ASPECTS, _SIGNAL_ACTIONS[:3], _SIGNAL, drawn="signal"),
    "shunt-limit": Kind(drawn="signal"),
    "distant": Kind(ASPECTS, options={"of": Ref(("signal",)), "fixed": Flag()}, drawn="signal"),
    "repeater": Kind(
        (*ASPECTS, *CANAL_ASPECTS[1:]),
        options={"of": Ref((*STOP_SIGNALS, "canal-signal"), required=True)},
        drawn="signal",
        only=False,
    ),
    "canal-signal": Kind((*CANAL_ASPECTS, "dark"), CANAL_ASPECTS),
    "light": Kind(
        LIGHT_STATES,
        options={
            "shows": MapOf(Choice(LIGHT_STATES), When()),
            "repeats": Ref(("light",)),
            "in-series": Ref(("light",)),
            "sighting": length("400m"),
        },
        drawn="signal",
        only=False,
    ),
    "sounder": Kind(
        ("off", "on"), options={"when": When(required=True), "in-series": Ref(("light",))}
    ),
    "alarm": Kind(
        ("off", "on"),
        options={"when": When(required=True), "after": duration("0s"), "says": Text(required=True)},
    ),
    "barrier": Kind(
        ("up", "warning", "lowering", "down", "raising"),
        ("down", "up"),
        {"warning": duration("10s"), "time": duration("8s")},
    ),
    "crossing": Kind(
        ("open", "warning", "receding"),
        options={
            "on": Ref(("span",)),
            "barriers": ListOf(Ref(("barrier",))),
            "lights": Ref(("light",)),
            "bell": Ref(("sounder",)),
            "automatic": Flag(),
            "approaches": ListOf(Ref(("section",))),
            "plunger": Ref(("plunger",)),
            "driver-light": Ref(("light",)),
            "slow-speed": speed("25km/h"),
            "minimum-warning": duration("0s"),
            "recede-limit": duration("3m"),
            "shut-limit": duration("5m"),
            "time-to-cross": duration("6s"),
            "cars-an-hour": Number(default=120),
        },
        drawn="crossing",
        only=False,
    ),
    "plunger": Kind(
        ("off", "on", "cancelling"),
        ("press", "cancel"),
        {"until": Ref(("section",), required=True), "time-release": duration("60s")},
    ),
    "span": Kind(
        ("seated", "raising", "raised", "lowering", "halted"),
        ("raise", "lower", "halt"),
        {
            "type": Choice(("bascule", "lift"), default="bascule"),
            "time": duration("60s"),
            "lock": Ref(("span-lock",)),
            "clutch": Ref(("clutch",)),
            "hand-engine": Flag(),
            "engine-time": duration("4m"),
            "clearance-seated": length("2m"),
            "clearance-raised": length("40m"),
        },
        drawn="span",
    ),
    "span-lock": Kind(
        ("locked", "unlocking", "unlocked", "locking"), ("unlock", "lock"), {"time": duration("5s")}
    ),
    "span-control": Kind(
        ("rest", "warning", "down", "rising", "pending"),
        options={
            "span": Ref(("span",), required=True),
            "approaches": MapOf(
                Ref(("signal",)),
                Record({"circuit": Ref(("section",), required=True), "button": Ref(("button",))}),
                required=True,
            ),
            "beam": Ref(("beam",)),
            "lower-button": Ref(("button",)),
            "raise-button": Ref(("button",)),
            "warning": duration("6m"),
            "patience": duration("6m"),
            "down-limit": duration("20m"),
        },
    ),
    "beam": Kind(("off", "clear", "broken"), options={"height": length("1m")}),
    "waterway": Kind(
        options={
            "span": Ref(("span",), required=True),
            "sides": MapOf(Text(), Ref(("canal-signal", "light")), required=True),
            "time-release": duration("90s"),
            "approach": length("300m"),
            "stop-mark": length("30m"),
            "width": length("15m"),
            "vessel": _VESSEL,
        }
    ),
    "button": Kind(("off", "on"), ("press",)),
    "key": Kind(("in", "out"), ("out", "in")),
    "clutch": Kind(
        ("disengaged", "engaged"), ("engage", "disengage"), {"key": Ref(("key",), required=True)}
    ),
    "supply": Kind(("on", "off")),
    "generator": Kind(
        ("off", "starting", "on"),
        options={"backs": Ref(("supply",), required=True), "time": duration("15s")},
    ),
}

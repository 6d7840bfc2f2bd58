"""The keys of a station file. Each device's options are in `kinds`."""

from stations import units
from stations.graph import NORMAL, REVERSE
from stations.kinds import DESTINATIONS, POINTS, STOP_SIGNALS, SUPPLIES
from stations.reading.fields import (
    Choice,
    Flag,
    ListOf,
    MapOf,
    Number,
    Quantity,
    Raw,
    Record,
    Ref,
    Text,
    When,
    duration,
    length,
    speed,
)
from stations.table.route import SHUNT, TRAIN
from stations.timetable import SERVICE

_LIE = MapOf(Ref(POINTS), Choice((NORMAL, REVERSE)))
_SECTIONS = ListOf(Ref(("section",)))
_SIGNALS = ListOf(Ref(STOP_SIGNALS))

TRACK = Record(
    {
        "scale": length("10m"),
        "circuits": Choice(("named", "all"), default="named"),
        "speed": speed("60km/h"),
        "shunt-speed": speed("25km/h"),
        "caution-speed": speed("15km/h"),
    }
)
TRAINS = Record(
    {
        "length": length("80m"),
        "engine-length": length("15m"),
        # Written as the speed gained or lost in one second.
        "acceleration": speed("0.5m/s"),
        "braking": speed("0.7m/s"),
    }
)
WORKING = Record(
    {
        "release": Choice(("sectional", "whole"), default="sectional"),
        "time-release": duration("60s"),
        "shunt-time-release": duration("30s"),
        "emergency-release": duration("2m"),
        "setting-limit": duration("2m"),
        "loss-of-shunt": duration("2s"),
        "shortest-passage": duration("3s"),
        "flank": ListOf(Choice((TRAIN, SHUNT))),
        "overlap": length(),
        "overlap-release": duration("45s"),
        "toe-guard": length(),
        "local-working": Flag(),
        "derive-routes": Flag(default=True),
    }
)
ROUTE = Record(
    {
        "kind": Choice((TRAIN, SHUNT)),
        "entry": Ref(STOP_SIGNALS),
        "exit": Ref(DESTINATIONS),
        "sections": _SECTIONS,
        "points": _LIE,
        "flank": _LIE,
        "overlap": _SECTIONS,
        "conflicts": ListOf(Text()),
        "source-id": Text(),
        "omit": Flag(),
    }
)
LEVER = Record(
    {
        "works": ListOf(Ref()),
        "inward": _SIGNALS,
        "outward": _SIGNALS,
        "label": Text(default=""),
        "key": Text(default=""),
    }
)
PANEL = Record(
    {
        "style": Choice(
            ("buttons", "switches", "power-frame", "mechanical", "automatic"), default="buttons"
        ),
        "track-lamps": Choice(("occupied", "clear"), default="occupied"),
    }
)
PROPERTY = Record({"always": When(), "never": When(), "while": When()})
STATION = Record(
    {
        "format": Text(),
        "title": Text(default=""),
        "about": Text(default=""),
        "drawing": Raw(required=True),
        "track": TRACK,
        "lengths": Raw(),
        "trains": TRAINS,
        "working": WORKING,
        "power": ListOf(Ref(SUPPLIES)),
        "devices": Raw(),
        "rules": Raw(),
        "levers": Raw(),
        "routes": MapOf(Text(), ROUTE),
        "properties": MapOf(Text(), PROPERTY),
        "panel": PANEL,
        "start": Quantity(units.time_of_day, default=8 * units.HOUR),
        "timetable": ListOf(SERVICE),
    }
)
LEVER_NUMBER = Number(1)

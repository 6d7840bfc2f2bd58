"""Quantities as people write them. Inside, time is milliseconds, length metres, speed m/s."""

import re
import unicodedata

SECOND = 1000
MINUTE = 60 * SECOND
HOUR = 60 * MINUTE
DAY = 24 * HOUR

_NUMBER = r"(\d{1,9}(?:\.\d{1,9})?|\.\d{1,9})"
_DURATION = re.compile(rf"(?:{_NUMBER}h)?(?:{_NUMBER}m(?:in)?)?(?:{_NUMBER}s)?", re.ASCII)
_MEASURE = re.compile(rf"{_NUMBER}([a-z/]+)", re.ASCII)
_TIME_OF_DAY = re.compile(r"(\d{1,2}):([0-5]\d)(?::([0-5]\d))?", re.ASCII)
_LENGTHS = {"m": 1.0, "km": 1000.0, "cm": 0.01, "ft": 0.3048, "in": 0.0254, "mi": 1609.344}
_SPEEDS = {"km/h": 1 / 3.6, "mph": 0.44704, "m/s": 1.0, "kn": 1852 / 3600}
UNITS = frozenset(("h", "min", "m", "s", *_LENGTHS, *_SPEEDS))


def fold(name: str) -> str:
    """The form in which names are compared: any letter case, either Unicode form."""
    return name.lower() if name.isascii() else unicodedata.normalize("NFC", name.casefold())


def duration(text: str) -> int:
    match = _DURATION.fullmatch(text.lower().replace(" ", ""))
    if not match or not any(match.groups()):
        raise ValueError(f"'{text}' is not a duration such as 90s, 6m, 1m30s or 2h")
    parts = zip(match.groups(), (HOUR, MINUTE, SECOND), strict=True)
    return round(sum(float(number) * unit for number, unit in parts if number))


def length(text: str) -> float:
    return _measure(text, _LENGTHS, "a length such as 120m or 400ft")


def speed(text: str) -> float:
    return _measure(text, _SPEEDS, "a speed such as 40km/h or 15mph")


def _measure(text: str, units: dict[str, float], example: str) -> float:
    match = _MEASURE.fullmatch(text.lower().replace(" ", ""))
    if not match or match[2] not in units:
        raise ValueError(f"'{text}' is not {example}")
    if float(match[1]) == 0:
        raise ValueError(f"'{text}' must be more than zero")
    return float(match[1]) * units[match[2]]


def time_of_day(text: str) -> int:
    match = _TIME_OF_DAY.fullmatch(text)
    if not match or int(match[1]) > 47:
        raise ValueError(f"'{text}' is not a time such as 06:30 or 12:30:00")
    return int(match[1]) * HOUR + int(match[2]) * MINUTE + int(match[3] or 0) * SECOND


def show_duration(time: int) -> str:
    """The inverse of `duration`, exact to the millisecond."""
    hours, rest = divmod(time, HOUR)
    minutes, rest = divmod(rest, MINUTE)
    text = (f"{hours}h" if hours else "") + (f"{minutes}m" if minutes else "")
    return text + (f"{rest / SECOND:g}s" if rest or not text else "")


def show_clock(time: int) -> str:
    return f"{time // HOUR % 24:02}:{time // MINUTE % 60:02}:{time // SECOND % 60:02}"

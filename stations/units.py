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
_TWELVE_HOURS = re.compile(r"(\d{1,2})((?:[:.]\d\d){0,2}) ?([ap])\.? ?m\.?", re.ASCII)
_FOUR_FIGURES = re.compile(r"(\d{1,2})[.h]?(\d\d)", re.ASCII)
_THOUSANDS = re.compile(r"([1-9]\d{0,2})[.,](\d{3}) ?(m|cm|mm|ft|yd|in)", re.ASCII)
_LENGTHS = {"m": 1.0, "km": 1000.0, "cm": 0.01, "mm": 0.001}
_LENGTHS |= {"ft": 0.3048, "in": 0.0254, "yd": 0.9144, "ch": 20.1168, "mi": 1609.344}
_LENGTHS |= dict.fromkeys(("yds", "yard", "yards"), _LENGTHS["yd"])
_LENGTHS |= dict.fromkeys(("chain", "chains"), _LENGTHS["ch"])
_SPEEDS = {"km/h": 1 / 3.6, "mph": 0.44704, "m/s": 1.0, "cm/s": 0.01, "kn": 1852 / 3600}
UNITS = frozenset(("h", "min", "m", "s", *_LENGTHS, *_SPEEDS))


def fold(name: str) -> str:
    """The form in which names are compared: any letter case, either Unicode form."""
    return name.lower() if name.isascii() else unicodedata.normalize("NFC", name.casefold())


def name_key(name: str) -> str:
    """The form in which trains' names are compared, so that IC-123 may be typed for IC 123."""
    return fold(name).replace(" ", "-")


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


def clock_time(text: str) -> int:
    """A time of day as timetables print it: 8:30, 08:30:00, 0830, 8.30 or 8:30 am."""
    plain = " ".join(text.lower().split())
    if (match := _TWELVE_HOURS.fullmatch(plain)) and 1 <= int(match[1]) <= 12:
        hour = int(match[1]) % 12 + (12 if match[3] == "p" else 0)
        plain = f"{hour}{match[2].replace('.', ':') or ':00'}"
    elif match := _FOUR_FIGURES.fullmatch(plain):
        plain = f"{match[1]}:{match[2]}"
    try:
        return time_of_day(plain)
    except ValueError:
        raise ValueError(f"'{text}' is not a time such as 06:30, 12:30:00 or 8:30 am") from None


def ambiguity(text: str) -> tuple[str, str] | None:
    """If a length's point or comma may mark either thousands or decimals: why, and the fix."""
    if not (match := _THOUSANDS.fullmatch(text.lower())):
        return None
    whole, rest, unit = match.groups()
    small = f"{whole}.{rest}".rstrip("0").rstrip(".") if rest[-1] == "0" else f"{whole}.{rest}0"
    return f"'{text}' is ambiguous", f"Write {whole}{rest}{unit} or {small}{unit}."


def show_length(metres: float) -> str:
    return f"{metres:.0f} m" if metres >= 10 else f"{metres:.2f}".rstrip("0").rstrip(".") + " m"


def show_duration(time: int) -> str:
    """The inverse of `duration`, exact to the millisecond."""
    hours, rest = divmod(time, HOUR)
    minutes, rest = divmod(rest, MINUTE)
    text = (f"{hours}h" if hours else "") + (f"{minutes}m" if minutes else "")
    return text + (f"{rest / SECOND:g}s" if rest or not text else "")


def show_clock(time: int) -> str:
    return f"{time // HOUR % 24:02}:{time // MINUTE % 60:02}:{time // SECOND % 60:02}"

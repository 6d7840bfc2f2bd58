"""A time in a replay, as a person gives it."""

from stations.units import DAY, duration, time_of_day


def read_time(text: str, start: int) -> int:
    """A duration from the start, or when the clock first shows a time. Raises ValueError."""
    try:
        if ":" not in text:
            return 0 if text == "0" else duration(text)
        time = time_of_day(text) - start
    except ValueError:
        raise ValueError(
            f"'{text}' is neither a duration such as 1h30m nor a time of day such as 07:45"
        ) from None
    return time % DAY if time < 0 else time

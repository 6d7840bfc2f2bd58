"""Short ways to get a station and to work it."""

from functools import cache
from pathlib import Path
from textwrap import dedent

from machines import Shift
from stations import load_station
from stations.catalogue import library_paths
from stations.reading.station import parse_station

BARRIER_CROSSING = Path(__file__).parents[1] / "fixtures" / "barrier-crossing.yaml"
library = cache(load_station)


def drawn(text):
    """A station from the text of its file, less the format line."""
    return parse_station("format: 1\n" + dedent(text).lstrip("\n"))


def library_with(name, *changes):
    """A library station, with each (old, new) text of its file replaced."""
    text = library_paths()[name].read_text()
    for old, new in changes:
        assert old in text, old
        text = text.replace(old, new)
    return parse_station(text)


def work(shift, script):
    """Run commands, one a line or parted by ';'. Each must succeed, with no accident unless the
    script expects one. `shift` may also be a station or a library name."""
    if not isinstance(shift, Shift):
        shift = Shift(library(shift) if isinstance(shift, str) else shift)
    for command in filter(str.strip, script.replace(";", "\n").splitlines()):
        reply = shift.execute(command)
        assert reply.ok, f"{command.strip()}: {reply.reason}"
        assert "accident" in script or not shift.accidents, str(shift.accidents[0])
    return shift

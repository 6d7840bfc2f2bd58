"""`leverframe pipe`."""

import json
import sys
from collections.abc import Iterator

from machines import Reply, Shift
from machines.shift.words import LONGEST_COMMAND
from stations import load_station
from tui.cli.common import Seed, StationName

_LONGEST_LINE = 8 * LONGEST_COMMAND


def _lines() -> Iterator[str]:
    """However long a line is, it is read in bounded memory and gets one reply."""
    while line := sys.stdin.buffer.readline(_LONGEST_LINE):
        rest = line
        while len(rest) == _LONGEST_LINE and not rest.endswith(b"\n"):
            rest = sys.stdin.buffer.readline(_LONGEST_LINE)
        yield line.decode("utf-8-sig", "replace").strip()


def pipe(station: StationName, seed: Seed = 0) -> None:
    """Read one command a line, and answer each with a line of JSON. Time moves only on 'wait'."""
    shift = Shift(load_station(station), seed)
    for line in _lines():
        remark = not line or line.startswith("#")
        reply = Reply(shift.now) if remark else shift.execute(line)
        print(json.dumps(reply.to_json()), flush=True)

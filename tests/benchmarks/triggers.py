"""The yardstick for the interlocking: `transitions` with no guard and no callback."""

import time

from transitions import Machine

_PAIRS = 5000


class _Lever:
    pass


def bare_trigger():
    """Seconds for one."""
    lever = _Lever()
    rows = [["pull", "normal", "reverse"], ["put_back", "reverse", "normal"]]
    Machine(lever, ["normal", "reverse"], "normal", rows, auto_transitions=False)
    start = time.perf_counter()
    for _ in range(_PAIRS):
        lever.pull()
        lever.put_back()
    return (time.perf_counter() - start) / (2 * _PAIRS)

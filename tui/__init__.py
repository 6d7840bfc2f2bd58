"""How a person reaches the plant: the command line, the console and the host."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager


def do_without_ssl() -> None:
    """Our sockets are all Unix ones, and asyncio would spend 6 ms and 4 MB on loading OpenSSL."""
    sys.modules.setdefault("ssl", None)  # type: ignore[arg-type]


@contextmanager
def uncollected() -> Iterator[None]:
    """Hold off the garbage collector."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()

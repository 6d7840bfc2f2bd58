"""How a person reaches the plant: the command line, the console and the host."""

import sys


def do_without_ssl() -> None:
    """Our sockets are all Unix ones, and asyncio would spend 6 ms and 4 MB on loading OpenSSL."""
    sys.modules.setdefault("ssl", None)  # type: ignore[arg-type]

"""Aligned columns on standard output."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from stations.errors import printable

_NEVER_WRAP = 1_000_000


def print_columns(rows: Iterable[Sequence[str]], indent: int = 0) -> None:
    """Each row is one line of plain text, however narrow the terminal, so scripts can read it."""
    # Importing Rich takes tens of milliseconds, which --json and --help should not pay.
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table.grid(padding=(0, 2, 0, 0))
    for row in rows:
        table.add_row(*(Text(printable(cell)) for cell in row))
    for line in Console(width=_NEVER_WRAP).render_lines(table, pad=False):
        print(" " * indent + "".join(segment.text for segment in line).rstrip())

"""`leverframe attach`."""

from __future__ import annotations

from functools import partial
from typing import Annotated

import typer

from tui.cli.common import Ascii, Bell, Confined, NoFlash, give_up, looks
from tui.cli.operate import require_terminal, run_console
from tui.cli.shift import AsRole, Person, complete_shift, when_ready
from tui.host.client import station_of
from tui.host.folder import running


def attach(
    context: typer.Context,
    name: Annotated[
        str | None,
        typer.Argument(
            metavar="[N]",
            help="A shift of your own, or OWNER/N. Needless if only one is running.",
            autocompletion=complete_shift,
        ),
    ] = None,
    role: AsRole = None,
    person: Person = None,
    confined: Confined = False,
    ascii: Ascii = False,
    no_flash: NoFlash = False,
    bell: Bell = False,
) -> None:
    """Open a console on a running shift."""
    require_terminal()
    names = [folder.name for folder in running()] if name is None else [name]
    if not names:
        see = "" if confined else " See 'leverframe shift list', or 'leverframe operate'."
        give_up(f"No shift is running.{see}")
    wanted = role and role.value
    if names[1:]:
        from tui.cli.console_app import running_shifts

        first = partial(running_shifts, role=wanted, person=person)
    else:
        address = when_ready(names[0])
        station = station_of(address, role=wanted, name=person, confined=confined)
        from tui.cli.console_app import attached

        first = partial(attached, station=station, address=address, role=wanted, person=person)
    run_console(first, *looks(context, ascii, no_flash, bell), confined=confined)

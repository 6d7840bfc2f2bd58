"""`leverframe preview`."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from tui.cli.common import Ascii, give_up, looks
from tui.cli.operate import run_console


def preview(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(metavar="FILE")],
    ascii: Ascii = False,
) -> None:
    """Show a station file's plan, redrawn at each save.

    Its errors, sections and routes are marked on it."""
    if not file.is_file():
        give_up(f"{file}: there is no such file. Start one with 'leverframe new'.")
    from tui.console.screens.file_preview import PreviewScreen

    run_console(partial(PreviewScreen, file), looks(context, ascii)[0], no_flash=True, bell=False)

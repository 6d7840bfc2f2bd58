"""The options on what a terminal can do, which every command that draws on one takes.

Each sets an environment variable, which a user's profile may set once and for all instead.
"""

from __future__ import annotations

import inspect
import os
from collections.abc import Callable
from enum import StrEnum
from functools import wraps
from typing import Annotated

import typer

from tui.cli.common import give_up

UNICODE, NO_MOUSE, THEME = "LEVERFRAME_UNICODE", "LEVERFRAME_NO_MOUSE", "LEVERFRAME_THEME"


class ThemeName(StrEnum):
    DARK = "dark"
    LIGHT = "light"
    COLOUR_BLIND = "colour-blind"


_UNICODE = typer.Option("--unicode", help="Draw with every glyph, whatever the locale says.")
_NO_MOUSE = typer.Option("--no-mouse", help="Leave the mouse to the terminal, for selecting text.")
_THEME = typer.Option("--theme", help="The colours.", show_default=False)
_OPTIONS = {
    UNICODE: (Annotated[bool, _UNICODE], False),
    NO_MOUSE: (Annotated[bool, _NO_MOUSE], False),
    THEME: (Annotated[ThemeName | None, _THEME], None),
}
FOR_CONSOLE, FOR_PRINTING = tuple(_OPTIONS), (UNICODE,)


def with_options(command: Callable[..., None], variables: tuple[str, ...]) -> Callable[..., None]:
    @wraps(command)
    def run(**arguments: object) -> None:
        for variable in variables:
            if value := arguments.pop(variable):
                os.environ[variable] = "1" if value is True else str(value)
        command(**arguments)

    own = inspect.signature(command, eval_str=True).parameters.values()
    added = (
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, annotation=kind, default=default)
        for name, (kind, default) in _OPTIONS.items()
        if name in variables
    )
    signature = inspect.Signature([*own, *added])
    vars(run)["__signature__"] = signature
    run.__annotations__ = {name: each.annotation for name, each in signature.parameters.items()}
    return run


def theme_name() -> str:
    name = os.environ.get(THEME) or ThemeName.DARK
    if name not in list(ThemeName):
        give_up(f"{THEME}: there is no theme '{name[:40]}'. Choose from: {', '.join(ThemeName)}.")
    return name

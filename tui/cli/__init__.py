"""The `leverframe` command. Only the subcommand that is asked for is imported."""

from __future__ import annotations

import gc
import io
import os
import sys
from importlib import import_module
from typing import Annotated

import typer

from machines import __version__
from stations.errors import InputError, printable
from stations.garbage import uncollected
from tui import do_without_ssl
from tui.cli.common import BAD_INPUT, Ascii, Bell, NoFlash
from tui.cli.display_options import FOR_CONSOLE, FOR_PRINTING, with_options
from tui.host.errors import for_a_guest

# Each subcommand's module, which has a function of the same name or a Typer group called `app`.
COMMANDS = {
    "operate": "operate",
    "stations": "stations",
    "replay": "replay",
    "pipe": "pipe",
    "check": "check",
    "table": "table",
    "plan": "plan",
    "prove": "prove",
    "lesson": "lesson",
    "drill": "drill",
    "results": "results",
    "class": "class_",
    "shift": "shift",
    "attach": "attach",
    "new": "new",
    "preview": "preview",
    "schema": "schema",
    "import": "import_",
}
_DISPLAY_OPTIONS = {
    **dict.fromkeys(("operate", "attach", "replay", "lesson", "drill", "preview"), FOR_CONSOLE),
    **dict.fromkeys(("plan", "results"), FOR_PRINTING),
}
_INTERRUPTED, _PIPE_CLOSED = 130, 141


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"leverframe {__version__}")
        raise typer.Exit


def _start(
    context: typer.Context,
    version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", callback=_show_version, is_eager=True),
    ] = False,
    ascii: Ascii = False,
    no_flash: NoFlash = False,
    bell: Bell = False,
) -> None:
    """A railway interlocking console. With no command, pick a station and take a shift."""
    if context.invoked_subcommand is None:
        from tui.cli.operate import pick

        pick(ascii, no_flash, bell)


def build_app(wanted: str = "") -> typer.Typer:
    app = typer.Typer(
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback(invoke_without_command=True)(with_options(_start, FOR_CONSOLE))
    for name in [wanted] if wanted in COMMANDS else COMMANDS:
        module = import_module(f"tui.cli.{COMMANDS[name]}")
        if hasattr(module, "app"):
            app.add_typer(module.app, name=name)
        else:
            command, options = getattr(module, COMMANDS[name]), _DISPLAY_OPTIONS.get(name)
            app.command(name)(with_options(command, options) if options else command)
    return app


def _imported(wanted: str) -> typer.Typer:
    """Modules stay for good, so the garbage collector need never visit them, even on leaving."""
    with uncollected():
        app = build_app(wanted)
        gc.freeze()
    return app


def main() -> None:
    # Frames are sent only on a change. At Textual's 60 a second, a key could wait 16 ms for one.
    os.environ.setdefault("TEXTUAL_FPS", "250")
    do_without_ssl()
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:  # It was closed before the program began.
            setattr(sys, name, open(os.devnull, mode))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        try:
            _imported(next(iter(sys.argv[1:]), ""))(prog_name="leverframe")
        except SystemExit as leaving:
            # Typer answers a closed pipe with 1, which here means that something failed.
            if isinstance(leaving.__context__, BrokenPipeError):
                raise leaving.__context__ from None
            raise
        finally:
            sys.stdout.flush()
    except InputError as error:
        guest = "--confined" in sys.argv or sys.argv[1:3] == ["class", "login"]
        print(for_a_guest(error) if guest else error, file=sys.stderr)
        sys.exit(BAD_INPUT)
    except BrokenPipeError:
        # Otherwise Python complains again as it flushes on the way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(_PIPE_CLOSED)
    except OSError as error:
        said = f"{error.filename or 'leverframe'}: {error.strerror or error}."
        print(printable(said), file=sys.stderr)
        sys.exit(BAD_INPUT)
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)

"""`leverframe shift`: shifts that run with no console."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterable, Mapping, Sequence
from enum import StrEnum
from itertools import count
from typing import Annotated, Any

import typer

from stations import load_station
from stations.errors import printable
from stations.units import SECOND
from tui.cli.common import (
    BAD_INPUT,
    FAILED,
    AsJson,
    NewName,
    Seed,
    StationName,
    Unattended,
    give_up,
    print_json,
)
from tui.host import launch
from tui.host.client import Client
from tui.host.errors import ShiftError
from tui.host.folder import Folder, folders
from tui.host.messages import pace_request
from tui.host.shift_settings import EVERYONE, NOBODY, ROLES, ShiftSettings, is_user
from tui.host.wire import Address

app = typer.Typer(help="Start and manage shifts that run with no console.", no_args_is_help=True)


class Role(StrEnum):
    operator = "operator"
    instructor = "instructor"
    observer = "observer"


def complete_shift(incomplete: str) -> list[str]:
    return [folder.name for folder in folders() if folder.name.startswith(incomplete)]


Name = Annotated[str, typer.Argument(metavar="N", autocompletion=complete_shift)]
AsRole = Annotated[
    Role | None,
    typer.Option("--as", case_sensitive=False, help="A role; by default the highest you may take."),
]
Person = Annotated[
    str | None, typer.Option("--person", metavar="NAME", help="Your name, for the log.")
]
Paused = Annotated[bool, typer.Option("--paused", help="Begin with the clock standing.")]
Foreground = Annotated[
    bool, typer.Option("--foreground", help="Be the host, as a service manager expects.")
]


def _grant(text: str) -> tuple[str, str]:
    user, _, role = text.rpartition("=")
    if not user or role not in (*ROLES, NOBODY):
        give_up(f"'{text}' is not USER=ROLE. The roles are: {', '.join((*ROLES, NOBODY))}.")
    if user != EVERYONE and not is_user(user):
        give_up(f"There is no user '{user}'.")
    return user, role


def _run(folder: Folder, foreground: bool, paused: bool = False) -> None:
    def ready(notices: list[str]) -> None:
        for notice in notices:
            print(printable(notice), file=sys.stderr)
        print(f"Shift {folder.name} is running: leverframe attach {folder.name}", flush=True)

    if foreground:
        from tui.host.process import run

        run(folder, ready, paused)
    else:
        ready(launch.Launch(folder, paused).wait())


@app.command()
def start(
    station: StationName,
    name: NewName = None,
    traffic: Annotated[bool, typer.Option("--traffic", help="Switch the timetable on.")] = False,
    seed: Seed = 0,
    paused: Paused = False,
    pause_unattended: Unattended = False,
    group: Annotated[
        str, typer.Option("--group", metavar="GROUP", help="Let a Unix group in, as observers.")
    ] = "",
    allow: Annotated[
        list[str] | None,
        typer.Option("--allow", metavar="USER=ROLE", help="A member's highest role; * is anyone."),
    ] = None,
    or_resume: Annotated[
        bool, typer.Option("--or-resume", help="If there is a shift of that name, resume it.")
    ] = False,
    foreground: Foreground = False,
) -> None:
    """Start a shift with no console."""
    if allow and not group:
        give_up("--allow needs --group, to say with whom the shift is shared.")
    if not (or_resume and name and (folder := Folder(name)).path.exists()):
        settings = ShiftSettings(paused=paused, pause_unattended=pause_unattended, group=group)
        settings.allowed = dict(map(_grant, allow or ()))
        folder = launch.create(load_station(station), settings, name, seed, traffic)
    _run(folder, foreground)


@app.command("list")
def list_(as_json: AsJson = False) -> None:
    """List your shifts, whether running or not."""
    shifts = [
        {
            "name": folder.name,
            "station": folder.station(),
            "running": pid is not None,
            "pid": pid,
            "recording": str(folder.recording),
        }
        for folder, pid in ((folder, folder.pid()) for folder in folders())
    ]
    if as_json:
        return print_json(shifts)
    rows = [
        (each["name"], each["station"], "running" if each["pid"] else "stopped", each["recording"])
        for each in shifts
    ]
    widths = [max(len(str(cell)) for cell in column) for column in zip(*rows, strict=True)]
    for row in rows:
        print(printable("  ".join(map(str.ljust, map(str, row), widths))).rstrip())
    return None if rows else print("There are no shifts.")


@app.command()
def send(
    name: Name,
    command: Annotated[list[str], typer.Argument(metavar="COMMAND")],
    as_json: AsJson = False,
    role: AsRole = None,
    person: Person = None,
) -> None:
    """Give a running shift one command."""
    with Client(Address.of(name), role=role, name=person) as client:
        reply = client.request({"op": "command", "text": " ".join(command)})
    if as_json:
        print(json.dumps(reply))
    else:
        _print_reply(reply)
    if not reply["ok"]:
        raise typer.Exit(BAD_INPUT if reply["error"] == "invalid" else FAILED)


def _print_reply(reply: Mapping[str, Any]) -> None:
    told = [(e["time"], f"{e['id']}: {e['from']} -> {e['to']}") for e in reply["events"]]
    told += [(e["time"], e["text"]) for e in reply.get("messages", ()) if e["kind"] != "refusal"]
    lines = [f"{time:10.3f}  {text}" for time, text in sorted(told, key=lambda each: each[0])]
    if "state" in reply:
        lines += [f"{id} {state}" for id, state in (reply["state"] | reply["routes"]).items()]
        lines += [f"Alarm: {text}" for text in reply["alarms"]]
        lines += [f"Accident: {text}" for text in reply["accidents"]]
    for line in lines:
        print(printable(line))
    if reason := reply.get("reason"):
        print(printable(reason), file=sys.stdout if reply["ok"] else sys.stderr)


def _print_log(events: Iterable[Sequence[Any]]) -> None:
    """Each has the fields of an `Event`; importing that would load all of the machines."""
    for time, _, _, text, *_ in events:
        print(printable(f"{time / SECOND:10.3f}  {text}"))
    sys.stdout.flush()


@app.command()
def log(
    name: Name,
    follow: Annotated[bool, typer.Option("--follow", "-f", help="Go on until it ends.")] = False,
) -> None:
    """Print a shift's log: the last 5,000 lines if it is running, and all of it if not."""
    address = Address.of(name)
    if address.folder and address.folder.pid() is None:
        return _print_recorded_log(address.folder)
    with Client(address, watch="log") as client:
        for index in count() if follow else [0]:
            update = client.receive()
            if "ended" in update:
                break
            if "reason" in update:
                raise ShiftError(name, update["reason"])
            if index and update["snapshot"]:
                print("The log starts afresh.", file=sys.stderr)
            _print_log(update["events"])
    return None


def _print_recorded_log(folder: Folder) -> None:
    from machines import Shift
    from tui.host.recording_file import read_recording

    scenario, _, notices = read_recording(folder.recording)
    shift = Shift(scenario.station, scenario.seed)
    for step in scenario.steps:
        _print_log(shift.execute(step.text, step.by).events)
    for notice in notices:
        print(printable(notice), file=sys.stderr)


@app.command()
def pace(
    name: Name,
    paused: Annotated[
        bool | None, typer.Option("--pause/--go", help="Stop the clock, or let it go on.")
    ] = None,
    speed: Annotated[float | None, typer.Option("--speed", help="From 0.5 to 120.")] = None,
) -> None:
    """Pause a running shift, let it go on, or set its speed."""
    if paused is None and speed is None:
        give_up("Give --pause, --go or --speed.")
    with Client(Address.of(name)) as client:
        client.require(pace_request(paused, speed))


@app.command()
def allow(name: Name, grant: Annotated[str, typer.Argument(metavar="USER=ROLE")]) -> None:
    """Change the highest role that someone may take in a shared shift."""
    user, role = _grant(grant)
    with Client(Address.of(name)) as client:
        client.require({"op": "allow", "user": user, "role": role})


@app.command()
def stop(name: Name) -> None:
    """Stop a shift. Its recording is kept."""
    folder = Folder.existing(name)
    print(f"Shift {folder.name} {'has stopped' if launch.stop(folder) else 'was not running'}.")


@app.command()
def resume(name: Name, paused: Paused = False, foreground: Foreground = False) -> None:
    """Carry on a shift that was stopped, killed or cut off, from where it was."""
    _run(Folder.existing(name), foreground, paused)


@app.command()
def remove(
    names: Annotated[list[str], typer.Argument(metavar="N...", autocompletion=complete_shift)],
) -> None:
    """Delete stopped shifts, with their recordings."""
    for folder in [Folder.existing(name) for name in dict.fromkeys(names)]:
        folder.remove()
        print(f"Shift {folder.name} is removed.")

"""`leverframe shift`: shifts that run with no console."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterable, Mapping, Sequence
from enum import StrEnum
from itertools import count
from pathlib import Path
from typing import Annotated, Any

import typer

from stations import load_station
from stations.errors import printable
from stations.units import SECOND, show_clock
from tui.cli.common import (
    BAD_INPUT,
    FAILED,
    AsJson,
    Force,
    NewName,
    Seed,
    StationName,
    Unattended,
    give_up,
    print_json,
    write_new,
)
from tui.cli.progress_bar import progress_bar
from tui.cli.tables import print_columns
from tui.host import launch
from tui.host.client import Client
from tui.host.errors import ShiftError
from tui.host.folder import Folder, folders, shifts_path
from tui.host.messages import pace_request
from tui.host.progress import reported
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
    return user, role


def _run(folder: Folder, foreground: bool, paused: bool = False, new: bool = False) -> None:
    def ready(notices: list[str]) -> None:
        _print_notices(notices)
        print(f"Shift {folder.name} is running: leverframe attach {folder.name}", flush=True)

    if foreground:
        from tui.host.process import run_shift

        run_shift(folder, ready, paused)
    else:
        with progress_bar(f"{'Starting' if new else 'Resuming'} {folder.name}") as progress:
            notices = launch.start(folder, paused).wait(progress)
        ready(notices)


def when_ready(name: str) -> Address:
    """A shift that is being resumed is waited for."""
    address = Address.of(name)
    with progress_bar(f"Resuming {address.name}") as progress:
        address.wait_until_resumed(progress)
    return address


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
    if or_resume and name and (folder := Folder(name)).path.exists():
        _run(folder, foreground)
    else:
        settings = ShiftSettings(paused=paused, pause_unattended=pause_unattended, group=group)
        settings.allowed = dict(map(_grant, allow or ()))
        for user in settings.allowed:
            if user != EVERYONE and not is_user(user):
                give_up(f"There is no user '{user}'.")
        folder = launch.create(load_station(station), settings, name, seed, traffic)
        _run(folder, foreground, new=True)


@app.command("list")
def list_(as_json: AsJson = False) -> None:
    """List your shifts, whether running or not."""
    shifts, rows = list[dict[str, object]](), []
    for folder in folders():
        name, station, pid, path = folder.name, folder.station(), folder.pid(), folder.recording
        shifts.append(
            {
                "name": name,
                "station": station,
                "running": pid is not None,
                "pid": pid,
                "recording": str(path),
            }
        )
        state = "running" if pid else "stopped"
        if pid and (part := reported(folder.socket)) is not None:
            shifts[-1]["resuming"], state = part, f"resuming, {part:.0%}"
        rows.append((name, station, state, str(path)))
    if as_json:
        print_json(shifts)
    elif rows:
        print_columns(rows)
    else:
        print("There are no shifts.")


@app.command()
def send(
    name: Name,
    command: Annotated[list[str], typer.Argument(metavar="COMMAND")],
    as_json: AsJson = False,
    role: AsRole = None,
    person: Person = None,
) -> None:
    """Give a running shift one command."""
    with Client(when_ready(name), role=role, name=person) as client:
        reply = client.request({"op": "command", "text": " ".join(command)})
    if as_json:
        print(json.dumps(reply))
    else:
        _print_reply(reply)
    if not reply["ok"]:
        raise typer.Exit(BAD_INPUT if reply["error"] == "invalid" else FAILED)


_TIMETABLE_HEADS = ("Time", "Train", "From", "Track", "To", "Status", "Late", "Waits for")


def _timetable_cells(row: Mapping[str, Any]) -> list[str]:
    late = f"{row['delay'] // 60} min" if row["delay"] >= 60 else ""
    places = row["from"], " ".join(row["tracks"]), row["to"]
    return [row["clock"], row["train"], *places, row["status"], late, row["waits_for"]]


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
    if rows := reply.get("timetable"):
        print_columns([_TIMETABLE_HEADS, *map(_timetable_cells, rows)])
    if reason := reply.get("reason"):
        print(printable(reason), file=sys.stdout if reply["ok"] else sys.stderr)


def _print_log(events: Iterable[Sequence[Any]], start: int | None) -> None:
    """Each has the fields of an `Event`; importing that would load all of the machines.

    With the time of day at the `start` of the shift, the times are by the clock.
    """
    for time, _, _, text, *_ in events:
        when = f"{time / SECOND:10.3f}" if start is None else show_clock(start + time)
        print(printable(f"{when}  {text}"))
    sys.stdout.flush()


@app.command()
def log(
    name: Name,
    follow: Annotated[bool, typer.Option("--follow", "-f", help="Go on until it ends.")] = False,
    whole: Annotated[bool, typer.Option("--all", help="All of it, even if it is running.")] = False,
    by_clock: Annotated[
        bool, typer.Option("--time-of-day", help="Show the time as the console does.")
    ] = False,
) -> None:
    """Print a shift's log. It gives the last 5,000 lines if it is running, and all if not."""
    if whole and follow:
        give_up("Choose --all or --follow.")
    address = Address.of(name) if whole else when_ready(name)
    if address.folder and (whole or address.folder.pid() is None):
        return _print_stored_log(address.folder, by_clock)
    if whole:
        raise ShiftError(name, "only its owner can read all of its log", "Leave out --all.")
    with Client(address, watch="log") as client:
        for index in count() if follow else [0]:
            update = client.receive()
            if "ended" in update:
                break
            if "reason" in update:
                raise ShiftError(name, update["reason"])
            if index and update["snapshot"]:
                print("The log starts afresh.", file=sys.stderr)
            if update["snapshot"]:
                clock = update["changed"]["clock"]
                start = clock["time-of-day"] - clock["now"] if by_clock else None
            _print_log(update["events"], start)
    return None


def _print_stored_log(folder: Folder, by_clock: bool) -> None:
    from machines.scenarios.recording_files import is_recording
    from machines.scenarios.recording_reader import Recording
    from machines.scenarios.resuming import read_format_1, recomputed_log

    path, notices = folder.recording, list[str]()
    if is_recording(path):
        recording = Recording(path)
        events, notices = recording.log(), recording.notices
        start = recording.station.options.start if by_clock else None
    else:
        events = recomputed_log(path, notices)
        start = read_format_1(path, []).station.options.start if by_clock else None
    _print_log(events, start)
    _print_notices(notices)


def _print_notices(notices: Iterable[str]) -> None:
    for notice in notices:
        print(printable(notice), file=sys.stderr)


@app.command()
def export(
    name: Name,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="By default, N.yaml.")
    ] = None,
    force: Force = False,
) -> None:
    """Write a shift as one file, to send to someone."""
    from machines.scenarios.recording_files import is_recording
    from machines.scenarios.recording_reader import Recording
    from machines.scenarios.resuming import convert

    folder, notices = Folder.existing(name), list[str]()
    output = output or Path(f"{folder.name}.yaml")
    if output.resolve().is_relative_to(shifts_path().resolve()):
        give_up(f"{output}: is among the shifts' own files. Give -o another name.")
    with progress_bar(f"Recomputing {folder.name}") as progress:
        if is_recording(folder.recording):
            recording = Recording(folder.recording)
            text, notices = recording.single_file(), recording.notices
        else:
            text = convert(folder.recording, notices, progress=progress)
        write_new(output, text, force)
    _print_notices(notices)
    if output.is_file():
        print(printable(f"Wrote {output}. 'leverframe replay' checks it, and --watch shows it."))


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
    with Client(when_ready(name)) as client:
        client.require(pace_request(paused, speed))


@app.command()
def allow(name: Name, grant: Annotated[str, typer.Argument(metavar="USER=ROLE")]) -> None:
    """Change someone's role. For a user it is the highest that they may take.

    A person with a confined login is given that role at once."""
    user, role = _grant(grant)
    with Client(when_ready(name)) as client:
        client.require({"op": "allow", "user": user, "role": role})


@app.command()
def stop(name: Name) -> None:
    """Stop a shift. Its recording is kept."""
    folder = Folder.existing(name)
    print(f"Shift {folder.name} {'has stopped' if launch.stop(folder) else 'was not running'}.")


@app.command()
def resume(name: Name, paused: Paused = False, foreground: Foreground = False) -> None:
    """Carry on a shift that was stopped, killed or cut off."""
    _run(Folder.existing(name), foreground, paused)


@app.command()
def remove(
    names: Annotated[list[str], typer.Argument(metavar="N...", autocompletion=complete_shift)],
) -> None:
    """Delete stopped shifts, with their recordings."""
    for folder in [Folder.existing(name) for name in dict.fromkeys(names)]:
        folder.remove()
        print(f"Shift {folder.name} is removed.")

"""`leverframe prove`."""

import atexit
import gc
import shlex
import shutil
import sys
import textwrap
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer
import yaml

from machines.proof.counterexample import Trace
from machines.proof.verdict import PROVED, Verdict
from machines.proof.verdict import prove as run
from stations import load_station, units
from stations.catalogue import library_paths
from stations.errors import printable
from stations.model import Station
from tui.cli.common import FAILED, AsJson, StationName, give_up, print_json, spare
from tui.cli.workers import cores, forked
from tui.files import write_whole

_QUIET, _REDRAW = 1.0, 0.1  # seconds before progress is shown, and between its updates
_BAR = 20
_MOST_DOUBTS = 10


class _ProgressLine:
    """Keeps the time limit and, on a terminal, one line that says how far the proof has come."""

    def __init__(self, seconds: float) -> None:
        self._start, self._limit = time.monotonic(), seconds
        self._next = _QUIET if sys.stderr.isatty() else float("inf")
        self._shown = ""

    def __call__(self, stage: str, done: int, total: int) -> bool:
        elapsed = time.monotonic() - self._start
        if elapsed >= self._next:
            self._next = elapsed + _REDRAW
            bar = "#" * (_BAR * done // max(total, 1))
            self.show(f"{elapsed:3.0f}s [{bar:.<{_BAR}}] {stage} {done}/{total}")
        return elapsed < self._limit

    def show(self, line: str) -> None:
        line = line[: shutil.get_terminal_size().columns - 1]
        if line or self._shown:
            print(f"\r{line:<{len(self._shown)}}\r", end="", file=sys.stderr, flush=True)
        self._shown = line


def _scenario(station: Station, word: str, trace: Trace) -> str:
    """The trace as a scenario file, which names its station so as to replay from any folder."""
    path = Path(station.path).resolve()
    names = (name for name, each in library_paths().items() if each.resolve() == path)
    document = {
        "format": 1,
        "station": next(names, str(path)),
        "title": f"{word.capitalize()}: {trace.doubt.text}",
        "about": f"This breaks the property: {trace.doubt.property}.",
        "steps": trace.steps,
    }
    return yaml.safe_dump(document, sort_keys=False, allow_unicode=True, width=1000)


def _as_json(verdict: Verdict, written: Path | None) -> dict[str, object]:
    trace = verdict.trace or verdict.jam
    doubts = sorted(verdict.doubts, key=lambda doubt: not trace or doubt is not trace.doubt)
    return {
        "verdict": verdict.word,
        "properties": verdict.properties,
        "assumptions": list(verdict.assumptions.values()),
        "assumes": list(verdict.assumptions),
        "left_to_driver": verdict.left_to_driver,
        "idle_signals": verdict.idle_signals,
        "failures": [{"property": d.property, "entry": d.entry, "reason": d.text} for d in doubts],
        "out_of_time": bool(verdict.stopped),
        "steps": trace.steps if trace else [],
        "accident": (trace and trace.accident) or None,
        "trace": str(written) if written else None,
    }


def _say(text: str, lead: str = "") -> None:
    width = max(min(shutil.get_terminal_size().columns, 100), 40)
    wrapper = textwrap.TextWrapper(width, lead, " " * len(lead), break_on_hyphens=False)
    print(wrapper.fill(printable(text)))


def _list(heading: str, items: list[str]) -> None:
    print(f"\n{heading}")
    for item in items:
        _say(item, "  - ")


def _notes(station: Station, verdict: Verdict) -> Iterator[str]:
    if points := ", ".join(verdict.left_to_driver):
        yield f"No signal protects {points}. A driver stops short unless the blades lie for him."
    if signals := ", ".join(verdict.idle_signals):
        yield f"These signals have no route, and stay at stop: {signals}."
    if station.track.points and not station.working.flank:
        yield "Flank protection is not proved, since 'flank' under 'working' asks for none."


def _report(station: Station, verdict: Verdict, written: Path | None) -> None:
    left, points = verdict.left_to_driver, len(station.track.points)
    noun = "point" if points == 1 else "points"
    share = f" ({len(left)} of {points} {noun} left to the driver)" if points else ""
    print(printable(f"{verdict.word}: {station.title}{share}"))
    if verdict.word == PROVED:
        _list("Properties", verdict.properties)
        _list("Assumptions", [f"{id}: {text}" for id, text in verdict.assumptions.items()])
        if notes := list(_notes(station, verdict)):
            _list("Notes", notes)
        return
    trace = verdict.trace
    doubts = [trace.doubt] if trace else list({d.text: d for d in verdict.doubts}.values())
    for doubt in doubts[:_MOST_DOUBTS]:
        print()
        _say(doubt.property, "  Property  ")
        _say(doubt.entry, "  Entry     ")
        _say(doubt.text, "  Fault     " if trace else "  Doubt     ")
    if len(doubts) > _MOST_DOUBTS:
        print(f"\nThere are {len(doubts) - _MOST_DOUBTS} more, which --json lists.")
    if trace is None and verdict.stopped:
        print(f"\nTime ran out at the stage '{verdict.stopped}'. Allow more with --limit.")
    if (trace := trace or verdict.jam) is None:
        return
    if trace.accident:
        _say(trace.accident, "  Accident  ")
    _list("These steps have been replayed on the machines:", trace.steps)
    if written:
        print("\nWatch them with: leverframe replay --watch", printable(shlex.quote(str(written))))
    else:
        print("\nAdd --trace FILE to keep them as a scenario.")


def prove(
    name: StationName,
    as_json: AsJson = False,
    trace: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="If it is unsafe, write a scenario that shows why."),
    ] = None,
    limit: Annotated[
        str, typer.Option(metavar="DURATION", help="Give up, as unproved, after this long.")
    ] = "10m",
) -> None:
    """Prove a station safe, or find a scenario that shows it is not."""
    try:
        seconds = units.duration(limit) / units.SECOND
    except ValueError as error:
        give_up(f"--limit: {error.args[0]}.")
    station = load_station(name)
    spare(station.path, trace, "--trace")
    progress = _ProgressLine(seconds)
    # A proof makes millions of small objects that last. Sweeping them often doubles its time.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)  # Nor need they be swept up, one by one, as the process ends.
    try:
        verdict = run(station, watch=progress, workers=forked if cores() > 1 else None)
    finally:
        progress.show("")
    shown = verdict.trace or verdict.jam
    written, trouble = trace if shown else None, ""
    if written and shown:
        try:
            write_whole(written, _scenario(station, verdict.word, shown))
        except OSError as error:
            written, trouble = None, f"{trace}: cannot be written: {error.strerror}."
    if as_json:
        print_json(_as_json(verdict, written))
    else:
        _report(station, verdict, written)
    if trouble:
        give_up(trouble)
    if verdict.word != PROVED:
        raise typer.Exit(FAILED)

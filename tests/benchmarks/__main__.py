"""`make bench`: measure each figure beside its baseline, and print them as one table."""

import argparse
import os
import platform
import re
import sys
from importlib.metadata import version
from pathlib import Path

from tests.benchmarks import console, host, liverpool_street, proofs, replays, scale
from tests.benchmarks.figure import Skipped, table
from tests.benchmarks.processes import private_home

BENCHMARKS = {
    each.__name__.replace("_", "-"): each
    for each in (
        console.first_frame,
        console.first_frame_imported,
        console.key_to_paint,
        console.lever_bytes,
        console.idle,
        host.host_memory,
        host.resume,
        host.class_memory,
        replays.short_replay,
        replays.day,
        replays.seek,
        replays.open_recording,
        liverpool_street.set_and_cancel,
        scale.ten_times,
        proofs.proof,
    )
}
PAGE = Path(__file__).parents[2] / "docs" / "figures.md"
_MEASURED = re.compile(r"(?<=<!-- bench -->\n).*?(?=<!-- /bench -->)", re.DOTALL)


def hardware():
    about = Path("/proc/cpuinfo")
    model = about.exists() and re.search(r"model name\s*: (.*)", about.read_text())
    libraries = ", ".join(f"{name} {version(name)}" for name in ("textual", "transitions"))
    return (
        f"Measured on {os.cpu_count()} cores of {model[1] if model else platform.machine()}, "
        f"{platform.system()}, Python {platform.python_version()}, {libraries}."
    )


def measure(name):
    print(f"Measuring {name}", file=sys.stderr)
    try:
        with private_home():
            return [figure.cells() for figure in BENCHMARKS[name]()]
    except Skipped as reason:
        return [(name, str(reason), "", "", "skipped")]


def main():
    parser = argparse.ArgumentParser("make bench ARGS=", description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of: {', '.join(BENCHMARKS)}")
    parser.add_argument("--write", action="store_true", help="also put it in docs/figures.md")
    asked = parser.parse_args()
    if unknown := [name for name in asked.names if name not in BENCHMARKS]:
        parser.error(f"there is no benchmark '{unknown[0]}'. Choose from: {', '.join(BENCHMARKS)}")
    if asked.write and asked.names:
        parser.error("--write replaces the whole table, so it takes no names")
    rows = [row for name in asked.names or BENCHMARKS for row in measure(name)]
    text = f"{table(rows)}\n\n{hardware()}\n"
    print(text, end="")
    if asked.write:
        PAGE.write_text(_MEASURED.sub(lambda _: text, PAGE.read_text("utf-8")), "utf-8")


if __name__ == "__main__":
    main()

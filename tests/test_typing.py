"""A mistyped guard, state or option must fail `make lint` or the import."""

import subprocess
import sys
from pathlib import Path

import pytest

from machines.devices.barrier import Barrier, BarrierState
from machines.logic.table import Table, auto, command
from tests.support.plants import work

ROOT = Path(__file__).parents[1]
PREAMBLE = """\
from machines.devices.barrier import Barrier
from machines.logic.table import auto, when
from machines.routes.route import Route
from stations.kinds import BarrierSpec

def use(barrier: Barrier, route: Route, spec: BarrierSpec) -> None:
"""
# Each line as it should be, and with a slip.
SLIPS = {
    'auto("x", "free", "locked", Route.may_clear)': 'auto("x", "free", "locked", Route.may_claer)',
    "route.may_clear()": "route.may_claer()",
    'when(Barrier.lies, "down")': 'when(Barrier.lies, "dwon")',
    'when(Barrier.lies, "up")': "when(Barrier.lies)",
    "route.past(3)": 'route.past("3")',
    'barrier.at("lowering")': 'barrier.at("lowring")',
    'route.at("locked")': 'route.at("lokced")',
    'print(barrier.state == "up")': 'print(barrier.state == "pu")',
    "print(spec.warning)": "print(spec.warnign)",
    "print(spec.time + 1)": 'print(spec.time + "1s")',
}


def test_mypy_refuses_each_slip_and_nothing_else(tmp_path):
    lines = [*PREAMBLE.splitlines(), *(f"    {line}" for pair in SLIPS.items() for line in pair)]
    path = tmp_path / "slips.py"
    path.write_text("\n".join(lines))
    arguments = [sys.executable, "-m", "mypy", "--follow-imports=silent", path]
    output = subprocess.run(arguments, cwd=ROOT, capture_output=True, text=True).stdout
    errors = (line.split(":") for line in output.splitlines() if ": error:" in line)
    assert {lines[int(error[1]) - 1].strip() for error in errors} == set(SLIPS.values()), output


def test_lint_refuses_a_name_that_no_machine_has_where_mypy_cannot_know_the_kind(tmp_path):
    slips = {
        'device.shown == "undetected"': 'device.shown == "undetectde"',
        'device.state in ("free", "held")': 'device.state in ("free", "hled")',
        'device.showing("occupied")': 'device.showing("ocupied")',
        'device.permits("up")': 'device.permits("upp")',
        'order.add(route, "set" if free else "clear")': 'order.add(route, "set" if free else "c")',
        'plant.detect("cell", "shaded")': 'plant.detect("cell", "shadde")',
    }
    lines = [line for pair in slips.items() for line in pair]
    (tmp_path / "slips.py").write_text("\n".join(lines))
    arguments = [sys.executable, ".ci/names.py", tmp_path]
    done = subprocess.run(arguments, cwd=ROOT, capture_output=True, text=True)
    found = {lines[int(error.split(":")[1]) - 1] for error in done.stderr.splitlines()}
    assert (done.returncode, found) == (1, set(slips.values()))


@pytest.mark.parametrize(
    ("row", "options"),
    [
        (command("down", "up rasing", "warning"), {}),
        (auto("lost", "up", "rasing", Barrier.may_raise), {}),
        (command("down", "up", "warning"), {"met": {"up": "rasing"}}),
        (command("down", "up", "warning"), {"shown": {"rasing": "up"}}),
    ],
)
def test_a_table_with_a_mistyped_state_cannot_be_built(row, options):
    with pytest.raises(ValueError, match="rasing"):
        Table("up", row, states=BarrierState, **options)


def test_a_mistyped_action_does_not_drop_the_stations_rule():
    with pytest.raises(ValueError, match="no action 'upp'"):
        work("wayside", "wait 1s").plant.devices["gates"].permits("upp")

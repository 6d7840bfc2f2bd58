"""One use of every dependency through the installed command.

CI runs this file a second time with the lowest versions that pyproject.toml allows.
"""

import pytest
from typer.testing import CliRunner

from tests.support.command import leverframe
from tests.support.terminal import terminal
from tui.cli import build_app


def test_every_command_has_help():
    app = build_app()
    names = [each.name for each in (*app.registered_commands, *app.registered_groups)]
    for arguments in ([], *([name] for name in names), ["shift", "start"]):
        result = CliRunner().invoke(app, [*arguments, "--help"])
        assert result.exit_code == 0 and "Usage:" in result.output, arguments


@pytest.mark.parametrize("group", ["", "shift", "class", "class assign"])
def test_no_summary_in_a_list_of_commands_is_cut_short(group):
    listed = leverframe(*group.split(), "--help").stdout.partition("Commands:")[2]
    assert listed and "..." not in listed


@pytest.mark.parametrize(
    "command, status, said",
    [
        ("stations", 0, "wayside"),
        ("table wayside", 0, "Control table"),
        ("replay wayside/01", 0, "pass"),
        ("prove henriksdal", 0, "roved"),
        ("drill wayside --difficulty none", 2, "easy"),
    ],
)
def test_a_command_runs(command, status, said):
    done = leverframe(*command.split())
    assert done.returncode == status
    assert said in done.stdout + done.stderr


def test_the_console_works_a_lever():
    with terminal("operate", "wayside", "--no-traffic", size=(160, 45)) as (term, _):
        term.type("", until="West points")
        term.type(":1 reverse\r", until="point 1 moving")

from pathlib import Path

import pytest

from machines import Shift
from machines.proof.diagrams import diagrams, mermaid, page
from stations.catalogue import library_paths
from tests.support.plants import library

PAGE = Path(__file__).parents[3] / "docs" / "machines.md"


@pytest.fixture(scope="module")
def devices():
    return [each for name in library_paths() for each in Shift(library(name)).plant.ordered]


def test_the_manual_shows_the_machines_as_they_are():
    assert PAGE.read_text("utf-8") == page(), "python -m machines.proof.diagrams > docs/machines.md"


def test_every_machine_in_the_library_has_a_diagram(devices):
    drawn = tuple(diagram.kind for diagram in diagrams())
    assert [device for device in devices if not isinstance(device, drawn)] == []


def test_every_guard_in_a_table_has_a_sentence(devices):
    tables = {each.table for each in (*devices, *diagrams())}
    guards = {row.guard for table in tables for row in table.rows if row.guard}
    assert len(guards) > 80
    assert {g.method.__qualname__ for g in guards if not g.sentence.endswith(".")} == set()


def test_every_row_and_guard_is_printed():
    text = page()
    for diagram in diagrams():
        table, drawing = diagram.table, "\n".join(mermaid(diagram.table))
        assert all(row.trigger in drawing for row in table.rows), diagram.title
        assert all(f'"{state}"' in drawing for state in table.states), diagram.title
        assert all(row.guard.sentence in text for row in table.rows if row.guard), diagram.title


def test_a_state_is_named_after_what_it_reports(devices):
    shown = {pair for device in devices for pair in device.table.shown.items()}
    assert [(state, name) for state, name in shown if name not in state] == []

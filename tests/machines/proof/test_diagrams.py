from pathlib import Path

from machines import Shift
from machines.proof.diagrams import MACHINES, mermaid, page
from stations.catalogue import library_paths
from tests.support.plants import library

PAGE = Path(__file__).parents[3] / "docs" / "machines.md"


def test_the_manual_shows_the_machines_as_they_are():
    assert PAGE.read_text("utf-8") == page(), "python -m machines.proof.diagrams > docs/machines.md"


def test_every_machine_in_the_library_has_a_diagram():
    def triggers(table):
        return {row.trigger for row in table.rows}

    drawn = [triggers(table) for _, table, _ in MACHINES]
    for name in library_paths():
        for device in Shift(library(name)).plant.devices.values():
            # A detector's triggers are its states, and a blind passage has a few more.
            if type(device).__name__ not in ("Detector", "Passage"):
                assert any(triggers(device.table) <= each for each in drawn), device.id


def test_every_row_is_drawn():
    for title, table, _ in MACHINES:
        text = "\n".join(mermaid(table))
        assert all(row.trigger in text for row in table.rows), title
        assert all(f'"{state}"' in text for state in table.states), title

import pytest

from machines import replay
from machines.scenarios.scenario import find_scenarios
from stations.catalogue import LIBRARY

SCENARIOS = sorted(LIBRARY.glob("*/scenarios/*.yaml"))


@pytest.mark.parametrize("path", SCENARIOS, ids=lambda p: f"{p.parts[-3]}/{p.stem}")
def test_library_scenario_passes(path):
    assert replay(path).failure is None


@pytest.mark.parametrize("name", ["02-crossing", "02", "2", "Crossing"])
def test_a_scenario_is_found_by_its_number_or_its_words(name):
    assert [path.stem for path in find_scenarios(f"wayside/{name}")] == ["02-crossing"]

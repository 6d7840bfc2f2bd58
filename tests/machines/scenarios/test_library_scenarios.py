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


def test_no_number_is_used_twice_and_a_former_name_still_works():
    numbers = [(p.parts[-3], p.stem[:2]) for p in SCENARIOS if p.stem[:2].isdigit()]
    assert len(numbers) == len(set(numbers))
    for name in ("malmo/01-goods-and-sidings", "01-goods-and-sidings"):
        assert find_scenarios(name) == find_scenarios("malmo/goods-and-sidings")

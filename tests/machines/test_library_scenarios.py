import pytest

from machines import replay
from stations.catalogue import LIBRARY

SCENARIOS = sorted(LIBRARY.glob("*/scenarios/*.yaml"))


@pytest.mark.parametrize("path", SCENARIOS, ids=lambda p: f"{p.parts[-3]}/{p.stem}")
def test_library_scenario_passes(path):
    assert replay(path).failure is None

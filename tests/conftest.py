import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def private_home(tmp_path_factory, monkeypatch):
    """No test reads or writes the user's own shifts, results or key map."""
    home = tmp_path_factory.mktemp("x")
    for name in ("STATE", "DATA", "CONFIG", "CACHE"):
        monkeypatch.setenv(f"XDG_{name}_HOME", str(home / name.lower()))
    yield home
    if (home / "state" / "leverframe").exists():
        from tests.support.hosts import stop_hosts

        monkeypatch.setenv("XDG_STATE_HOME", str(home / "state"))
        stop_hosts()

import pytest

from tui.training.exercise_folder import exercises_path


@pytest.fixture(autouse=True)
def no_host_complains(private_home):
    yield
    assert not any(path.read_text() for path in exercises_path().glob("*/errors.log"))

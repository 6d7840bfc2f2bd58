from contextlib import suppress

import pytest

from tui.training.exercise_folder import exercises_path


@pytest.fixture(autouse=True)
def no_host_complains(private_home):
    yield
    # A host that is ending removes its folder, perhaps just now.
    with suppress(FileNotFoundError):
        assert not any(path.read_text() for path in exercises_path().glob("*/errors.log"))

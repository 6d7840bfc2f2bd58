import pytest

from tui.host.folder import folders


@pytest.fixture(autouse=True)
def no_host_complains(private_home, monkeypatch):
    yield
    for folder in folders():
        assert not folder.errors.exists() or folder.errors.read_text() == ""

import pytest

from tests.networks.publisher import publishing


@pytest.fixture
def server():
    with publishing() as server:
        yield server


@pytest.fixture
def data(tmp_path, monkeypatch):
    monkeypatch.setenv("HUANCHENG_DATA_DIR", str(tmp_path / "data"))
    return tmp_path / "data"

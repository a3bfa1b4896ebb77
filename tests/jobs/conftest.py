import pytest

from device.sources.download import download
from tests.support.fakes.network_manager import mock_manager
from tests.support.fakes.publisher import publishing


@pytest.fixture(autouse=True)
def publisher(tmp_path, monkeypatch):
    """Whatever a test or its children do, they reach only this server and no real bus."""
    monkeypatch.setenv("DBUS_SYSTEM_BUS_ADDRESS", f"unix:path={tmp_path}/no-bus")
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.setattr(download, "RETRY_AFTER_S", 0)
    with publishing() as server:
        monkeypatch.setenv("BLADE_MIRROR", server.url)
        yield server


@pytest.fixture(scope="session")
def _manager(tmp_path_factory):
    with mock_manager(tmp_path_factory.mktemp("bus")) as manager:
        yield manager


@pytest.fixture
def manager(_manager, publisher, monkeypatch):
    _manager.reset()
    monkeypatch.setenv("DBUS_SYSTEM_BUS_ADDRESS", _manager.address)
    return _manager

from pathlib import Path

import pytest

from tests.web.server import Server


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    plugin = Path(__file__).with_name("plugin.py")
    with Server(tmp_path_factory.mktemp("served"), "--no-browser", "--plugin", plugin) as running:
        yield running


@pytest.fixture
def page(running):
    """A new tab, in the server and browser that the test's module has `running`."""
    server, browser = running
    browser.open(server.address)
    yield browser
    assert browser.errors() == []

from pathlib import Path

import pytest

from tests.web.server import Server


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    plugin = Path(__file__).with_name("plugin.py")
    with Server(tmp_path_factory.mktemp("served"), "--no-browser", "--plugin", plugin) as running:
        yield running

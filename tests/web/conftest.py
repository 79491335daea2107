import json
import shlex
from pathlib import Path

import pytest

from tests.plugin.kit import run
from tests.web.browser import Browser, same_command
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


@pytest.fixture(scope="module")
def running(server, tmp_path_factory):
    """Served from the source, whose kernels are compiled."""
    with Browser(tmp_path_factory.mktemp("downloads")) as browser:
        yield server, browser


@pytest.fixture
def rerun(page, tmp_path, monkeypatch, capsys):
    def command(line):
        return json.loads(run(capsys, *shlex.split(line)[1:], "--json").out)

    monkeypatch.chdir(tmp_path)
    return lambda keys=None: same_command(page, tmp_path, command, keys)

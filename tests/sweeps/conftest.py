import subprocess

import pytest

from tests.sweeps.kit import write_elections


@pytest.fixture
def votes(tmp_path):
    return write_elections(tmp_path / "votes", 4)


@pytest.fixture
def start():
    """Start processes that end with the test."""
    processes = []

    def begin(*command, **options):
        processes.append(subprocess.Popen([str(part) for part in command], **options))
        return processes[-1]

    yield begin
    for process in processes:
        with process:
            process.kill()

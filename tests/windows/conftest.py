"""The installed command on Windows. `make windows` runs these tests under Wine."""

import os
import random
import shutil
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import psutil
import pytest

collect_ignore_glob = [] if sys.platform == "win32" else ["test_*.py"]

PATIENCE = 600
NAMES = ["Łucja", "Zoë", "李娜", "Иван", "Ann", "Bo"]
BALLOTS = ["110000", "101000", "100001", "010100", "001010", "000110", "000011", "100000"]
# Ctrl-C goes to a whole console, and so is sent from a process that joins the command's.
CTRL_C = """
import ctypes, signal, sys
signal.signal(signal.SIGINT, signal.SIG_IGN)
kernel = ctypes.windll.kernel32
kernel.FreeConsole()
assert kernel.AttachConsole(int(sys.argv[1])) and kernel.GenerateConsoleCtrlEvent(0, 0)
"""


class Running(subprocess.Popen):
    """The command in a console of its own, with its output piped through a legacy code page."""

    def __init__(self, line, *words):
        super().__init__(
            # Windows hands a program its command line as one string.
            f'"{sys.executable}" -m sce_core {line} {subprocess.list2cmdline(words)}',
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="cp1252",
            creationflags=subprocess.CREATE_NO_WINDOW,
        )

    def until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert self.poll() is None, self.communicate()
            assert time.monotonic() < deadline
            time.sleep(0.1)

    def press_ctrl_c(self):
        subprocess.run([sys.executable, "-c", CTRL_C, str(self.pid)], check=True, timeout=PATIENCE)

    def ends(self, code=0):
        self.out, self.err = self.communicate(timeout=PATIENCE)
        assert self.returncode == code, self.err
        assert "Traceback" not in self.err
        assert "'encoding' argument not specified" not in self.err
        return self

    def end(self):
        if self.poll() is None:
            for process in [*psutil.Process(self.pid).children(recursive=True), self]:
                with suppress(psutil.Error):
                    process.kill()


@pytest.fixture(scope="session")
def sce(tmp_path_factory):
    """Starts a command. All of them share one cache of kernels, which is empty at first."""
    with pytest.MonkeyPatch.context() as patch, ExitStack() as stack:
        patch.setenv("NUMBA_CACHE_DIR", str(tmp_path_factory.mktemp("pamięć")))
        patch.setenv("PYTHONIOENCODING", "cp1252")
        patch.setenv("PYTHONWARNDEFAULTENCODING", "1")

        def start(line, *words):
            running = Running(line, *words)
            stack.callback(running.end)
            return running

        yield start


@pytest.fixture(scope="session")
def large(tmp_path_factory):
    """An election that needs the kernels."""
    draw = random.Random(1)
    rows = [[f"Person {letter}" for letter in "ABCDEFGHIJKLMNOPQRSTUVWX"]]
    rows += [draw.choices(["yes", "no"], [1, 5], k=24) for _ in range(200)]
    path = tmp_path_factory.mktemp("large") / "large.csv"
    path.write_text("\n".join(map(",".join, rows)), "utf-8")
    return path


@pytest.fixture(scope="session", autouse=True)
def cold(sce, large):
    """The first solve, which compiles the kernels for all the tests."""
    return sce("solve -k 4 -t 4 --algorithm price-and-search --json", large).ends()


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """The working folder, with głosy.csv and the plugin in it."""
    folder = tmp_path / "Wybory 選挙"
    folder.mkdir()
    monkeypatch.chdir(folder)
    rows = [NAMES, *(["yes" if mark == "1" else "no" for mark in row] for row in BALLOTS)]
    Path("głosy.csv").write_text("\n".join(map(",".join, rows)), "utf-8")
    shutil.copy(Path(__file__).with_name("probes.py"), folder)
    return folder


@pytest.fixture
def excel():
    """Holds a file open as Excel does: others may read it, but not write, move or delete it."""
    import _winapi

    @contextmanager
    def holding(name):
        access = _winapi.GENERIC_READ | _winapi.GENERIC_WRITE
        share_read = 1
        handle = _winapi.CreateFile(
            os.path.abspath(name), access, share_read, 0, _winapi.OPEN_EXISTING, 0, 0
        )
        try:
            yield
        finally:
            _winapi.CloseHandle(handle)

    return holding

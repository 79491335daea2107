"""Commands that plugins add."""

import subprocess
import sys

import pytest

from tests.plugin.kit import WORKSHOP, install, offering, run

GREET = """
def greet(name: str, loud: bool = False):
    if not name:
        raise sce.InputError("Give a name.")
    print(f"Hello, {name}" + "!" * loud)
"""


@pytest.fixture
def add(tmp_path, monkeypatch):
    def add(name, source):
        module = install(tmp_path, name, source, f"command_{name}")
        points = tmp_path / f"{module}-1.0.dist-info" / "entry_points.txt"
        points.write_text(points.read_text().replace("[sce]", "[sce.commands]"))
        monkeypatch.syspath_prepend(tmp_path)

    return add


def test_a_command_is_listed_and_runs(add, capsys):
    add(
        "greet", GREET + offering('sce.Command("greet", greet, summary="Says hi.")', "sce_commands")
    )
    listed = run(capsys, "--help").out
    assert "Says hi." in listed
    assert "serve" in listed
    assert run(capsys, "greet", "Ann", "--loud").out == "Hello, Ann!\n"
    refused = run(capsys, "greet", "")
    assert (refused.code, refused.err) == (2, "Error: Give a name.\n")


FAULTS = {
    "taken": (GREET + offering('sce.Command("solve", greet)', "sce_commands"), "which exists"),
    "broken": ("1 / 0", "failed to import"),
    "wrong": (offering("1", "sce_commands"), "list of sce.Command records"),
}


@pytest.mark.filterwarnings("always::sce_core.SceWarning")
@pytest.mark.parametrize("name", FAULTS)
def test_a_faulty_plugin_costs_only_its_commands(add, capsys, name):
    add(name, FAULTS[name][0])
    ran = run(capsys, "--help")
    assert FAULTS[name][1] in ran.err
    assert (ran.code, "serve" in ran.out, "Elect the best series" in ran.out) == (0, True, True)


@pytest.mark.parametrize(
    ("arguments", "loaded"),
    [(["read", str(WORKSHOP)], "['sce_web']"), (["--help"], "['sce_web', 'sce_web.command']")],
)
def test_the_page_is_imported_only_when_used(arguments, loaded):
    script = f"""
import atexit, sys, sce_core.cli
page = ("sce_web", "starlette", "uvicorn")
atexit.register(lambda: print(sorted(name for name in sys.modules if name.startswith(page))))
sce_core.cli.main({arguments})
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).endswith(
        loaded + "\n"
    )

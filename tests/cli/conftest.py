import shlex
import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest

from sce_core.cli import main

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


@pytest.fixture
def sce(capsys, tmp_path, monkeypatch):
    """Runs the real command in a folder that holds the examples."""
    for name in ("workshop.csv", "workshop-roster.csv", "form-export.csv"):
        shutil.copy(EXAMPLES / name, tmp_path)
    monkeypatch.chdir(tmp_path)

    def run(line):
        with pytest.raises(SystemExit) as ending:
            main(shlex.split(line))
        out, err = capsys.readouterr()
        return SimpleNamespace(code=ending.value.code, out=out, err=err)

    return run

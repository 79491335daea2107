"""What the plugin and sweep tests share: the command, the example plugin and fake installs."""

import runpy
import textwrap
from pathlib import Path

import attrs
import pytest

from sce_core.cli import main

ROOT = Path(__file__).resolve().parents[2]
WORKSHOP = ROOT / "examples" / "workshop.csv"
EXAMPLE = ROOT / "examples" / "plugin" / "sce_example.py"


@attrs.frozen
class Run:
    code: int
    out: str
    err: str


def run(capsys, *arguments):
    """Run `sce` in this process."""
    with pytest.raises(SystemExit) as ending:
        main([str(argument) for argument in arguments])
    return Run(ending.value.code or 0, *capsys.readouterr())


def example(name):
    return runpy.run_path(str(EXAMPLE))[name]


def write_plugin(path, source):
    path.write_text("import sce_core as sce\n" + textwrap.dedent(source))
    return path


def install(folder, name, source, module=None):
    """Lay a plugin out as pip would. It counts as installed once `folder` is on the path."""
    module = module or f"plugin_{name}"
    info = folder / f"{module}-1.0.dist-info"
    info.mkdir(parents=True)
    (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {module}\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text(f"[sce]\n{name} = {module}\n")
    write_plugin(folder / f"{module}.py", source)
    return module


def offering(record, hook="sce_scores"):
    """The source of a plugin whose one hook returns this expression in a list."""
    return f"@sce.hookimpl\ndef {hook}():\n    return [{record}]\n"

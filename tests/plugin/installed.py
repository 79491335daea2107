"""The built wheel in a clean environment.

Nothing is downloaded: the declared run-time dependencies, and no others, are linked in from here.
"""

import importlib.metadata
import json
import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
from pathlib import Path

from packaging.requirements import Requirement

from tests.plugin.kit import ROOT, WORKSHOP


def build(source, folder):
    command = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(command, cwd=source, check=True, capture_output=True)
    return next(folder.glob("*.whl"))


def dependencies():
    pending = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    found = {}
    while pending:
        need = Requirement(pending.pop())
        if need.name not in found and (not need.marker or need.marker.evaluate({"extra": ""})):
            found[need.name] = importlib.metadata.distribution(need.name)
            pending += found[need.name].requires or []
    return found.values()


class Clean:
    """An environment with sce in it, and a folder to work in."""

    def __init__(self, folder, wheel):
        self.root, self.work = folder / "env", folder / "work"
        venv.create(self.root, symlinks=True)
        self.site = Path(sysconfig.get_path("purelib", "venv", {"base": self.root}))
        for dependency in dependencies():
            for top in {file.parts[0] for file in dependency.files} - {"..", "__pycache__"}:
                if not (self.site / top).exists():
                    (self.site / top).symlink_to(dependency.locate_file(top))
        self.work.mkdir()
        shutil.copy(WORKSHOP, self.work)
        kept = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "NUMBA", "SCE"))}
        self.environment = kept | {"PATH": f"{self.root / 'bin'}{os.pathsep}{kept['PATH']}"}
        self.install(wheel)

    def install(self, wheel):
        command = [sys.executable, "-m", "pip", "--python", self.root / "bin" / "python", "install"]
        subprocess.run([*command, "--no-index", wheel], check=True, capture_output=True)

    def run(self, command, code=0):
        options = {"cwd": self.work, "env": self.environment, "capture_output": True, "text": True}
        ran = subprocess.run(shlex.split(command), **options)
        assert ran.returncode == code, ran.stdout + ran.stderr
        self.notices = ran.stderr
        return ran.stderr if code else ran.stdout

    def json(self, command):
        return json.loads(self.run(f"{command} --json"))

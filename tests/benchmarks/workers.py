"""The processes in which solvers run. HiGHS and CP-SAT cannot share one."""

import json
import os
import select
import subprocess
import sys
from pathlib import Path

from . import idle

ROOT = Path(__file__).resolve().parents[2]
# Everything runs from bytecode, as after an install.
ENVIRONMENT = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
# The checkout is put last, so that another checkout's Python finds its own sce_core first.
_START = "import runpy, sys; sys.path.append({!r}); runpy.run_module({!r}, run_name='__main__')"


class Worker:
    """Runs a module of this package, starting it when needed."""

    def __init__(self, module, python=sys.executable):
        start = _START.format(str(ROOT / "tests"), f"benchmarks.{module}")
        self.command, self.process = [python, "-P", "-c", start], None

    def ask(self, patience, **job):
        """The answer, unless it takes over `patience` seconds or the process dies."""
        if self.process is None:
            pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
            self.process = subprocess.Popen(self.command, **pipes, text=True, env=ENVIRONMENT)
        print(json.dumps(job), file=self.process.stdin, flush=True)
        answered = select.select([self.process.stdout], [], [], patience)[0]
        if answered and (line := self.process.stdout.readline()):
            return json.loads(line)
        self.close()
        return {"status": "crashed" if answered else "overran"}

    def close(self):
        if self.process is not None:
            with self.process:
                idle.kill(self.process)
        self.process = None

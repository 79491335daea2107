"""Takes measurements, and keeps each as it comes so that a run can be resumed."""

import json
import subprocess
import sys
from functools import cached_property

from . import commands, verdicts
from .model import AGGREGATORS
from .workers import ENVIRONMENT, ROOT, Worker

PEERS = ("cp-sat", "highs")


class Bench:
    """`options` are those of the command line."""

    def __init__(self, options):
        self.options, self.kept, self.faults = options, {}, []
        self.workers = {peer: Worker("peers") for peer in PEERS} | {"sce": Worker("ours")}
        self.checkouts = {"sce": (ROOT, sys.executable)}
        if options.against:
            self.checkouts["other"] = options.against, str(options.against / ".venv/bin/python")
            self.workers["other"] = Worker("ours", self.checkouts["other"][1])
        if options.results and options.results.exists():
            for line in options.results.read_text().splitlines():
                solver, key, run = json.loads(line)
                if solver not in options.again:
                    self.kept[solver, key] = run

    def close(self):
        for worker in self.workers.values():
            worker.close()

    def once(self, solver, job, measure):
        """What `measure()` gives, or gave earlier for the same job."""
        key = json.dumps(job, sort_keys=True)
        if (solver, key) not in self.kept:
            run = self.kept[solver, key] = measure()
            if self.options.results:
                with self.options.results.open("a") as file:
                    print(json.dumps([solver, key, run]), file=file)
        return self.kept[solver, key]

    @cached_property
    def warm(self):
        """The checkouts' workers, once their bytecode and kernels are compiled."""
        for solver, (root, python) in self.checkouts.items():
            command = [python, "-m", "compileall", "-q", "sce_core", "plugins"]
            subprocess.run(command, cwd=root, env=ENVIRONMENT, check=True)
            self.workers[solver].ask(600)
            self.workers[solver].close()
        return self.workers

    def ours(self, question, limit, solver="sce", **options):
        """A run of this checkout or the other. Unless --quick is given, it gets a new process."""
        job = {"question": question, "time_limit": limit, "threads": self.options.threads}
        job |= options | ({"repeats": 0} if self.options.quick else {})

        def measure():
            worker = self.warm[solver]
            run = worker.ask(4 * limit + 60, **job)
            if not self.options.quick:
                worker.close()
            return run

        return self.once(solver, job, measure)

    def peers(self, question, limit):
        """The peers' runs. Only the faster counts, so one's proof is the other's time limit."""
        runs = {}
        if question["aggregator"] in AGGREGATORS and not (self.options.alone or self.options.quick):
            for peer in PEERS:
                runs[peer] = self._peer(peer, question, limit)
                if verdicts.proved(runs[peer]):
                    limit = min(limit, runs[peer]["seconds"])
        return runs

    def _peer(self, peer, question, limit):
        job = {"peer": peer, "question": question, "limit": limit}
        return self.once(peer, job, lambda: self.workers[peer].ask(limit + 20, **job))

    def command(self, question, limit, solver="sce"):
        """The run of a whole command: sce's, or the script of a peer. None where none is timed."""
        if self.options.alone or self.options.quick or "file" not in question:
            return None
        if solver == "sce":
            command = commands.of_sce(question, limit, self.options.threads)
        else:
            command = commands.of_peer(solver, question, limit)

        def measure():
            assert self.warm
            return commands.timed(command, 4 * limit + 60)

        return self.once(solver, {"command": command[1:]}, measure)

    def judge(self, question, runs):
        """Note and print whatever cannot be true of these runs."""
        for fault in verdicts.contradictions(question, runs):
            self.faults.append(f"{question['name']}: {fault}")
            print(f"CONTRADICTION {self.faults[-1]}", flush=True)

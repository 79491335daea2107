"""Algorithms that note their CPU time in a sweep's row, and stop at a limit of CPU time.

Other work on the machine changes CPU time far less than wall time.
"""

import os
import threading
import time
import warnings
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import attrs

import sce_core as sce

_NOTE = "CPU seconds: "


def timed(algorithm: sce.Algorithm, limit: float) -> sce.Algorithm:
    warm: set[str] = set()

    def run(problem: sce.Problem, control: sce.Control, **arguments: Any) -> Any:
        if problem.aggregator.spec not in warm:
            warm.add(problem.aggregator.spec)
            _warm_up(algorithm, problem)
        over, started = threading.Event(), _clock()

        def watch() -> None:
            while not over.wait(0.05):
                if _clock() - started > limit:
                    control.flag[0] = 1

        threading.Thread(target=watch, daemon=True).start()
        try:
            return algorithm.function(problem, control, **arguments)
        finally:
            warnings.warn(f"{_NOTE}{_clock() - started:.6f}", sce.SceWarning, stacklevel=1)
            over.set()

    return attrs.evolve(algorithm, function=run)


def seconds(row: Mapping[str, Any]) -> float | None:
    """The CPU time in a row. None if the algorithm did not run, or did not stop when told to."""
    notes = (note for note in row["warnings"] if note.startswith(_NOTE))
    return next((float(note.removeprefix(_NOTE)) for note in notes), None)


def _clock() -> float:
    children = os.times()
    return time.process_time() + children.children_user + children.children_system


def _warm_up(algorithm: sce.Algorithm, like: sce.Problem) -> None:
    """Load what a process loads only once."""
    import highspy  # noqa: F401

    ballots = [
        [(first + step * place) % 5 for place in range(2)] for first in range(4) for step in (1, 2)
    ]
    ranked = like.election.kind == "ranked"
    election = (sce.Election.from_rankings if ranked else sce.Election.from_approvals)(ballots)
    rules: dict[str, Any] = {"score": like.score, "aggregator": like.aggregator}
    with suppress(sce.SceError):
        sce.solve(election, 2, 2, algorithm=algorithm, threads=1, **rules)

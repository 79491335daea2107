"""Which algorithms are correct for a problem, and which is worth running."""

import math

import attrs

from ..base import words
from ..model.guard import blamed, fault
from ..model.problem import Problem
from ..model.records import Algorithm, Estimate
from ..model.regime import Regime
from ..plugin.registry import Registry


@attrs.frozen
class Option:
    """One algorithm held against one problem. `regime` is None if the problem lies outside."""

    algorithm: Algorithm
    regime: Regime | None
    estimate: Estimate | None = None
    objection: str = ""

    @property
    def exact(self) -> bool:
        return self.regime is not None and self.regime.guarantee == "exact"

    @property
    def seconds(self) -> float:
        return self.estimate.seconds if self.estimate else math.inf


def consider(algorithm: Algorithm, problem: Problem, memory: float) -> Option:
    held = [(regime, _objections(regime, problem)) for regime in algorithm.regimes]
    regime, objections = min(held, key=lambda pair: (len(pair[1]), _RANK[pair[0].guarantee]))
    if objections:
        covers = " | ".join(map(str, algorithm.regimes))
        others = f" (it covers: {covers})" if len(held) > 1 and problem.restrictions is None else ""
        return Option(algorithm, None, objection=objections[0] + others)
    if algorithm.estimate is None:
        return Option(algorithm, regime)
    with blamed(algorithm, "failed to estimate its cost"):
        estimate = algorithm.estimate(problem)
    if not isinstance(estimate, Estimate):
        raise fault(algorithm, f"gave {estimate!r} as its cost, not an Estimate")
    objection = words.lacks_memory(estimate.memory, memory)
    return Option(algorithm, regime, estimate, objection if estimate.memory > memory else "")


def _objections(regime: Regime, problem: Problem) -> list[str]:
    found = regime.objections(problem)
    if problem.restrictions is not None and not regime.rosters:
        why = "relies on the fold, which a roster breaks" if regime.folds else "takes no roster"
        found.insert(0, why)
    return found


_RANK = {"exact": 0, "heuristic": 1, "randomised": 2}


def options(problem: Problem, registry: Registry, memory: float) -> list[Option]:
    """Every algorithm, in the order that `auto` tries them, and then those it cannot use."""
    found = [consider(algorithm, problem, memory) for algorithm in registry.algorithms.values()]
    return sorted(
        found,
        key=lambda option: (
            bool(option.objection),
            _RANK[option.regime.guarantee] if option.regime else len(_RANK),
            option.seconds,
            option.algorithm.name,
        ),
    )

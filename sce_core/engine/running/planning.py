"""Which algorithms are correct for a problem, and which is worth running."""

import inspect
import math
from collections.abc import Callable, Mapping
from typing import Any

import attrs

from ...base import words
from ...base.errors import RegimeError
from ...model.questions.problem import Problem
from ...model.rules.algorithm import Algorithm, Estimate
from ...model.rules.guard import blamed, fault
from ...model.rules.regime import Regime, unknown_rules
from ...model.rules.tenure import TenureRules, folded_run, in_force, rules_of
from ...plugin.registry import Registry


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


def _without_goals(problem: Problem) -> Problem:
    """An algorithm seeks only the quality, also where it passes the roster on to `solve`."""
    roster = problem.roster
    if roster is None or not (roster.avoid or roster.want):
        return problem
    return attrs.evolve(problem, roster=attrs.evolve(roster, avoid={}, want={}))


def simplest(problem: Problem, named: Algorithm | None) -> Problem:
    """The paper's tenure in place of one that allows the same rows, which keeps the fold."""
    problem = _without_goals(problem)
    if problem.plain or len(problem._traits.rules) > len(list(in_force(problem))):
        return problem
    if (longest := folded_run(problem.tenure, problem.terms)) is None:
        return problem
    # Premise: the roster restricts nobody, so its limits only repeat the frequency as it was.
    roster = problem.roster and attrs.evolve(problem.roster, limit={})
    try:
        simpler = attrs.evolve(problem, frequency=longest, roster=roster, **rules_of(TenureRules()))
    except RegimeError:
        return problem
    # An algorithm that was asked for by name may cover only the frequency as it was given.
    covered = named is None or any(not regime.objections(simpler) for regime in named.regimes)
    return simpler if covered else problem


def consider(algorithm: Algorithm, problem: Problem, memory: float) -> Option:
    held = [
        (regime, unknown_rules(regime, problem) + regime.objections(problem))
        for regime in algorithm.regimes
    ]
    regime, objections = min(held, key=lambda pair: (len(pair[1]), _RANK[pair[0].guarantee]))
    if objections:
        covers = " | ".join(map(str, algorithm.regimes))
        others = f" (it covers: {covers})" if len(held) > 1 and problem.plain else ""
        return Option(algorithm, None, objection=objections[0] + others)
    if algorithm.estimate is None:
        return Option(algorithm, regime)
    with blamed(algorithm, "failed to estimate its cost"):
        estimate = algorithm.estimate(problem, **_taken(algorithm.estimate, algorithm.arguments))
    if not isinstance(estimate, Estimate):
        raise fault(algorithm, f"gave {estimate!r} as its cost, not an Estimate")
    objection = words.lacks_memory(estimate.memory, memory)
    return Option(algorithm, regime, estimate, objection if estimate.memory > memory else "")


def _taken(function: Callable[..., Estimate], arguments: Mapping[str, Any]) -> dict[str, Any]:
    """The arguments that an estimate's signature takes, which may be none."""
    if not arguments:
        return {}
    declared = list(inspect.signature(function).parameters.values())[1:]
    everything = any(parameter.kind is parameter.VAR_KEYWORD for parameter in declared)
    names = {parameter.name for parameter in declared}
    return {key: value for key, value in arguments.items() if everything or key in names}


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

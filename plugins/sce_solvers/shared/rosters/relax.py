"""The question without its roster: a bound, and the answer if its series can be made to fit."""

import math
from collections import Counter
from collections.abc import Iterator

import attrs
import numpy as np

import sce_core as sce

from .rules import Rules

_STEPS = 20_000


def use_relaxation(problem: sce.Problem, control: sce.Control, rules: Rules) -> None:
    """For an order-free aggregator and a roster that some series meets."""
    from ... import sce_algorithms

    def relay(news: sce.Progress) -> None:
        if news.notice:
            control.announce(news.notice)
        if news.bound is not None:
            control.tighten(news.bound)
        control.checkpoint()

    control.checkpoint()
    # Every series that meets the roster is legal when all share the highest limit.
    frequency = int(rules.limit.max())
    try:
        free = attrs.evolve(problem, roster=None, frequency=frequency)
        costs = {
            algorithm: algorithm.estimate(free)
            for algorithm in sce_algorithms()
            if algorithm.estimate
            and any(r.guarantee == "exact" and not r.objections(free) for r in algorithm.regimes)
        }
        result = sce.solve(
            *(problem.election, problem.size, problem.terms, frequency),
            score=problem.score,
            aggregator=problem.aggregator,
            algorithm=min(
                costs, key=lambda a: (costs[a].memory > control.memory, costs[a].seconds)
            ),
            time_limit=control.remaining / 5 + 1e-3 if control.remaining < math.inf else None,
            threads=control.threads,
            memory_limit=control.memory / 1e9,
            progress=relay,
        )
    except (sce.TooLargeError, sce.RegimeError):
        # It may not fit in memory, or a rule may refuse the higher frequency.
        return
    if result.bound is not None:
        control.tighten(result.bound)
    number = {key: c for c, key in enumerate(problem.election.candidates)}
    series = [tuple(number[key] for key in committee) for committee in result.committees]
    if series and (fitted := arranged(series, rules, control)):
        control.offer(fitted)
    control.checkpoint()


def arranged(series: list[sce.Committee], rules: Rules, control: sce.Control) -> sce.Series | None:
    """The same committees in an order that meets the rules, if a short search finds one."""
    left, seats = Counter(series), Counter(c for committee in series for c in committee)
    if any(times > rules.limit[c] for c, times in seats.items()):
        return None
    order: list[sce.Committee] = []

    def fitting() -> Iterator[sce.Committee]:
        term, last = len(order), order[-1] if order else ()
        # Whoever has seats to come must go on now, or their run would break.
        needed = {*np.flatnonzero(rules.required[:, term]).tolist(), *(c for c in last if seats[c])}
        for committee in left:
            if (
                left[committee]
                and needed.issubset(committee)
                and all(
                    rules.allowed[c, term] and (not term or c in last or not rules.anchored[c])
                    for c in committee
                )
            ):
                yield committee

    stack = [fitting()]
    for _ in range(_STEPS + len(series)):
        control.checkpoint()
        if (committee := next(stack[-1], None)) is not None:
            order.append(committee)
            if len(order) == len(series):
                return order
            stack.append(fitting())
            change = -1
        elif order:
            committee, change = order.pop(), 1
            stack.pop()
        else:
            break
        left[committee] += change
        seats.update(dict.fromkeys(committee, change))
    return None

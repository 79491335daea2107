"""The question without its roster: a bound, and the answer if its series can be made to fit."""

from collections import Counter
from collections.abc import Iterator

import attrs
import numpy as np

import sce_core as sce

from .rules import Rules

_STEPS = 20_000


def use_relaxation(problem: sce.Problem, control: sce.Control, rules: Rules) -> None:
    """For an order-free aggregator and a roster that some series meets."""
    # Premise: every series that meets the roster is legal when all share the highest limit.
    try:
        free = attrs.evolve(problem, roster=None, frequency=int(rules.limit.max()))
        found = control.solve(free, seconds=control.remaining / 5, relaxation=True)
    except (sce.TooLargeError, sce.RegimeError):
        # It may not fit in memory, or a rule may refuse the higher frequency.
        return
    if found.series and (fitted := arranged(list(map(tuple, found.series)), rules, control)):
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

"""Estimates whose constants are fitted to measured times."""

import json
import math
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import attrs

from ..rules.algorithm import Estimate
from .problem import Problem


@cache
def _rates(path: Path) -> Mapping[str, Sequence[float]]:
    rates: Mapping[str, Sequence[float]] = json.loads(path.read_text(encoding="utf-8"))
    return rates


@attrs.frozen
class CostModel:
    """An algorithm's `estimate`, as a sum of steps whose rates `examples/study` can fit.

    A step with the numbers (count, x, y, …) and the rates [r, a, b, …] takes count·r·xᵃ·yᵇ·…
    seconds. So `count` is what is known of its cost, and the others are what may bear on it.

    Attributes:
        steps: `steps(problem, **arguments)` gives the numbers of each step, by its name. A count
            is at least 0, and the others are above 0.
        rates: A JSON file with the rates of each step, by its name.
        memory: `memory(problem)` gives the bytes.
        worst_case: `worst_case(problem)` says whether the time is only a ceiling.

    Example:
        >>> import tempfile
        >>> folder = tempfile.TemporaryDirectory()
        >>> rates = Path(folder.name, "rates.json")
        >>> _ = rates.write_text('{"sort": [0.5, 2]}')
        >>> model = CostModel(lambda problem: {"sort": (4, 3)}, rates, memory=lambda problem: 0)
        >>> round(model(None).seconds)
        18
        >>> folder.cleanup()
    """

    steps: Callable[..., Mapping[str, Sequence[float]]]
    rates: Path
    memory: Callable[[Problem], float] = attrs.field(kw_only=True)
    worst_case: Callable[[Problem], bool] = attrs.field(default=lambda _: False, kw_only=True)

    def __call__(self, problem: Problem, **arguments: Any) -> Estimate:
        rates = _rates(self.rates)
        seconds = 0.0
        for name, (count, *others) in self.steps(problem, **arguments).items():
            if count:
                rate, *powers = rates[name]
                logs = (power * math.log(x) for power, x in zip(powers, others, strict=True))
                # Counts of committees outgrow a float.
                seconds += math.exp(min(math.log(count) + math.log(rate) + sum(logs), 690))
        return Estimate(seconds, self.memory(problem), worst_case=self.worst_case(problem))

"""What the checks share: seeded trials, and the words for a failure."""

from collections.abc import Callable
from typing import TypeVar

import attrs
import numpy as np
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from ..base.errors import PluginError, SceError
from ..base.exact import whole
from ..model.problem import Problem
from ..model.records import Record, label

T = TypeVar("T")


class Breach(Exception):
    """A record broke its word. The text is the rest of a sentence that starts with its name."""


def try_out(
    record: Record,
    strategy: st.SearchStrategy[T],
    trial: Callable[[T], None],
    describe: Callable[[T], str],
    examples: int,
) -> None:
    """Run `trial` on the same examples each time. A failure is an AssertionError."""
    failure = ""

    @settings(
        max_examples=whole(examples, "examples"),
        derandomize=True,
        database=None,
        # An example is a seed, and a smaller seed is no simpler.
        phases=[Phase.generate],
        deadline=None,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
    )
    @given(strategy)
    def run(example: T) -> None:
        nonlocal failure
        try:
            trial(example)
        except (Breach, SceError) as error:
            what = str(error)
            if isinstance(error, Breach):
                what = f"The {label(record)} {error}."
            elif not isinstance(error, PluginError):
                what = f"The {label(record)} failed inside the regime it declares: {error}"
            failure = f"{what}\n{describe(example)}".strip()
            raise

    try:
        run()
    except Exception as error:
        # Also where a record fails only some of the time, which hypothesis reports as flaky.
        if not failure:
            raise
        raise AssertionError(failure) from error.__cause__


def describe_problem(problem: Problem) -> str:
    election = problem.election
    matrix = election.approvals if election.kind == "approval" else election.positions
    rows = np.asarray(matrix, dtype=int).tolist()
    facts = {
        "election": f"Election.from_array({rows}, {election.kind!r}, "
        f"weights={election.weights.tolist()})",
        "size, terms, frequency": f"{problem.size}, {problem.terms}, {problem.frequency}",
        "score": f"{problem.score.spec} {problem.score.summary}".strip(),
        "aggregator": f"{problem.aggregator.name}, of kind {problem.aggregator.kind}",
        "roster": problem.roster and attrs.asdict(problem.roster),
    }
    return "\n".join(f"  {name}: {fact}" for name, fact in facts.items() if fact)

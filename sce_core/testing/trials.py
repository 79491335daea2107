"""What the checks share: seeded trials, and the words for a failure."""

from collections.abc import Callable, Iterable, Iterator
from random import Random
from typing import TypeVar

import attrs
import numpy as np

from ..base.errors import PluginError, SceError
from ..base.exact import whole
from ..model.questions.problem import Problem, alike
from ..model.rules.records import Record, label
from ..model.rules.tenure import in_force

T = TypeVar("T")


class Breach(Exception):
    """A record broke its word. The text is the rest of a sentence that starts with its name."""


def seeded(examples: int) -> Iterator[Random]:
    """The same sources of chance on every run."""
    return map(Random, range(whole(examples, "examples")))


def try_out(
    record: Record, examples: Iterable[T], trial: Callable[[T], None], describe: Callable[[T], str]
) -> None:
    """Run `trial` on each example. A failure is an AssertionError."""
    for example in examples:
        try:
            trial(example)
        except (Breach, SceError) as error:
            what = str(error)
            if isinstance(error, Breach):
                what = f"The {label(record)} {error}."
            elif not isinstance(error, PluginError):
                what = f"The {label(record)} failed inside the regime it declares: {error}"
            raise AssertionError(f"{what}\n{describe(example)}".strip()) from error.__cause__


def describe_problem(problem: Problem) -> str:
    election = problem.election
    matrix = election.approvals if election.kind == "approval" else election.positions
    rows = np.asarray(matrix, dtype=int).tolist()
    roster = problem.roster and attrs.asdict(
        problem.roster, filter=lambda field, value: field.eq and bool(value)
    )
    facts = {
        "election": f"Election.from_array({rows}, {election.kind!r}, "
        f"weights={election.weights.tolist()})",
        "size, terms, frequency": f"{problem.size}, {problem.terms}, {problem.frequency}",
        "score": f"{problem.score.spec} {problem.score.summary}".strip(),
        "aggregator": f"{problem.aggregator.name}, of kind {problem.aggregator.kind}",
        "roster": roster,
        "seats": problem.seats,
        "weights by term": [own and own.election.weights.tolist() for own in problem.by_term]
        * (not alike(problem)),
        "history": problem.history.committees,
        **{rule.name: value for rule, value in in_force(problem)},
        "constraints": "; ".join(f"{rule.spec} {rule.summary}" for rule in problem.constraints),
    }
    return "\n".join(f"  {name}: {fact}" for name, fact in facts.items() if fact)

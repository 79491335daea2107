"""`solve`."""

from collections.abc import Callable, Iterable
from typing import Any

from ..base.errors import InputError
from ..base.exact import whole
from ..engine.budget import Budget
from ..engine.control import Progress
from ..engine.keeping import kept_in
from ..engine.question import candidates_for, named_algorithm, pose
from ..engine.solving import answer
from ..io.saved import Schedule, as_saved
from ..model.aggregator import Aggregator
from ..model.algorithm import Algorithm
from ..model.constraint import Constraint
from ..model.election import Election
from ..model.parameter import texts
from ..model.records import Score
from ..model.result import Result
from ..model.roster import Roster
from ..plugin.registry import Registry

_Constraint = str | Constraint | Callable[..., Any]


def solve(
    election: Election,
    size: int,
    terms: int | None = None,
    frequency: int = 1,
    *,
    score: str | Score | Callable[..., Any] | None = None,
    aggregator: str | Aggregator | Callable[..., Any] = "util",
    algorithm: str | Algorithm = "auto",
    quality: object = None,
    time_limit: float | None = None,
    seed: int = 0,
    roster: Roster | None = None,
    rest: int | None = None,
    total: int | None = None,
    min_run: int | None = None,
    constraint: _Constraint | Iterable[_Constraint] | None = None,
    keep: Schedule | None = None,
    changes: int | None = None,
    prefer: str | Iterable[str] = (),
    withdraw: str | Iterable[str] = (),
    threads: int | None = None,
    memory_limit: float | None = None,
    progress: Callable[[Progress], None] | None = None,
    registry: Registry | None = None,
) -> Result:
    """Elect the best series of committees. Ctrl-C returns the best series so far.

    Args:
        election: The ballots.
        size: The members of each committee.
        terms: The committees in the series. A roster that names the terms implies it.
        frequency: The most terms in a row for a candidate.
        score: A SPEC, a record or a function. By default `cc` for rankings, `app-cc` for approvals.
        aggregator: A SPEC, a record or a function.
        algorithm: A SPEC or a record, or `auto` for the cheapest that can prove.
        quality: Only decide whether this quality is reached.
        time_limit: Seconds, after which the best series so far is given.
        seed: For randomised algorithms.
        roster: The terms' names, and who can, cannot and must serve.
        rest: A candidate may return after at least so many terms off. None is one run only.
        total: The most terms in all for a candidate.
        min_run: The fewest terms in a row, in the first and last runs too.
        constraint: A SPEC, a record or a function, or a list of them.
        keep: A schedule to change as little as possible: a `Result`, the path of a saved or
            edited one, or the ids or names in each term. Those who had withdrawn from it stay out.
        changes: With `keep`, the best series within so many changed seats. None is the fewest.
        prefer: Among the best series, the first of these serves as many terms as possible, then
            the second, and so on.
        withdraw: Candidates to count as if they had never stood, as in `Election.withdraw`.
        threads: The cores to use. By default, all.
        memory_limit: GB. By default, half of the machine's.
        progress: Called about ten times a second with the state of the search.
        registry: The plugins. By default, the installed ones.

    Returns:
        The series, and what is proved of it. A question with no series is not an error: its
        status is `infeasible`.

    Raises:
        InputError: If an argument cannot be used.
        RegimeError: If a rule or the algorithm does not cover the question.
        TooLargeError: If the question is past a limit.
        PluginError: If a plugin breaks its contract.

    Example:
        >>> election = Election.from_approvals([["ann", "bo"], ["bo"], ["cy"]], weights=[2, 1, 1])
        >>> result = solve(election, size=1, terms=3, frequency=2)
        >>> result.status, result.quality
        ('optimal', 8)
    """
    budget = Budget.of(
        time_limit=time_limit,
        seed=seed,
        threads=threads,
        memory_limit=memory_limit,
        progress=progress,
        registry=registry,
    )
    saved = None
    if keep is not None and isinstance(election, Election):
        saved = as_saved(keep, election, budget.registry)
        withdraw = [
            *(key for key in saved.withdraw if key in election.names),
            *texts(withdraw),
        ]
    problem = pose(
        election,
        size=size,
        terms=terms,
        frequency=frequency,
        score=score,
        aggregator=aggregator,
        quality=quality,
        roster=roster,
        rest=rest,
        total=total,
        min_run=min_run,
        constraint=constraint,
        withdraw=withdraw,
        registry=budget.registry,
    )
    named = named_algorithm(algorithm, budget.registry)
    order = candidates_for(problem.election, prefer, "--prefer")
    if keep is None and changes is not None:
        raise InputError("--changes counts changes to a schedule. Give --keep FILE too.")
    kept = None if saved is None else kept_in(problem, saved)
    most = None if changes is None else whole(changes, "--changes", 0)
    return answer(problem, budget, named, kept, most, order)

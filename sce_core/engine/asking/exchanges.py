"""The series that two candidates make by trading places. They show most ties, with no search."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...base.exact import Quality, ratio
from ...model.questions.legality import violations
from ...model.questions.problem import Problem, alike
from ...model.rules.records import Committee

Committees = tuple[Committee, ...]
# The work, in rough nanoseconds, of a glance for a tie. Every solve pays it.
_GLANCE = 3 * 10**5


def tie_key(series: Iterable[Committee]) -> frozenset[tuple[Committee, int]]:
    """The same for all orders of the same committees."""
    return frozenset(Counter(series).items())


def members_of(series: Iterable[Committee]) -> set[int]:
    return set().union(*set(series))


def _by_scores(problem: Problem) -> bool:
    """Does the quality follow from one score for each committee, whatever its term?"""
    return alike(problem) and problem.aggregator.over == "terms"


def cost_of_pair(problem: Problem) -> int:
    """Roughly the nanoseconds that it takes to rate one exchange."""
    cells = len(problem.election.weights) * problem.size
    if not _by_scores(problem):
        rule = problem.aggregator
        listed = rule.form is not None and rule.form.kind == "voter-leximin"
        voters = 100 * len(problem.election.weights) + 30 * problem.election.voters * listed
        return problem.terms * (10_000 + cells) + (100_000 + voters) * (rule.over == "voters")
    if problem.form is None:
        return 4 * (20_000 + 3 * cells) + 50 * problem.terms
    plain = problem.aggregator.kind in ("total", "minimum")
    summed = (problem.form.inner or problem.form).kind == "member-sum"
    return 4 * (100 if summed else cells) + (2000 if plain else 10_000 + 500 * problem.terms)


def exchanges(
    problem: Problem,
    series: Committees,
    pairs: Sequence[tuple[int, int]],
    least: Quality | None = None,
    stopped: Callable[[], bool] = bool,
) -> Iterator[Committees]:
    """Those that are legal, differ in more than order and reach `least`, from the best down."""
    if not pairs:
        return
    distinct = list(dict.fromkeys(series))
    place = {committee: number for number, committee in enumerate(distinct)}
    terms = np.array([place[committee] for committee in series])

    def traded(a: int, b: int) -> Committees:
        new = [tuple(sorted(b if c == a else a if c == b else c for c in w)) for w in distinct]
        return tuple(new[term] for term in terms.tolist())

    # A candidate traded with themself gives the series' own merit, on the same scale.
    rows = np.array([(0, 0), *pairs])
    merits = list[Any]()
    step = max(2, min(2**20 // (len(distinct) * problem.size), 10**8 // cost_of_pair(problem)))
    for first in range(0, len(rows), step):
        if stopped():
            return
        part = rows[first : first + step]
        if _by_scores(problem):
            merits += _merits(problem, np.array(distinct), terms, part)
        else:
            merits += [problem.evaluate(traded(*pair)) for pair in part.tolist()]
    own = merits.pop(0)
    floor = own if least is not None and least == problem.evaluate(series) else None
    key = tie_key(series)
    for number in sorted(range(len(merits)), key=merits.__getitem__, reverse=True):
        if stopped() or (floor is not None and merits[number] < floor):
            return
        found = traded(*pairs[number])
        if least is not None and problem.evaluate(found) < least:
            return
        if tie_key(found) != key and not any(violations(problem, found)):
            yield found


def _merits(
    problem: Problem,
    distinct: NDArray[np.int64],
    terms: NDArray[np.int64],
    pairs: NDArray[np.int64],
) -> list[Any]:
    """For each pair, something that sorts as the quality does once they have traded places."""
    a, b = pairs.T[..., None, None]
    is_a = distinct == a
    is_b = distinct == b
    changed = is_a.any(axis=2) != is_b.any(axis=2)
    rows = np.concatenate([distinct, np.where(is_a, b, np.where(is_b, a, distinct))[changed]])
    form = problem.form
    rated = form.evaluate(rows) if form else np.array([problem.rate(w) for w in rows], dtype=object)
    values = np.tile(rated[: len(distinct)], (len(pairs), 1))
    values[changed] = rated[len(distinct) :]
    if problem.aggregator.kind == "total":
        return list((values @ np.bincount(terms)).tolist())
    if problem.aggregator.kind == "minimum":
        return list(values.min(axis=1).tolist())
    scores = {v: ratio(v, form.denominator) if form else v for v in set(values.ravel().tolist())}
    return [problem.aggregate([scores[v] for v in row]) for row in values[:, terms].tolist()]


def likely_pairs(
    problem: Problem, series: Committees, work: float, most: float = math.inf
) -> list[tuple[int, int]]:
    """Each member with the candidates nearest to them in popularity, as many as `work` allows."""
    election = problem.election
    members = sorted(members_of(series))
    m = len(election.candidates)
    room = int(min(work // cost_of_pair(problem), most))
    if room < 1 or m * len(election.weights) > work:
        return []
    matrix = election.approvals if election.kind == "approval" else election.positions
    order = np.argsort(np.einsum("vc,v->c", matrix, election.weights), kind="stable").tolist()
    rank = {c: place for place, c in enumerate(order)}
    pairs: dict[tuple[int, int], None] = {}
    for reach in range(1, m):
        for c in members:
            for place in (rank[c] - reach, rank[c] + reach):
                if 0 <= place < m:
                    pairs[min(c, order[place]), max(c, order[place])] = None
        if len(pairs) >= room:
            break
    return list(pairs)[:room]


def plainly_tied(problem: Problem, series: Committees) -> bool:
    """Does a glance show another series of the same quality? False says nothing."""
    if problem.terms > 1000:
        return False
    pairs = likely_pairs(problem, series, _GLANCE, 40)
    quality = problem.evaluate(series)
    return any(problem.evaluate(s) == quality for s in exchanges(problem, series, pairs, quality))

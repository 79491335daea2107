"""When no series meets a roster: a small set of wishes that cannot all be met, in plain words."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import Literal, NamedTuple

import numpy as np

import sce_core as sce

from .rules import Rules

_MOST_LISTED = 12


class Wish(NamedTuple):
    kind: Literal["no", "must", "limit", "served"]
    candidate: int
    term: int = 0


def refutation(
    problem: sce.Problem, control: sce.Control, feasible: Callable[[Rules], bool]
) -> sce.Outcome:
    """The outcome for a roster that is known to leave no series. `feasible` decides exactly."""
    reason = _short_term(problem) or _explain(problem, colliding(problem, control, feasible))
    return sce.Outcome(proved=True, reason=reason)


def colliding(
    problem: sce.Problem, control: sce.Control, feasible: Callable[[Rules], bool]
) -> list[Wish]:
    """Drop wishes, in ever smaller batches, for as long as the rest still collide.

    Each one that remains is needed, unless the search is stopped first.
    """
    kept = _wishes(problem)
    batch = len(kept)
    while batch:
        first = 0
        while first < len(kept):
            rest = kept[:first] + kept[first + batch :]
            try:
                control.checkpoint()
                rules = _granted(problem, rest)
                possible = not rules.plainly_impossible(problem.size) and feasible(rules)
            except BaseException:
                # The proof stands, so being stopped only leaves the set larger.
                if control.stopped:
                    return kept
                raise
            kept, first = (kept, first + batch) if possible else (rest, first)
        batch = 0 if batch == 1 else (min(batch, len(kept)) + 1) // 2
    return kept


def _wishes(problem: sce.Problem) -> list[Wish]:
    """All that narrows the choice. What comes first is the first to be dropped."""
    roster = problem.restrictions
    assert roster is not None
    lowered = roster.limit < problem.frequency
    # Absences that pile up on one candidate or one term make the shortest explanation.
    absent = ~roster.available
    crowding = np.maximum.outer(absent.mean(axis=1), absent.mean(axis=0))[absent]
    cells = np.argwhere(absent)[np.argsort(crowding, kind="stable")]
    return [
        *(Wish("no", c, t) for c, t in cells.tolist()),
        *(Wish("limit", c) for c in np.flatnonzero(lowered).tolist()),
        *(Wish("served", c) for c in np.flatnonzero(roster.served).tolist()),
        *(Wish("must", c, t) for c, t in np.argwhere(roster.required).tolist()),
    ]


def _granted(problem: sce.Problem, wishes: list[Wish]) -> Rules:
    """The rules with only these wishes. A raised limit only helps, so it always stays."""
    roster = problem.restrictions
    assert roster is not None
    available, required = np.ones_like(roster.available), np.zeros_like(roster.required)
    limit, served = np.maximum(roster.limit, problem.frequency), np.zeros_like(roster.served)
    for kind, c, term in wishes:
        if kind == "no":
            available[c, term] = False
        elif kind == "must":
            required[c, term] = True
        elif kind == "limit":
            limit[c] = roster.limit[c]
        else:
            served[c] = roster.served[c]
    return Rules.of(
        sce.Restrictions(available=available, required=required, limit=limit, served=served)
    )


def _short_term(problem: sce.Problem) -> str:
    assert problem.restrictions is not None
    for term, column in enumerate(problem.restrictions.available.T):
        able = np.flatnonzero(column).tolist()
        if len(able) < problem.size:
            who = f"only {_names(problem, able)}" if able else "nobody"
            needs = _count(problem.size, "member")
            return f"{_start(problem, term)} needs {needs} and {who} can serve."
    return ""


def _explain(problem: sce.Problem, wishes: list[Wish]) -> str:
    roster, m = problem.restrictions, len(problem.election.candidates)
    assert roster is not None
    frame = (
        f"{_count(m, 'candidate')} cannot fill {_count(problem.terms, 'term')} of "
        f"{_count(problem.size, 'member')}, each in one unbroken run of at most "
        f"{_count(problem.frequency, 'term')}"
    )
    if (roster.limit > problem.frequency).any():
        frame += " or their own higher limit"
    if not wishes:
        return f"{frame}. Raise --frequency or some limits, or lower --size."
    clauses = list(_clauses(problem, roster, wishes))
    if len(clauses) > _MOST_LISTED:
        clauses[_MOST_LISTED - 1 :] = [f"and {len(clauses) - _MOST_LISTED + 1:,} more like these"]
    lead, them = (
        ("These wishes collide", "them") if wishes[1:] else ("One wish cannot be met", "it")
    )
    return f"{lead}: {'; '.join(clauses)}. With {them}, {frame}."


def _clauses(problem: sce.Problem, roster: sce.Restrictions, wishes: list[Wish]) -> Iterator[str]:
    """The wishes in words, with people who wish the same thing named together."""
    terms: dict[tuple[str, int], list[int]] = defaultdict(list)
    for wish in sorted(wishes, key=lambda wish: wish[1:]):
        terms[wish.kind, wish.candidate].append(wish.term)
    groups: dict[str, list[int]] = defaultdict(list)
    for (kind, c), when in terms.items():
        words = {
            "no": f"cannot serve in {_when(problem, when)}",
            "must": f"must serve in {_when(problem, when)}",
            "limit": f"has a limit of {roster.limit[c]}",
            "served": f"has already served {_count(roster.served[c], 'term')}",
        }
        groups[words[kind]].append(c)
    for what, people in groups.items():
        yield f"{_names(problem, people)} {re.sub('^has', 'have', what) if people[1:] else what}"


def _when(problem: sce.Problem, terms: list[int]) -> str:
    """Terms in order, with three or more in a row as a range."""
    parts = []
    for _, run in groupby(enumerate(terms), key=lambda pair: pair[1] - pair[0]):
        names = [problem.term_name(term) for _, term in run]
        parts += [f"{names[0]} to {names[-1]}"] if names[2:] else names
    return _listing(parts, "times")


def _start(problem: sce.Problem, term: int) -> str:
    """A term's name at the start of a sentence. The user's own spelling is kept."""
    name = problem.term_name(term)
    return name if problem.roster and problem.roster.terms else name.capitalize()


def _names(problem: sce.Problem, people: Sequence[int]) -> str:
    election = problem.election
    bearers = Counter(election.names.values())
    pairs = ((election.candidates[c], election.names[election.candidates[c]]) for c in people)
    return _listing(
        [f"{name} [{key}]" if bearers[name] > 1 else name for key, name in pairs], "candidates"
    )


def _listing(items: list[str], noun: str) -> str:
    if len(items) > _MOST_LISTED:
        items = [*items[: _MOST_LISTED - 1], f"{len(items) - _MOST_LISTED + 1:,} other {noun}"]
    return f"{', '.join(items[:-1])} and {items[-1]}" if items[1:] else items[0]


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"

"""Who gets what: in how many terms the voters are represented, and how long they wait."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import groupby
from typing import Any, Self

import attrs
import numpy as np
from numpy.typing import NDArray

from ...base.names import name_key
from ...base.words import count, listing
from ..elections.attendance import before_withdrawals, presence
from ..elections.ballots import added_up
from ..elections.election import Election
from ..questions.problem import Problem
from ..rules.records import Series

_OTHERS = "others"


@attrs.frozen(kw_only=True)
class Representation:
    """How the voters fare, or one group of them. It counts the history too, and no term off.

    A voter is represented in a term that they attend if they approve a member, or rank one in their
    top `size`.

    Attributes:
        by_terms: The number of voters who are represented in no term, in one, and so on.
        longest_wait: The most terms in a row that any voter attends and is not represented in.
        longest_wait_represented: The same among those who are represented in some term.
        chose_nobody: How many prefer nobody to anyone else, so that no series represents them.
        group: The group's name, or nothing for all the voters.
        groups: The same for each group, from the largest, where the ballots tell groups.

    Example:
        >>> election = Election.from_approvals([["a"], ["a"], ["b"], ["c"]])
        >>> found = sce.solve(election, 1, 3, 2).representation
        >>> found.by_terms, found.voters, found.longest_wait
        ((1, 1, 2), 4, 3)
    """

    by_terms: tuple[int, ...]
    longest_wait: int
    longest_wait_represented: int
    chose_nobody: int = 0
    group: str = ""
    groups: tuple["Representation", ...] = ()

    @property
    def voters(self) -> int:
        """How many they are."""
        return sum(self.by_terms)

    @property
    def total(self) -> int:
        """The terms in which each is represented, added up."""
        return sum(terms * voters for terms, voters in enumerate(self.by_terms))

    @property
    def bands(self) -> list[tuple[str, int]]:
        """`by_terms` in at most seven parts, each as words such as "1 to 3 terms" and a number."""
        last = len(self.by_terms) - 1
        step = max(-(-last // 6), 1)
        found = [("no term", self.by_terms[0])]
        for low in range(1, last + 1, step):
            high = min(low + step - 1, last)
            words = f"{low:,} to " * (low < high) + count(high, "term")
            found.append((words, sum(self.by_terms[low : high + 1])))
        return found

    @classmethod
    def _from_json(cls, data: Mapping[str, Any]) -> Self:
        groups = tuple(map(cls._from_json, data.get("groups", ())))
        return cls(**{**data, "by_terms": tuple(data["by_terms"]), "groups": groups})


def represented(election: Election, members: Sequence[int], size: int) -> NDArray[np.bool_]:
    """Which distinct ballots approve one of the members, or rank one in their top `size`."""
    return np.asarray(_pleases(election, size)(members))


def _pleases(election: Election, size: int) -> Callable[[Sequence[int]], Any]:
    if election.kind == "approval":
        return lambda members: election.approvals[:, members].any(axis=1)
    # A tie for first counts however large it is, and last place never does.
    positions = election.positions
    m = positions.shape[1]
    cut = np.minimum(np.maximum(positions.min(axis=1), size), max(m - 1, 1))
    return lambda members: positions[:, members].min(axis=1, initial=m + 1) <= cut


def representation_of(problem: Problem, series: Series) -> Representation | None:
    """One pass over the ballots for each run of one committee. None if nobody voted."""
    election = problem.election
    if not (series and election.voted):
        return None
    terms, longest = fates(problem, series)
    weights = election._entries.weights
    judged = judged_on(problem)
    anyone = represented(judged, range(len(judged.candidates)), 1)[judged._entries.ballot]

    def of(who: Any, **more: Any) -> Representation:
        own, waits = terms[who], longest[who]
        return Representation(
            by_terms=tuple(added_up(own, weights[who], int(own.max()) + 1).tolist()),
            longest_wait=int(waits.max()),
            longest_wait_represented=int(waits.max(where=own > 0, initial=0)),
            chose_nobody=int(weights[who].sum(where=~anyone[who] & (own == 0))),
            **more,
        )

    groups = _groups(election._entries.groups or (), weights)
    return of(slice(None), groups=tuple(of(who, group=name) for name, who in groups))


def judged_on(problem: Problem) -> Election:
    """Those who have withdrawn stay on the ballots only for the sake of a history."""
    return before_withdrawals(problem.election) if problem.history else problem.election


def fates(problem: Problem, series: Series) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """By entry of the election, the terms in which they are represented, and their longest wait."""
    names = problem.roster.terms if problem.roster else ()
    kind, present = presence(problem.election, names, len(problem.history) + problem.terms)
    terms, wait, longest = np.zeros((3, len(kind)), np.int64)
    for pleased, run in _runs(problem, series):
        attended = present[run].sum(axis=0)[kind]
        pleased = pleased & (attended > 0)
        terms += pleased * attended
        wait = np.where(pleased, 0, wait + attended)
        np.maximum(longest, wait, out=longest)
    return terms, longest


def _runs(problem: Problem, series: Series) -> Iterator[tuple[NDArray[np.bool_], slice]]:
    """By entry, whether they like the committee of some terms in a row."""
    whole = before_withdrawals(problem.election)
    history = problem.history.committees
    past = [[whole.find(key) for key in old if key in whole.names] for old in history]
    size = max([problem.size, *map(len, history)])
    end = 0
    for election, given, committees in ((whole, history, past), (problem.election, series, series)):
        pleases = _pleases(election, size) if committees else None
        for (seated, members), run in groupby(
            zip(map(len, given), map(list, committees), strict=True)
        ):
            terms = slice(end, end := end + sum(1 for _ in run))
            if seated and pleases:
                yield pleases(members)[election._entries.ballot], terms


def _groups(labels: Sequence[str], weights: NDArray[np.int64]) -> list[tuple[str, list[int]]]:
    """The entries of each. A group of one would name a voter, and so counts among the others."""
    spelt: dict[str, list[int]] = {}
    for entry, label in enumerate(labels):
        spelt.setdefault(label, []).append(entry)
    found: dict[str, tuple[str, list[int]]] = {}
    for label in sorted(spelt, key=lambda label: (-weights[spelt[label]].sum(), label)):
        found.setdefault(name_key(label), (label, []))[1].extend(spelt[label])
    ordered = sorted(found.values(), key=lambda group: -weights[group[1]].sum())
    named, others = [], []
    for label, who in ordered:
        if label and name_key(label) != _OTHERS and weights[who].sum() > 1:
            named.append((label, who))
        else:
            others += who
    if named and weights[others].sum() == 1:
        others += named.pop()[1]
    groups = named + [(_OTHERS, others)] * bool(others)
    return groups if len(groups) > 1 else []


def percent(part: int, whole: int) -> str:
    """Never 0% of something, or 100% of less than all."""
    share = 100 * part / (whole or 1)
    return f"{min(max(share, 1), 99) if 0 < part < whole else share:.0f}%"


def in_two_lines(found: Representation) -> list[str]:
    parts = [f"{number:,} in {words}" for words, number in found.bands[1:] if number]
    blank = f"; {found.chose_nobody:,} chose nobody" * bool(found.chose_nobody)
    none = f"{found.by_terms[0]:,} in no term ({percent(found.by_terms[0], found.voters)}{blank})"
    wait = f"The longest wait is {count(found.longest_wait, 'term')}"
    if found.total and found.longest_wait_represented < found.longest_wait:
        wait += f", or {found.longest_wait_represented:,} among those ever represented"
    return [f"Voters represented: {listing([none, *parts])}.", f"{wait}.{_shares(found)}"]


def _shares(found: Representation) -> str:
    """Of many groups, the least served."""
    groups = sorted(found.groups, key=lambda each: Fraction(each.total, each.voters))
    lead = f"Least served of {len(groups):,} groups" if groups[4:] else "By group"
    nouns = " of the representation", " of the voters"
    shares = [
        f"{each.group} {percent(each.total, found.total)}{nouns[0] * (not place)} with "
        f"{percent(each.voters, found.voters)}{nouns[1] * (not place)}"
        for place, each in enumerate(groups[:4])
    ]
    return f" {lead}: {'; '.join(shares)}." * bool(shares)

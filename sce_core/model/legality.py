"""Is a series legal? And, without a roster, does one exist?"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import groupby

import numpy as np

from ..base.words import count, listing
from .problem import Problem
from .records import Series


def violations(problem: Problem, series: Series) -> Iterator[str]:
    """Each rule that `series` breaks, as a sentence that names the candidate and the term."""
    election = problem.election
    if len(series) != problem.terms:
        yield f"The series has {count(len(series), 'term')}, not {problem.terms}."
        return
    runs: dict[int, list[list[int]]] = defaultdict(list)
    end = 0
    for committee, repeats in groupby(map(tuple, series)):
        start, end = end, end + sum(1 for _ in repeats)
        where = _span(problem, start, end)
        if len(set(committee)) != problem.size:
            members = count(len(set(committee)), "member")
            yield f"The committee of {where} has {members}, not {problem.size}."
        for member, times in Counter(committee).items():
            if not 0 <= member < len(election.candidates):
                yield f"There is no candidate number {member}, in {where}."
                continue
            if times > 1:
                yield f"{_name(problem, member)} is listed {times} times in {where}."
            if runs[member] and runs[member][-1][1] == start:
                runs[member][-1][1] = end
            else:
                runs[member].append([start, end])
    for member, spans in sorted(runs.items()):
        yield from _broken_runs(problem, member, spans)
    if problem.restrictions is not None:
        for member, term in np.argwhere(problem.restrictions.required).tolist():
            if member not in series[term]:
                yield f"{_name(problem, member)} must serve in {problem.term_name(term)}."


def _broken_runs(problem: Problem, member: int, spans: list[list[int]]) -> Iterator[str]:
    rules = problem.restrictions
    limit = problem.frequency if rules is None else int(rules.limit[member])
    served = 0 if rules is None else int(rules.served[member])
    name = _name(problem, member)
    where = listing(_span(problem, start, end) for start, end in spans)
    if len(spans) > 1:
        yield f"{name} serves in {where}, which is not one unbroken run."
    length = sum(end - start for start, end in spans)
    if length + served > limit:
        before = f" after {served} already served" if served else ""
        yield f"{name} serves {count(length, 'term')} ({where}){before}; the limit is {limit}."
    if served and spans[0][0] > 0:
        yield (
            f"{name} has already served, so continues in {problem.term_name(0)} or not at all, "
            f"but starts in {problem.term_name(spans[0][0])}."
        )
    if rules is not None:
        for start, end in spans:
            for term in np.flatnonzero(~rules.available[member, start:end]).tolist():
                yield f"{name} is not available in {problem.term_name(start + term)}."


def _name(problem: Problem, member: int) -> str:
    return problem.election.names[problem.election.candidates[member]]


def _span(problem: Problem, start: int, end: int) -> str:
    first, last = problem.term_name(start), problem.term_name(end - 1)
    return first if end == start + 1 else f"{first} to {last}"


def shortage(problem: Problem) -> str | None:
    """Why there are too few candidates for any series, and what would help. None if enough."""
    m, k = len(problem.election.candidates), problem.size
    terms, frequency = problem.terms, problem.frequency
    blocks = -(-terms // frequency)
    if k > m:
        most = m // blocks
        mend = f"--size {most}" if most else f"--size {m} with --frequency {terms}"
        return f"A committee of {k} needs {k} candidates, and the election has {m}. Use {mend}."
    # Terms f apart share no member, so every f-th committee needs fresh candidates.
    if problem.restrictions is not None or m >= k * blocks:
        return None
    mends = [f"--frequency {-(-terms // (m // k))}", f"--terms {m // k * frequency}"]
    mends += [f"--size {m // blocks}"] * (m >= blocks)
    return (
        f"{terms} terms with frequency {frequency} need {blocks} disjoint committees of {k}, "
        f"so {k * blocks} candidates; the election has {m}. Use {listing(mends, 'or')}."
    )


def plain_series(problem: Problem) -> Series:
    """A legal series for any problem with no roster and no shortage: blocks, in order."""
    k = problem.size
    return [
        range(t // problem.frequency * k, (t // problem.frequency + 1) * k)
        for t in range(problem.terms)
    ]

"""Is a series legal? And are there plainly too few candidates for one?"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import groupby

import numpy as np

from ...base.errors import SceError
from ...base.exact import Quality, to_text
from ...base.messages import Message, joined, option
from ...base.words import count, listing
from ..rules.constraint import Violation
from ..rules.records import Series
from ..rules.tenure import Tenure, first_breach, in_force
from .problem import Problem


def violations(problem: Problem, series: Series) -> Iterator[Violation]:
    """Each rule that `series` breaks, in a sentence that names the candidate and the term."""
    if len(series) != problem.terms:
        message = f"The series has {count(len(series), 'term')}, not {problem.terms}."
        yield Violation(message, rule="terms")
        return
    runs: dict[int, list[range]] = defaultdict(list)
    end = 0
    whole = True
    for (committee, _), repeats in groupby(zip(map(tuple, series), problem.sizes, strict=True)):
        terms = range(end, end := end + sum(1 for _ in repeats))
        for broken in _misshapen(problem, committee, terms):
            whole = False
            yield broken
        for member in {c for c in committee if 0 <= c < len(problem.election.candidates)}:
            joined = runs[member] and runs[member][-1].stop == terms.start
            runs[member].append(range(runs[member].pop().start, end) if joined else terms)
    automaton = problem.automaton
    # Someone who never serves can break a rule too.
    demanding = [
        kind for kind, tenure in enumerate(automaton.tenures) if tenure.due or tenure.min_total
    ]
    idle = np.flatnonzero(np.isin(automaton.kind, demanding)).tolist() if demanding else ()
    for member in sorted({*runs, *idle}):
        tenure = automaton.tenures[automaton.kind[member]]
        own = runs[member]
        if breach := first_breach(tenure, own, problem.terms):
            rule, number = breach
            message = f"{problem.name(member)} {_breach(problem, tenure, own, rule, number)}."
            rule = "frequency" if rule == "return" else rule
            terms = range(0) if number < 0 or rule == "min-total" else own[number]
            yield Violation(message, candidates=[member], terms=terms, rule=rule)
    yield from _cells(problem, runs)
    if whole and problem.constraints:
        committees = [tuple(sorted(committee)) for committee in series]
        for constraint in problem.constraints:
            yield from constraint.violations(problem, committees)


def _cells(problem: Problem, runs: Mapping[int, list[range]]) -> Iterator[Violation]:
    for who, terms in problem.history.retiring.items():
        member = problem.election.find(who)
        if runs.get(member) and (last := runs[member][-1]).stop > terms:
            message = f"{who} is not on the ballots, and so cannot be elected anew."
            yield Violation(message, candidates=[member], terms=last, rule="candidates")
    if (roster := problem.restrictions) is None:
        return
    seated = np.zeros(roster.required.shape, dtype=np.bool_)
    for member, own in runs.items():
        for run in own:
            seated[member, run.start : run.stop] = True
    for rule, words, cells in (
        ("unavailable", "is not available", seated & ~roster.available),
        ("must", "must serve", ~seated & roster.required),
    ):
        for member, term in np.argwhere(cells).tolist():
            message = f"{problem.name(member)} {words} in {problem.term_name(term)}."
            yield Violation(message, candidates=[member], terms=[term], rule=rule)


def verify(problem: Problem, series: Series, quality: Quality) -> None:
    """The last check, against the question as it was asked, whatever was searched in its place."""
    broken = next(violations(problem, series), None)
    if broken or problem.evaluate(series) != quality:
        fault = broken or f"Its quality is not {to_text(quality)}."
        raise SceError(f"sce found a series that fails its own last check, which is a bug. {fault}")


def _misshapen(problem: Problem, committee: tuple[int, ...], terms: range) -> Iterator[Violation]:
    where = _span(problem, terms)
    if len(set(committee)) != (size := problem.sizes[terms[0]]):
        members = count(len(set(committee)), "member")
        message = f"The committee of {where} has {members}, not {size}."
        yield Violation(message, terms=terms, rule="size")
    for member, times in Counter(committee).items():
        if not 0 <= member < len(problem.election.candidates):
            message = f"There is no candidate number {member}, in {where}."
            yield Violation(message, terms=terms, rule="candidates")
        elif times > 1:
            message = f"{problem.name(member)} is listed {times} times in {where}."
            yield Violation(message, candidates=[member], terms=terms, rule="size")


def _breach(problem: Problem, tenure: Tenure, runs: list[range], rule: str, number: int) -> str:
    """Words for the rule that the walk found broken, as the rest of a sentence."""
    if rule == "mandate" and number < 0:
        return f"has {count(tenure.due, 'term')} of a mandate left, and does not serve them"
    run = runs[number] if runs else range(1)
    everywhere = listing(_span(problem, each) for each in runs)
    start = problem.term_name(run.start)
    if rule == "return" and number:
        return f"serves in {everywhere}, which is not one unbroken run"
    if rule == "return":
        first = f"continues in {problem.term_name(0)} or not at all" if tenure.served else "is done"
        return f"has already served, so {first}, but starts in {start}"
    this_run = f"{count(len(run), 'term')} ({_span(problem, run)})"
    this_run += _already(tenure.served * (not run.start))
    if rule == "frequency":
        return f"serves {this_run}; the limit is {tenure.longest}"
    broken, value = next(pair for pair in in_force(tenure) if pair[0].kind == rule)
    return broken.breach.format(
        value=value,
        clause=broken.clause(value),
        run=this_run,
        start=start,
        off=count(run.start - (runs[number - 1].stop if number > 0 else -tenure.resting), "term"),
        runs=everywhere,
        in_all=count(sum(map(len, runs)), "term"),
        before=_already(tenure.served + tenure.earlier),
    )


def _already(served: int) -> str:
    return f" after {served} already served" if served else ""


def _span(problem: Problem, terms: range) -> str:
    first, last = problem.term_name(terms[0]), problem.term_name(terms[-1])
    return first if len(terms) == 1 else f"{first} to {last}"


def _fewest_candidates(problem: Problem) -> int:
    """No series has fewer members."""
    # Premise: with one run each, terms f apart share no member. A roster may raise a limit.
    if problem.restrictions is not None or problem.rest is not None or problem.seats:
        return problem.size
    return problem.size * -(-problem.terms // problem.frequency)


def needs_everyone(problem: Problem) -> bool:
    """Does plain counting show that every series seats every candidate?"""
    return len(problem.election.candidates) <= _fewest_candidates(problem)


def shortage(problem: Problem) -> str | None:
    """Why there are too few candidates for any series, and what would help. None if not plain."""
    m = len(problem.election.candidates)
    k = problem.size
    terms, frequency = problem.terms, problem.frequency
    blocks = -(-terms // frequency)
    if k > m:
        most = m // blocks
        mend = _set("size", most)
        if not most:
            mend = joined([_set("size", m), _set("frequency", terms)], " with ")
        if problem.seats:
            mend = Message("setting", "{@seats} of at most {m}", m=m)
        words = "A committee of {k} needs {k} candidates, and the election has {m}. Use {mend}."
        return Message("too-many-seats", words, k=k, m=m, mend=mend)
    if m >= _fewest_candidates(problem):
        return None
    mends = [_set("frequency", -(-terms // (m // k))), _set("terms", m // k * frequency)]
    mends += [_set("size", m // blocks)] * (m >= blocks)
    # With no ballots it is a rota, in which people come back.
    mends[:0] = [_set("rest", 1)] * (m >= 2 * k and not problem.election.voted)
    words = (
        "{terms} terms with frequency {frequency} need {blocks} disjoint committees of {k}, "
        "so {needed} candidates; the election has {m}. Use {mend}."
    )
    shape = {"terms": terms, "frequency": frequency, "blocks": blocks, "k": k, "m": m}
    return Message("too-few", words, **shape, needed=k * blocks, mend=listing(mends, "or"))


def miscount(problem: Problem) -> str:
    """Why the seats cannot meet the candidates' totals, or nothing if counting does not show it."""
    if problem.plain:
        return ""
    automaton = problem.automaton
    people = Counter(automaton.kind.tolist())
    least: Counter[int] = Counter()
    most: Counter[int] = Counter()
    for kind, number in people.items():
        tenure = automaton.tenures[kind]
        used = tenure.served + tenure.earlier
        least[max((tenure.min_total or 0) - used, 0)] += number
        most[problem.terms if tenure.total is None else max(tenure.total - used, 0)] += number
    del least[0]
    seats = sum(problem.sizes)
    have = "has" if problem.terms == 1 else "have"
    lead = f"{count(problem.terms, 'term')} {have} {count(seats, 'seat')}, and"
    if (needed := sum(n * number for n, number in least.items())) > seats:
        return f"{lead} {_serving(least, 'least')} {needed:,}."
    if (
        filled := sum(n * number for n, number in most.items())
    ) < seats and problem.size <= most.total():
        return f"{lead} {_serving(most, 'most')} {filled:,}."
    return ""


def _serving(totals: Counter[int], end: str) -> str:
    one = totals.total() == 1
    verb = f"need{'s' * one}" if end == "least" else f"fill{'s' * one} only"
    who = "1 person who serves" if one else f"{totals.total():,} people who serve"
    if len(totals) > 1:
        return f"{who} at {end} {min(totals)} to {max(totals)} {verb}"
    return f"{who} at {end} {max(totals)} {verb}"


def _set(keyword: str, value: int) -> str:
    return Message("setting", "{option} {value}", option=option(keyword), value=value)


def plain_series(problem: Problem) -> Series:
    """A legal series for any plain problem with no shortage: blocks, in order."""
    k = problem.size
    return [
        range(t // problem.frequency * k, (t // problem.frequency + 1) * k)
        for t in range(problem.terms)
    ]

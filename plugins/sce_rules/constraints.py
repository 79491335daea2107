"""Rules that tie candidates together. Each has a function, and the same rule as linear rows."""

import difflib
from collections.abc import Iterator
from functools import partial
from itertools import pairwise

import sce_core as sce

from . import numbers


def _listed(election: sce.Election, people: list[int]) -> str:
    *rest, last = (election.labels[election.candidates[c]] for c in people)
    return f"{', '.join(rest)} and {last}" if rest else last


def _names(problem: sce.Problem, people: list[int]) -> str:
    return _listed(problem.election, people)


def _check_range(name: str, least: int | None, most: int | None) -> None:
    if least is None and most is None:
        raise sce.InputError(f"{name} needs least, most or both, as in {name}:most=2.")
    if least is not None and most is not None and least > most:
        raise sce.InputError(f"In {name}, least={least} is above most={most}.")


def _missed(number: int, least: int | None, most: int | None) -> str:
    """What a number fails to be, or nothing."""
    if least is not None and number < least:
        return f"at least {least}"
    return f"at most {most}" if most is not None and number > most else ""


def _groups(problem: sce.Problem, by: str, group: str | None) -> dict[str, list[int]]:
    groups = problem.groups(by)
    if not groups:
        raise sce.InputError(f"The roster's column {by!r} is empty, so quota has no group.")
    if group is None:
        return groups
    for name, members in groups.items():
        if sce.name_key(name) == sce.name_key(group):
            return {name: members}
    (nearest,) = difflib.get_close_matches(group, groups, 1, 0)
    raise sce.InputError(f"The column {by!r} has no group {group!r}. Did you mean {nearest!r}?")


def quota(
    problem: sce.Problem,
    series: sce.Series,
    by: str,
    group: str | None = None,
    least: int | None = None,
    most: int | None = None,
) -> Iterator[sce.Violation]:
    for name, members in _groups(problem, by, group).items():
        inside = set(members)
        for term, committee in enumerate(series):
            seated = [c for c in committee if c in inside]
            if needed := _missed(len(seated), least, most):
                seats = f"{len(seated)} seat{'s' * (len(seated) != 1)}"
                who = f" ({_names(problem, seated)})" if seated else ""
                yield sce.Violation(
                    f"In {problem.term_name(term)}, {by} {name} has {seats}{who}; "
                    f"the quota is {needed}.",
                    candidates=seated,
                    terms=[term],
                )


def _quota_rows(
    problem: sce.Problem,
    by: str,
    group: str | None = None,
    least: int | None = None,
    most: int | None = None,
) -> list[sce.LinearRow]:
    _check_range("quota", least, most)
    groups = _groups(problem, by, group).values()
    return [sce.LinearRow(members, least=least, most=most) for members in groups]


def _people(election: sce.Election, text: str) -> list[int]:
    """Candidates with commas between them. A name may hold commas too. The withdrawn drop out."""
    parts = text.split(",")
    found = []
    start = 0
    withdrawn = 0
    spelt = {*election.names.values(), *election.labels.values(), *election.withdrawn.values()}
    while start < len(parts):
        ends = range(start + 1, min(start + 6, len(parts)) + 1)
        names = {end: ",".join(parts[start:end]).strip() for end in ends}
        # "Smith, Jo", as it is spelt, is one person even if Smith and Jo stand too.
        exact = [end for end in reversed(ends) if names[end] in spelt]
        faults = []
        for end in exact or ends:
            name = names[end] if exact else ", ".join(map(str.strip, parts[start:end]))
            if election.has_withdrawn(name):
                withdrawn += 1
                break
            try:
                found.append(election.find(name))
                break
            except sce.InputError as error:
                faults.append(error)
        else:
            raise faults[0]
        start = end
    if len(set(found)) < max(len(found), 2 - withdrawn):
        raise sce.InputError(f"candidates={text} must name two or more candidates, each once.")
    return found


def apart(problem: sce.Problem, series: sce.Series, candidates: str) -> Iterator[sce.Violation]:
    people = _people(problem.election, candidates)
    for term, committee in enumerate(series):
        if len(seated := [c for c in people if c in committee]) > 1:
            yield sce.Violation(
                f"{_names(problem, seated)} serve together in {problem.term_name(term)}, "
                "and must be apart.",
                candidates=seated,
                terms=[term],
            )


def _apart_rows(problem: sce.Problem, candidates: str) -> list[sce.LinearRow]:
    return [sce.LinearRow(_people(problem.election, candidates), most=1)]


def together(problem: sce.Problem, series: sce.Series, candidates: str) -> Iterator[sce.Violation]:
    people = _people(problem.election, candidates)
    for term, committee in enumerate(series):
        seated = [c for c in people if c in committee]
        absent = set(people) - set(committee)
        if seated and absent:
            yield sce.Violation(
                f"{_names(problem, seated)} serve{'s' * (len(seated) == 1)} in "
                f"{problem.term_name(term)} without {_names(problem, sorted(absent))}, and they "
                "must be together.",
                candidates=people,
                terms=[term],
            )


def _together_rows(problem: sce.Problem, candidates: str) -> list[sce.LinearRow]:
    pairs = pairwise(_people(problem.election, candidates))
    return [sce.LinearRow({a: 1, b: -1}, least=0, most=0) for a, b in pairs]


def _last_of_history(problem: sce.Problem) -> list[int]:
    last = problem.history.committees[-1] if problem.history else ()
    return [c for c, key in enumerate(problem.election.candidates) if key in last]


def _following(problem: sce.Problem) -> list[int]:
    """The terms that follow another, where neither is off. The first may follow the history."""
    sizes = [*map(len, problem.history.committees[-1:] or [()]), *problem.sizes]
    return [term for term, pair in enumerate(pairwise(sizes)) if all(pair)]


def turnover(
    problem: sce.Problem, series: sce.Series, least: int | None = None, most: int | None = None
) -> Iterator[sce.Violation]:
    for term in _following(problem):
        before = series[term - 1] if term else _last_of_history(problem)
        new = [c for c in series[term] if c not in before]
        if needed := _missed(len(new), least, most):
            members = f"{len(new)} new member{'s' * (len(new) != 1)}"
            who = f" ({_names(problem, new)})" if new else ""
            yield sce.Violation(
                f"In {problem.term_name(term)}, the committee has {members}{who}; "
                f"the turnover is {needed}.",
                candidates=new,
                terms=[term],
            )


def _turnover_rows(
    problem: sce.Problem, least: int | None = None, most: int | None = None
) -> list[sce.LinearRow]:
    _check_range("turnover", least, most)
    everyone = range(len(problem.election.candidates))
    sitting = set(_last_of_history(problem))
    return [
        sce.LinearRow(
            starts=[(c, term) for c in everyone if term or c not in sitting], least=least, most=most
        )
        for term in _following(problem)
    ]


def _span(least: int | None, most: int | None) -> str:
    if least == most:
        return f"exactly {least}"
    ends = {"least": least, "most": most}
    return " and ".join(f"at {end} {number}" for end, number in ends.items() if number is not None)


def _quota_words(
    _: sce.Election,
    by: str,
    group: str | None = None,
    least: int | None = None,
    most: int | None = None,
) -> str:
    who = f"each {by}" if group is None else f"{by} {group}"
    return f"in every term, {who} has {_span(least, most)} of the seats"


def _people_words(words: str, election: sce.Election, candidates: str) -> str:
    """With fewer than two left after withdrawals, there is nothing to say of them."""
    people = _people(election, candidates)
    return words.format(_listed(election, people)) if people[1:] else ""


def _turnover_words(_: sce.Election, least: int | None = None, most: int | None = None) -> str:
    return f"in each term after the first, {_span(least, most)} of the members must be new"


_RANGE = {"least": numbers.seats, "most": numbers.seats}

CONSTRAINTS = [
    sce.Constraint(
        "quota",
        quota,
        form=sce.ConstraintForm("committee", _quota_rows),
        parameters={"by": str.strip, "group": str.strip, **_RANGE},
        columns="by",
        words=_quota_words,
        summary="Seats for each group in a column of the roster, or for one group, as in "
        "quota:by=region:least=2 or quota:by=region:group=north:most=3.",
        wording=sce.Wording(
            "Seats for each group",
            "Such as two from each year, or at most one teacher.",
            {"by": "Group people by", "group": "For", "least": "At least", "most": "At most"},
        ),
    ),
    sce.Constraint(
        "apart",
        apart,
        form=sce.ConstraintForm("committee", _apart_rows),
        parameters={"candidates": str},
        words=partial(_people_words, "at most one of {} serves in a term"),
        summary="At most one of them serves in a term, as in apart:candidates=Ann,Bo.",
        wording=sce.Wording(
            "Keep people apart",
            "At most one of these people serves in any term.",
            {"candidates": "Who"},
        ),
    ),
    sce.Constraint(
        "together",
        together,
        form=sce.ConstraintForm("committee", _together_rows),
        parameters={"candidates": str},
        words=partial(_people_words, "the members {} serve only together"),
        summary="All or none of them serve in a term, as in together:candidates=Ann,Bo.",
        wording=sce.Wording(
            "Keep people together",
            "These people serve in the same terms, or not at all.",
            {"candidates": "Who"},
        ),
    ),
    sce.Constraint(
        "turnover",
        turnover,
        form=sce.ConstraintForm("series", _turnover_rows),
        parameters=_RANGE,
        words=_turnover_words,
        summary="How many members are new in each term after the first, as in "
        "turnover:least=1:most=2.",
        wording=sce.Wording(
            "New faces each term",
            "How many members are new, in each term after the first.",
            {"least": "At least", "most": "At most"},
        ),
    ),
]

"""From a saved or edited schedule to the seats that are to be kept in a problem's terms."""

from contextlib import suppress

from ..base.errors import InputError
from ..base.messages import Message
from ..base.names import Directory, name_key
from ..base.words import count, listing, some
from ..model.files.saved import Saved
from ..model.questions.problem import Problem
from .asking.replanning import Keep
from .checking import identified


def kept_in(problem: Problem, saved: Saved) -> Keep:
    """Who is to stay in each term. None for a term that the schedule does not have."""
    members, roster = saved.in_order(saved.roster)
    old = [name_key(name) for name in roster.terms] if roster else []
    new = [name_key(name) for name in problem.roster.terms] if problem.roster else []
    rows: list[list[str] | None]
    if len(old) == len(members) and not set(old).isdisjoint(new):
        # Planning again halfway, or further ahead: the terms are told by their names.
        named = dict(zip(old, members, strict=True))
        rows = [named.get(name) for name in new]
        if new[0] in old[1:]:
            _warn_of_the_past(problem, saved, members[old.index(new[0]) - 1])
    elif len(members) > problem.terms:
        raise saved.source.error(
            f"It has {count(len(members), 'term')}, and the question has {problem.terms}. Delete "
            "the rows that are over, or name the terms alike in it and in a roster."
        )
    else:
        rows = [*members, *[None] * (problem.terms - len(members))]
    if added := [problem.term_name(term) for term, row in enumerate(rows) if row is None]:
        shown = listing(added) if len(added) < 8 else count(len(added), "term")
        saved.source.warn(f"It does not have {shown}, where any member counts as no change.")
    return tuple(
        None if row is None else _committee(problem, saved, row, t) for t, row in enumerate(rows)
    )


def _warn_of_the_past(problem: Problem, saved: Saved, last: list[str]) -> None:
    """Terms that are over count only through the roster's `served`, which is easily forgotten."""
    forgotten = []
    roster = problem.restrictions
    for text in last:
        with suppress(InputError):
            c = identified(problem.election, saved, text)
            if roster is None or not roster.served[c]:
                forgotten.append(problem.name(c))
    if forgotten:
        saved.source.warn(
            f"Its terms before {problem.term_name(0)} are left out, and no rule counts them. If "
            f"they were served, give the roster a `served` for {some(forgotten, 'candidates')}."
        )


def _committee(problem: Problem, saved: Saved, row: list[str], term: int) -> tuple[str, ...]:
    election = problem.election
    found = set()
    gone = set()
    for text in row:
        if election.has_withdrawn(text):
            everyone = Directory({**election.names, **election.withdrawn})
            gone.add(text if text in election.withdrawn else everyone.find(text))
            continue
        try:
            found.add(identified(election, saved, text))
        except InputError as error:
            words = "{fault} If they have left, empty their seats or use {@withdraw}."
            message = Message("stranger", words, fault=str(error))
            raise saved.source.error(message, problem.term_name(term)) from None
    return (*(election.candidates[c] for c in sorted(found)), *sorted(gone))

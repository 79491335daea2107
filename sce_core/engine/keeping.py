"""From a saved or edited schedule to the seats that are to be kept in a problem's terms."""

from ..base.errors import InputError
from ..base.names import name_key
from ..base.words import count, listing
from ..model.problem import Problem
from ..model.records import Committee
from ..model.saved import Saved
from .checking import identified


def kept_in(problem: Problem, saved: Saved) -> list[Committee | None]:
    """Who is to stay in each term. None for a term that the schedule does not have."""
    members, roster = saved.in_order(saved.roster)
    old = [name_key(name) for name in roster.terms] if roster else []
    new = [name_key(name) for name in problem.roster.terms] if problem.roster else []
    rows: list[list[str] | None]
    if len(old) == len(members) and not set(old).isdisjoint(new):
        # Planning again halfway, or further ahead: the terms are told by their names.
        named = dict(zip(old, members, strict=True))
        rows = [named.get(name) for name in new]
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
    return [
        None if row is None else _committee(problem, saved, row, t) for t, row in enumerate(rows)
    ]


def _committee(problem: Problem, saved: Saved, row: list[str], term: int) -> Committee:
    found = set()
    for text in row:
        if problem.election.has_withdrawn(text):
            continue
        try:
            found.add(identified(problem.election, saved, text))
        except InputError as error:
            raise saved.source.error(
                f"{error} If they have left, empty their seats or use --withdraw.",
                problem.term_name(term),
            ) from None
    return tuple(sorted(found))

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


def kept_in(problem: Problem, saved: Saved, *, by_ids: bool = False) -> Keep:
    """Who is to stay in each term, from the history on. None for one that the schedule lacks.

    A schedule `by_ids` has been through `recalling`, and may hold people who no longer stand.
    """
    members, roster = saved.in_order(saved.roster)
    old = [name_key(name) for name in roster.terms] if roster else []
    new = [name_key(name) for name in problem.roster.terms] if problem.roster else []
    past = len(problem.history)
    terms = past + problem.terms
    rows: list[list[str] | None]
    if len(old) == len(members) and not set(old).isdisjoint(new):
        # Planning again halfway, or further ahead: the terms are told by their names.
        named = dict(zip(old, members, strict=True))
        rows = [named.get(name) for name in new]
        if new[0] in old[1:]:
            _warn_of_the_past(problem, saved, members[old.index(new[0]) - 1])
    elif len(members) > terms:
        raise saved.source.error(
            f"It has {count(len(members), 'term')}, and the question has {terms}. Delete "
            "the rows that are over, or name the terms alike in it and in a roster."
        )
    else:
        rows = [*members, *[None] * (terms - len(members))]
    if added := [problem.term_name(term - past) for term, row in enumerate(rows) if row is None]:
        shown = listing(added) if len(added) < 8 else count(len(added), "term")
        saved.source.warn(f"It does not have {shown}, where any member counts as no change.")
    if by_ids:
        _warn_of_the_absent(problem, saved)
        return tuple(None if row is None else tuple(row) for row in rows)
    return tuple(
        None if row is None else _committee(problem, saved, row, t) for t, row in enumerate(rows)
    )


def _warn_of_the_absent(problem: Problem, saved: Saved) -> None:
    """One of them may only be spelt in another way."""
    election = problem.election
    known = {*election.names, *election.withdrawn}.difference(problem.history.retiring)
    seated = dict.fromkeys(who for row in saved.members for who in row)
    if absent := [who for who in seated if who not in known]:
        finish = "finish any mandate, and " * bool(problem.mandate)
        saved.source.warn(
            f"These are no longer candidates, so they {finish}are not elected anew: "
            f"{some(absent, 'people')}."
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
        words = (
            "Its terms before {first} are left out, and no rule counts them. If they were served, "
            "give {@from} {first}, or give the roster a `served` for {who}."
        )
        who = some(forgotten, "candidates")
        saved.source.warn(Message("past-left-out", words, first=problem.term_name(0), who=who))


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

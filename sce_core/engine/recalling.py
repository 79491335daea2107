"""`start`: the terms of a saved schedule that are over, as the history of a question."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

import attrs

from ..base.errors import InputError
from ..base.messages import Message
from ..base.names import Directory, name_key
from ..base.words import count, nearest, some, texts
from ..model.elections.election import Election, joined_by
from ..model.elections.roster import CELLS, NUMBERS, Roster, without
from ..model.files.saved import Saved
from ..model.questions.problem import Problem
from ..model.questions.question import Question
from ..model.questions.stagger import first_mandates
from ..model.rules.history import History, after
from ..model.rules.tenure import Tenure
from ..plugin.registry import Registry
from .posing import pose, seats_of


class People:
    """Tells who someone in a schedule is. One who is not on the ballots goes by their name."""

    def __init__(self, election: Election, saved: Saved) -> None:
        self._known = {**election.names, **election.withdrawn}
        self._directory = Directory(self._known)
        self._saved = saved
        self.absent: dict[str, str] = {}

    def id_of(self, text: str) -> str:
        # A result holds ids, which next year's ballots may give to other people.
        name = (self._saved.facts.get("names") or {}).get(text)
        same = name is None or name_key(name) == name_key(self._known.get(text, ""))
        if self._saved.labels is None and text in self._known and same:
            return text
        if self._directory.matches(name := name or text):
            return self._directory.find(name)
        return self.absent.setdefault(name_key(name), name.strip())


def absent_from(election: Election, saved: Saved) -> list[str]:
    """Those in a schedule who are not on these ballots."""
    people = People(election, saved)
    for text in (text for row in saved.members for text in row):
        people.id_of(text)
    return list(people.absent.values())


def pose_after(
    election: Election,
    question: Question,
    saved: Saved,
    registry: Registry,
    founding: Sequence[Sequence[str]] = (),
) -> tuple[Problem, Saved]:
    """The problem of the terms from `start` on, and the schedule by ids.

    `founding` is an earlier plan that tells the lengths of staggered mandates, if this one may not.
    """
    members, named = saved.in_order(saved.roster)
    old = named.terms if named and len(named.terms) == len(members) else ()
    people = People(election, saved)
    rows = [list(dict.fromkeys(map(people.id_of, row))) for row in members]
    seats = seats_of(question)
    roster = question.roster
    past, skipped = _split(question.start, old, roster.terms if roster else (), saved, len(rows))
    if skipped >= len(seats):
        words = "{@from} {start} leaves nothing to plan: the question has {terms}. Add later terms."
        facts = {"start": question.start, "terms": count(len(seats), "term")}
        raise InputError(Message("all-history", words, **facts))
    if roster is not None:
        roster = _renamed(roster, people) if roster is saved.roster else roster
        roster = _preceded(roster, old[:past], skipped) if past != skipped else roster
    plan = [list(map(people.id_of, row)) for row in founding] or rows
    history = History(rows[:past], shortened=_shortened(question, plan))
    gone = [*map(people.id_of, saved.withdraw), *texts(question.withdraw)]
    election, history = _with_sitting(election, history, question, roster, people, gone)
    absent = people.absent.keys() - map(name_key, election.names)
    question = attrs.evolve(
        question,
        size=None,
        terms=None,
        seats=[*map(len, history.committees), *seats[skipped:]],
        roster=roster and without(roster, lambda who: name_key(who) in absent),
        withdraw=gone,
    )
    by_ids = attrs.evolve(saved, members=rows, labels=None, roster=named)
    return pose(election, question, registry, history), by_ids


def _split(
    start: object, old: Sequence[str], new: Sequence[str], saved: Saved, rows: int
) -> tuple[int, int]:
    """How many of the schedule's terms are history, and how many of the question's."""
    key = name_key(str(start))
    before = [name_key(name) for name in old]
    now = [name_key(name) for name in new]
    by_name = not set(before).isdisjoint(now)
    if key in now:
        past = skipped = now.index(key)
        if by_name or (before and not skipped):
            past = next((t for t, name in enumerate(before) if name in now[skipped:]), rows)
    elif key in before or (key.isascii() and key.isdigit() and 0 < int(key[:9]) <= rows + 1):
        past = skipped = before.index(key) if key in before else int(key) - 1
        if by_name:
            skipped = next((t for t, name in enumerate(now) if name not in before[:past]), len(now))
    else:
        raise _no_such_term(str(start), list(dict.fromkeys([*old, *new])), rows)
    unknown = [t for t in range(skipped) if (now[t] not in before[:past] if by_name else t >= rows)]
    if unknown:
        words = "It does not have {term}, which {@from} makes history. Start there, or add it."
        raise saved.source.error(Message("no-history", words, term=new[unknown[0]]))
    if by_name and not set(before[:past]).isdisjoint(now[skipped:]):
        raise saved.source.error("Its terms are in another order than the roster's.")
    return past, skipped


def _no_such_term(start: str, known: Sequence[str], last: int) -> InputError:
    hint = nearest(start, known, 0.5) or f" The terms are {some(known, 'terms')}." * bool(known)
    if known and all(re.fullmatch(r"\d{4}-\d\d-\d\d", text) for text in (start, *known)):
        hint = next((f" The next is {name!r}." for name in known if name > start), hint)
    words = "{@from}: there is no term {start!r}.{hint} A number from 1 to {last} will do too."
    return InputError(Message("no-such-term", words, start=start, hint=hint, last=last))


def _renamed(roster: Roster, people: People) -> Roster:
    """A roster that was saved with the schedule knows its people as that does."""

    def by_id(rows: Any) -> dict[str, Any]:
        return {people.id_of(who): value for who, value in rows.items()}

    parts: dict[str, Any] = {key: by_id(getattr(roster, key)) for key in CELLS + NUMBERS}
    columns = {heading: by_id(cells) for heading, cells in roster.columns.items()}
    return attrs.evolve(roster, **parts, columns=columns)


def _preceded(roster: Roster, names: Sequence[str], skipped: int) -> Roster:
    """The roster with all of the history before its other terms."""
    kept = roster.terms[skipped:]

    def named(when: Sequence[str | int]) -> list[str | int]:
        terms = (roster.terms[t - 1] if t in range(1, len(roster.terms) + 1) else t for t in when)  # type: ignore[operator]
        return [term for term in terms if term not in roster.terms[:skipped]]

    cells: dict[str, Any] = {
        key: {who: named(when) for who, when in getattr(roster, key).items()} for key in CELLS
    }
    seats = roster.seats and [*[None] * len(names), *roster.seats[skipped:]]
    return attrs.evolve(roster, terms=[*names, *kept], seats=seats, **cells)


def _shortened(question: Question, plan: Sequence[Sequence[str]]) -> dict[str, int]:
    """A founder whom the plan keeps to its end gets the length that fewest have."""
    if not (question.stagger and (mandate := question.mandate)):
        return {}
    lengths = first_mandates(plan, mandate)
    taken = Counter(lengths.values())
    shortened = {}
    for who, length in sorted(lengths.items()):
        if length is None:
            length = min(range(mandate, max(mandate - len(lengths), 0), -1), key=taken.__getitem__)
            taken[length] += 1
        shortened[who] = mandate - length
    return shortened


def _with_sitting(
    election: Election,
    history: History,
    question: Question,
    roster: Roster | None,
    people: People,
    gone: Sequence[str],
) -> tuple[Election, History]:
    """Those who are not on the ballots join them to finish a mandate, or else to withdraw."""
    leaving = set(map(name_key, gone))
    retiring = {}
    for key, who in people.absent.items():
        served = roster.served.get(who, 0) if roster else 0
        due = after(history, who, Tenure(1, mandate=question.mandate, served=served)).due
        if due and key not in leaving:
            retiring[who] = due
    joining = [who for key, who in people.absent.items() if who in retiring or key in leaving]
    return joined_by(election, joining), attrs.evolve(history, retiring=retiring)

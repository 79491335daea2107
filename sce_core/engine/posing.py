"""From a user's arguments to a checked problem."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeVar, cast

import attrs

from ..base.errors import InputError, RegimeError, TooLargeError
from ..base.exact import Quality, parse_quality, whole
from ..base.limits import MAX_LISTED, MAX_TERMS
from ..base.messages import Message, joined, option
from ..base.wording import Words
from ..base.words import count, listing, nearest, texts
from ..model.elections.election import Election
from ..model.elections.roster import Roster, marked, without
from ..model.questions.problem import Problem
from ..model.questions.question import DEFAULT_SCORES, GOALS, Question
from ..model.rules.aggregator import Aggregator
from ..model.rules.algorithm import Algorithm
from ..model.rules.constraint import Constraint, is_condition
from ..model.rules.forms import sums_over_voters
from ..model.rules.history import History
from ..model.rules.records import Rule, Score, require_arguments
from ..model.rules.tenure import rules_of
from ..plugin.registry import Registry

R = TypeVar("R", bound=Rule)

# A name in a constraint may hold a colon, so only one before "key=" starts a setting.
_SETTING = r":(?=[^\s:=,]+=)"
# It adds up the approvals, of which there are none.
_NO_BALLOTS = "app"
NO_TERMS = Message("no-terms", "Give {@terms}, or a roster that names the terms.")


def resolve(given: object, kind: type[R], known: Mapping[str, R]) -> R:
    """The record for a SPEC, a record or, except for algorithms, a plain function."""
    if isinstance(given, str):
        name, *settings = re.split(_SETTING if kind is Constraint else ":", given.strip())
        name, colon, _ = name.partition(":")
        if name not in known:
            names = ["auto", *known] if kind is Algorithm else list(known)
            raise InputError(
                f"There is no {kind.noun} {name!r}.{nearest(name, names)} "
                f"The {kind.noun}s are {listing(names)}."
            )
        pairs = dict(setting.split("=", 1) for setting in settings if "=" in setting)
        if colon or len(pairs) < len(settings):
            raise InputError(f"{given!r} is not name:key=value, with each key given once.")
        rule = known[name].configure(**pairs) if pairs else known[name]
    elif isinstance(given, kind):
        rule = given
    elif callable(given) and kind is not Algorithm:
        rule = kind(re.sub(r"[\s:=<>]", "", getattr(given, "__name__", "")) or "function", given)
    else:
        raise InputError(f"{kind.noun} must be a name or a {kind.__name__} record, not {given!r}.")
    require_arguments(rule)
    return rule


def named_algorithm(given: object, registry: Registry) -> Algorithm | None:
    """The record, or None for `auto`."""
    return None if given == "auto" else resolve(given, Algorithm, registry.algorithms)


def constraints_for(given: object, registry: Registry) -> list[Constraint]:
    """The records for one constraint or several, each once."""
    many = isinstance(given, Iterable) and not isinstance(given, str)
    parts = [] if given is None else list(given) if many else [given]  # type: ignore[call-overload]
    found = [resolve(part, Constraint, registry.constraints) for part in parts]
    return [rule for number, rule in enumerate(found) if rule not in found[:number]]


def candidates_for(election: Election, given: object, keyword: str) -> list[int]:
    """The candidates that a repeatable option names, in order and each once."""
    try:
        return list(dict.fromkeys(election.find(who) for who in texts(given)))
    except InputError as error:
        raise InputError(joined([option(keyword), str(error)], ": ")) from None


def election_for(given: object, roster: object) -> Election:
    """The ballots or, for None, the roster's candidates with no ballots."""
    if given is None and isinstance(roster, Roster) and roster.candidates:
        return Election.without_ballots(roster.candidates)
    if not isinstance(given, Election):
        hint = " With no ballots, give a roster that has candidates." * (given is None)
        raise InputError(f"election must be an Election (see read_election), not {given!r}.{hint}")
    return given


def pose(
    election: Election | None,
    question: Question,
    registry: Registry,
    history: History | None = None,
) -> Problem:
    """What is left of the question, `keep`, `changes` and `prefer`, chooses among its series."""
    election = election_for(election, question.roster).withdraw(question.withdraw)
    history = history or History()
    roster = question.roster
    if isinstance(roster, Roster) and election.withdrawn:
        roster = without(roster, election.has_withdrawn)
    seats = seats_of(question)[len(history) :]
    if not any(seats):
        raise InputError(
            Message("no-seats", "No term that is to be planned has a seat. See {@seats}.")
        )
    problem = Problem(
        election=election,
        size=max(seats),
        terms=len(seats),
        seats=seats,
        frequency=frequency_of(question.frequency, question.mandate),
        score=resolve(_score(election, question.score), Score, registry.scores),
        aggregator=resolve(question.aggregator, Aggregator, registry.aggregators),
        roster=roster,
        constraints=constraints_for(question.constraint, registry),
        history=history,
        even=not election.voted if question.even is None else question.even,
        wishes=constraints_for(question.wish, registry),
        priority=priority_of(question.priority),
        words=None if question.words is None else str(Words.parse(question.words)),
        **rules_of(question),
    )
    # An unknown name, column, group or term is refused here, whichever algorithm runs.
    _ = problem.restrictions, problem.committee_rows, problem.series_rows, problem.by_term
    for part in ("avoid", "want") if roster else ():
        marked(roster, part, election, len(history) + problem.terms)  # type: ignore[arg-type]
    if problem.aggregator.over == "voters":
        _require_voters(problem, registry)
    if problem.stagger:
        _require_a_new_board(problem)
    if question.quality is None:
        return problem
    return attrs.evolve(problem, quality=_target(problem, question.quality))


def question_of(problem: Problem) -> dict[str, Any]:
    """The fields of a result that tell its question."""
    past = problem.history.committees
    seats = (*map(len, past), *problem.sizes)
    named = problem.roster and problem.roster.terms
    return {
        "size": max(seats),
        "terms": len(seats),
        "seats": seats if len(set(seats)) > 1 else None,
        "frequency": problem.frequency,
        "score": problem.score.spec,
        "aggregator": problem.aggregator.spec,
        "constraints": tuple(rule.spec for rule in problem.constraints if not is_condition(rule)),
        "wishes": tuple(rule.spec for rule in problem.wishes),
        "even": problem.even,
        "priority": problem.priority,
        "start": (named[len(past)] if named else str(len(past) + 1)) if past else None,
        "words": problem.words,
        **rules_of(problem),
    }


def _score(election: Election, given: object) -> object:
    if election.voted:
        return DEFAULT_SCORES[election.kind] if given is None else given
    if given not in (None, _NO_BALLOTS):
        words = "With no ballots every score is 0. Give the ballots, or leave out {@score}."
        raise InputError(Message("no-ballots", words))
    return _NO_BALLOTS


def parsed_seats(given: object) -> list[int]:
    if isinstance(given, str):
        given = [int(n) if re.fullmatch(r"\s*[0-9]{1,18}\s*", n) else n for n in given.split(",")]
    what = joined(["Each number in ", option("seats")])
    return [whole(n, what, 0) for n in (given if isinstance(given, Iterable) else [given])]


def seats_of(question: Question) -> list[int]:
    """The seats of each term: from `seats`, or else from the roster and `size`."""
    size = question.size
    roster = question.roster if isinstance(question.roster, Roster) else Roster()
    terms = question.terms or len(roster.terms)
    if terms > MAX_TERMS:
        raise TooLargeError(f"{terms:,} terms is past the limit of {MAX_TERMS:,}.")
    given: Sequence[int | None] = roster.seats
    source = "The roster's row of seats"
    if question.seats is not None:
        given = parsed_seats(question.seats)
        source = option("seats")
    if given and terms and len(given) != terms:
        other = joined([option("terms"), " is"]) if question.terms else "the roster names"
        words = (
            "{source} has {numbers}, and {other} {terms}{noun}. Give one for each term, with 0 "
            "for a term off."
        )
        facts = {"source": source, "numbers": count(len(given), "number"), "other": other}
        raise InputError(
            Message(
                "other-seats", words, **facts, terms=terms, noun=" terms" * (not question.terms)
            )
        )
    if not (given := given or [None] * terms):
        raise InputError(NO_TERMS)
    if None in given and size is None:
        words = "Give {@size}, the members of each committee, or {@seats} for each term."
        raise InputError(Message("no-size", words))
    if None not in given and size not in (None, *given):
        words = "{source} gives every term its seats, and none has {size}. Leave out {@size}."
        raise InputError(Message("size-and-seats", words, source=source, size=size))
    return [cast(int, size) if seats is None else seats for seats in given]


def frequency_of(frequency: int | None, mandate: int | None) -> int:
    if frequency and mandate and frequency < mandate:
        words = (
            "A mandate of {mandate} terms does not fit in {@frequency} {frequency}. Leave that out "
            "for one mandate, or give {twice} for two in a row."
        )
        facts = {"mandate": mandate, "frequency": frequency, "twice": 2 * mandate}
        raise InputError(Message("long-mandate", words, **facts))
    return frequency or mandate or 1


def priority_of(given: object) -> tuple[str, ...]:
    names = [name.strip().lower() for part in texts(given) for name in part.split(",")]
    for name in filter(None, names):
        if name not in GOALS:
            words = "{@priority} has no goal {name!r}.{hint} The goals are {goals}."
            facts = {"name": name, "hint": nearest(name, GOALS), "goals": listing(GOALS)}
            raise InputError(Message("no-goal", words, **facts))
    return tuple(dict.fromkeys(filter(None, names)))


def _require_voters(problem: Problem, registry: Registry) -> None:
    rule, election = problem.aggregator, problem.election
    if not sums_over_voters(problem.score.form):
        others = [
            score.name
            for score in registry.scores.values()
            if sums_over_voters(score.form) and not score.regime.objections(problem)
        ]
        raise RegimeError(
            f"The aggregator {rule.name} adds up what each voter gets, and the score "
            f"{problem.score.name} has no part for each voter. For these ballots, "
            f"{listing(others)} do."
        )
    if rule.form and rule.form.kind == "voter-leximin" and election.voters > MAX_LISTED:
        raise TooLargeError(
            f"The quality under {rule.name} lists every voter, and {election.voters:,} is past the "
            f"limit of {MAX_LISTED:,}. Divide the weights by a common factor, or use voter-pav."
        )


def _require_a_new_board(problem: Problem) -> None:
    if not problem.mandate:
        raise InputError(
            Message("no-mandate", "{@stagger} shortens mandates. Give {@mandate} too.")
        )
    sitting = problem.roster and any(problem.roster.served.values())
    if sitting or not (problem.history or problem.sizes[0]):
        why = (
            "the roster's `served` says that this one sits" if sitting else "its first term is off"
        )
        words = "{@stagger} is for the first term of a new board, and {why}. Leave it out."
        raise InputError(Message("no-new-board", words, why=why))


def _target(problem: Problem, given: object) -> Quality:
    target = parse_quality(given)
    if problem.aggregator.over == "voters":
        sample = problem.welfare(problem.voters.past + 1)
    else:
        sample = problem.aggregate([1 for size in problem.sizes if size])
    if isinstance(sample, tuple):
        # Tuples compare from the left, so one number asks only about the first place.
        return target if isinstance(target, tuple) else (target,)
    if isinstance(target, tuple):
        words = "{@quality} must be one number for {aggregator}, not {value}."
        facts = {"aggregator": problem.aggregator.name, "value": repr(given)}
        raise InputError(Message("not-one-number", words, **facts))
    return target

"""From a user's arguments to a checked problem."""

import re
from collections.abc import Iterable, Mapping
from typing import TypeVar

import attrs

from ..base.errors import InputError
from ..base.exact import Quality, parse_quality
from ..base.messages import Message, joined, option
from ..base.words import listing, nearest, texts
from ..model.elections.election import Election
from ..model.elections.roster import Roster, still_standing
from ..model.questions.problem import Problem
from ..model.questions.question import DEFAULT_SCORES, Question
from ..model.rules.aggregator import Aggregator
from ..model.rules.algorithm import Algorithm
from ..model.rules.constraint import Constraint
from ..model.rules.records import Rule, Score, require_arguments
from ..model.rules.tenure import rules_of
from ..plugin.registry import Registry

R = TypeVar("R", bound=Rule)

# A name in a constraint may hold a colon, so only one before "key=" starts a setting.
_SETTING = r":(?=[^\s:=,]+=)"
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


def pose(election: Election, question: Question, registry: Registry) -> Problem:
    """What is left of the question, `keep`, `changes` and `prefer`, chooses among its series."""
    if not isinstance(election, Election):
        raise InputError(f"election must be an Election (see read_election), not {election!r}.")
    election = election.withdraw(question.withdraw)
    roster, terms = question.roster, question.terms
    if isinstance(roster, Roster):
        roster = still_standing(roster, election)
        terms = terms or len(roster.terms)
    if not terms:
        raise InputError(NO_TERMS)
    score = DEFAULT_SCORES[election.kind] if question.score is None else question.score
    problem = Problem(
        election=election,
        size=question.size,
        terms=terms,
        frequency=question.frequency,
        score=resolve(score, Score, registry.scores),
        aggregator=resolve(question.aggregator, Aggregator, registry.aggregators),
        roster=roster,
        constraints=constraints_for(question.constraint, registry),
        **rules_of(question),
    )
    # An unknown name, column or group is refused here, whichever algorithm runs.
    _ = problem.restrictions, problem.committee_rows, problem.series_rows
    if question.quality is None:
        return problem
    return attrs.evolve(problem, quality=_target(problem, question.quality))


def _target(problem: Problem, given: object) -> Quality:
    target = parse_quality(given)
    if isinstance(problem.aggregate([1] * problem.terms), tuple):
        # Tuples compare from the left, so one number asks only about the first place.
        return target if isinstance(target, tuple) else (target,)
    if isinstance(target, tuple):
        words = "{@quality} must be one number for {aggregator}, not {value}."
        facts = {"aggregator": problem.aggregator.name, "value": repr(given)}
        raise InputError(Message("not-one-number", words, **facts))
    return target

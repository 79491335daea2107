"""From a user's arguments to a checked problem."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

import attrs

from ..base.errors import InputError
from ..base.exact import parse_quality, whole
from ..base.words import listing, nearest
from ..model.aggregator import Aggregator
from ..model.algorithm import Algorithm
from ..model.constraint import Constraint
from ..model.election import Election
from ..model.parameter import texts
from ..model.problem import Problem
from ..model.records import Rule, Score, require_arguments
from ..model.roster import Roster, still_standing
from ..plugin.registry import Registry

R = TypeVar("R", bound=Rule)

# A name in a constraint may hold a colon, so only one before "key=" starts a setting.
_SETTING = r":(?=[^\s:=,]+=)"
DEFAULT_SCORES = {"ranked": "cc", "approval": "app-cc"}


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


def candidates_for(election: Election, given: object, flag: str) -> list[int]:
    """The candidates that a repeatable option names, in order and each once."""
    try:
        return list(dict.fromkeys(election.find(who) for who in texts(given)))
    except InputError as error:
        raise InputError(f"{flag}: {error}") from None


def pose(
    election: Election,
    *,
    size: int,
    terms: int | None = None,
    frequency: int = 1,
    score: str | Score | Callable[..., Any] | None = None,
    aggregator: str | Aggregator | Callable[..., Any] = "util",
    quality: object = None,
    roster: Roster | None = None,
    rest: int | None = None,
    total: int | None = None,
    min_run: int | None = None,
    constraint: object = None,
    withdraw: object = None,
    registry: Registry,
) -> Problem:
    if not isinstance(election, Election):
        raise InputError(f"election must be an Election (see read_election), not {election!r}.")
    election = election.withdraw(withdraw)
    if isinstance(roster, Roster):
        roster = still_standing(roster, election)
    if terms is None:
        if not isinstance(roster, Roster) or not roster.terms:
            raise InputError("Give --terms, or a roster that names the terms.")
        terms = len(roster.terms)
    problem = Problem(
        election=election,
        size=whole(size, "--size"),
        terms=whole(terms, "--terms"),
        frequency=whole(frequency, "--frequency"),
        score=resolve(
            DEFAULT_SCORES[election.kind] if score is None else score, Score, registry.scores
        ),
        aggregator=resolve(aggregator, Aggregator, registry.aggregators),
        roster=roster,
        rest=None if rest is None else whole(rest, "--rest"),
        total=None if total is None else whole(total, "--total"),
        min_run=1 if min_run is None else whole(min_run, "--min-run"),
        constraints=constraints_for(constraint, registry),
    )
    # An unknown name, column or group is refused here, whichever algorithm runs.
    _ = problem.restrictions, problem.committee_rows, problem.series_rows
    if quality is None:
        return problem
    target = parse_quality(quality)
    if isinstance(problem.aggregate([1] * problem.terms), tuple):
        # Tuples compare from the left, so one number asks only about the first place.
        target = target if isinstance(target, tuple) else (target,)
    elif isinstance(target, tuple):
        raise InputError(
            f"--quality must be one number for {problem.aggregator.name}, not {quality!r}."
        )
    return attrs.evolve(problem, quality=target)

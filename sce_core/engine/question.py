"""From a user's arguments to a checked problem."""

import re
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import attrs

from ..base.errors import InputError
from ..base.exact import parse_quality, whole
from ..base.words import listing, nearest
from ..model.election import Election
from ..model.problem import Problem
from ..model.records import Aggregator, Algorithm, Rule, Score, require_arguments
from ..model.roster import Roster
from ..plugin.registry import Registry

R = TypeVar("R", bound=Rule)

DEFAULT_SCORES = {"ranked": "cc", "approval": "app-cc"}


def resolve(given: object, kind: type[R], known: Mapping[str, R]) -> R:
    """The record for a SPEC, a record or, for scores and aggregators, a plain function."""
    if isinstance(given, str):
        name, *settings = given.strip().split(":")
        if name not in known:
            names = ["auto", *known] if kind is Algorithm else list(known)
            raise InputError(
                f"There is no {kind.noun} {name!r}.{nearest(name, names)} "
                f"The {kind.noun}s are {listing(names)}."
            )
        pairs = dict(setting.split("=", 1) for setting in settings if "=" in setting)
        if len(pairs) < len(settings):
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


def pose(
    election: Election,
    *,
    size: int,
    terms: int | None,
    frequency: int,
    score: str | Score | Callable[..., Any] | None,
    aggregator: str | Aggregator | Callable[..., Any],
    quality: object,
    roster: Roster | None,
    registry: Registry,
) -> Problem:
    if not isinstance(election, Election):
        raise InputError(f"election must be an Election (see read_election), not {election!r}.")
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
    )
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

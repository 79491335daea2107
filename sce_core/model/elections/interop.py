"""Other libraries' elections, read by their attributes so that none of them is imported."""

import warnings
from numbers import Real
from typing import Any

import attrs
import numpy as np

from ...base.errors import InputError, SceWarning
from ...base.exact import whole
from ...base.words import listing


@attrs.frozen
class PlainBallots:
    """An election as the arguments of `Election.from_approvals` or `from_rankings`."""

    ranked: bool
    ballots: list[Any]
    weights: list[Any]
    names: dict[Any, str]


def _require(given: object, what: str, *attributes: str) -> None:
    if missing := [name for name in attributes if not hasattr(given, name)]:
        raise InputError(
            f"This needs {what}, and the {type(given).__name__} given has no "
            f"{listing(missing, 'or')}. For a file use read_election, and for lists "
            "Election.from_approvals or Election.from_rankings."
        )


def abcvoting(profile: Any) -> PlainBallots:
    _require(profile, "an abcvoting Profile", "num_cand", "cand_names")
    voters = list(profile)
    for number, voter in enumerate(voters):
        if not isinstance(voter.weight, Real) or voter.weight % 1:
            raise InputError(
                f"Voter {number} has the weight {voter.weight}, and weights must be whole. "
                "Multiply them all by a common denominator."
            )
    return PlainBallots(
        ranked=False,
        ballots=[voter.approved for voter in voters],
        weights=[int(voter.weight) for voter in voters],
        names={number: profile.cand_names[number] for number in range(profile.num_cand)},
    )


def preflib(instance: Any, categories: int | None) -> PlainBallots:
    what = "a preflibtools OrdinalInstance or CategoricalInstance"
    _require(instance, what, "alternatives_name", "multiplicity", "num_voters")
    ballots, weights = list(instance.multiplicity), list(instance.multiplicity.values())
    ranked = not hasattr(instance, "num_categories")
    if ranked and categories is not None:
        raise InputError(
            "categories is for a CategoricalInstance, and this one holds rankings. "
            "Leave it out, and convert with Election.approve_top."
        )
    if not ranked:
        first = 1 if categories is None else whole(categories, "categories")
        if ballots and first > (known := max(map(len, ballots))):
            raise InputError(f"categories is {first}, and the instance has only {known}.")
        ballots = [[c for category in ballot[:first] for c in category] for ballot in ballots]
    if ballots and sum(weights) != instance.num_voters:
        warnings.warn(
            f"The instance declares {instance.num_voters:,} voters, and its ballots add up to "
            f"{sum(weights):,}. The ballots count. If its file repeats a ballot, parse it with "
            "autocorrect=True or use read_election.",
            SceWarning,
            stacklevel=3,
        )
    return PlainBallots(ranked, ballots, weights, dict(sorted(instance.alternatives_name.items())))


def refuse_matrix(given: object) -> None:
    """A 0/1 matrix read as lists would be an election of the two candidates 0 and 1."""
    if not isinstance(given, np.ndarray) or given.ndim != 2 or given.dtype.kind not in "biuf":
        return
    if given.dtype == np.bool_ or (given.shape[1] > 2 and np.isin(given, (0, 1)).all()):
        raise InputError(
            "This array holds only 0 and 1, so its rows are not lists of candidates. "
            "For a column a candidate, use Election.from_array."
        )

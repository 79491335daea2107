"""Scores for ranked ballots. m − position is the number of candidates ranked strictly lower."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

import sce_core as sce

from . import numbers

RANKED = sce.Regime(ballots="ranked")


def _beaten(election: sce.Election, size: int) -> NDArray[Any]:
    return len(election.candidates) - election.positions


def _best_beaten(election: sce.Election, committee: sce.Committee) -> Any:
    return len(election.candidates) - election.positions[:, committee].min(axis=1)


def cc(election: sce.Election, committee: sce.Committee) -> Any:
    return election.total(_best_beaten(election, committee))


def ecc(election: sce.Election, committee: sce.Committee) -> Any:
    return _best_beaten(election, committee).min()


def _earned(election: sce.Election, candidate: int, points: Sequence[sce.Number]) -> sce.Number:
    voters = np.zeros(len(election.candidates), dtype=np.int64)
    np.add.at(voters, election.positions[:, candidate] - 1, election.weights)
    places = np.flatnonzero(voters[: len(points)]).tolist()
    return sum(points[place] * int(voters[place]) for place in places)


def positional(
    election: sce.Election, committee: sce.Committee, points: Sequence[sce.Number]
) -> sce.Number:
    return sum(_earned(election, member, points) for member in committee)


def _everyone(election: sce.Election, size: int, points: Sequence[sce.Number]) -> Any:
    m = len(election.candidates)
    points = points[:m]
    if max(points) * election.voters >= 2**62 or any(point.denominator > 1 for point in points):
        return [_earned(election, c, points) for c in range(m)]
    table = np.zeros(m + 1, dtype=np.int64)
    table[1 : len(points) + 1] = [int(point) for point in points]
    step = max(1, 2**18 // len(election.weights))
    blocks = (election.positions.T[c : c + step] for c in range(0, m, step))
    return np.concatenate([table.take(block) @ election.weights for block in blocks])


def _by_voter(election: sce.Election, size: int, points: Sequence[sce.Number]) -> Any:
    m = len(election.candidates)
    table = [0, *points[:m], *[0] * m]
    whole = all(point.denominator == 1 and point < 2**62 for point in table)
    return np.array(table, np.min_scalar_type(int(max(table))) if whole else object)[
        election.positions
    ]


def _separable(
    name: str,
    summary: str,
    vector: Callable[[int, int], Sequence[sce.Number]],
    wording: sce.Wording,
) -> sce.Score:
    """A positional score whose points are `vector(m, k)`."""
    return sce.Score(
        name,
        lambda e, committee: positional(e, committee, vector(len(e.candidates), len(committee))),
        regime=RANKED,
        form=sce.Form(
            "member-sum",
            lambda e, k: _everyone(e, k, vector(len(e.candidates), k)),
            by_voter=lambda e, k: _by_voter(e, k, vector(len(e.candidates), k)),
        ),
        summary=summary,
        wording=wording,
        source="Section 2",
    )


SCORES = [
    sce.Score(
        "cc",
        cc,
        regime=RANKED,
        form=sce.Form("best-member", _beaten),
        summary="Chamberlin-Courant: each voter adds the Borda points of their best member.",
        source="Section 2",
        wording=sce.Wording(
            "Someone for everyone",
            "Each voter scores their favourite member: the higher ranked, the more points.",
        ),
    ),
    sce.Score(
        "ecc",
        ecc,
        regime=RANKED,
        form=sce.Form("worst-voter", _beaten),
        summary="Egalitarian CC: the Borda points of the worst-off voter's best member.",
        source="Section 2",
        wording=sce.Wording(
            "Nobody left behind",
            "A term scores what its least happy voter gives their favourite member.",
        ),
    ),
    _separable(
        "borda",
        "Each member earns a point for each candidate ranked lower.",
        lambda m, k: range(m - 1, -1, -1),
        wording=sce.Wording(
            "Best ranked overall",
            "Each member scores a point for each person ranked below them on a ballot.",
        ),
    ),
    _separable(
        "plurality",
        "Each member earns a point for each first place.",
        lambda m, k: [1],
        wording=sce.Wording("Most first places", "Only first choices count."),
    ),
    _separable(
        "bloc",
        "Each member earns a point for each place in the top k.",
        lambda m, k: [1] * k,
        wording=sce.Wording("Most top places", "Each voter has as many votes as there are seats."),
    ),
    sce.Score(
        "positional",
        positional,
        regime=RANKED,
        form=sce.Form("member-sum", _everyone, by_voter=_by_voter),
        parameters={"points": numbers.points},
        summary="Each member earns the points of its place, as in positional:points=5,3,1.",
        source="Section 2",
        wording=sce.Wording(
            "Your own points",
            "You give the points for first place, second place and so on.",
            {"points": "Points, such as 5,3,1"},
        ),
    ),
]

"""Random elections: small ones with every oddity, and wide ones on which shortcuts fire."""

from fractions import Fraction
from itertools import groupby
from random import Random

from ..model.elections.election import Election

# Weights this large and one apart show up floating point.
HEAVY = 2**30 + 1


def _weights(rng: Random, voters: int, most: int) -> list[int]:
    low, high = rng.choice([(1, 1), (1, 3), (1, 99), (max(1, most - 1), most)])
    return [rng.randint(low, min(high, most)) for _ in range(voters)]


def small(rng: Random, kind: str, m: int, weight: int) -> Election:
    """With ties, gaps and empty ballots."""
    weights = _weights(rng, rng.choice([1, 3, 5, 8]), weight)
    if kind == "ranked":
        return Election.from_rankings([_ranking(rng, m) for _ in weights], range(m), weights)
    density = rng.choice([0, 0.3, 0.3, 0.3, 0.5, 0.5, 0.5, 0.8, 1])
    approvals = [[c for c in range(m) if rng.random() < density] for _ in weights]
    return Election.from_approvals(approvals, range(m), weights)


def _ranking(rng: Random, m: int) -> list[list[int]]:
    ranked = rng.sample(range(m), m if rng.random() < 0.7 else rng.randint(0, m))
    ties = rng.choice([0, 0, 0.4])
    starts = [place for place in range(len(ranked)) if not place or rng.random() >= ties]
    return [ranked[a:b] for a, b in zip(starts, [*starts[1:], m], strict=False)]


def wide(rng: Random, kind: str, m: int, weight: int) -> Election:
    """With blocs of voters, clones, dominated candidates and candidates whom nobody chose."""
    weights = _weights(rng, rng.choice([3, 5, 8]), weight)
    blocs = [rng.randrange(rng.choice([2, 3, len(weights)])) for _ in weights]
    sorts = ("free", "bloc", "clone", "dominated", "unchosen")
    mix = rng.choice([(1, 0, 0, 0, 0), (2, 0, 1, 1, 1), (0, 2, 1, 1, 1), (1, 1, 2, 1, 10)])
    density, top = rng.choice([0.15, 0.3, 0.5]), rng.choice([1, 3, m])
    columns: list[list[int]] = []
    for sort in ["free", *rng.choices(sorts, mix, k=m - 1)]:
        if sort in ("clone", "dominated"):
            kept = 1 if sort == "clone" else 0.7
            columns.append([level * (rng.random() < kept) for level in rng.choice(columns)])
            continue
        own = rng.choice(blocs)
        likes = [rng.random() < density if sort == "free" else bloc == own for bloc in blocs]
        columns.append([rng.randint(1, top) * (like and sort != "unchosen") for like in likes])
    rows = list(zip(*rng.sample(columns, m), strict=True))
    liked = [sorted(filter(row.__getitem__, range(m)), key=row.__getitem__) for row in rows]
    if kind == "approval":
        return Election.from_approvals(liked, range(m), weights)
    rankings = [
        [list(tie) for _, tie in groupby(order, row.__getitem__)]
        for order, row in zip(liked, rows, strict=True)
    ]
    return Election.from_rankings(rankings, range(m), weights)


def detailed(rng: Random, election: Election, *, rated: bool, terms: int = 0) -> Election:
    """The same ballots with ratings that agree with them, or with weights for so many terms."""
    m = len(election.candidates)
    ballots = election.approvals if election.kind == "approval" else election.positions
    levels = ballots if election.kind == "approval" else m - ballots
    choices: list[int | Fraction] = [1, 2, 5, 10, Fraction(5, 2)]
    worths = [0, *sorted(rng.choices(choices, k=m))]
    ratings = [[worths[level] for level in row] for row in levels.astype(int).tolist()]
    weights = election.weights.tolist()
    if terms:
        # The first is always there, so that every term has a voter.
        weights = [
            [weight * (not row or rng.random() < 0.6) for _ in range(terms)]
            for row, weight in enumerate(weights)
        ]
    amounts = ratings if rated else None
    return Election.from_array(ballots, election.kind, range(m), weights, ratings=amounts)

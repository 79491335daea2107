"""Hypothesis strategies for small elections and problems."""

import math
from itertools import product
from random import Random

from hypothesis import strategies as st

from ..base.errors import InputError
from ..base.exact import whole
from ..model.aggregator import Aggregator
from ..model.election import BallotKind, Election
from ..model.problem import Problem
from ..model.records import Score
from ..model.regime import BALLOTS, FORMS, Regime
from ..model.roster import Roster
from . import samples

# Hypothesis's own draws favour one candidate and empty ballots, on which every rule agrees.
RANDOMS = st.integers(0, 2**32).map(Random)
# Weights this large and one apart show up floating point.
HEAVY = 2**30 + 1


def elections(
    kind: BallotKind | None = None, *, candidates: int = 6, weight: int = HEAVY
) -> st.SearchStrategy[Election]:
    """Elections with ties, gaps and empty ballots, up to `candidates` and a ballot's `weight`."""
    if kind not in (None, *BALLOTS):
        raise InputError(f"kind must be 'approval' or 'ranked', not {kind!r}.")
    most, weight = whole(candidates, "candidates"), whole(weight, "weight")
    return RANDOMS.map(
        lambda rng: _election(rng, kind or rng.choice(BALLOTS), rng.randint(1, most), weight)
    )


def _election(rng: Random, kind: str, m: int, most: int) -> Election:
    voters = range(rng.choice([1, 3, 5, 8]))
    low, high = rng.choice([(1, 1), (1, 3), (1, 99), (max(1, most - 1), most)])
    weights = [rng.randint(low, min(high, most)) for _ in voters]
    if kind == "ranked":
        return Election.from_rankings([_ranking(rng, m) for _ in voters], range(m), weights)
    density = rng.choice([0, 0.3, 0.3, 0.3, 0.5, 0.5, 0.5, 0.8, 1])
    approvals = [[c for c in range(m) if rng.random() < density] for _ in voters]
    return Election.from_approvals(approvals, range(m), weights)


def _ranking(rng: Random, m: int) -> list[list[int]]:
    ranked = rng.sample(range(m), m if rng.random() < 0.7 else rng.randint(0, m))
    ties = rng.choice([0, 0, 0.4])
    starts = [place for place in range(len(ranked)) if not place or rng.random() >= ties]
    return [ranked[a:b] for a, b in zip(starts, [*starts[1:], m], strict=False)]


def problems(
    regime: Regime | None = None,
    *,
    score: Score | None = None,
    candidates: int = 6,
    weight: int = HEAVY,
) -> st.SearchStrategy[Problem]:
    """Problems from all over `regime`, with at most `candidates`, or the fewest that it allows.

    Scores and aggregators are random ones of each form and kind in the regime, unless `score` is
    given. If the regime takes rosters, half of the problems have one.
    """
    regime = regime or (score.regime if score else Regime())
    shapes = _shapes(regime, whole(candidates, "candidates"))
    weight = whole(weight, "weight")
    forms = set(FORMS) if "opaque" in regime.forms or score else set(regime.forms)
    rules = [
        (kind, form, inner)
        for kind, form in product(sorted(regime.ballots), sorted(forms))
        for inner in (sorted(forms - {"threshold", "opaque"}) if form == "threshold" else [""])
        if kind == "approval" or "thiele" not in (form, inner)
    ]
    aggregators = samples.aggregators(regime.aggregators)
    if not (shapes and rules and aggregators):
        raise InputError(f"No question with a series lies inside the regime '{regime}'.")

    # An opaque score is the most general, so it is drawn as often as three others.
    drawn = sorted({rule[1] for rule in rules}) + ["opaque"] * 2 * ("opaque" in forms)

    def build(rng: Random) -> Problem:
        m, size, terms, frequency = _shape(rng, shapes)
        form = rng.choice(drawn)
        kind, _, inner = rng.choice([rule for rule in rules if rule[1] == form])
        election = _election(rng, kind, m, weight)
        with_roster = regime.rosters and rng.random() < 0.5
        return Problem(
            election=election,
            size=size,
            terms=terms,
            frequency=frequency,
            score=score or samples.score(rng, form, inner, election, size),
            aggregator=_aggregator(rng, aggregators),
            roster=_roster(rng, m, terms, frequency) if with_roster else None,
        )

    return RANDOMS.map(build)


def _shapes(regime: Regime, candidates: int) -> list[tuple[int, ...]]:
    """Each small (m, k, τ, f) in the regime that has a series."""
    spans = (_span(regime.size, 4), _span(regime.terms, 5), _span(regime.frequency, 4))
    needs = {(k, t, f): k * math.ceil(t / f) for k, t, f in product(*spans)}
    fewest = min(needs.values(), default=0)
    sizes = _span(regime.candidates, max(candidates, fewest))
    return [(m, *shape) for m in sizes for shape, need in needs.items() if need <= m]


def _span(allowed: tuple[int, int | None], most: int) -> range:
    low, high = allowed
    return range(low, max(low, min(most, high or most)) + 1)


def _shape(rng: Random, shapes: list[tuple[int, ...]]) -> tuple[int, ...]:
    # Mistakes hide where committees can overlap in part, and few small shapes allow that.
    weights = [m * (16 if 1 < k < m and 1 < f < t and t % f else 1) for m, k, t, f in shapes]
    return rng.choices(shapes, weights)[0]


def _aggregator(rng: Random, aggregators: list[Aggregator]) -> Aggregator:
    kind = rng.choice(sorted({known.kind for known in aggregators}))
    return rng.choice([known for known in aggregators if known.kind == kind])


def _roster(rng: Random, m: int, terms: int, frequency: int) -> Roster:
    def some(chance: float) -> list[str]:
        return [str(candidate) for candidate in range(m) if rng.random() < chance]

    return Roster(
        unavailable={who: [rng.randint(1, terms)] for who in some(0.3)},
        must={who: [rng.randint(1, terms)] for who in some(0.1)},
        limit={who: rng.randint(0, frequency + 2) for who in some(0.2)},
        served={who: rng.randint(1, frequency) for who in some(0.1)},
    )

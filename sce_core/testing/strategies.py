"""Hypothesis strategies for small elections and problems."""

from random import Random

from hypothesis import strategies as st

from ..base.errors import InputError
from ..base.exact import whole
from ..model.elections.election import BallotKind, Election
from ..model.questions.problem import Problem
from ..model.rules.records import Score
from ..model.rules.regime import BALLOTS, Regime
from .ballots import HEAVY, small
from .questions import Questions

# Hypothesis's own draws favour one candidate and empty ballots, on which every rule agrees.
_RANDOMS = st.integers(0, 2**32).map(Random)


def elections(
    kind: BallotKind | None = None, *, candidates: int = 6, weight: int = HEAVY
) -> st.SearchStrategy[Election]:
    """Small elections with ties, gaps and empty ballots.

    Args:
        kind: `approval`, `ranked`, or None for both.
        candidates: The most candidates.
        weight: The most that a ballot weighs.

    Returns:
        A hypothesis strategy.

    Raises:
        InputError: If an argument cannot be used.

    Example:
        >>> from hypothesis import given
        >>> from sce_core.testing import elections
        >>> @given(elections("ranked", candidates=4))
        ... def test_places(election):
        ...     assert election.positions.max() <= 4
        >>> test_places()
    """
    if kind not in (None, *BALLOTS):
        raise InputError(f"kind must be 'approval' or 'ranked', not {kind!r}.")
    most, weight = whole(candidates, "candidates"), whole(weight, "weight")
    return _RANDOMS.map(
        lambda rng: small(rng, kind or rng.choice(BALLOTS), rng.randint(1, most), weight)
    )


def problems(
    regime: Regime | None = None,
    *,
    score: Score | None = None,
    candidates: int = 6,
    weight: int = HEAVY,
    goals: bool = False,
) -> st.SearchStrategy[Problem]:
    """Small problems from all over a regime.

    Scores and aggregators are random ones of each form and kind in it. Each problem has a few of
    the rosters, tenures, varying terms and kinds of constraint that it takes, which may leave no
    legal series.

    Args:
        regime: By default that of `score`, or else the widest.
        score: The score of every problem, in place of random ones.
        candidates: The most candidates, unless the regime needs more.
        weight: The most that a ballot weighs.
        goals: Adds even loads and wishes, in any order with the quality.

    Returns:
        A hypothesis strategy.

    Raises:
        InputError: If no question with a series lies inside the regime.

    Example:
        >>> from hypothesis import given
        >>> from sce_core.testing import problems
        >>> @given(problems(Regime(size=2)))
        ... def test_scores(problem):
        ...     assert problem.rate([0, 1]) >= 0
        >>> test_scores()
    """
    regime = regime or (score.regime if score else Regime())
    questions = Questions(regime, score, candidates, weight)
    return _RANDOMS.map(questions.with_goals if goals else questions.small)

"""An example plugin: a score, an aggregator and an algorithm, on the public API alone."""

from collections.abc import Sequence
from fractions import Fraction

import sce_core as sce


def minimax_av(election: sce.Election, committee: sce.Committee) -> int:
    """m less the largest Hamming distance from a ballot to the committee."""
    shared = election.approvals[:, committee].sum(axis=1)
    distances = election.approvals.sum(axis=1) + len(committee) - 2 * shared
    return len(election.candidates) - int(distances.max())


MINIMAX_AV = sce.Score(
    "minimax-av",
    minimax_av,
    regime=sce.Regime(ballots="approval"),
    bound=lambda election, size: len(election.candidates),
    summary="m less the largest Hamming distance from a ballot to the committee.",
)


def discounted(scores: Sequence[sce.Number], rate: Fraction = Fraction(1, 2)) -> sce.Number:
    return sum(score * rate**term for term, score in enumerate(scores))


def parse_rate(text: str) -> Fraction:
    rate = Fraction(text)
    if not 0 < rate <= 1:
        raise ValueError("it must be above 0 and at most 1")
    return rate


# The order of the terms matters, so the kind is left opaque.
DISCOUNTED = sce.Aggregator(
    "discounted",
    discounted,
    monotone=True,
    parameters={"rate": parse_rate},
    summary="The sum of the scores, each term worth `rate` (1/2) times the one before.",
)


def solo(problem: sce.Problem, control: sce.Control) -> sce.Outcome:
    """With one seat, the best candidate serves as long as allowed, then the next best."""
    scores = {}
    for candidate in range(len(problem.election.candidates)):
        control.checkpoint()
        scores[candidate] = problem.rate([candidate])
    order = sorted(scores, key=lambda candidate: -scores[candidate])
    series = [[order[term // problem.frequency]] for term in range(problem.terms)]
    return sce.Outcome(series, proved=True)


SOLO = sce.Algorithm(
    "solo",
    solo,
    regimes=sce.Regime(size=1, aggregators=["total", "minimum"]),
    estimate=lambda problem: sce.Estimate(seconds=1e-5 * len(problem.election.candidates)),
    summary="Fills a single seat by sorting the candidates.",
)


@sce.hookimpl
def sce_scores() -> list[sce.Score]:
    return [MINIMAX_AV]


@sce.hookimpl
def sce_aggregators() -> list[sce.Aggregator]:
    return [DISCOUNTED]


@sce.hookimpl
def sce_algorithms() -> list[sce.Algorithm]:
    return [SOLO]

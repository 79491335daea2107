"""An example plugin: one record or two of every kind, on the public API alone."""

from collections.abc import Iterator, Sequence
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


def discounts(terms: int, rate: Fraction = Fraction(1, 2)) -> list[Fraction]:
    return [rate**term for term in range(terms)]


def parse_rate(text: str) -> Fraction:
    rate = Fraction(text)
    if not 0 < rate <= 1:
        raise ValueError("it must be above 0 and at most 1")
    return rate


DISCOUNTED = sce.Aggregator(
    "discounted",
    discounted,
    form=sce.AggregatorForm("weighted", discounts),
    parameters={"rate": parse_rate},
    summary="The sum of the scores, each term worth `rate` (1/2) times the one before.",
)


def worth(score: sce.Number, level: int) -> sce.Number:
    """A point above `level` is worth half of one below it."""
    return min(score, Fraction(score + level, 2))


def diminishing(scores: Sequence[sce.Number], level: int) -> sce.Number:
    return sum(worth(score, level) for score in scores)


def parse_level(text: str) -> int:
    if int(text) < 0:
        raise ValueError("it must be at least 0")
    return int(text)


DIMINISHING = sce.Aggregator(
    "diminishing",
    diminishing,
    form=sce.AggregatorForm("concave", worth),
    parameters={"level": parse_level},
    summary="The sum of the scores, with each point above `level` in a term worth half.",
)


def heard(problem: sce.Problem, series: sce.Series) -> Iterator[sce.Violation]:
    serving = {member for committee in series for member in committee}
    for ballot in problem.election.approvals:
        approved = ballot.nonzero()[0].tolist()
        if approved and serving.isdisjoint(approved):
            names = " or ".join(map(problem.name, approved))
            yield sce.Violation(f"A voter wants {names}, and none serves.", candidates=approved)


def heard_rows(problem: sce.Problem) -> Iterator[sce.LinearRow]:
    for ballot in problem.election.approvals:
        if ballot.any():
            seats = [(c, term) for c in ballot.nonzero()[0] for term in range(problem.terms)]
            yield sce.LinearRow(seats, least=1)


HEARD = sce.Constraint(
    "heard",
    heard,
    form=sce.ConstraintForm("series", heard_rows),
    summary="Every voter who approves anyone sees one of them serve in some term.",
)


def read_lines(source: sce.Source, between: str = "+") -> sce.Election:
    ballots = []
    for number, line in enumerate(source.text().splitlines(), 1):
        names = [name.strip() for name in line.split(between)] if line.strip() else []
        if "" in names:
            raise source.error(f"A name is missing beside {between!r}.", f"line {number}")
        if names:
            ballots.append(names)
    return sce.Election.from_approvals(ballots)


LINES = sce.Format(
    "lines",
    extensions=".lines",
    read=read_lines,
    parameters={"between": sce.Parameter(summary="What stands between two names (+).")},
    summary="An approval ballot on each line, as in Ann + Bo.",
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
    return [DISCOUNTED, DIMINISHING]


@sce.hookimpl
def sce_constraints() -> list[sce.Constraint]:
    return [HEARD]


@sce.hookimpl
def sce_formats() -> list[sce.Format]:
    return [LINES]


@sce.hookimpl
def sce_algorithms() -> list[sce.Algorithm]:
    return [SOLO]

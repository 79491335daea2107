"""Random scores, aggregators and constraints of each form, with no property beyond it.

An algorithm that passes on these leans on the declaration alone, not on a familiar rule.
"""

import math
import zlib
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import combinations
from operator import mul
from random import Random
from typing import Any

from ..base.exact import Number
from ..model.elections.election import Election
from ..model.questions.problem import Problem
from ..model.rules.aggregator import Aggregator, AggregatorForm, by_voter_form
from ..model.rules.constraint import Allowance, Constraint, ConstraintForm, LinearRow
from ..model.rules.forms import Form
from ..model.rules.records import Committee, Score, Series

_POOLS: tuple[Sequence[Number], ...] = (
    range(10),
    range(100),
    (0, 1),
    (0, 0, 0, 5, 7),
    (0, Fraction(1, 3), Fraction(1, 2), 2),
)


def score(rng: Random, form: str, inner: str, election: Election, size: int) -> Score:
    """A score of this form for this election alone. `inner` is the form under a threshold."""
    pool = rng.choice(_POOLS)
    everyone = range(len(election.candidates))
    weights = election.weights.tolist()
    if form == "opaque":
        table = {committee: rng.choice(pool) for committee in combinations(everyone, size)}
        if rng.random() < 0.5:
            # A chain of good committees that overlap, which chance alone seldom gives.
            order = rng.sample(everyone, len(everyone))
            for start in range(0, len(order) - size + 1, rng.randint(1, max(1, size - 1))):
                table[tuple(sorted(order[start : start + size]))] += max(pool)
        shown = f"{list(table.values())}".replace(" ", "")
        summary = f"of the committees in lexicographic order: {shown}"
        return Score("sample-opaque", lambda _, committee: table[committee], summary=summary)
    if form == "threshold":
        under = score(rng, inner, "", election, size)
        some = (tuple(rng.sample(everyone, size)) for _ in range(rng.choice([1, 1, len(everyone)])))
        level = max(under.function(election, committee) for committee in some)
        return Score(
            "sample-threshold",
            lambda _, committee: int(under.function(election, committee) >= level),
            form=Form("threshold", lambda *_: level, inner=under.form),
            summary=f"{inner} {under.summary} reaches {level}",
        )
    values: Any
    if form == "member-sum":
        values = [rng.choice(pool) for _ in everyone]
    elif form == "thiele":
        points = [rng.choice(pool) for _ in range(rng.randint(1, size + 1))]
        level_start = [max(pool)] * rng.randint(1, max(2, size - 1))
        values = rng.choice([sorted(points, reverse=True), level_start, level_start + points[:1]])
    else:
        values = _matrix(rng, pool, election)
    approvals: list[list[bool]] = election.approvals.tolist() if form == "thiele" else []

    def function(_: Election, committee: Committee) -> Any:
        each: list[Number]
        if form == "member-sum":
            return sum(values[member] for member in committee)
        if form == "thiele":
            each = [sum(values[: sum(row[member] for member in committee)]) for row in approvals]
        else:
            each = [max(row[member] for member in committee) for row in values]
        if form == "worst-voter":
            return min(each)
        return sum(weight * value for weight, value in zip(weights, each, strict=True))

    declared = Form(form, lambda *_: values)  # type: ignore[arg-type]
    return Score(f"sample-{form}", function, form=declared, summary=f"{values}")


def summed_by_voter(rng: Random, election: Election) -> Score:
    """A `member-sum` score for this election alone, which has a part for each voter."""
    matrix = _matrix(rng, range(4), election)
    values = [sum(map(mul, election.weights.tolist(), each)) for each in zip(*matrix, strict=True)]
    form = Form("member-sum", lambda *_: values, by_voter=lambda *_: matrix)
    return Score(
        "sample-by-voter", lambda _, w: sum(values[c] for c in w), form=form, summary=f"{matrix}"
    )


def _matrix(rng: Random, pool: Sequence[Number], election: Election) -> list[list[Number]]:
    """By chance, or after the ballots, which keeps their clones, ties and empty rows."""
    m = len(election.candidates)
    if rng.random() < 0.4:
        return [[rng.choice(pool) for _ in range(m)] for _ in election.weights]
    levels = election.approvals if election.kind == "approval" else m - election.positions
    worths = ([0, *sorted(rng.choices(pool[1:], k=m))] for _ in levels)
    return [
        [worth[level] for level in row] for worth, row in zip(worths, levels.tolist(), strict=True)
    ]


def _concave(name: str, value: Callable[[Number], Number]) -> Aggregator:
    form = AggregatorForm("concave", value)
    return Aggregator(name, lambda scores: sum(map(value, scores)), form=form)


def _weighted(name: str, weights: Callable[[int], Sequence[Number]]) -> Aggregator:
    form = AggregatorForm("weighted", weights)
    return Aggregator(name, lambda scores: sum(map(mul, weights(len(scores)), scores)), form=form)


def _owa(name: str, weights: Callable[[int], Sequence[Number]]) -> Aggregator:
    form = AggregatorForm("owa", weights)
    return Aggregator(name, lambda s: sum(map(mul, weights(len(s)), sorted(s))), form=form)


def _over_voters(name: str, form: AggregatorForm) -> Aggregator:
    return Aggregator(name, lambda voters, unit: by_voter_form(form, voters, unit, {}), form=form)


def _sorted(scores: Sequence[Number]) -> tuple[Number, ...]:
    return tuple(sorted(scores))


def _early(scores: Sequence[Number]) -> Number:
    return sum(score * (len(scores) - term) for term, score in enumerate(scores))


def _zigzag(scores: Sequence[Number]) -> Number:
    return sum(-score if term % 2 else score for term, score in enumerate(scores))


_AGGREGATORS = (
    Aggregator("sample-total", sum, kind="total"),
    Aggregator("sample-minimum", min, kind="minimum"),
    Aggregator("sample-product", math.prod, kind="sum", monotone=True),
    Aggregator("sample-sorted", _sorted, kind="sum", monotone=True),
    Aggregator("sample-remainders", lambda scores: sum(s % 7 for s in scores), kind="sum"),
    Aggregator("sample-nash", math.prod, form=AggregatorForm("product")),
    Aggregator("sample-leximin", _sorted, form=AggregatorForm("leximin")),
    _concave("sample-capped", lambda score: min(3 * score, score + 8, 100)),
    _concave("sample-saturating", lambda score: Fraction(score) / (score + 5)),
    _weighted("sample-falling", lambda terms: range(terms, 0, -1)),
    _weighted(
        "sample-uneven", lambda terms: [Fraction(t * t % 3, t + 1) for t in range(1, terms + 1)]
    ),
    _owa("sample-poorest-two", lambda terms: [3, 1, *[0] * terms][:terms]),
    _owa("sample-gini", lambda terms: [Fraction(terms - t, 2) for t in range(terms)]),
    Aggregator("sample-early", _early, monotone=True),
    Aggregator("sample-zigzag", _zigzag),
    Aggregator("sample-variety", lambda scores: len(set(scores))),
)


_OVER_VOTERS = (
    _over_voters("sample-harmonic", AggregatorForm("voter-thiele", lambda j: Fraction(1, j))),
    _over_voters("sample-first-two", AggregatorForm("voter-thiele", lambda j: int(j <= 2))),
    _over_voters("sample-worst-off", AggregatorForm("voter-leximin")),
    Aggregator("sample-spread", lambda voters, _: min(voters) - max(voters), over="voters"),
)


def aggregators(kinds: Iterable[str], over: str = "terms") -> list[Aggregator]:
    """Those that a regime with these kinds covers."""
    covered = set(kinds)
    covered |= {"total"} if "sum" in covered else set()
    return [
        known
        for known in (_AGGREGATORS if over == "terms" else _OVER_VOTERS)
        if not covered.isdisjoint({"opaque", known.kind, known.form and known.form.kind})
    ]


def constraint(rng: Random, kind: str, problem: Problem) -> Constraint:
    """A constraint of this kind for this problem alone."""
    if kind == "opaque":
        share = rng.choice([2, 5, 20])

        def scattered(_: Problem, series: Series) -> list[str]:
            return ["It is refused."] * bool(zlib.crc32(repr(list(series)).encode()) % share)

        summary = f"allows a series if crc32(repr(list(series))) % {share} == 0"
        return Constraint("sample-opaque", scattered, summary=summary)
    if kind == "allowance":
        groups = [_series_rows(rng, problem) for _ in range(rng.randint(0, 3))]
        allowance = Allowance(rng.randint(0, 3), groups=groups, units=_loads(rng, problem))
        return Constraint(
            "sample-allowance",
            lambda _, series: ["It costs too much."] * (allowance.cost(series) > allowance.most),
            allowance=allowance,
            summary=f"{allowance}",
        )
    rows = (_committee_rows if kind == "committee" else _series_rows)(rng, problem)
    return Constraint(
        f"sample-{kind}",
        lambda _, series: [f"It breaks {row}." for row in rows if not row.holds(series)],
        form=ConstraintForm(kind, lambda _: rows),  # type: ignore[arg-type]
        summary=f"{rows}",
    )


def _sides(rng: Random, values: Sequence[int]) -> dict[str, Any]:
    low, high = sorted(rng.choices(values, k=2))
    return rng.choice([{"least": low}, {"most": high}, {"least": low, "most": high}])


def _committee_rows(rng: Random, problem: Problem) -> list[LinearRow]:
    everyone = range(len(problem.election.candidates))
    rows = []
    for _ in range(rng.randint(1, 2)):
        pool = rng.choice([(0, 1), (0, 0, 1), (0, 0, 1, -1), range(-2, 6)])
        seats = {c: rng.choice(pool) for c in everyone}
        sums = [sum(seats[c] for c in rng.sample(everyone, problem.size)) for _ in range(4)]
        rows.append(LinearRow(seats, **_sides(rng, sums)))
    return rows


def _loads(rng: Random, problem: Problem) -> list[LinearRow]:
    some = rng.sample(range(len(problem.election.candidates)), rng.randint(0, problem.size))
    terms = range(problem.terms)
    return [LinearRow([(c, t) for t in terms], **_sides(rng, range(3))) for c in some]


def _series_rows(rng: Random, problem: Problem) -> list[LinearRow]:
    everyone, terms = range(len(problem.election.candidates)), range(problem.terms)
    if rng.random() < 0.4:
        sides = _sides(rng, range(problem.size + 1))
        return [LinearRow(starts=[(c, t) for c in everyone], **sides) for t in terms[1:]]
    pool = rng.choice([(0, 0, 1), (0, 0, 1, -1), range(-2, 6)])
    seats, starts = (
        {(c, t): rng.choice(pool) * used for c in everyone for t in terms}
        for used in rng.choice([(1, 0), (0, 1), (1, 1)])
    )
    sums = [
        sum(seats[c, t] + starts[c, t] for t in terms for c in rng.sample(everyone, problem.size))
        for _ in range(4)
    ]
    return [LinearRow(seats, starts=starts, **_sides(rng, sums))]

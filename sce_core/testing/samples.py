"""Random scores of each form and aggregators of each kind, with no property beyond it.

An algorithm that passes on these leans on the declaration alone, not on a familiar rule.
"""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import combinations
from random import Random
from typing import Any

from ..base.exact import Number
from ..model.aggregator import Aggregator
from ..model.election import Election
from ..model.forms import Form
from ..model.records import Committee, Score

_POOLS: tuple[Sequence[Number], ...] = (
    range(10),
    range(100),
    (0, 1),
    (0, 0, 0, 5, 7),
    (0, Fraction(1, 3), Fraction(1, 2), 2),
)


def score(rng: Random, form: str, inner: str, election: Election, size: int) -> Score:
    """A score of this form for this election alone. `inner` is the form under a threshold."""
    pool, everyone = rng.choice(_POOLS), range(len(election.candidates))
    weights = election.weights.tolist()
    if form == "opaque":
        table = {committee: rng.choice(pool) for committee in combinations(everyone, size)}
        if rng.random() < 0.5:
            # A chain of good committees that overlap, which chance alone seldom gives.
            order = rng.sample(everyone, len(everyone))
            for start in range(0, len(order) - size + 1, rng.randint(1, max(1, size - 1))):
                table[tuple(sorted(order[start : start + size]))] += max(pool)
        return Score("sample-opaque", lambda _, committee: table[committee], summary=f"{table}")
    if form == "threshold":
        under = score(rng, inner, "", election, size)
        level = under.function(election, tuple(rng.sample(everyone, size)))
        return Score(
            "sample-threshold",
            lambda _, committee: int(under.function(election, committee) >= level),
            form=Form("threshold", lambda *_: level, inner=under.form),
            summary=f"{inner} {under.summary} reaches {level}",
        )
    values: list[Any]
    if form == "member-sum":
        values = [rng.choice(pool) for _ in everyone]
    elif form == "thiele":
        values = sorted((rng.choice(pool) for _ in range(rng.randint(1, size))), reverse=True)
    else:
        values = [[rng.choice(pool) for _ in everyone] for _ in weights]

    def function(_: Election, committee: Committee) -> Any:
        if form == "member-sum":
            return sum(values[member] for member in committee)
        if form == "thiele":
            each = [sum(values[: row[list(committee)].sum()]) for row in election.approvals]
        else:
            each = [max(row[member] for member in committee) for row in values]
        if form == "worst-voter":
            return min(each)
        return sum(weight * value for weight, value in zip(weights, each, strict=True))

    declared = Form(form, lambda *_: values)  # type: ignore[arg-type]
    return Score(f"sample-{form}", function, form=declared, summary=f"{values}")


def _early(scores: Sequence[Number]) -> Number:
    return sum(score * (len(scores) - term) for term, score in enumerate(scores))


def _zigzag(scores: Sequence[Number]) -> Number:
    return sum(-score if term % 2 else score for term, score in enumerate(scores))


_AGGREGATORS = (
    Aggregator("sample-total", sum, kind="total"),
    Aggregator("sample-minimum", min, kind="minimum"),
    Aggregator("sample-product", math.prod, kind="sum", monotone=True),
    Aggregator("sample-sorted", lambda scores: tuple(sorted(scores)), kind="sum", monotone=True),
    Aggregator("sample-remainders", lambda scores: sum(s % 7 for s in scores), kind="sum"),
    Aggregator("sample-early", _early, monotone=True),
    Aggregator("sample-zigzag", _zigzag),
    Aggregator("sample-variety", lambda scores: len(set(scores))),
)


def aggregators(kinds: Iterable[str]) -> list[Aggregator]:
    """Those that a regime with these kinds covers."""
    covered = set(kinds)
    covered |= {"total"} if "sum" in covered else set()
    return [known for known in _AGGREGATORS if not covered.isdisjoint({"opaque", known.kind})]

"""Questions on which a rounded bound, or a search for any series at all, could go on for ever."""

import random
from fractions import Fraction

import pytest

import sce_core as sce
from tests.cases import small_case
from tests.oracle_rules import Rules


def weighted(weights):
    return sce.Aggregator(
        "weighted",
        lambda scores: sum(w * s for w, s in zip(weights, scores, strict=True)),
        form=sce.AggregatorForm("weighted", lambda terms: weights),
    )


def test_couples_cannot_make_an_odd_committee():
    election = sce.Election.from_approvals(map(list, ["abc", "cde", "fgh", "ija"]))
    couples = [f"together:candidates={a},{b}" for a, b in zip("acegi", "bdfhj", strict=True)]
    result = sce.solve(election, 3, 8, 2, rest=1, constraint=couples, threads=1)
    assert result.status == "infeasible"
    assert len(result.conflict) == 5


@pytest.mark.parametrize("algorithm", ["price-and-search", "branch-and-price"])
@pytest.mark.parametrize("unit", [1, Fraction(2, 7)])
def test_a_concave_function_of_straight_pieces_is_proved(algorithm, unit):
    def worth(score):
        return unit * min(3 * score - 7, score + 97, 158)

    ballots = "alt,jklrt,lrs,,ch,akmnp,rv,cn,behlpu,cnu,ik,ckrt,,fin"
    weights = [9, 9, 7, 4, 4, 7, 1, 7, 8, 8, 9, 3, 5, 7]
    names = list("abcdefghijklmnopqrstuv")
    election = sce.Election.from_approvals(map(list, ballots.split(",")), names, weights)
    form = sce.AggregatorForm("concave", worth)
    capped = sce.Aggregator("capped", lambda scores: sum(map(worth, scores)), form=form)
    result = sce.solve(election, 5, 15, 4, aggregator=capped, algorithm=algorithm)
    assert (result.status, result.quality) == ("optimal", 2364 * unit)


def test_weights_over_sixteen_powers_of_ten_are_proved():
    rng = random.Random(1)
    election = sce.Election.from_approvals([rng.sample(range(16), 4) for _ in range(15)], range(16))
    aggregator = weighted([Fraction(1, 10**t) for t in range(16)])
    result = sce.solve(election, 2, 16, 3, aggregator=aggregator, algorithm="branch-and-price")
    assert result.status == "optimal"
    assert result.scores == (12, 12, 12, 10, 10, 10, 9, 9, 9, 8, 8, 8, 6, 6, 6, 6)


@pytest.mark.parametrize("seed", range(40))
def test_weights_far_apart_give_the_optimum(seed):
    rng = random.Random(seed)
    case = small_case(rng, ("app", "app-cc", "cc", "ecc", "pav"), most=7, terms=5)
    powers = [rng.choice([0, 0, 1, 9, 9, 18, 30]) for _ in range(case.terms)]
    aggregator = weighted([Fraction(rng.randint(1, 3), 10**power) for power in powers])
    rules = Rules(case.m, case.size, case.terms, case.frequency, rest=1)
    best = rules.best(case.rate, aggregator.function)
    options = {"aggregator": aggregator, "rest": 1}
    result = case.solve("branch-and-price", **options)
    assert (result.status, result.quality) == ("optimal", best)
    assert case.solve("branch-and-price", quality=best, **options).quality == best
    above = best + Fraction(1, 10**40)
    assert case.solve("branch-and-price", quality=above, **options).status == "infeasible"

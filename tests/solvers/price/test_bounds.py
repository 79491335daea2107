"""The parts that prove something, each against what it claims."""

import math
from decimal import Decimal, localcontext
from functools import reduce
from itertools import accumulate, combinations, combinations_with_replacement, product
from operator import ge, le
from unittest import mock

import numpy as np
import pytest

import sce_core as sce
from sce_solvers.improve import balance
from sce_solvers.improve.incumbent import Incumbent
from sce_solvers.instance import logarithm
from sce_solvers.instance.objective import Objective
from sce_solvers.instance.rows import rows_over
from sce_solvers.instance.scorer import Scorer
from sce_solvers.instance.stages import Stages
from sce_solvers.instance.utility import utility_of
from sce_solvers.pricing.choosing import pricer_of
from sce_solvers.pricing.implicit import Implicit
from sce_solvers.pricing.listed import Listed
from sce_solvers.prove.packing.chains import evenest_scores
from sce_solvers.prove.packing.floors import Packer
from sce_solvers.prove.packing.layers import Pricing
from sce_solvers.prove.packing.mean import Mean
from sce_solvers.shared.tuning import PACKING, PRICING
from sce_solvers.shared.work import UNLIMITED
from tests import cases
from tests.solvers.price import aids
from tests.solvers.price.aids import control, formed, packings, problem_of, seeded

CURVED = ("nash", "capped", "saturating")


def test_logarithms_are_within_their_error():
    rng = next(seeded(1))
    numbers = [1, 2, 3, 2**61 - 1, *(rng.getrandbits(rng.randint(1, 61)) | 1 for _ in range(300))]
    for bits in (30, logarithm.MOST_BITS):
        results = np.empty(len(numbers), dtype=np.int64)
        logarithm.logarithms(np.array(numbers), bits, results)
        with localcontext(prec=60):
            for number, result in zip(numbers, results.tolist(), strict=True):
                true = Decimal(number).ln() / Decimal(2).ln() * 2**bits
                assert result <= true < result + logarithm.ERROR


def drawn_utility(rng, terms, names):
    name, top = rng.choice(names), rng.choice([1, 7, 300, 10**6, 2**45])
    stages = Stages.of(problem_of(cases.Case(terms, 1, terms, 1, "opaque", name)))
    return utility_of(Objective(stages, rng.choice([1, 1, 6])), top), cases.QUALITIES[name]


def test_totals_bound_merits_and_lines_bound_worths():
    for rng in seeded(150):
        utility, aggregate = drawn_utility(rng, 3, ("util", *CURVED))
        scores = [rng.randint(1, utility.top) for _ in range(3)]
        merit, lower = (
            utility.merit(aggregate([score * utility.point for score in each]))
            for each in (scores, [scores[0] - 1, *scores[1:]])
        )
        total = int(utility.weights @ utility.worth(np.array(scores)))
        assert utility.total_at(merit) <= total
        assert utility.merit_within(total) >= merit
        assert lower == merit or utility.total_above(lower) <= total
        utility.focus(np.array(scores))
        if curve := utility.curve:
            near = [s + d for s in (*scores, utility.top) for d in (-900, -30, -2, -1, 0, 1, 2, 30)]
            at = np.array(near).clip(utility.least, utility.top)
            assert (curve.lines @ [at, 0 * at + 1] >= curve.worth(at)).all()


def test_the_successor_is_the_next_merit_that_the_scores_can_make():
    for rng in seeded(80):
        utility, _ = drawn_utility(rng, 4, CURVED)
        stages = [([rng.randint(1, 12) for _ in range(4)], rng.randint(1, 2)) for _ in range(3)]
        scores, times = zip(*stages, strict=True)
        merits = [reduce(utility.join, map(utility.term, row, times)) for row in product(*scores)]
        merit = rng.choice([*merits, max(merits)])
        above = min((other for other in merits if other > merit), default=math.inf)
        assert utility.successor(merit, stages, 1000) == above
        assert utility.successor(merit, stages, 3) is None


def test_a_form_that_is_not_concave_is_refused():
    form = sce.AggregatorForm("concave", lambda score: score**2)
    squares = sce.Aggregator("squares", lambda scores: sum(s**2 for s in scores), form=form)
    case = aids.tabled(next(seeded(1)), 6, 2, 3, 1, "util", range(50))
    with pytest.raises(sce.PluginError, match="concave"):
        case.solve(aids.NAME, aggregator=squares)


def test_no_scores_within_the_caps_are_more_even():
    for rng in seeded(60):
        caps = [rng.randint(i, 5 * i) for i in range(1, 5)]
        sums = list(accumulate(balance.evenest(caps)))
        assert all(map(le, sums, caps))
        for scores in combinations_with_replacement(range(9), 4):
            if all(map(le, accumulate(scores), caps)):
                assert all(map(le, accumulate(scores), sums))


@pytest.mark.parametrize("layers", [1, 2])
def test_trades_even_out_large_sums_and_keep_the_chain_legal(layers):
    rng, k = next(seeded(1)), 9
    values = np.array(sorted(rng.randrange(1000, 3000) for _ in range(4 * k)))
    chain = np.arange(4 * k).reshape(4, k).repeat(layers, axis=0)[: 3 * layers + 1]
    if layers == 2:
        chain[1::2] = np.arange(4, 3 * k + 4).reshape(3, k)
    rows = rows_over((), np.arange(4 * k), k)
    even = balance.balanced(chain, values, layers, rows, 10**7, rng, control())
    assert cases.oracle.legal(even.tolist(), k, len(chain), layers)
    before, after = (np.ptp(values[each[::layers]].sum(axis=1)) for each in (chain, even))
    assert after <= 1 if layers == 1 else after < before


def drawn_pricer(rng, aggregator="util"):
    """A pricer, its problem, a number of committees, and the sorted scores of each such packing."""
    k, count = rng.choice([(2, 2), (2, 3), (3, 2), (2, 4)])
    m = k * count + rng.randint(0, 2 - count // 4)
    case = formed(rng, rng.choice(cases.FORMS), m, k, count, 1, aggregator)
    problem = problem_of(case)
    rows, declared = aids.some_rows(rng, m, k) if rng.random() < 0.3 else ([], [])
    # With rows or two floors, columns that leave members out could allow more than committees do.
    pricer = pricer_of(problem.form, np.arange(m), k, declared, control(), partial=not rows)
    committees = [w for w in combinations(range(m), k) if all(row.allows(w) for row in rows)]
    scores = [int(case.rate(w) * problem.form.denominator) for w in committees]
    every = {tuple(sorted(scores[i] for i in p)): p for p in packings(committees, count)}
    return (
        pricer,
        problem,
        count,
        {s: np.array([committees[i] for i in p]) for s, p in every.items()},
    )


def test_no_packing_exceeds_the_caps_or_the_priced_bound():
    for rng in seeded(120):
        name = rng.choice(["util", *CURVED])
        pricer, problem, count, every = drawn_pricer(rng, name)
        if every:
            with mock.patch.object(PRICING, "large", 1):
                pricer.sharpen(pricer.rate(every[min(every)]))
        assert all(all(map(le, accumulate(scores), pricer.caps(count))) for scores in every)
        utility = utility_of(Objective(Stages.of(problem), problem.form.denominator), pricer.bound)
        if pricer.bound and (usable := [s for s in every if s[0] >= utility.least]):
            pricing = Pricing(pricer, utility, count, 1, control())
            utility.focus(np.array(min(usable)))
            pricing.add(pricer.rate(every[min(usable)]))
            assert pricing.prove(rng.choice([0, 0, 0.1]), UNLIMITED)
            assert pricing.bound >= max(utility.worth(np.array(s)).sum() for s in usable)
            dived = pricing.dive(10**6)
            assert np.bincount(dived[dived >= 0]).max(initial=0) <= 1


def test_the_mean_bounds_the_worst_committee():
    cut = 0
    for rng in seeded(400):
        pricer, problem, _, every = drawn_pricer(rng, "egal")
        if every:
            listener = control()
            listener.offer = listener.tighten = lambda _: None
            objective = Objective(Stages.of(problem), problem.form.denominator)
            best = Incumbent(objective, [pricer], listener)
            best.offer(every[min(every)])
            top = Mean(best).lower(pricer.bound, 10**9)
            assert top >= max(every)[0]
            cut += top < evenest_scores(best).min()
    assert cut > 10


def test_floors_are_refuted_only_where_no_packing_reaches_them():
    answers = set()
    for rng in seeded(80):
        pricer, _, count, every = drawn_pricer(rng)
        packer, best = Packer(pricer, control()), max(every, default=(0,) * count)
        # As leximin asks: the best worst scores, and the rest at rising levels.
        for kept in range(count):
            for level in sorted({(best[kept] + 1) // 2, best[kept], best[kept] + 1}):
                if kept and level <= best[kept - 1]:
                    continue
                floors = best[:kept] + (level,) * (count - kept)
                answer = packer.decide([floors], [], 10**9)
                exists = any(all(map(ge, scores, floors)) for scores in every)
                assert (answer.refuted, bool(answer.packings)) == (not exists, exists)
                answers.add((kept > 0, exists))
    assert len(answers) == 4


def tabled_pricer(case):
    table = sce.Table(np.array([*case.table]), np.array([*case.table.values()]), 1)
    return Listed(table, (), control())


@pytest.mark.parametrize("layers", [1, 2])
def test_lists_that_are_cut_short_refute_no_floor(layers):
    undecided = 0
    for rng in seeded(40):
        k, count = (3, 3) if layers == 1 else (2, 4)
        case = aids.tabled(rng, k * count, k, count, 1, "egal", range(30))
        committees = [*case.table]
        outer, inner = (
            sorted(
                ([committees[i] for i in p] for p in packings(committees, j)),
                key=lambda p: -min(map(case.rate, p)),
            )
            for j in (count, count - 1)
        )
        fitting = (p for p in inner if aids.in_a_chain(outer[0], p))
        chain = [outer[0], next(fitting)] if layers == 2 else outer[:1]
        floors = [(min(map(case.rate, p)),) * len(p) for p in chain]
        with mock.patch.multiple(PACKING, batch=1, floor_list=1, column=UNLIMITED):
            answer = Packer(tabled_pricer(case), control()).decide(floors, [], 10**9)
        assert not answer.refuted
        undecided += not answer.packings
    assert undecided


def test_columns_that_end_at_a_low_floor_are_not_kept_for_a_high_one():
    scorer = Scorer.of_bits(np.eye(4, dtype=bool), np.ones(4, np.int64), np.arange(4))
    packer = Packer(Implicit(scorer, 2, 2, (), True, control()), control())
    assert all(packer.decide([(level, level)], [], 10**9).packings for level in (1, 2))


@pytest.mark.parametrize("aggregator", ["util", "nash"])
def test_a_total_claims_nothing_beyond_its_lists(aggregator):
    """Where all packings have the same sum, ties are skipped while the lists are still short."""
    for rng in seeded(25):
        case = aids.tabled(rng, 9, 3, 3, 1, aggregator, range(1, 30))
        if aggregator == "nash" and rng.random() < 0.7:
            values = [2**20 + rng.randrange(40) for _ in range(9)]
            case.table.update({w: sum(values[c] for c in w) for w in case.table})
        scores = [*case.table.values()]
        best = max(
            cases.QUALITIES[aggregator]([scores[i] for i in p]) for p in packings([*case.table], 3)
        )
        with aids.unaided():
            result = case.solve(aids.NAME)
        assert (result.status, result.quality) == ("optimal", best)

"""The premises of the paper's algorithms."""

from . import Mutation


def breaks(file, *entries):
    """Each entry is the premise, the old text, the new text, a file of tests and a `-k`."""
    path = f"plugins/sce_theorems/{file}"
    return [
        Mutation(premise, path, old, new, f"tests/theorems/test_{tests}.py -k {word}")
        for premise, old, new, tests, word in entries
    ]


MUTATIONS = [
    *breaks(
        "division/__init__.py",
        (
            "single members never overlap",
            "if problem.size == 1:\n        return sce",
            "if problem.size <= 2:\n        return sce",
            "divisions",
            "best_packing",
        ),
        (
            "no packing of a division is better",
            "ceilings[side] = ranking.keys_of(rows)",
            "ceilings[side] = ranking.keys_of(best[side])",
            "divisions",
            "chain",
        ),
    ),
    *breaks(
        "division/chains.py",
        (
            "the fold holds",
            'if r and q and problem.aggregator.kind != "minimum":',
            'if r and q and problem.aggregator.kind == "total":',
            "divisions",
            "best_chain",
        ),
        (
            "later committees only add edges",
            "two_at_most & no_cycle &",
            "no_cycle &",
            "divisions",
            "joinable",
        ),
        (
            "later committees only add edges",
            "two_at_most & no_cycle &",
            "two_at_most &",
            "divisions",
            "joinable",
        ),
        (
            "later committees only add edges",
            " & is_end[first] & is_end[second]",
            " & is_end[first]",
            "divisions",
            "joinable",
        ),
    ),
    *breaks(
        "division/ranking.py",
        (
            "better alone is no worse",
            "if not rule.monotone:",
            "if False:",
            "divisions",
            "near-five",
        ),
        (
            "the total of what each score is worth",
            'if form == "concave":',
            'if form != "leximin":',
            "divisions",
            "least",
        ),
    ),
    *breaks(
        "division/packings.py",
        (
            "raising a key never lowers",
            "keys[rows[: left - 1]]",
            "keys[rows[1:left]]",
            "divisions",
            "best_packing",
        ),
        (
            "one of them is within the cap",
            "low = max(left - 1, self._above(rows, packing.cap))",
            "low = min(len(rows) - 1, max(left, self._above(rows, packing.cap)))",
            "divisions",
            "ceiling",
        ),
        (
            "one of them is within the cap",
            "packing._replace(cap=middle), higher",
            "packing._replace(cap=middle - 1), higher",
            "divisions",
            "halves",
        ),
        (
            "weights are whole numbers",
            "most = min(bound.most // relaxation.unit,",
            "most = min((bound.most - 1) // relaxation.unit,",
            "divisions",
            "best_packing",
        ),
        (
            "no loss is negative",
            "bound.losses <= slack",
            "(bound.losses <= slack // 2)",
            "divisions",
            "bounds_keep",
        ),
    ),
    *breaks(
        "division/relaxations.py",
        (
            "any prices that are not negative",
            "self.unit, 0, dearest)",
            "self.unit, -dearest, dearest)",
            "divisions",
            "any_prices",
        ),
        (
            "no row's sum overflows",
            "dearest = 2**61 // members.shape[1]",
            "dearest = 2**63 - 2**10",
            "divisions",
            "any_prices",
        ),
        (
            "pay for each candidate at most once",
            "present[members] = True",
            "present[members[0]] = True",
            "divisions",
            "any_prices",
        ),
        (
            "a float's logarithm errs",
            "np.ceil(logarithms).astype(np.int64) + 1",
            "np.floor(logarithms).astype(np.int64) - 1",
            "divisions",
            "logarithms",
        ),
        (
            "the product is a whole number",
            "(steps + 1) / _OCTAVE",
            "(steps - 2) / _OCTAVE",
            "divisions",
            "logarithms",
        ),
        (
            "the first of each grade",
            "ranking.keys[firsts].tolist()",
            "ranking.keys[np.append(-1, firsts[:-1] - 1)].tolist()",
            "divisions",
            "any_prices",
        ),
        (
            "the best keys stay the best",
            "keys = max(options[weight], key=aggregate)",
            "keys = min(options[weight], key=aggregate)",
            "divisions",
            "any_prices",
        ),
    ),
    *breaks(
        "set_packing.py",
        (
            "no other committee of a packing",
            "np.full(count - 1, values.max())",
            "np.full(count - 1, values[best].min())",
            "packings",
            "set_packing",
        ),
        (
            "from one representative family",
            "k * (count - 1), control)",
            "k * (count - 2), control)",
            "packings",
            "set_packing",
        ),
        (
            "have distinct leaders",
            "combine.reduce(tops[-left:])",
            "combine.reduce(tops[-left - 1 :][:left])",
            "packings",
            "set_packing",
        ),
        (
            "have the same futures",
            "np.arange(leader + 1)[None]",
            "np.arange(leader + 2)[None]",
            "packings",
            "set_packing",
        ),
        (
            "they all count as one",
            "self.members[family.rows, 1:], leader)",
            "self.members[family.rows, 1:], leader + 2)",
            "packings",
            "set_packing",
        ),
    ),
    *breaks(
        "sieve/__init__.py",
        (
            "single members never overlap",
            "if problem.size == 1:\n        control",
            "if problem.size <= 2:\n        control",
            "packings",
            "sieve",
        ),
        (
            "Schwartz",
            "math.log(count / field.SIZE)",
            "math.log(1 / field.SIZE**2)",
            "packings",
            "trials",
        ),
        (
            "no other committee of the packing",
            "least - (count - 1) * top]",
            "least - (count - 1) * (top - 1)]",
            "packings",
            "sieve",
        ),
        (
            "factors of its own",
            "for some in factors)",
            "for some in factors[[-1] * count])",
            "packings",
            "sieve",
        ),
    ),
    *breaks(
        "sieve/exterior.py",
        (
            "fewer candidates than powers",
            "words[:, -1:] * np.arange(labels)",
            "words[:, -1:] % 2**14 * np.arange(labels)",
            "packings",
            "minors",
        ),
        (
            "no later committee scores more",
            "int(later.scores[-1])",
            "int(later.scores[0])",
            "packings",
            "sieve",
        ),
    ),
    *breaks(
        "hamming_fft/__init__.py",
        (
            "no packing reaches this level",
            "control.tighten(Fraction(below, table",
            "control.tighten(Fraction(below - 1, table",
            "packings",
            "hamming",
        ),
        (
            "an error below 1/2",
            "len(layers[-1].exponents)) >= 0.5:",
            "len(layers[-1].exponents)) >= 1e9:",
            "parts",
            "rounding",
        ),
        (
            "totals come highest first",
            "enough = 1 if j == count else",
            "enough = 1 if j >= count - 1 else",
            "packings",
            "hamming",
        ),
    ),
    *breaks(
        "hamming_fft/polynomials.py",
        (
            "a carry loses a bit",
            "(exponents) == weight]",
            "(exponents) >= weight - 1]",
            "parts",
            "proposition_2",
        ),
    ),
    *breaks(
        "color_coding.py",
        (
            "with a colour each",
            "elif m == colors:",
            "elif m <= colors + 2:",
            "conduct",
            "claims_only",
        ),
    ),
    *breaks(
        "perfect_hash/hashing.py",
        (
            "some cut has exactly",
            "range(half, n - q + half + 1)",
            "range(half, n - q + half)",
            "parts",
            "hash_family",
        ),
        (
            "each pair of items collides",
            "points = q * (q - 1) // 2 * (digits - 1) + 1",
            "points = q * (q - 1) // 2 * (digits - 1)",
            "parts",
            "hash_family",
        ),
        (
            "only when no subset is left",
            "while len(uncovered):",
            "while len(uncovered) > 1:",
            "parts",
            "hash_family",
        ),
    ),
    *breaks(
        "shared/chance.py",
        (
            "the table has every committee",
            "int(table.values.max())",
            "int(table.values[1:].max())",
            "conduct",
            "claims_only",
        ),
    ),
    *breaks(
        "shared/colorful.py",
        (
            "never colourful",
            "return min(problem.size * problem.terms,",
            "return min(problem.size * problem.terms - 1,",
            "agreement",
            "collide",
        ),
        (
            "the best stands for all",
            "np.maximum.at(best, masks(coloring), values)",
            "best[masks(coloring)] = values",
            "parts",
            "lemma_4",
        ),
        (
            "a total or a minimum",
            "long = max(range(r),",
            "long = min(range(r),",
            "parts",
            "straightening",
        ),
    ),
    *breaks(
        "shared/frontier.py",
        (
            "plus any total stays negative",
            "if total < 2**30 else",
            "if total < 2**32 else",
            "parts",
            "32_bits",
        ),
        (
            "has served fewer than f terms",
            "min(done, self.problem.frequency - 1)",
            "min(done, self.problem.frequency - 1, 1)",
            "agreement",
            "util_and_egal",
        ),
        (
            "neutral in a minimum",
            "start = scores.max() if",
            "start = scores[0].max() if",
            "agreement",
            "util_and_egal",
        ),
    ),
    *breaks(
        "shared/representative.py",
        ("above any item plus spare point", "PRIME = 32_749", "PRIME = 16_381", "parts", "field"),
        ("add up exactly in a float", "_WIDEST = 2**23", "_WIDEST = 2**24", "parts", "field"),
        (
            "the sets come best first",
            "np.flatnonzero(block.any(axis=1)).tolist()",
            "np.flatnonzero(block.any(axis=1)).tolist()[::-1]",
            "parts",
            "pruned_family",
        ),
    ),
    *breaks(
        "shared/tables.py",
        (
            "no series is better than its terms",
            'sce.Regime(aggregators="total", frequency=1)',
            'sce.Regime(aggregators="total")',
            "conduct",
            "refused_with",
        ),
        (
            "lets one committee serve throughout",
            "table.committees[table.values.argmax()]",
            "table.committees[0]",
            "agreement",
            "util_and_egal",
        ),
        (
            "only if every term does",
            "table.values >= least_wanted",
            "table.values > least_wanted",
            "agreement",
            "packings_agree",
        ),
    ),
]

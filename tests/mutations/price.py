"""The premises of the fold, the search over committees, and price-and-search."""

from . import Mutation

SOLVERS = "plugins/sce_solvers/"
INSTANCE = SOLVERS + "instance/"
PRICING = SOLVERS + "pricing/"
PACKING = SOLVERS + "prove/packing/"
SEARCH, CLOSING, PARTS, WHOLE = (
    f"tests/solvers/price/test_{name}.py" for name in ("committees", "closing", "bounds", "price")
)
DOMINANCE = f"{SEARCH} -k replacement"


def _in(file, tests, *breaks):
    return [Mutation(premise, file, old, new, tests) for premise, old, new in breaks]


MUTATIONS = [
    *_in(
        PACKING + "mean.py",
        f"{PARTS} -k mean",
        ("every series holds so many disjoint", "// layer.count)", "// layer.count - 1)"),
    ),
    *_in(
        PRICING + "kernels/bounds.py",
        SEARCH,
        (
            "the score is submodular",
            "least = top[take - 1] - (total - need)",
            "least = top[take - 1]",
        ),
    ),
    *_in(
        INSTANCE + "aim.py",
        SEARCH,
        (
            "any of them bounds the true worth",
            "return int(lines[low, 0] * score + lines[low, 1])",
            "return int(lines[low, 0] * score + lines[0, 1])",
        ),
    ),
    *_in(
        PRICING + "kernels/multipliers.py",
        SEARCH,
        ("the other seats use at least", "partial, -room[r], top)", "partial, 1 - room[r], top)"),
        ("for multipliers of 0 or more", "multiplier * room[r]", "multiplier * (room[r] - 1)"),
    ),
    *_in(
        PRICING + "kernels/tree.py",
        SEARCH,
        (
            "the column without an idle member",
            "if rows.optional[members[place]] and load",
            "if load",
        ),
        (
            "the score never falls",
            "table[REACH, i] = total",
            "table[REACH, i] = total - 1",
        ),
        ("the parts deal out the branches", "% parts != part:", "% (parts + 1) != part:"),
        ("at the cap", "(whole and reached == cap)", "reached == cap"),
        (
            "no seat is below the cheapest",
            "peak - paid - (after - 1) * task.cheapest - need",
            "peak - paid - need",
        ),
        ("a parent's gains bound", "if stale < cut - slack:", "if stale < cut:"),
        ("nobody above the cut", "max(stale, cut) - max(net, cut)", "stale - net"),
        ("one who adds nothing now", "not added and rows.optional[other]", "not added"),
    ),
    *_in(
        PRICING + "relaxation.py",
        f"{SEARCH} -k in_parts",
        ("no committee scores less", "return int(first.sum())", "return int(first.sum()) // 2"),
        ("no committee scores less", ".sum(axis=1) @ self._scorer.bit_weights)", ".sum())"),
    ),
    *_in(
        INSTANCE + "rows.py",
        SEARCH,
        (
            "leaving out someone",
            "matrix.min(axis=0, initial=0) == 0",
            "matrix.max(axis=0, initial=0) >= 0",
        ),
    ),
    *_in(
        INSTANCE + "scorer.py",
        SEARCH,
        ("no gain exceeds the bound", "narrow = bound < 2**31", "narrow = bound < 2**61"),
        ("points never rise", "np.count_nonzero(points)", "np.count_nonzero(steps)"),
    ),
    *_in(
        PRICING + "search.py",
        SEARCH,
        ("no multiple of the surplus", "-least * rate) for", "-(least + 1) * rate) for"),
        ("no sum in a kernel overflows", "> 2**60:", "> 2**70:"),
    ),
    *_in(
        INSTANCE + "dominance.py",
        DOMINANCE,
        ("a series has at most `seats` members", "if better[c] >= seats:", "if better[c] >= 1:"),
        ("weigh no more in any row", "range(len(rows.most) if replaces else 0)", "range(0)"),
    ),
    *_in(
        INSTANCE + "scorer.py",
        DOMINANCE,
        ("one level that counts every voter", "levels=1, steps=_ONE.ctypes.data", "levels=1"),
    ),
    *_in(
        INSTANCE + "fold.py",
        f"{WHOLE} -k repeating",
        (
            "the order of terms does not matter",
            'problem.aggregator.kind == "minimum"',
            'problem.aggregator.kind != "opaque"',
        ),
    ),
    *_in(
        INSTANCE + "logarithm.py",
        f"{PARTS} -k logarithms",
        ("each squaring rounds down", "(high * low >> 29)", "(high * low >> 40 << 11)"),
    ),
    *_in(
        INSTANCE + "utility.py",
        f"{PARTS} -k lines",
        ("below the line through two neighbours", " + error * (top + 2)))", "))"),
        (
            "a worth is rounded up",
            "return self._below(scores) + self.error",
            "return self._below(scores)",
        ),
        ("a worth is rounded up", "lambda score: math.ceil(", "lambda score: math.floor("),
    ),
    *_in(
        SOLVERS + "separable.py",
        "tests/solvers/test_separable.py",
        (
            "nobody fills more than f",
            "np.argsort(-problem.form.values,",
            "np.argsort(-(problem.form.values // 2),",
        ),
    ),
    *_in(
        PACKING + "__init__.py",
        f"{WHOLE} -k constraints",
        ("blocks of disjoint committees", "if all(row.holds(first)", "if all(row.holds(first[:1])"),
    ),
    *_in(
        SOLVERS + "improve/balance.py",
        f"{PARTS} -k more_even",
        (
            "any other rising scores",
            "left = left[1:] - scores[-1]",
            "left = left[1:] - scores[-1] - 1",
        ),
    ),
    *_in(
        PACKING + "closing.py",
        CLOSING,
        ("the second loses at most the rest", "(1, gap - share - 1)", "(1, gap - share - 2)"),
        ("no loss is below 0", "min(spare + each.floor, each.most)", "min(spare, each.most)"),
    ),
    *_in(
        PACKING + "kernels/cover.py",
        CLOSING,
        (
            "skipped or covered exactly once",
            "costs[index[i]] -= step",
            "costs[index[i]] -= step // 2",
        ),
        (
            "the parts deal out the children",
            "limit = limits[0] if node[SHARED] else gap",
            "limit = gap",
        ),
    ),
    *_in(
        PACKING + "kernels/overlaps.py",
        CLOSING,
        ("a column with two neighbours", "elif node == OPEN and b >= 0:", "elif node == OPEN:"),
        ("overlaps three", "(thrice >> bit & 1)", "(twice >> bit & 1)"),
    ),
    *_in(
        PACKING + "driver.py",
        f"{WHOLE} -k 'nash or threshold or nobody'",
        (
            "leaving idle members out",
            "attempt(problem, order, False, control)",
            "control.tighten(0)",
        ),
        ("the product is 0", "all_at_level(best, packer, 1)", "all_at_level(best, packer, 2)"),
        ("holding p committees", "(not rows or all_or_nothing(problem.aggregator))", "True"),
    ),
    *_in(
        PRICING + "implicit.py",
        f"{PARTS} -k caps",
        (
            "a committee scores at most what its members do alone",
            "sums[count - i + i * self.size] - sums[count - i]",
            "sums[count * self.size] - sums[(count - i) * self.size]",
        ),
        ("with any head start", "i * base + ", "base + "),
    ),
    *_in(
        PACKING + "chains.py",
        f"{WHOLE} -k constraints",
        ("a further member never lowers", "<= room[:, None])", "<= room[:, None] + 1)"),
        ("a series exists exactly when", "[(0,) * count]", "[(1,) * count]"),
    ),
    *_in(
        PACKING + "leximin.py",
        f"{WHOLE} -k leximin",
        (
            "the second layer could repeat",
            "split[0][1:] + above > split[1]",
            "split[0][1:] + above >= split[1]",
        ),
        (
            "one that holds a score for more terms",
            "and self._at(terms - 1) ==",
            "and self._at(terms) ==",
        ),
    ),
    *_in(
        PACKING + "minimum.py",
        "tests/solvers/price/test_levels.py",
        ("whatever reaches a level", "lower(top := level - 1)", "lower(top := low - 1)"),
    ),
    *_in(
        PACKING + "minimum.py",
        f"{WHOLE} -k 'egal or threshold'",
        ("holding p of them", "self.merit(scores) * problem.frequency", "self.merit(scores)"),
    ),
    *_in(
        PACKING + "floors.py",
        f"{PARTS} -k floor",
        (
            "disjoint committees pay each price",
            "kinds=kinds, most=gap)",
            "kinds=kinds, most=gap // 2)",
        ),
        (
            "only if both lists are whole",
            "choice.complete and all(answer.whole for answer in answers)",
            "choice.complete",
        ),
        (
            "only if the list is whole",
            "refuted = whole and choice.complete",
            "refuted = choice.complete",
        ),
        (
            "stay so when they rise",
            "all(map(ge, floors, low)) for low",
            "any(map(ge, floors, low)) for low",
        ),
        (
            "no column was cut short",
            "if whole and all(part.members.min(initial=0) >= 0 for part in parts):",
            "if whole:",
        ),
        ("the lower floors are the scores", "enumerate(levels[:-1])", "enumerate(levels)"),
    ),
    *_in(
        PACKING + "layers.py",
        f"{PARTS} -k priced",
        (
            "disjoint columns pay each price",
            "total + self.count * best)",
            "total + (self.count - 1) * best)",
        ),
        (
            "disjoint columns pay each price",
            "initial=found.complete_from - 1",
            "initial=top - margin",
        ),
    ),
    *_in(
        PRICING + "stepped.py",
        PARTS,
        (
            "worth never rises going down",
            "if query.flat else levels[::-1]",
            "if query.flat else levels",
        ),
    ),
    *_in(
        PRICING + "stepped.py",
        "tests/solvers/test_branch.py -k what_a_list_would",
        ("no committee costs less", "if worth + rebate < threshold:", "if worth < threshold:"),
    ),
    *_in(
        PACKING + "total.py",
        f"{PARTS} {WHOLE} -k 'beyond or closer or repeating'",
        (
            "a multiple of the utility's step",
            "math.gcd(*utility.weights.tolist())",
            "max(utility.weights.tolist())",
        ),
        (
            "each list holds every column",
            "if listed.reach < (room := self._room(layer)):",
            "if (room := self._room(layer)) < 0:",
        ),
        (
            "has only listed columns",
            "(listed.reach + 1 - layer.floor) - 1",
            "(4 * abs(listed.reach) + 1 - layer.floor) - 1",
        ),
        (
            "at least as good as any with these scores",
            "choice.loss if choice.packings else gap + 1",
            "gap + 1",
        ),
    ),
]

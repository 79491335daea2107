"""The premises of the four general algorithms."""

from . import Mutation, Unbroken

BRANCH = "tests/solvers/test_branch.py -k"
EXHAUSTIVE = "tests/solvers/test_exhaustive.py -k"
LOCAL = "tests/solvers/test_local_search.py -k 'bound or declared'"
MILP = "tests/solvers/test_milp.py -k"
PROOF = f"{BRANCH} 'any_prices or proof_alone'"
VOTERS = "tests/engine/test_voters.py -k"
SEARCH = f"{BRANCH} what_a_list_would"


def broken(file, premise, old, new, tests):
    return Mutation(premise, f"plugins/sce_solvers/{file}.py", old, new, tests)


STALLS = "tests/solvers/test_stalls.py -k"
MUTATIONS = [
    broken(
        "instance/pooled",
        "a series gives each pool a mix",
        "== pool].min(axis=1)",
        "== pool].max(axis=1)",
        f"{BRANCH} pooled_terms",
    ),
    broken(
        "instance/pooled",
        "a series gives each pool a mix",
        "(load, int(most[c]))",
        "(load, int(most[c]) - 1)",
        f"{BRANCH} without_order",
    ),
    broken(
        "instance/pooled",
        "a start is a seat",
        "np.minimum(sides.value[own], 0)",
        "sides.value[own]",
        f"{BRANCH} pooled_terms",
    ),
    broken(
        "instance/inequalities",
        "each of its seats is empty or taken",
        "self.sums(np.minimum(self.value, 0)) == self.most",
        "self.sums(np.minimum(self.value, 0)) >= self.most - 1",
        PROOF,
    ),
    broken(
        "exhaustive/voters",
        "only a monotone aggregator gains",
        "self.best is not None and problem.aggregator.monotone",
        "self.best is not None",
        f"{VOTERS} every_rule",
    ),
    broken(
        "instance/multipliers",
        "at any price for a unit",
        "(total + past)",
        "total",
        f"{VOTERS} multipliers",
    ),
    broken(
        "instance/relaxed",
        "where a total is spread evenly",
        "[Fraction(found.bound, terms)] * terms",
        "[0] * (terms - 1) + [found.bound]",
        f"{VOTERS} 'owa_folds and milp'",
    ),
    broken(
        "milp/linear",
        "so that no series is underrated",
        "math.ceil(cost / step)",
        "math.floor(cost / step)",
        f"{VOTERS} too_large",
    ),
    broken(
        "milp/model",
        "j levels less the shortfalls",
        "-times * np.take(stages.repeats, own)",
        "-2 * times * np.take(stages.repeats, own)",
        f"{VOTERS} 'owa_folds and milp'",
    ),
    broken(
        "milp/voters",
        "fills the units in order",
        "np.minimum(top, end) - np.maximum",
        "np.minimum(top - 1, end) - np.maximum",
        f"{VOTERS} test_milp",
    ),
    broken(
        "milp/voters",
        "satisfactions are whole",
        "            level += 1",
        "            level += 2",
        f"{VOTERS} from_a_poor_start",
    ),
    broken(
        "milp/voters",
        "those levels need no search",
        "best[0].min(where=best[0] >= level,",
        "best[0].min(where=best[0] > level,",
        f"{VOTERS} from_a_poor_start",
    ),
    broken(
        "prove/branching/weighted",
        "no stage can lose more",
        "high - spare // weight)",
        "high - spare // (4 * weight))",
        f"{STALLS} far_apart",
    ),
    broken(
        "prove/branching/weighted",
        "scores more in some stage",
        "scores[stage] + 1, *least",
        "scores[stage] + 2, *least",
        f"{STALLS} far_apart",
    ),
    broken(
        "instance/utility",
        "meets a chord between its ends",
        "if self._of(middle) != self._of(low) + slope * (middle - low):",
        "if False:",
        f"{STALLS} straight_pieces",
    ),
    broken(
        "prove/branching/nodes",
        "no value exceeds these",
        "np.minimum(bound.tops, most)",
        "bound.tops",
        f"{BRANCH} astray",
    ),
    broken(
        "prove/branching/master",
        "a row's multiplier is never below 0",
        "np.maximum(duals, 0) / self._norms",
        "(duals - 0.2) / self._norms",
        PROOF,
    ),
    broken(
        "instance/utility",
        "weights are rounded up",
        "math.ceil(weight * factor)",
        "math.floor(weight * factor)",
        f"{BRANCH} too_fine",
    ),
    broken(
        "instance/utility",
        "merits are multiples of the weights' common",
        "return self.total_at(merit + self._grain)",
        "return self.total_at(merit + 2 * self._grain)",
        f"{BRANCH} a_series_just_short",
    ),
    broken(
        "prove/branching/totals",
        "has one of these scores",
        "(listed if top.listed[stage] else every, times)",
        "(listed[:1], times)",
        f"{BRANCH} 'ties_that or a_series_just_short'",
    ),
    broken(
        "prove/branching/nodes",
        "committees pay what candidates earn",
        "self.earned + self.prices.constant + sum(",
        "self.earned + sum(",
        PROOF,
    ),
    broken(
        "prove/branching/nodes",
        "candidates' losses add up",
        "int(bound.tops[stage] + losses[stage, :, 0].sum())",
        "int(bound.tops[stage] + losses[stage].sum())",
        PROOF,
    ),
    broken(
        "prove/branching/tree",
        "a parent's tops hold for its children",
        "bound = Bound.of(setting, goal, node, prices, tops)",
        "bound = Bound.of(setting, goal, node, prices, tops - 1)",
        PROOF,
    ),
    broken(
        "prove/branching/requests",
        "a piece that is worth no more",
        "piece[1] > pieces[i - 1][1]",
        "piece[1] > pieces[i - 1][1] + 1",
        SEARCH,
    ),
    broken(
        "pricing/covering",
        "no committee scores above the form's bound",
        "self.values[self.ids], self.bound,",
        "self.values[self.ids], max(self.bound - 1, 0),",
        SEARCH,
    ),
    broken(
        "pricing/kernels/covering",
        "no seats cost less than the cheapest",
        "cheapest += prices[free[place]]",
        "cheapest += prices[free[left - 1]]",
        SEARCH,
    ),
    broken(
        "prove/branching/kernels/records",
        "the prices' sizes add up to MASS at most",
        "DEAD = -3 * MASS",
        "DEAD = -MASS // 2**30",
        PROOF,
    ),
    broken(
        "prove/branching/kernels/propagation",
        "an open cell of another stage",
        "not cells[at, c, 0] if value > 0 else cells[at, c, 1]",
        "cells[at, c, 1]",
        PROOF,
    ),
    broken(
        "prove/branching/kernels/propagation",
        "so the best stays the best",
        "-((top - own[WITH, c]) // (2 * free))",
        "-2 * (top - own[WITH, c])",
        PROOF,
    ),
    broken(
        "prove/branching/kernels/propagation",
        "the bound holds at any prices",
        "change += _income(here, c, room) - income",
        "change -= abs(resting - serving) if here[c, 0] and here[c, 1] else 0",
        PROOF,
    ),
    broken(
        "local/bounds",
        "j candidates serve in at most",
        "if not (problem.plain or problem.folds):",
        "if False:",
        LOCAL,
    ),
    broken(
        "local/bounds",
        "highest where a total is spread evenly",
        "ratio(-(-total // terms), rater.denominator)",
        "ratio(total // terms, rater.denominator)",
        LOCAL,
    ),
    broken(
        "local/bounds",
        "the best scores in the heaviest terms",
        "**aggregator.arguments), reverse=True)",
        "**aggregator.arguments))",
        LOCAL,
    ),
    broken("local/bounds", "hold j + 1 disjoint committees", "if not once:", "if False:", LOCAL),
    broken(
        "milp/linear",
        "no committee is underrated",
        "column: -(-value // unit)",
        "column: value // unit",
        f"{MILP} 'floats or huge'",
    ),
    broken(
        "milp/legality",
        "missed by less, so no series is lost",
        "slacks[-1][None], 1, allowance.most)",
        "slacks[-1][None], 2, allowance.most)",
        "tests/engine/test_goals.py -k milp",
    ),
    broken(
        "milp/legality",
        "rounded down leave every legal series legal",
        "sides.value // units[rows]",
        "-(-sides.value // units[rows])",
        f"{MILP} too_large_for_floats",
    ),
    broken(
        "exhaustive/sums",
        "a term adds at most k coefficients",
        "adds[term].values())[-k:])",
        "adds[term].values())[-1:])",
        f"{EXHAUSTIVE} every_rule",
    ),
    broken(
        "exhaustive/orderfree",
        "share only `lasting` candidates",
        " & ~space.diagram.lasting",
        "",
        f"{EXHAUSTIVE} every_rule",
    ),
    broken(
        "exhaustive/orderfree",
        "where stages are alike",
        "alike = space.stages.folded",
        "alike = True",
        f"{EXHAUSTIVE} two_paths",
    ),
    broken(
        "exhaustive/orderfree",
        "of two paths to one state",
        " and self.seen[stage, state] >= worth(past):",
        ":",
        f"{EXHAUSTIVE} two_paths",
    ),
    broken(
        "exhaustive/ordered",
        "only a monotone aggregator",
        " or not self.problem.aggregator.monotone:",
        ":",
        f"{EXHAUSTIVE} 'every_rule or order'",
    ),
    broken(
        "exhaustive/space",
        "all that the legality of the remaining stages",
        "mask * self._sums.counts_starts",
        "0",
        f"{EXHAUSTIVE} every_rule",
    ),
    broken(
        "instance/relaxed",
        "the longest run that anyone can serve",
        "max(1, int(most_stages(problem.automaton).max()))",
        "problem.frequency",
        "tests/solvers/test_rosters.py -k raised_limit",
    ),
    broken(
        "instance/tenures",
        "no state is entered both by serving and by resting",
        "serving[kinds, automaton.moves[kinds, states, 1]] = True",
        "serving[kinds, states] = True",
        f"{MILP} declared_rule",
    ),
    broken(
        "instance/inequalities",
        "so a side rounds down",
        "most.append(sign * side // unit)",
        "most.append(sign * side // unit // unit)",
        f"{MILP} 'declared_rule or common_factor'",
    ),
]

UNBROKEN = [
    Unbroken(
        "the rows and counts are exact only",
        "plugins/sce_solvers/prove/branching/kernels/enumeration.py",
        "It is a second guard: a root is swept twice, and the last open stage is sifted exactly.",
    ),
]

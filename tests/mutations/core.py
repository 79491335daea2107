"""The premises of the core."""

from . import Mutation

ENGINE = "sce_core/engine/"
EDGES = "tests/engine/test_shortcuts.py"
GOALS = "tests/engine/test_goals.py -k every_order"
MUTATIONS = [
    Mutation(
        "terms f apart share no member",
        "sce_core/model/questions/legality.py",
        "if problem.restrictions is not None or problem.rest",
        "if problem.rest",
        EDGES,
    ),
    Mutation(
        "nobody can return",
        "sce_core/model/rules/tenure.py",
        "tenure.rest + 2 <= terms",
        "tenure.rest + 3 <= terms",
        EDGES,
    ),
    Mutation(
        "the total is one more limit on its length",
        "sce_core/model/rules/tenure.py",
        "lambda tenure, terms: tenure.total",
        "lambda tenure, terms: tenure.longest",
        "tests/engine/test_last_check.py",
    ),
    Mutation(
        "a lower value allows fewer series",
        ENGINE + "asking/pursuing.py",
        "low = most + goal.step",
        "low = most + 2 * goal.step",
        GOALS,
    ),
    Mutation(
        "the loads add up to a fixed number",
        ENGINE + "asking/criteria.py",
        "raised * (2 * self._level + 1)",
        "raised * (2 * self._level + 3)",
        GOALS,
    ),
    Mutation(
        "a term more than a load of L",
        ENGINE + "asking/criteria.py",
        "high, ends[1] - level, spare)",
        "high, ends[1] - level + 1, spare)",
        GOALS,
    ),
    Mutation(
        "nobody has more wishes broken than their own rules demand",
        ENGINE + "asking/criteria.py",
        "(own[c], self._clashes[c])",
        "(own[c], 0)",
        "tests/engine/test_goals.py -k own_rules",
    ),
    Mutation(
        "each of those misses costs 1",
        ENGINE + "running/allowances.py",
        "spare = allowance.most\n",
        "spare = allowance.most - 1\n",
        "tests/engine/test_goals.py -k two_sets_of_rows",
    ),
    Mutation(
        "the seats whose mandates end together",
        "sce_core/model/questions/stagger.py",
        "([term], 0, most)",
        "([term], 1, most)",
        GOALS,
    ),
    Mutation(
        "only founders leave",
        "sce_core/model/questions/stagger.py",
        "min(problem.mandate, problem.terms))",
        "min(problem.mandate + 2, problem.terms))",
        "tests/engine/test_goals.py -k staggering",
    ),
    Mutation(
        "an absence can release an incumbent",
        "sce_core/model/questions/wishes.py",
        'wish.kind == "unavailable" and problem.mandate:',
        'wish.kind == "unavailable" and not problem.mandate:',
        "tests/engine/test_goals.py -k absence",
    ),
    Mutation(
        "weights that never rise give the best",
        "sce_core/model/questions/problem.py",
        'traits.form == "owa"',
        'traits.form in ("owa", "weighted")',
        "tests/solvers/test_branch.py -k 'as_it_is or too_fine'",
    ),
    Mutation(
        "what is refuted stays refuted",
        ENGINE + "asking/preference.py",
        "hopeless.update(outsiders)",
        "hopeless.update(order)",
        EDGES,
    ),
    Mutation(
        "the committees come best first",
        ENGINE + "ties/arranging.py",
        "key=problem.rate, reverse=True",
        "key=problem.rate",
        EDGES,
    ),
    Mutation(
        "the states say all that the past means",
        ENGINE + "ties/arranging.py",
        "not (forgetful and key in seen)",
        "key not in seen",
        EDGES,
    ),
    Mutation(
        "a legal series is legal backwards",
        ENGINE + "ties/tying.py",
        "1 if problem.frequency == 1 else (terms + 1) // 2",
        "1",
        EDGES,
    ),
    Mutation(
        "lifting a wish only adds series",
        "sce_core/model/questions/wishes.py",
        "not any(rule.eased_by_served for rule, _ in in_force(problem))",
        "True",
        EDGES,
    ),
    Mutation(
        "its limits only repeat the frequency",
        ENGINE + "running/planning.py",
        "attrs.evolve(problem.roster, limit={})",
        "problem.roster",
        "tests/engine/test_last_check.py",
    ),
]

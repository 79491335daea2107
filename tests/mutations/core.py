"""The premises of the core."""

from . import Mutation

MUTATIONS = [
    Mutation(
        "terms f apart share no member",
        "sce_core/model/legality.py",
        "if problem.restrictions is not None or problem.rest is not None:",
        "if problem.rest is not None:",
        "tests/solvers/test_rosters.py",
    ),
]

ENGINE, TIES = "sce_core/engine/", "tests/engine/test_ties.py"
EDGES = "tests/engine/test_shortcuts.py"
MUTATIONS += [
    Mutation(
        "nobody can return",
        ENGINE + "planning.py",
        "problem.rest + 2 <= problem.terms",
        "problem.rest + 3 <= problem.terms",
        EDGES,
    ),
    Mutation(
        "fewer changes allow fewer series",
        ENGINE + "replanning.py",
        "most + 1, 2 * step",
        "most + 2, 2 * step",
        "tests/engine/test_replanning.py",
    ),
    Mutation(
        "what is refuted stays refuted",
        ENGINE + "preference.py",
        "hopeless.update(outsiders)",
        "hopeless.update(order)",
        EDGES,
    ),
    Mutation(
        "the committees come best first",
        ENGINE + "arranging.py",
        "key=problem.rate, reverse=True",
        "key=problem.rate",
        EDGES,
    ),
    Mutation(
        "the states say all that the past means",
        ENGINE + "arranging.py",
        "not (forgetful and key in seen)",
        "key not in seen",
        TIES,
    ),
    Mutation(
        "a legal series is legal backwards",
        ENGINE + "tying.py",
        "1 if problem.frequency == 1 else (terms + 1) // 2",
        "1",
        TIES,
    ),
    Mutation(
        "lifting a wish only adds series",
        "sce_core/model/wishes.py",
        'wish.kind != "served" or problem.min_run == 1',
        "True",
        EDGES,
    ),
    Mutation(
        "its limits only repeat the frequency",
        ENGINE + "planning.py",
        "attrs.evolve(problem.roster, limit={})",
        "problem.roster",
        "tests/engine/test_last_check.py",
    ),
]

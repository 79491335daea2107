"""The premises of the core."""

from . import Mutation

MUTATIONS = [
    Mutation(
        "terms f apart share no member",
        "sce_core/model/legality.py",
        "if problem.restrictions is not None or problem.rest is not None or m >=",
        "if problem.rest is not None or m >=",
        "tests/solvers/test_rosters.py",
    ),
]

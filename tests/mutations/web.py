"""The premises of the page."""

from . import Mutation

MUTATIONS = [
    Mutation(
        "a bound holds for every legal series",
        "plugins/sce_web/worker/planning.py",
        "findings.legal and found.keep is None",
        "found.keep is None",
        "tests/web/test_jobs.py -k breaks_a_rule",
    ),
    Mutation(
        "does alike on the earlier goals",
        "plugins/sce_web/worker/planning.py",
        "holds &= value == goal.value",
        "pass",
        "tests/web/test_jobs.py -k by_hand",
    ),
]

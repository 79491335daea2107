"""The premises of the page."""

from . import Mutation

MUTATIONS = [
    Mutation(
        "a bound holds for every legal series",
        "plugins/sce_web/worker/planning.py",
        "if findings.legal and found.keep is None else None",
        "if findings.legal else None",
        "tests/web/test_jobs.py -k by_hand",
    ),
]

"""`threads` binds the libraries that compute in our own process."""

import random
from types import SimpleNamespace

import highspy
import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

import sce_core as sce
from sce_theorems.shared import representative

RNG = random.Random(3)
ELECTION = sce.Election.from_approvals([RNG.sample(range(20), 4) for _ in range(150)])


@pytest.mark.parametrize(("algorithm", "size"), [("price-and-search", 4), ("division", 3)])
def test_highs_runs_on_one_thread(monkeypatch, algorithm, size):
    seen = []

    class Watched(highspy.Highs):
        def run(self):
            seen.append(self.getOptions().threads)
            status = super().run()
            # It fails if another number of threads was set up first.
            assert status != highspy.HighsStatus.kError
            return status

    highspy.Highs.resetGlobalScheduler(True)
    host = highspy.Highs()
    host.setOptionValue("output_flag", False)
    host.setOptionValue("threads", 3)
    host.run()
    monkeypatch.setattr(highspy, "Highs", Watched)
    try:
        result = sce.solve(ELECTION, size, 7, 2, algorithm=algorithm, threads=1)
    finally:
        host.resetGlobalScheduler(True)
    assert result.status == "optimal"
    assert set(seen) == {1}


def test_products_of_floats_keep_to_the_threads():
    def pools():
        return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}

    seen = set()
    control = SimpleNamespace(
        threads=1, reserve=lambda *_: None, checkpoint=lambda: seen.update(pools())
    )
    with threadpool_limits(2, "blas"):
        representative.represent(np.array([[0, 1], [2, 3]]), 2, control)
        assert pools() <= {2}
    # Apple's library of linear algebra has no pool to see.
    assert seen == ({1} if pools() else set())

"""An algorithm that takes all that dceee32 could ask is never handed anything newer."""

import random
from itertools import combinations, product

import sce_core as sce
from tests import jobs
from tests.engine.test_goals import assert_best
from tests.oracle_rules import keeps_tenure
from tests.plugin.kit import WORKSHOP, run, write_plugin

WIDEST = {"rosters": True, "tenures": ("rest", "total", "min-run"), "constraints": "opaque"}


def legal(problem, series):
    own = problem.restrictions
    for c in range(len(problem.election.candidates)):
        row = [c in committee for committee in series]
        if own and any((row & ~own.available[c]) | (own.required[c] > row)):
            return False
        limit, served = (own.limit[c], own.served[c]) if own else (problem.frequency, 0)
        rules = {"rest": problem.rest, "total": problem.total, "shortest": problem.min_run}
        if not keeps_tenure(tuple(row), limit, **rules, served=served):
            return False
    return not any(list(rule.violations(problem, series)) for rule in problem.constraints)


def test_it_proves_only_what_is_true():
    handed = []

    def every(problem, control):
        handed.append(problem)
        committees = combinations(range(len(problem.election.candidates)), problem.size)
        found = [s for s in product(committees, repeat=problem.terms) if legal(problem, s)]
        return sce.Outcome(max(found, key=problem.evaluate, default=None), proved=True)

    registry = sce.Registry()
    free = sce.Estimate(0)
    registry.add(sce.Algorithm("old", every, regimes=sce.Regime(**WIDEST), estimate=lambda _: free))
    rng = random.Random(0)
    for _ in range(60):
        job = jobs.plainer(jobs.draw(rng, most=300), rng)
        assert_best(job, sce.solve(jobs.election_of(job), **jobs.asked(job), registry=registry))
    assert len(handed) > 3
    assert not any(p.seats or p.history or p.election.has_attendance for p in handed)


def test_the_plan_says_why_it_steps_aside(tmp_path, capsys):
    plugin = write_plugin(
        tmp_path / "old.py",
        f"""
        @sce.hookimpl
        def sce_algorithms():
            return [sce.Algorithm("old", lambda p, c: None, regimes=sce.Regime(**{WIDEST}))]
        """,
    )
    for options, reason in {
        "--seats 2,3": "seats",
        "-k 2 -t 4 --mandate 2": "--mandate",
        "-k 2 -t 4 --min-total 1": "--min-total",
    }.items():
        lines = run(capsys, "plan", WORKSHOP, *options.split(), "--plugin", plugin).out.splitlines()
        assert reason in next(line for line in lines if line.split()[:1] == ["old"])

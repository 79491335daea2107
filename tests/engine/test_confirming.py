"""`check(optimal=True)` against the brute force."""

import random

import pytest

import sce_core as sce
from tests import jobs
from tests.engine.test_goals import drawn, solved

ELECTION = sce.Election.from_approvals([["a", "b"], ["b"], ["c"]], weights=[3, 2, 1])


def edited(result, series):
    """The result with another series, and with its claim of optimality left in."""
    return sce.Result.from_json(result.to_json() | {"committees": [*map(list, jobs.named(series))]})


def test_the_verdict_is_that_of_the_brute_force():
    rng = random.Random(0)
    verdicts = set()
    for job in drawn("confirming", 50, most=1500):
        if not job.best:
            continue
        result = solved(job)
        for series in (rng.choice(job.best), rng.choice(job.legal)):
            found = sce.check(jobs.election_of(job), edited(result, series), optimal=True)
            assert found.optimal is (series in job.best), (job, series)
            assert found.optimal or jobs.numbered(found.better.committees) in job.best
            assert ("history" in found.verdict) == bool(job.history)
            verdicts.add(found.optimal)
    assert verdicts == {True, False}


def test_with_no_time_no_verdict_is_wrong():
    rng = random.Random(1)
    verdicts = set()
    for job in drawn("hurried", 30, most=1500):
        if job.best:
            series = rng.choice(rng.choice([job.best, job.legal]))
            saved = edited(solved(job), series)
            found = sce.check(jobs.election_of(job), saved, optimal=True, time_limit=1e-9)
            assert found.optimal in (None, series in job.best), (job, series)
            verdicts.add(found.optimal)
    assert None in verdicts


def test_a_limit_on_changes_holds():
    result = sce.solve(ELECTION, 1, 2, 2, keep=[["c"], ["c"]], changes=1)
    found = sce.check(ELECTION, result, optimal=True)
    assert found.optimal
    assert "at most 1 change count" in found.verdict
    assert sce.check(ELECTION, result.committees, frequency=2, optimal=True).optimal is False


def test_nothing_is_claimed_unless_it_is_asked():
    found = sce.check(ELECTION, [["b"]], frequency=1)
    assert (found.optimal, found.better, found.verdict) == (None, None, "")
    assert "optimal" not in found.to_json()
    with pytest.raises(sce.InputError, match="--threads is for the search of --optimal"):
        sce.check(ELECTION, [["b"]], frequency=1, threads=1)

"""The peers' models against a brute force, and the benchmark's own judgements."""

import json
import random
import subprocess
import sys
from importlib.util import find_spec
from itertools import combinations, product

import pytest

import sce_core as sce
from tests import oracle
from tests.benchmarks import __main__ as command
from tests.benchmarks import draw, ours, peers, questions, verdicts
from tests.benchmarks.rules import Rules
from tests.benchmarks.workers import ROOT

SCORES = ("app", "app-cc", "pav", "tr-cc:gamma=1/2", "cc", "ecc", "borda")
OPTIONS = (
    "",
    "--rest 1",
    "--rest 2",
    "--rest 1 --total 2",
    "--total 1",
    "--min-run 2",
    "--min-run 2 --rest 1",
    "--constraint quota:by=group:most=1",
    "--constraint quota:by=group:group=north:least=1",
    "--constraint apart:candidates=0,1 --constraint together:candidates=2,3",
    "--constraint turnover:most=1",
    "--rest 1 --constraint turnover:least=1:most=1",
    "--constraint turnover:least=1",
)


def small(seed, options, folder):
    """A question, its election, and its optimum or None."""
    rng = random.Random(f"{seed} {options}")
    m, size, terms = rng.choice([(5, 2, 3), (5, 2, 4), (4, 1, 5), (4, 1, 6)])
    score, aggregator = rng.choice(SCORES), rng.choice(["util", "egal"])
    ballots = [rng.sample(range(m), rng.randint(1, 3)) for _ in range(6)]
    weights, build = [rng.randint(1, 9) for _ in ballots], sce.Election.from_approvals
    if score in ("cc", "ecc", "borda"):
        ballots, build = [[[c] for c in ballot] for ballot in ballots], sce.Election.from_rankings
    election, roster = build(ballots, range(m), weights), folder / f"{seed}.csv"
    draw.write_roster(roster, rng, election, terms, wishes=seed % 4 == 3, groups=True)
    values = score, aggregator, size, terms, rng.choice([1, 2, 2, 3, 3])
    question = dict(zip(questions.KEYS, values, strict=True))
    question |= {"options": options, "roster": str(roster)}
    rules, rated = Rules.of(question), {}
    for committee in combinations(range(m), size):
        rated[tuple(map(str, committee))] = oracle.score(score, m, ballots, weights, committee)

    def quality(series):
        return oracle.AGGREGATORS[aggregator](map(rated.get, series))

    ranked = sorted(product(rated, repeat=terms), key=quality, reverse=True)
    return question, election, next(map(quality, filter(rules.allow, ranked)), None)


def check(peer, seeds, options, folder):
    for seed in seeds:
        question, election, optimum = small(seed, options, folder)
        run = peers.solve(peer, election, question, 60)
        assert run["status"] == ("infeasible" if optimum is None else "optimal"), question
        assert verdicts.exact(run.get("quality")) == verdicts.exact(optimum), question
        assert not list(verdicts.contradictions(question, {peer: run}))


@pytest.mark.parametrize("options", OPTIONS)
def test_the_model_finds_the_optimum(options, tmp_path):
    check("highs", range(4), options, tmp_path)


@pytest.mark.parametrize(
    ("options", "aggregator"),
    [
        ("--seats 2,0,1,2 --rest 1 --min-total 1", "egal"),
        ("--mandate 2 --rest 1", "util"),
        ("--rest 1 --even --wish together:candidates=0,1 --wish apart:candidates=1,2", "util"),
        ("--mandate 1", "util"),
        ("--rest 1", "voter-pav"),
    ],
)
def test_the_model_agrees_with_sce_on_the_newer_questions(options, aggregator, tmp_path):
    roster = tmp_path / "roster.csv"
    roster.write_text("candidate,T1,T2,T3,T4\n0,no,,want,\n1,avoid,,,avoid\n3,want,,,no\n")
    for seed, score in enumerate(["app", "app-cc"] * 2):
        rng = random.Random(seed)
        election = sce.Election.from_approvals(
            [rng.sample(range(5), 2) for _ in range(7)], range(5)
        )
        question = dict(zip(questions.KEYS, (score, aggregator, 2, 4, 2), strict=True))
        question |= {"options": options, "roster": str(roster)}
        runs = {
            "sce": ours.timed(election, question),
            "peer": peers.solve("highs", election, question, 60),
        }
        assert [run["status"] for run in runs.values()] == ["optimal"] * 2
        assert not list(verdicts.contradictions(question, runs))


@pytest.mark.skipif(not find_spec("ortools"), reason="the extra `bench` is not installed")
def test_cp_sat_reads_the_same_model(tmp_path):
    # It cannot share a process with HiGHS.
    code = f"""
from pathlib import Path
from tests.benchmarks.test_benchmark import OPTIONS, check
for options in OPTIONS[-5:]:
    check("cp-sat", [0], options, Path({str(tmp_path)!r}))
"""
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)


@pytest.mark.parametrize(
    ("options", "series", "legal"),
    [
        ("", "aabc", True),
        ("", "abac", False),
        ("", "aaab", False),
        ("--rest 1", "abac", True),
        ("--rest 2", "abac", False),
        ("--rest 2", "abca", True),
        ("--rest 1 --total 2", "aaba", False),
        ("--min-run 2", "aabb", True),
        ("--min-run 2", "abbc", False),
        ("--constraint turnover:least=1", "aabc", False),
        ("--constraint together:candidates=a,b", "ccda", False),
    ],
)
def test_legality_by_hand(options, series, legal):
    rules = Rules.of({"size": 1, "terms": 4, "frequency": 2, "options": options})
    assert rules.allow(series) == legal


@pytest.mark.parametrize(
    ("row", "run", "faults"),
    [
        ({"best": "7"}, {"status": "optimal", "quality": 8}, 0),
        ({"best": "7", "proved_by": "peer"}, {"status": "feasible", "quality": 8}, 1),
        ({"best": "7"}, {"status": "optimal", "quality": "13/2"}, 1),
        ({"best": "3,7"}, {"status": "feasible", "quality": [3, 5], "bound": [3, 6]}, 1),
        ({"best": "0"}, {"status": "infeasible"}, 1),
        ({}, {"status": "feasible", "committees": [["a"], ["a"]]}, 1),
    ],
)
def test_contradictions_are_seen(row, run, faults):
    question = {"size": 1, "terms": 2, "frequency": 1} | row
    assert len(list(verdicts.contradictions(question, {"sce": run}))) == faults


def test_the_gap_of_nash_is_per_term():
    run = {"status": "feasible", "quality": 81, "bound": 100}
    assert verdicts.gap({"aggregator": "nash", "terms": 2}, run) == pytest.approx(0.1)


def test_a_drawn_table_is_seeded_and_is_run_into_a_page(tmp_path, monkeypatch):
    folder, page, kept = tmp_path, tmp_path / "page.md", tmp_path / "runs"
    (folder / "votes").touch()
    election = sce.Election.from_approvals([[c, c // 2] for c in range(1, 12)], range(12))
    monkeypatch.setattr(draw, "elections", lambda _: {"votes": election})
    for name, seed in zip("abc", "112", strict=True):
        draw.draw(seed, folder, tmp_path / name, {"survey": 4, "rules": 4})
    a, b, c = ((tmp_path / name / "rules.tsv").read_text() for name in "abc")
    assert a == b != c

    def ask(worker, patience, **job):
        seconds = {None: 0.01, "cp-sat": 0.8, "highs": 0.4}[job.get("peer")]
        asked.append(job)
        return {"status": "optimal", "quality": 1, "seconds": seconds, "first": 0.04}

    asked = []
    monkeypatch.setattr("tests.benchmarks.workers.Worker.ask", ask)
    monkeypatch.setattr(command.Bench, "warm", property(lambda bench: bench.workers))
    page.write_text("Before <!-- rules -->old<!-- /rules --> after")
    arguments = "--elections", folder, "--tables", tmp_path / "a", "--page", page, "--results", kept
    for _ in range(2):
        assert command.main(["rules", *map(str, arguments)]) == 0
    assert [job.get("limit") for job in asked] == [None, 5, 0.8] * 4
    assert len(list(map(json.loads, kept.read_text().splitlines()))) == 12
    text = page.read_text()
    assert all(part in text for part in ("Before", "**4 of 4**", "**40×**", "**10×**", "after"))
    assert "old" not in text

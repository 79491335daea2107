"""The peers' models against a brute force, and the benchmark's own judgements."""

import json
import random
import subprocess
import sys
from collections import Counter
from importlib.util import find_spec
from itertools import combinations, cycle, product
from types import SimpleNamespace

import pytest

import sce_core as sce
from tests import oracle
from tests.benchmarks import __main__ as command
from tests.benchmarks import (
    blind,
    commands,
    draw,
    idle,
    ours,
    peers,
    questions,
    report,
    shapes,
    verdicts,
)
from tests.benchmarks.rules import Rules
from tests.benchmarks.workers import ROOT, Worker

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

    def timed(words, patience):
        ran.append(words)
        return {"status": "optimal", "quality": 1, "seconds": 0.5 if "solve" in words else 0.25}

    asked, ran = [], []
    monkeypatch.setattr("tests.benchmarks.workers.Worker.ask", ask)
    monkeypatch.setattr(commands, "timed", timed)
    monkeypatch.setattr(idle, "reading", cycle([(0, 0), (10, 4)]).__next__)
    monkeypatch.setattr(command.Bench, "warm", property(lambda bench: bench.workers))
    page.write_text("Before <!-- rules -->old<!-- /rules --> after")
    arguments = "--elections", folder, "--tables", tmp_path / "a", "--page", page, "--results", kept
    arguments = ["rules", *map(str, arguments)]
    for _ in range(2):
        assert command.main(arguments) == 0
    assert [job.get("limit") for job in asked] == [None, 5, 0.8] * 4
    assert ["highs" in words for words in ran] == [False, True] * 4
    assert len(list(map(json.loads, kept.read_text().splitlines()))) == 20
    text = page.read_text()
    assert all(part in text for part in ("Before", "**4 of 4**", "0.4 of a core", "after"))
    assert "**40×** warm, and **0.5×** as whole commands. A peer is faster on 0, or 4 as" in text
    assert "old" not in text

    assert command.main([*arguments, "--alone"]) == 0
    assert "whole" not in page.read_text()
    wrong = {"status": "optimal", "quality": 2, "seconds": 1}
    monkeypatch.setattr(commands, "timed", lambda *_: wrong)
    assert command.main([*arguments, "--again", "sce"]) == 1


WORKSHOP = {"name": "workshop", "file": str(ROOT / "examples/workshop.csv")}
WORKSHOP |= dict(zip(questions.KEYS, ("app-cc", "util", 3, 3, 2), strict=True))


@pytest.mark.parametrize("options", ["", "--seats 3,2,1 --rest 1"])
def test_whole_commands_answer_the_same_question(options):
    question = WORKSHOP | {"options": options}
    both = commands.of_sce(question, 60), commands.of_peer("highs", question, 60)
    runs = {name: commands.timed(words, 120) for name, words in zip("ab", both, strict=True)}
    assert [run["status"] for run in runs.values()] == ["optimal"] * 2
    assert all(run["committees"] for run in runs.values())
    assert not list(verdicts.contradictions(question, runs))


def test_a_command_that_fails_is_a_crash():
    assert commands.timed(commands.of_sce(WORKSHOP | {"size": "x"}, 1), 60)["status"] == "crashed"


@pytest.mark.parametrize(("peer", "other"), [("highs", "ortools"), ("cp-sat", "highspy")])
def test_the_script_imports_no_other_solver(peer, other):
    if peer == "cp-sat" and not find_spec("ortools"):
        pytest.skip("the extra `bench` is not installed")
    python, *words = commands.of_peer(peer, WORKSHOP, 60)
    done = subprocess.run(
        [python, "-X", "importtime", *words], cwd=ROOT, capture_output=True, text=True, check=True
    )
    imported = {line.split("|")[-1].strip().split(".")[0] for line in done.stderr.splitlines()}
    assert "numpy" in imported
    assert not imported & {"numba", "sce_solvers", "sce_theorems", "typer", other}


@pytest.mark.parametrize(
    ("seconds", "others", "taken"),
    [
        (10, 1, ""),
        (10, -0.1, ""),
        (0.01, 0.01, ""),
        (10, 4, "0.4 of a core"),
        (10, 15, "1.5 cores"),
    ],
)
def test_a_busy_machine_is_remarked_on(seconds, others, taken):
    said = taken and f"The machine was not idle: other work took {taken}."
    assert idle.remark((5, 7), (5 + seconds, 7 + others)) == said


def test_the_child_of_a_killed_worker_stays_on_our_account(monkeypatch):
    child = "import sys; print(0, flush=True); sys.stdin.read()"
    worker = Worker("ours")
    start = "import subprocess, sys; subprocess.run([sys.executable, '-c', sys.argv[1]])"
    worker.command = [sys.executable, "-c", start, child]
    monkeypatch.setattr(idle, "_orphaned", [])
    monkeypatch.setattr(idle, "_spent", len)
    assert worker.ask(60) == 0
    worker.close()
    assert idle._orphaned == [1]


def test_early_figures_are_the_last_that_were_reported():
    reports = (0.3, 5, 20), (0.6, 7, 12), (0.7, 11, 12), (0.8, None, None), (1.1, 9, 10)
    states = [SimpleNamespace(seconds=s, quality=q, bound=b) for s, q, b in reports]
    result = SimpleNamespace(seconds=5, quality=9)
    assert ours.standing(states, result, 1) == {"status": "feasible", "quality": "7", "bound": "12"}
    assert "quality" not in ours.standing(states, result, 0.2)
    run = ours.timed(ours.load(WORKSHOP), WORKSHOP)
    assert len(run["early"]) == 2
    assert ours.standing([], sce.solve(ours.load(WORKSHOP), 3, 3, 2), 1e9)["quality"] == 29


def test_a_section_tells_memory_early_figures_and_open_goals():
    def row(first, second, **more):
        early = [{"status": "feasible", "quality": q, "bound": 105} for q in (first, second)]
        run = {"status": "feasible", "quality": 100, "bound": 104, "memory": 10**8}
        return run | {"early": early} | more

    goals = [{"name": name, "value": 3, "bound": 2} for name in ("wishes", "quality")]
    runs = {
        "near": row(99, 100),
        "slow": row(97, 90, memory=3 * 10**8),
        "late": row(None, None),
        "held": row(100, 100, goals=goals),
    }
    bench = SimpleNamespace(
        options=SimpleNamespace(against=None),
        ours=lambda question, _: runs[question["name"]],
        peers=lambda *_: {},
        judge=lambda *_: None,
    )
    asked = [WORKSHOP | {"name": name, "roster": ""} for name in runs]
    text = blind.run(bench, asked, 5)
    assert "The highest peak memory is 300 MB, on slow." in text
    assert "At 1 s, 2 of 4 series are within 2% of the final one." in text
    assert "At 2 s, the gap is over 10% on: slow, late and held." in text
    assert "The widest gap is 3.8% for k up to 9." in text
    assert "| `wishes` not proved |" in text
    assert "These stay open.\n" in blind.run(bench, asked[-1:], 5)
    assert report.outcome(WORKSHOP, row(1, 1, bound=None)) == "no bound"


def test_plans_and_goals_are_drawn_by_kind(tmp_path, monkeypatch):
    election = sce.Election.from_approvals([[c, c // 2] for c in range(1, 30)], range(30))
    monkeypatch.setattr(draw, "elections", lambda _: {"votes": election})
    # With time to spare, a busy machine cannot change the draw.
    monkeypatch.setattr(draw, "_PATIENCE", 60.0)
    for name in "ab":
        draw.draw("1", tmp_path, tmp_path / name, {"plans": 3, "goals": 6})
    kinds = Counter()
    for table in ("plans.tsv", "goals.tsv"):
        assert (tmp_path / "a" / table).read_text() == (tmp_path / "b" / table).read_text()
        for question in questions.from_table(tmp_path / "a" / table, tmp_path):
            kinds[question["name"][:-2]] += 1
            assert ours.timed(election, question, time_limit=0.05)["status"] != "infeasible"
    once = dict.fromkeys(["board", "rota", "programme", "mandate", "rooms"], 1)
    assert kinds == once | {"duty": 2, "voters": 2}
    values = shapes.KINDS["plans"][13].draw(random.Random(1), election)[0]
    assert values[2:4] == (5, 52)


def test_only_the_named_tables_are_drawn(tmp_path, monkeypatch):
    drawn = []
    monkeypatch.setattr(draw, "draw", lambda *given: drawn.append(given[-1]))
    arguments = ["--draw", "1", "--elections", str(tmp_path), "--tables", str(tmp_path)]
    command.main(arguments)
    (tmp_path / "survey.tsv").touch()
    command.main(["goals", *arguments])
    assert drawn == [{"survey": 120, "rules": 40, "plans": 60, "goals": 40}, {"goals": 40}]
    for named in ([], ["survey", "plans"], ["suite"]):
        with pytest.raises(SystemExit):
            command.main([*named, *arguments])

import hashlib
import itertools
import os
import re
import signal
import subprocess
import threading
import time
from pathlib import Path

import pytest

import sce_core as sce
from sce_core.base import limits
from tests.plugin.kit import EXAMPLE, ROOT, WORKSHOP, run
from tests.sweeps.kit import SCE, answers, by_file, ended, held, until, write_gate


def test_each_row_is_what_solve_gives_with_its_file(votes, tmp_path, capsys):
    output = tmp_path / "rows.jsonl"
    grid = [
        "-k1",
        "-k2",
        "-k2",
        "-t3",
        "-f1",
        "-f2",
        "--score",
        "cc",
        "--score",
        "positional:points=3,1/2",
        "--jobs",
        "2",
    ]
    ran = run(capsys, "sweep", votes, votes / "e0.soc", *grid, "-o", output)
    assert (ran.code, ran.out) == (0, "")
    assert "1 of 32 done" in ran.err
    assert "32 questions: 24 optimal and 8 infeasible" in ran.err
    files, scores = sorted(votes.iterdir()), ["cc", "positional:points=3,1/2"]
    asked = itertools.product(files, [1, 2], [1, 2], scores)
    for row, (file, size, frequency, score) in zip(answers(output), asked, strict=True):
        result = sce.solve(sce.read_election(file), size, 3, frequency, score=score)
        expected = result.to_json() | {"seconds": None}
        expected.pop("tied", None)
        assert row.items() >= expected.items()
        assert row["file"] == str(file)
        assert row["file_digest"] == hashlib.sha256(file.read_bytes()).hexdigest()
        assert sce.Result.from_json(row) == result


def test_csv_holds_the_same_rows_and_is_not_swept_itself(votes, tmp_path):
    (votes / 'a "b",\nc.soc').write_text("nonsense")
    options = {"score": ["positional:points=1/7,1/3", "app"], "aggregator": ["util", "leximin"]}
    for output in (tmp_path / "rows.jsonl", votes / "rows.csv", votes / "rows.csv"):
        sce.sweep(votes, 2, 2, output=output, jobs=1, **options)
    rows = answers(votes / "rows.csv")
    assert rows == answers(tmp_path / "rows.jsonl")
    assert {row["status"] for row in rows} == {"optimal", "skipped", "error"}
    assert len(rows) == 20 == len((votes / "rows.csv").read_text().splitlines()) - 1


def test_bad_files_and_regimes_give_rows_and_stop_nothing(votes, tmp_path):
    (votes / "deep" / ".hidden").mkdir(parents=True)
    (votes / "deep" / "bad.soc").write_text("# ALTERNATIVE NAME 1: a\n1: 1,7\n")
    (votes / "deep" / "gone.soc").symlink_to("nowhere")
    (votes / "deep" / "loop").symlink_to(votes)
    (votes / "deep" / ".hidden" / "e.soc").write_text("")
    (votes / "notes.md").write_text("")
    (votes / "e1.soc").write_text((votes / "e1.soc").read_text().replace("VOTERS: 2", "VOTERS: 9"))
    output = tmp_path / "rows.jsonl"
    tally = sce.sweep([votes, WORKSHOP], 1, 2, score="borda", output=output, jobs=1)
    assert (tally["optimal"], tally["error"], tally["skipped"], sum(tally.values())) == (4, 2, 1, 7)
    rows = by_file(output)
    assert rows["bad.soc"]["reason"].startswith(f"{votes / 'deep' / 'bad.soc'}, line 2")
    assert "no such file" in rows["gone.soc"]["reason"]
    assert "needs ranked ballots" in rows["workshop.csv"]["reason"]
    assert rows["e1.soc"]["warnings"][0].startswith(str(votes / "e1.soc"))
    assert rows["bad.soc"].keys() == rows["e0.soc"].keys() - {"representation"}
    with pytest.raises(sce.InputError, match="status error, and so no result"):
        sce.Result.from_json(rows["bad.soc"])
    sce.sweep(WORKSHOP, 1, 2, algorithm="separable", output=output)
    assert "separable needs a score of form member-sum" in by_file(output)["workshop.csv"]["reason"]


def test_a_death_costs_one_row_and_retry_mends_it(votes, tmp_path):
    mended = tmp_path / "mended"

    def deadly(election, committee):
        print("noise on standard output")
        if not mended.exists():
            if election.voters == 1:
                os.kill(os.getpid(), signal.SIGKILL)
            if election.voters == 2:
                os._exit(7)
            if election.voters == 3:
                raise ValueError("odd")
        return 1

    output = tmp_path / "rows.jsonl"
    sce.sweep(WORKSHOP, 1, 2, score="cc", output=output)
    assert sce.sweep(votes, 1, 2, score=deadly, output=output, jobs=2)["error"] == 3
    rows = by_file(output)
    assert "killed by signal 9" in rows["e0.soc"]["reason"]
    assert "exit code 7" in rows["e1.soc"]["reason"]
    assert "'deadly' failed: ValueError: odd" in rows["e2.soc"]["reason"]
    mended.touch()
    assert sce.sweep(votes, 1, 2, score=deadly, output=output)["error"] == 3
    assert sce.sweep(votes, 1, 2, score=deadly, output=output, jobs=1, retry=True)["optimal"] == 4
    after = list(sce.read_sweep(output))
    assert len(after) == 5
    assert after[:2] == [rows["workshop.csv"], rows["e3.soc"]]


def test_only_what_is_missing_is_done(votes, tmp_path, monkeypatch):
    output = tmp_path / "rows.jsonl"

    def new(files, size, **options):
        seen = []
        options |= {"output": output, "jobs": 1, "progress": lambda *state: seen.append(state)}
        sce.sweep(files, size, 2, **options)
        return [(Path(row["file"]).name, done, total) for row, done, total in seen]

    assert new(votes, 1) == [(f"e{i}.soc", i + 1, 4) for i in range(4)]
    monkeypatch.chdir(tmp_path)
    assert new("./votes/", 1, sheet=None) == []
    (votes / "copy.soc").write_bytes((votes / "e0.soc").read_bytes())
    (votes / "e3.soc").write_bytes((votes / "e2.soc").read_bytes())
    assert [name for name, _, _ in new(votes, 1)] == ["copy.soc", "e3.soc"]
    assert len(new(votes / "e0.soc", [1, 2], seed=[0, 1])) == 3
    assert len(new(votes / "e0.soc", 1, time_limit=50)) == 1
    assert new(votes / "e0.soc", 1, time_limit=50.0) == []


@pytest.mark.parametrize(
    ("stop", "name"),
    [(signal.SIGKILL, "r.jsonl"), (signal.SIGKILL, "r.csv"), (signal.SIGINT, "r.csv")],
)
@pytest.mark.usefixtures("default_signals")
def test_a_killed_sweep_resumes_with_no_row_repeated(stop, name, votes, tmp_path, start, capsys):
    output = tmp_path / name
    command = ["sweep", votes, "-k1", "-k2", "-t2", "--score", "gated", "--jobs", 1]
    command += ["--plugin", write_gate(tmp_path, voters=3), "-o"]
    driver = start(*SCE, *command, output, stderr=subprocess.PIPE, text=True)
    child, _ = held(tmp_path)
    until(lambda: output.read_text().count("optimal") == 4)
    assert "Another sweep is writing" in run(capsys, *command, output).err
    driver.send_signal(stop)
    said = driver.communicate()[1]
    until(lambda: ended(child))
    if stop == signal.SIGINT:
        assert driver.returncode == 130
        assert "has gained 4 rows; run the same command again" in said
    kept = output.read_bytes()
    output.write_bytes(kept + kept.splitlines()[-1][:200])
    (tmp_path / "open").touch()
    assert "gained 4 rows" in run(capsys, *command, output).err
    assert output.read_bytes().startswith(kept)
    run(capsys, *command, tmp_path / "whole.jsonl")
    assert answers(output) == answers(tmp_path / "whole.jsonl")


def test_elections_and_rules_from_a_script(tmp_path):
    elections = {"two": sce.Election.from_approvals([["a"], ["b"]], weights=[1, 2])}
    registry = sce.Registry(files=EXAMPLE)
    bonus = 10
    scores = ["app", "minimax-av", lambda election, committee: bonus + committee[0]]
    output = tmp_path / "rows.jsonl"
    sce.sweep(elections, 1, 1, score=scores, output=output, jobs=1, registry=registry)
    rows = [(row["file"], row["score"], row["quality"]) for row in sce.read_sweep(output)]
    assert rows == [("two", "app", 2), ("two", "minimax-av", 0), ("two", "lambda", 11)]


def test_a_plugin_that_is_off_is_off_in_the_jobs(votes, tmp_path):
    registry = sce.Registry(disabled="solvers")
    output = tmp_path / "rows.jsonl"
    sce.sweep(votes / "e0.soc", 1, 1, score="borda", output=output, registry=registry)
    assert by_file(output)["e0.soc"]["algorithm"] not in {"separable", "exhaustive"}


@pytest.mark.parametrize(
    ("options", "threads", "memory"),
    [
        ({}, 1, limits.spare_memory() / limits.cores()),
        ({"jobs": 4}, 1, limits.spare_memory() / 4),
        ({"threads": 3, "memory_limit": 0.5}, 3, 5e8),
    ],
)
def test_jobs_share_the_cores_and_the_memory(options, threads, memory, tmp_path):
    def report(problem, control):
        pools = {os.environ[f"{name}_NUM_THREADS"] for name in ("OMP", "OPENBLAS", "NUMBA")}
        return sce.Outcome(reason=f"{control.threads} {pools} {round(control.memory / 1e6)}")

    algorithm = sce.Algorithm("report", report, regimes=sce.Regime())
    sce.sweep(WORKSHOP, 1, 1, algorithm=algorithm, output=tmp_path / "rows.jsonl", **options)
    (row,) = sce.read_sweep(tmp_path / "rows.jsonl")
    assert row["reason"] == f"{threads} { ({str(threads)}) } {round(memory / 1e6)}"


def test_an_algorithm_that_ignores_the_time_limit_does_not_run_on(tmp_path):
    def deaf(problem, control):
        control.offer([range(problem.size)])
        (tmp_path / f"process-{os.getpid()}").touch()
        time.sleep(100 if problem.size == 1 else 0)
        return sce.Outcome()

    algorithm = sce.Algorithm("deaf", deaf, regimes=sce.Regime())
    options = {"algorithm": algorithm, "time_limit": 0.5, "jobs": 1}
    assert sce.sweep(WORKSHOP, [1, 2], 1, output=tmp_path / "r.jsonl", **options)["feasible"] == 2
    processes = [int(path.name.split("-")[1]) for path in tmp_path.glob("process-*")]
    assert [ended(process) for process in processes] == [True, True]


LOCK = threading.Lock()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"files": "gone"}, "There is no file or folder gone"),
        ({"files": "."}, "holds no file ending in"),
        ({"files": []}, "at least one"),
        ({"files": [3]}, "takes files, folders or a mapping"),
        ({"files": {"a": "a.soc"}}, "Elections by name"),
        ({"output": WORKSHOP}, "both an election and the --output"),
        ({"output": "rows.xlsx"}, "writes .jsonl or .csv"),
        ({"output": "gone/rows.csv"}, "Cannot write gone/rows.csv"),
        ({"size": [1, 0]}, "--size must be"),
        ({"terms": []}, "at least one value for --terms"),
        ({"score": ["app", "ap-cc"]}, "Did you mean 'app-cc'"),
        ({"score": "tr-cc"}, "needs a value for gamma"),
        ({"score": [lambda e, c: 1, lambda e, c: 2]}, "Two scores are called 'lambda'"),
        ({"score": lambda e, c: LOCK.locked()}, "cannot be sent"),
        ({"aggregator": None}, "aggregator must be a name"),
        ({"jobs": 0}, "--jobs must be"),
        ({"threads": 0}, "--threads must be"),
        ({"time_limit": -1}, "--time-limit must be"),
        ({"memory_limit": 0}, "--memory-limit must be"),
        ({"scheduler": ""}, "--scheduler must be an address"),
        ({"approve_top": 0}, "--approve-top must be"),
        ({"header_row": 0}, "--header-row must be"),
        ({"format": "cvs"}, "Did you mean 'csv'"),
        ({"job": 2}, "no option 'job'. Did you mean 'jobs'"),
    ],
)
def test_bad_input_is_refused_before_any_work(options, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(sce.InputError, match=words):
        sce.sweep(**{"files": WORKSHOP, "size": 1, "terms": 1, "output": "rows.jsonl"} | options)
    assert not list(tmp_path.iterdir())


def test_the_readers_options_are_part_of_the_question(votes, tmp_path, capsys):
    output = tmp_path / "rows.jsonl"
    for top in (1, 2, 2):
        command = ["sweep", votes / "e0.soc", "-k2", "-t1", "--score", "app", "-o", output]
        assert run(capsys, *command, "--approve-top", top).code == 0
    rows = [(row["reading"], row["quality"]) for row in sce.read_sweep(output)]
    assert rows == [({"approve_top": 1}, 1), ({"approve_top": 2}, 2)]


def test_a_format_takes_every_file_of_a_folder(tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "ballots").write_bytes(WORKSHOP.read_bytes())
    assert sce.sweep(tmp_path / "in", 1, 1, format="csv", output=tmp_path / "r.csv")["optimal"] == 1


def test_the_examples_in_the_docs_run(tmp_path, monkeypatch, capsys):
    page = (ROOT / "docs" / "sweep.md").read_text()
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    command = re.search(r"```sh\nsce (.*)\n```", page)[1]
    assert "4 questions: 4 optimal" in run(capsys, *command.split()).err
    exec(re.search(r"```python\n(.*?)```", page, re.S)[1], {})
    assert sorted(line[0] for line in capsys.readouterr().out.splitlines()) == ["2", "3"]

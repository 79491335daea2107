"""What the workers answer, and what a long, deaf or crashed one costs."""

import json
import time
from contextlib import closing
from pathlib import Path

import pytest

import sce_core as sce
from sce_web.server import jobs
from sce_web.store import Store, handle
from tests import oracle
from tests.plugin.kit import WORKSHOP, run

PLUGIN = str(Path(__file__).with_name("plugin.py"))
RULES = {"size": 2, "terms": 3, "frequency": 2}
BALLOTS = [set(row.nonzero()[0].tolist()) for row in sce.read_election(WORKSHOP).approvals]
NAMES = sce.read_election(WORKSHOP).candidates


def covered(committee):
    return sum(not ballot.isdisjoint(committee) for ballot in BALLOTS)


def kept(plan):
    return {key: plan[key] for key in ("terms", "committees")}


@pytest.fixture(scope="module")
def ballots(server):
    return server.upload("workshop.csv", WORKSHOP.read_bytes())


@pytest.fixture
def rerun(server, tmp_path, monkeypatch, capsys):
    """Saves a request as a work file, and holds what the command makes of it against the plan."""

    def rerun(plan, **asked):
        file = server.answer("save", name="a.sce", document={}, asked=asked, needs=[])
        (tmp_path / "a.sce").write_bytes(server.download(file))
        monkeypatch.chdir(tmp_path)
        ran = run(capsys, "solve", "a.sce", "--plugin", PLUGIN, "--json")
        assert ran.code == 0, ran.err
        result = json.loads(ran.out)
        assert (result["committees"], str(result["quality"])) == (
            plan["committees"],
            plan["quality"],
        )
        return result

    return rerun


def test_the_ballots_are_described_as_by_the_command(server, ballots, capsys, monkeypatch):
    monkeypatch.chdir(WORKSHOP.parent)
    described = json.loads(run(capsys, "read", "workshop.csv", "--json").out)["ballots"]
    answer = server.answer("ballots", source=ballots)
    assert answer.pop("reading").items() > described.pop("reading").items()
    assert answer == described | {"warnings": []}


@pytest.mark.parametrize(
    ("name", "data"),
    [("empty.csv", ""), ("a.pdf", "%PDF"), ("a.xlsx", "PK\3\4"), ("a.soc", "1: x")],
)
def test_bad_input_gets_the_message_of_the_command(
    server, name, data, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    Path(name).write_text(data)
    error = server.ending("ballots", source=server.upload(name, data))["error"]
    told = run(capsys, "read", name).err.replace("--format", "“Format”")
    assert told.endswith(f"Error: {error}\n")


def test_the_choices_come_from_the_registry(server):
    catalogue = server.answer("catalogue")
    scores = {score["name"]: score for score in catalogue["scores"]}
    assert scores.keys() == {"alphabetical", *sce.Registry().scores}
    bonus, backwards = scores["alphabetical"]["parameters"]
    assert (bonus["default"], bonus["whole"], backwards["switch"]) == ("1", True, True)
    assert scores["tr-cc"]["parameters"][0]["needed"]


def test_the_command_gives_the_same_result(server, ballots, rerun):
    plan = server.answer("solve", ballots=ballots, rules=RULES)
    best = oracle.best(covered, sum, 8, 2, 3, 2, order_free=True)
    assert (plan["status"], plan["quality"]) == ("optimal", str(best))
    rerun(plan, ballots=ballots, rules=RULES)
    theirs = {"score": "alphabetical:bonus=2", "constraint": ["opens:who=Hana"], "prefer": ["Emil"]}
    plan = server.answer("solve", ballots=ballots, rules=RULES | theirs)
    assert "Hana" in rerun(plan, ballots=ballots, rules=RULES | theirs)["committees"][0]


@pytest.mark.parametrize(
    "terms",
    [["Term 1", "Term 2", "Term 3"], ["2027", "2028", "2029"], ["=1+1", "a;b, c", "<i>'é'</i>"]],
)
def test_the_command_holds_every_rule_and_reading_option(server, terms, rerun):
    people = ["Lee, Ann", "-Bo", "=Cy", "<b>Di</b>", "Ed", "Flo", "Gus"]
    rows = ['"Lee, Ann",-Bo,=Cy,<b>Di</b>,Ed,Flo,Gus', "1,2,3,4,5,6,7", "7,1,2,3,4,5,6"]
    options = {"numbers": "ranks", "approve_top": 2}
    ballots = server.upload("it's odd.csv", "\n".join(rows), **options) | {"withdraw": ["Gus"]}
    roster = {
        "terms": terms,
        "unavailable": {"-Bo": terms[1:2]},
        "must": {"<b>Di</b>": terms[2:]},
        "limit": {"Ed": 1},
        "served": {"=Cy": 1},
        "columns": {"Group": dict(zip(people, ["1", "1", "2", "2", "x y"], strict=False))},
    }
    constraints = ["quota:by=Group:most=1", "apart:candidates=Lee, Ann,<b>Di</b>"]
    rules = RULES | {"rest": 1, "total": 2, "constraint": constraints, "roster": roster}
    plan = server.answer("solve", ballots=ballots, rules=rules)
    assert rerun(plan, ballots=ballots, rules=rules)["roster"] == roster
    roster["unavailable"]["Lee, Ann"] = terms[:2]
    again = server.answer("solve", ballots=ballots, rules=rules, keep=kept(plan))
    assert again["before"] == plan["committees"] != again["committees"]
    assert rerun(again, ballots=ballots, rules=rules, keep=kept(plan))["keep"] == plan["committees"]


def test_two_terms_may_not_share_a_name(server, ballots):
    rules = RULES | {"roster": {"terms": ["Mon", "Tue", "mon"]}}
    assert "Two terms" in server.ending("solve", ballots=ballots, rules=rules)["error"]


def test_a_change_by_hand_is_called_best_only_if_it_is(server, ballots, rerun):
    rules = {"size": 1, "terms": 1, "frequency": 1}
    plan = server.answer("solve", ballots=ballots, rules=rules)
    scores = {name: covered([c]) for c, name in enumerate(NAMES)}
    assert list(scores.values()).count(max(scores.values())) > 1
    for name, score in scores.items():
        edited = server.answer("edit", plan=plan["token"], committees=[[name]])
        status = "optimal" if score == max(scores.values()) else "feasible"
        assert (edited["status"], edited["quality"]) == (status, str(score))
    rerun(edited, ballots=ballots, rules=rules, keep=kept(edited), fixed=True)
    saved = json.loads(
        server.download(server.answer("export", plan=edited["token"], format="json"))
    )
    assert (saved["status"], saved["committees"]) == ("feasible", [[name]])
    # The best with no change is not the best of all, and neither is its equal.
    same = server.answer("solve", ballots=ballots, rules=rules, keep=kept(edited))
    equal = next(other for other in scores if other != name and scores[other] == score)
    edited = server.answer("edit", plan=same["token"], committees=[[equal]])
    assert (same["status"], edited["status"], edited["bound"]) == ("optimal", "feasible", None)


def test_a_change_by_hand_has_no_bound_where_it_does_worse_on_an_earlier_goal(server, ballots):
    best = max(NAMES, key=lambda name: covered([NAMES.index(name)]))
    avoid = {name: [1] for name in NAMES if name != "Hana"}
    rules = {"size": 1, "terms": 1, "roster": {"terms": ["Mon"], "avoid": avoid}}
    plan = server.answer("solve", ballots=ballots, rules=rules)
    edited = server.answer("edit", plan=plan["token"], committees=[[best]])
    assert int(edited["quality"]) > int(plan["bound"])
    assert (edited["status"], edited["bound"]) == ("feasible", None)


def test_a_schedule_that_breaks_a_rule_is_not_handed_out(server, ballots):
    plan = server.answer("solve", ballots=ballots, rules=RULES)
    edited = server.answer("edit", plan=plan["token"], committees=[["Amara", "Bruno"]] * 3)
    assert (edited["legal"], edited["status"], edited["bound"]) == (False, "feasible", None)
    assert [broken["candidates"] for broken in edited["broken"]] == [["Amara"], ["Bruno"]]
    assert "breaks a rule" in server.ending("export", plan=edited["token"], format="html")["error"]


def test_stop_keeps_the_best_and_other_work_goes_on_meanwhile(server, ballots, rerun):
    job = server.start(
        "solve", ballots=ballots, rules={"size": 1, "terms": 2, "algorithm": "endless"}
    )
    progress = server.wait(job, lambda progress: progress.get("best"))["progress"]
    assert progress["best"] == str(covered([0]) + covered([1]))
    assert server.answer("solve", ballots=ballots, rules=RULES)["status"] == "optimal"
    server.request(f"jobs/{job}/stop", b"")
    plan = server.wait(job)["answer"]
    assert (plan["status"], plan["interrupted"]) == ("feasible", True)
    assert plan["committees"] == [["Amara"], ["Bruno"]]
    rerun(plan, ballots=ballots, rules={"size": 1, "terms": 2}, keep=kept(plan), fixed=True)


def test_a_crash_costs_only_its_job(server, ballots):
    crashed = server.ending("solve", ballots=ballots, rules=RULES | {"algorithm": "crash"})
    assert "ended unexpectedly" in crashed["error"]
    assert server.answer("solve", ballots=ballots, rules=RULES)["status"] == "optimal"


def test_a_search_that_nobody_watches_is_stopped_and_a_deaf_one_killed(tmp_path, monkeypatch):
    path = Store(tmp_path).new("votes.csv")
    path.write_bytes(WORKSHOP.read_bytes())
    setup = {
        "root": str(tmp_path),
        "disabled": [],
        "files": [PLUGIN],
    }
    request = {"task": "solve", "ballots": handle(path), "rules": RULES | {"algorithm": "deaf"}}
    limits = jobs.JobLimits(running=1)
    with closing(jobs.Jobs(setup, limits)) as pool:
        job = pool.find(pool.start(request))
        with pytest.raises(sce.TooLargeError, match="Too much is running"):
            pool.start(request)
        while not (job.progress.get("notice") or job.ending):
            time.sleep(0.05)
        time.sleep(0.5)
        limits.unwatched = limits.grace = 0
        while not job.ending:
            time.sleep(0.05)
    assert job.ending == {"stopped": True}

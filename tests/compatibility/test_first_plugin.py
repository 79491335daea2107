"""A plugin of the first release works as it did, and is never handed a rule that came later."""

import pytest

import sce_core as sce
from tests.compatibility import first_plugin
from tests.plugin.kit import run

ELECTION = sce.Election.from_approvals([["a", "b"], ["a", "c"], ["b"], ["d"]], weights=[5, 3, 2, 1])
QUESTION = {"size": 2, "terms": 3, "frequency": 2}
NEW_RULES = [
    {"rest": 1},
    {"rest": 1, "total": 2},
    {"total": 1, "roster": sce.Roster(limit={"a": 3})},
    {"min_run": 2},
    {"constraint": "apart:candidates=a,b"},
    {"constraint": "turnover:most=1"},
    {"constraint": lambda problem, series: ["No."] * (0 in series[0])},
    {"keep": [["a", "d"], ["a", "c"], ["b", "c"]], "changes": 1},
    {"seats": [2, 1, 2]},
    {"min_total": 1},
    {"mandate": 2},
    {"roster": sce.Roster(total={"a": 1})},
    {"even": True},
    {"aggregator": "voter-pav"},
    {"wish": "apart:candidates=a,b"},
    {"keep": [["a", "d"], ["a", "c"], ["b", "c"]], "start": 2, "priority": "quality"},
]


@pytest.fixture
def registry():
    first_plugin.HANDED.clear()
    registry = sce.Registry()
    registry.register(first_plugin, "first")
    return registry


def test_the_command_gives_what_it_gave(tmp_path, monkeypatch, capsys):
    """The expected text is what the first release wrote."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "votes.plain").write_text("Title\nAnn;Bo;none\nAnn;Cy\nAnn;Bo\nDi\n")
    (tmp_path / "roster.csv").write_text("candidate,May,June,July\nAnn,,no,\n")
    command = (
        "solve votes.plain --header-row 1 --separator semicolon --ignore none --candidate Ed -k 2 "
        "-f 2 --roster roster.csv --score pairs:depth=2 --aggregator doubled -o out.plain"
    )
    outcome = run(capsys, *command.split(), "--plugin", first_plugin.__file__)
    assert outcome.code == 0, outcome.err
    assert "Algorithm relax-first" in outcome.out
    assert (tmp_path / "out.plain").read_text() == (
        "Quality 20, proved optimal: no better series exists.\nBest alone: Ann, Bo with 5\n"
    )


@pytest.mark.parametrize("rules", NEW_RULES)
def test_it_is_never_handed_a_new_rule(registry, rules):
    result = sce.solve(ELECTION, **QUESTION, **rules, registry=registry)
    alone = sce.solve(ELECTION, **QUESTION, **rules)
    assert (result.status, result.quality) == (alone.status, alone.quality)
    with pytest.raises(sce.RegimeError, match="relax-first takes no"):
        sce.solve(ELECTION, **QUESTION, **rules, algorithm="relax-first", registry=registry)
    # It may be asked a side question, which it knows all about.
    for problem in first_plugin.HANDED:
        assert (problem.rest, problem.total, problem.min_run) == (None, None, 1)
        assert not problem.constraints


def test_ties_and_explanations_hand_it_no_new_rule(registry):
    result = sce.solve(ELECTION, **QUESTION, prefer="d", registry=registry)
    assert sce.ties(ELECTION, **QUESTION, registry=registry).complete
    assert sce.explain(ELECTION, result, why="d", registry=registry).candidates
    assert first_plugin.HANDED
    assert not any(problem.constraints for problem in first_plugin.HANDED)


def test_a_roster_s_wishes_are_not_in_what_it_is_handed(registry):
    """It passes the roster on to `solve`, where they would come before the quality."""
    rules = {"roster": sce.Roster(avoid={"a": [1, 2, 3]}, must={"b": 1}), "priority": "quality"}
    result = sce.solve(ELECTION, **QUESTION, **rules, algorithm="relax-first", registry=registry)
    assert result.goals == sce.solve(ELECTION, **QUESTION, **rules).goals

"""A plugin that misbehaves while it runs is named, and no result comes out."""

import pytest

from tests.plugin.kit import WORKSHOP, offering, run, write_plugin


def score(body, more=""):
    return offering(f"sce.Score('odd', lambda election, committee: {body}, {more})"), "--score"


def aggregator(body, more=""):
    record = f"sce.Aggregator('odd', lambda scores: {body}, {more})"
    return offering(record, "sce_aggregators"), "--aggregator"


def algorithm(body, more=""):
    record = f"sce.Algorithm('odd', lambda problem, control: {body}, regimes=sce.Regime(), {more})"
    return offering(record, "sce_algorithms"), "--algorithm"


FAULTS = [
    (score("1 / 0"), "ZeroDivisionError"),
    (score("-1"), "a negative score"),
    (score("0.5"), "0.5 is a float"),
    (score("None"), "None is a NoneType"),
    (score("9", "bound=lambda election, size: 8"), "above its bound of 8"),
    (score("0", "form=sce.Form('member-sum', lambda e, k: [1] * 8)"), "its form gives 2"),
    (score("0", "form=sce.Form('member-sum', lambda e, k: [1])"), "shape"),
    (aggregator("scores[7]"), "IndexError"),
    (aggregator("sum(scores) / 7"), "is a float"),
    (aggregator("max(scores)", "kind='total'"), ""),
    (algorithm("{}['x']"), "KeyError"),
    (algorithm("[[0, 1]] * 3"), "not an Outcome"),
    (algorithm("sce.Outcome([[0, 1]] * 3, proved=True)"), "the limit is 2"),
    (algorithm("sce.Outcome([[0, 1], [2, 3], [0, 4]])"), "not one unbroken run"),
    (algorithm("sce.Outcome([[0, 1], [2, 3], [4]])"), "1 member, not 2"),
    (algorithm("sce.Outcome([[0, 1], [2, 3], [4, 99]])"), "no candidate number 99"),
    (algorithm("sce.Outcome([[0, 1], [2, 3], [4, 5]], bound=1)"), "above the bound"),
    (algorithm("sce.Outcome(proved=True)"), "claims that no series will do"),
    (algorithm("sce.Outcome()", "estimate=lambda problem: 3"), "not an Estimate"),
]


@pytest.mark.parametrize(("plugin", "words"), FAULTS)
def test_the_plugin_is_named(plugin, words, tmp_path, capsys):
    source, option = plugin
    file = write_plugin(tmp_path / "odd.py", source)
    ran = run(capsys, "solve", WORKSHOP, "-k2", "-t3", "-f2", "--plugin", file, option, "odd")
    assert (ran.code, ran.out) == (2, "")
    assert f"'odd' of plugin {str(file)!r}" in ran.err
    assert words in ran.err

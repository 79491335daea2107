"""A format's own options and questions, in the library, the command and a sweep."""

import json
import pickle
import shlex

import pytest

import sce_core as sce
from sce_core.cli import main

PLUGIN = """
import sce_core as sce

def read(source, mark=None, skip=(), turned=None, size=0):
    if mark is None:
        choices = {"Bars": {"mark": "|", "skip": ["it's"], "turned": False}, "Plus": {"mark": "+"}}
        raise source.ask("What parts the names?", choices, "line 1")
    lines = source.text().split()[size:]
    return sce.Election.from_approvals([set(x.split(mark)) - set(skip) for x in lines])

def sheets(source):
    if "way" not in source.arguments:
        raise source.ask("Which way?", {"Down": {"way": "down"}})
    return {"": [["candidate", "Mon"], ["a", "no"]]}

def old(source):
    return sce.Election.from_approvals([["a", "b"]] * (source.categories + 1))

@sce.hookimpl
def sce_formats():
    skip = sce.Parameter(repeatable=True, summary="Leave this name out.")
    own = {"mark": str, "skip": skip, "turned": bool, "size": int}
    return [
        sce.Format("bars", extensions=".bars", read=read, sheets=sheets, parameters=own,
                   roster_parameters={"way": str}),
        sce.Format("old", extensions=".old", read=old, options=("categories",)),
    ]
"""


@pytest.fixture
def run(save, capsys):
    def run(*arguments):
        with pytest.raises(SystemExit) as ending:
            main([*map(str, arguments), "--plugin", str(save(PLUGIN, "bars.py"))])
        return ending.value.code, *capsys.readouterr()

    return run


@pytest.fixture
def votes(save):
    return save("a|b|it's\na|c\n", "votes.bars")


@pytest.fixture
def registry(save):
    return sce.Registry(files=save(PLUGIN, "bars.py"))


def test_the_library_raises_a_question_whose_choice_reads(votes, registry):
    with pytest.raises(sce.InputError) as caught:
        sce.read_election(votes, registry=registry, skip="c")
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.ambiguity, str(error)) == (caught.value.ambiguity, str(caught.value))
    options = error.ambiguity.choices[0].options
    assert sorted(sce.read_election(votes, registry=registry, **options).candidates) == ["a", "b"]


def test_the_command_prints_options_to_paste(run, votes):
    asked = ["plan", votes, "-k1", "-t1", "--json"]
    code, out, err = run(*asked)
    ambiguity = json.loads(out)["ambiguity"]
    flags = ambiguity["choices"][0]["flags"]
    assert (code, ambiguity["place"], flags in err) == (2, "line 1", True)
    assert shlex.split(flags) == ["--mark", "|", "--skip", "it's", "--no-turned"]
    assert run(*asked, *shlex.split(flags))[0] == 0


def test_a_roster_has_its_own_flags(run, votes):
    asked = ["plan", votes, "-k1", "--mark", "|", "--roster", votes, "--json"]
    ambiguity = json.loads(run(*asked)[1])["ambiguity"]
    assert (ambiguity["role"], ambiguity["choices"][0]["flags"]) == ("roster", "--roster-way down")
    assert run(*asked, "--roster-way", "down")[0] == 0


def test_help_and_rules_show_the_options(run):
    assert "Leave this name out." in run("solve", "--help")[1]
    assert "--mark, --skip" in run("rules")[1]


def test_settings_follow_the_name_as_for_a_score(votes, registry):
    assert sce.read_election(votes, registry=registry, format="bars:mark=|:size=1").voters == 1
    with pytest.raises(sce.InputError, match="--size must be a whole number, not x"):
        sce.read_election(votes, registry=registry, size="x")


def test_a_sweep_hands_the_options_on(run, votes, tmp_path):
    output = tmp_path / "rows.jsonl"
    run("sweep", votes, "-k1", "-t1", "-j1", "-o", output, "--mark", "|", "--skip", "a")
    [row] = sce.read_sweep(output)
    assert (row["reading"], row["quality"]) == ({"mark": "|", "skip": ["a"]}, 1)


def test_options_work_without_the_plugin_that_declares_them(save):
    registry = sce.Registry(files=save(PLUGIN, "bars.py"), disabled="formats")
    assert sce.read_election(save("x", "a.old"), registry=registry, categories="2").voters == 3

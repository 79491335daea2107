import json
import sys
from types import SimpleNamespace

import pytest

import sce_core as sce
from tests.plugin.kit import WORKSHOP, install, offering, run, write_plugin

ONE = 'sce.Score("one", lambda election, committee: 1)'
QUESTION = (WORKSHOP, "-k", 2, "-t", 2)


@pytest.fixture
def installing(tmp_path, monkeypatch):
    modules = []

    def add(*arguments):
        modules.append(install(tmp_path / "site", *arguments))
        monkeypatch.syspath_prepend(tmp_path / "site")

    yield add
    for module in modules:
        sys.modules.pop(module, None)


def providers(capsys, *options):
    ran = run(capsys, "rules", "--json", *options)
    assert ran.code == 0
    return {row["name"]: row["provider"] for row in json.loads(ran.out)["scores"]}


def test_an_installed_plugin_is_listed_with_its_provider(installing, capsys):
    installing("mine", offering(ONE))
    assert providers(capsys).items() >= {"one": "mine", "cc": "rules"}.items()


def test_a_plugin_file_is_loaded_once_and_only_when_asked(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    file = write_plugin(tmp_path / "mine.py", offering(ONE))
    assert providers(capsys, "--plugin", file, "--plugin", "mine.py")["one"] == "mine.py"
    assert "one" not in providers(capsys)
    ran = run(capsys, "solve", *QUESTION, "--score", "one", "--plugin", file, "--json")
    assert json.loads(ran.out)["quality"] == 2


def test_a_plugin_file_may_define_dataclasses_and_share_a_module_name(tmp_path):
    source = "import dataclasses, json\n@dataclasses.dataclass\nclass A:\n    x: 'int'\n"
    file = write_plugin(tmp_path / "json.py", source + offering(ONE))
    assert "one" in sce.Registry(files=file).scores
    assert sys.modules["json"] is json


FAULTS = {
    "misspelt": (offering(ONE, "sce_score"), "unknown hook 'sce_score'. Did you mean 'sce_scores'"),
    "unprefixed": (offering(ONE, "scores"), "unknown hook 'scores'"),
    "misspelt, bare": ("def sce_agregators(): return []", "Did you mean 'sce_aggregators'"),
    "bare": (f"def sce_scores(): return [{ONE}]", "sce_scores, which is not marked"),
    "a list": (f"sce_scores = [{ONE}]", "Make it a function with @sce.hookimpl"),
    "arguments": ("@sce.hookimpl\ndef sce_scores(x): return []", "Hooks take no arguments"),
    "no return": ("@sce.hookimpl\ndef sce_scores(): pass", "gave None from sce_scores"),
    "no list": (
        f"@sce.hookimpl\ndef sce_scores(): return {ONE}",
        "must return a list of sce.Score",
    ),
    "text": ("@sce.hookimpl\ndef sce_scores(): return 'cc'", "gave 'cc'"),
    "function": (offering("len"), "gave <built-in function len>"),
    "wrong hook": (offering(ONE, "sce_formats"), "the score 'one' from sce_formats"),
    "raises": (offering("1 / 0"), "ZeroDivisionError: division by zero ("),
    "exits": (offering("__import__('sys').exit(3)"), "SystemExit: 3"),
    "bad record": (offering("sce.Score('a b', len)"), "line 4)"),
    "taken": (offering("sce.Score('cc', len)"), "and 'rules' both define the score 'cc'"),
    "twice": (offering(f"{ONE}, {ONE}"), "defines the score 'one' twice"),
    "auto": (
        offering("sce.Algorithm('auto', len, regimes=sce.Regime())", "sce_algorithms"),
        "Rename",
    ),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_faulty_plugin_is_named_and_can_be_switched_off(fault, installing, capsys):
    source, words = FAULTS[fault]
    installing("odd", source)
    ran = run(capsys, "solve", *QUESTION)
    assert (ran.code, ran.out) == (2, "")
    assert all(part in ran.err for part in ("'odd'", words, "--disable-plugin odd"))
    assert run(capsys, "solve", *QUESTION, "--disable-plugin", "odd").code == 0


@pytest.mark.parametrize(
    ("source", "words"),
    [
        *FAULTS.values(),
        ("import no_such_module", "No module named 'no_such_module' (odd.py, line 2)"),
        ("def (", "SyntaxError"),
        ("x = 1", "adds nothing"),
    ],
)
def test_a_faulty_file_is_named(source, words, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_plugin(tmp_path / "odd.py", source)
    ran = run(capsys, "rules", "--plugin", "odd.py")
    assert (ran.code, ran.out) == (2, "")
    assert "'odd.py'" in ran.err
    assert words in ran.err


@pytest.mark.parametrize(("name", "words"), [("gone.py", "does not exist"), (".", "is a folder")])
def test_a_plugin_file_must_be_a_file(name, words, tmp_path):
    with pytest.raises(sce.InputError, match=words):
        sce.Registry(files=[tmp_path / name])


@pytest.mark.parametrize(
    "source", ["import no_such_module", "raise SystemExit(1)", "def (", "x = 1"]
)
def test_an_installed_plugin_that_does_not_load_is_reported_and_skipped(source, installing):
    installing("odd", source)
    with pytest.warns(sce.SceWarning, match=r"Plugin 'odd' (failed|adds).*--disable-plugin odd"):
        assert "cc" in sce.Registry().scores


def test_a_plugin_that_is_off_is_not_imported(installing, monkeypatch):
    installing("mine", offering(ONE))
    assert "one" not in sce.Registry(disabled="mine").scores
    monkeypatch.setenv("SCE_DISABLE_PLUGINS", "mine, rules")
    assert not sce.Registry().scores
    assert "plugin_mine" not in sys.modules


def test_an_unknown_name_to_switch_off(monkeypatch):
    with pytest.raises(
        sce.InputError, match=r"no plugin 'rule' to switch off. Did you mean 'rules'"
    ):
        sce.Registry(disabled=["rule"])
    monkeypatch.setenv("SCE_DISABLE_PLUGINS", "gone")
    with pytest.warns(sce.SceWarning, match="SCE_DISABLE_PLUGINS: There is no plugin 'gone'"):
        assert "cc" in sce.Registry().scores


def test_two_plugins_of_one_name_are_told_apart(installing, capsys):
    installing("mine", offering(ONE), "first")
    installing("mine", offering(ONE.replace("one", "two")), "second")
    assert providers(capsys).items() >= {"one": "mine@first", "two": "mine@second"}.items()
    assert "one" not in providers(capsys, "--disable-plugin", "mine@first")


def test_the_order_of_registration_decides_nothing(tmp_path):
    a, b = (write_plugin(tmp_path / f"{n}.py", offering(ONE.replace("one", n))) for n in "ab")
    assert list(sce.Registry(files=[a, b]).scores) == list(sce.Registry(files=[b, a]).scores)
    clash = write_plugin(tmp_path / "c.py", a.read_text())
    messages = set()
    for files in ([a, clash], [clash, a]):
        with pytest.raises(sce.PluginError) as error:
            sce.Registry(files=files)
        messages.add(str(error.value))
    assert len(messages) == 1


def test_a_refused_addition_changes_nothing():
    registry = sce.Registry()
    with pytest.raises(sce.PluginError, match="'rules' and 'script' both define the score 'cc'"):
        registry.add(sce.Score("fresh", len), sce.Score("cc", len))
    with pytest.raises(sce.InputError, match="Wrap a function"):
        registry.add(len)
    assert "fresh" not in registry.scores


def test_an_object_is_a_plugin_and_registries_are_separate():
    @sce.hookimpl
    def sce_scores():
        yield sce.Score("one", lambda election, committee: 1)

    @sce.hookimpl(optionalhook=True)
    def sce_of_a_later_release():
        return []

    registry = sce.Registry()
    registry.register(SimpleNamespace(sce_scores=sce_scores, later=sce_of_a_later_release), "mine")
    election = sce.Election.from_approvals([["a"], ["b"]])
    assert sce.solve(election, 1, 2, score="one", registry=registry).quality == 2
    with pytest.raises(sce.InputError, match="no score 'one'"):
        sce.solve(election, 1, 2, score="one")

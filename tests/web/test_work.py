"""The work file, a saved result, and the document under random sequences of actions."""

import json
import zipfile
from pathlib import Path

import pytest

from tests.plugin.kit import ROOT, WORKSHOP, run
from tests.web.browser import marks, needs_browser, schedule, tally, value
from tests.web.server import Server

HERE = Path(__file__).parent
EXAMPLES = ROOT / "examples"


@needs_browser
@pytest.mark.parametrize("seed", [20270111, 977])
def test_a_random_walk_loses_nothing_and_can_be_undone_and_saved(page, seed):
    page.find("#example")
    ending = page.driver.execute_async_script((HERE / "walk.js").read_text(), seed, 100)
    assert "error" not in ending, json.dumps(ending)
    assert {"mark", "poll", "save", "solved"} <= set(ending["log"])


@needs_browser
def test_work_is_saved_back_and_opens_where_a_plugin_is_lacking(page, tmp_path, capsys):
    home = tmp_path / "our work.sce"
    with Server(tmp_path, home, "--no-browser", "--plugin", HERE / "plugin.py") as server:
        page.open(server.address)
        page.drop("ballots", WORKSHOP)
        page.click("#tally button", "Withdraw Bruno")
        page.click("#to-rules")
        page.type("#size", "2")
        page.click("#roster .cell", "Amara, Term 1")
        page.click("#add-opens")
        page.type("#constraint-0-who", "Hana")
        page.click("#solve")
        page.find("#verdict", "No better")
        first, tab = schedule(page), page.driver.current_window_handle
        leave = "return !dispatchEvent(new Event('beforeunload', {cancelable: true}))"
        assert page.script(leave)
        page.click("#save")
        page.find("#was-saved", "It holds the ballots")
        assert not page.script(leave)

        page.open(server.address)
        page.find("#verdict", "No better")
        page.click("#step-rules")
        page.type("#total", "2")
        page.click("#save")
        page.find("#was-saved")
        later = home.read_bytes()
        page.driver.switch_to.window(tab)
        page.click("#save")
        page.find("#not-saved", "changed since this tab opened it")
        assert home.read_bytes() == later
        copy = page.download("#not-saved button", "Download a copy")
    inside = zipfile.ZipFile(copy)
    text = b"".join(map(inside.read, inside.namelist())).decode()
    assert not any(str(folder) in text for folder in (tmp_path, HERE))
    ran = run(capsys, "solve", copy, "--plugin", HERE / "plugin.py", "--json")
    assert json.loads(ran.out)["committees"] == first
    assert "opens from the plugin plugin" in run(capsys, "solve", copy).err

    with Server(tmp_path, "--no-browser") as server:
        page.open(server.address)
        page.drop("ballots", copy)
        page.find("#lacking", "opens from the plugin plugin")
        page.find("#lapsed", "is not installed")
        assert schedule(page) == first
        page.click("#step-rules")
        assert marks(page) == {"Amara, Term 1: Away"}
        page.click("#solve")
        page.find("#verdict", "No better")
        page.click("#step-ballots")
        assert "Bruno" not in tally(page)
        page.settle()


@needs_browser
def test_a_work_file_of_format_1_opens_whole(page, rerun):
    page.drop("ballots", HERE / "format-1.sce")
    page.find("#verdict", "No better")
    page.find("#earlier")
    page.find("#lapsed", "Farah has withdrawn: Must in Tue")
    rerun()
    page.click("#step-rules")
    assert marks(page) == {"Amara O., Mon: Away", "Chen, Wed: Must"}
    assert (len(page.all("#constraint-0 :checked")), value(page, "#total")) == (2, "2")


@needs_browser
@pytest.mark.parametrize(
    ("ballots", "options"),
    [
        (
            "workshop.csv",
            "-k 2 -t 3 -f 2 --withdraw Chen --constraint apart:candidates=Amara,Bruno",
        ),
        ("trustees-2027.csv", "--seats 4,4,5 --mandate 2 --stagger --wish turnover:most=1"),
        (None, "--roster rota.csv --rest 1 --priority wishes"),
    ],
)
def test_a_result_of_the_command_opens(page, ballots, options, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(EXAMPLES)
    path = tmp_path / "result.json"
    run(capsys, "solve", *filter(None, [ballots]), *options.split(), "-o", path)
    result = json.loads(path.read_text())
    page.drop("ballots", path)
    if ballots:
        page.find("#verdict", "not checked here")
        page.drop("ballots", EXAMPLES / ballots)
    page.find("#verdict", "No better")
    assert schedule(page) == [sorted(members) for members in result["committees"]]
    page.click("#step-rules")
    page.click("#solve")
    page.find("#earlier")
    again = json.loads(page.download("#download-json").read_text())
    for key in ("quality", "goals", "digest", "constraints", "wishes", "seats", "mandate", "rest"):
        assert again.get(key) == result.get(key), key


def changed(tmp_path, change):
    with (
        zipfile.ZipFile(HERE / "format-1.sce") as old,
        zipfile.ZipFile(tmp_path / "a.sce", "w") as new,
    ):
        for name in old.namelist():
            data = old.read(name)
            if name == "work.json":
                index = json.loads(data)
                change(index)
                data = json.dumps(index)
            new.writestr(name, data)
    return tmp_path / "a.sce"


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda index: index.update(format=2), "needs a later sce"),
        (lambda index: index.update(needs=3), "is damaged"),
        (lambda index: index["asked"].pop("rules"), "is damaged"),
        (lambda index: index["asked"]["ballots"].update(token="0" * 24), "is damaged"),
        (lambda index: index["asked"]["ballots"].update(options={"reading": "a.toml"}), "its data"),
        (
            lambda index: index["asked"]["ballots"].update(options={"format": "csv:reading=a"}),
            "alone",
        ),
        (lambda index: index.update(document={"text": "a" * 21_000_000}), "past the limits"),
    ],
)
def test_a_work_file_that_cannot_be_used_says_why(change, words, tmp_path, capsys):
    ran = run(capsys, "solve", changed(tmp_path, change))
    assert ran.code == 2
    assert words in ran.err


def test_commands_take_a_work_file_and_options_amend_it(tmp_path, capsys):
    work = HERE / "format-1.sce"
    result = json.loads(run(capsys, "solve", work, "-k", "1", "--json").out)
    assert (result["size"], result["total"], result["withdraw"]) == (1, 2, ["Farah"])
    assert run(capsys, "solve", work, "-o", tmp_path / "a.json").code == 0
    assert run(capsys, "check", work, tmp_path / "a.json").code == 0
    assert run(capsys, "ties", work).code == 0
    assert "holds its own reading" in run(capsys, "solve", work, "--ignore", "B").err
    (tmp_path / "cut.sce").write_bytes(work.read_bytes()[:-40])
    assert "is damaged" in run(capsys, "serve", tmp_path / "cut.sce").err
    assert "no work file" in run(capsys, "serve", WORKSHOP).err

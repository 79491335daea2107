"""The manual's examples run, and its links lead somewhere."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

import sce_core as sce
from sce_core import testing
from tests.plugin.kit import run

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_library_examples_run():
    page = doctest.testfile(str(ROOT / "docs" / "library.md"), module_relative=False)
    assert page.attempted
    assert not page.failed


@pytest.mark.parametrize(
    "page", ["README.md", "docs/organisers.md", "docs/results.md", "docs/confirming.md"]
)
def test_the_examples_run(page, tmp_path, monkeypatch, capsys):
    """Each `sce` command succeeds and prints the text that follows it, and the Python runs."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    said, ran = "", set()
    for kind, body in re.findall(r"```(\w+)\n(.*?)```", (ROOT / page).read_text("utf-8"), re.S):
        if kind == "sh":
            body = body.replace("\\\n", " ")
            for words in (shlex.split(line, comments=True) for line in body.splitlines()):
                if words[:1] == ["make"]:
                    assert f"\n{words[1]}:" in (ROOT / "Makefile").read_text()
                # The server would wait for ever.
                elif words[:1] == ["sce"] and words[1] != "serve":
                    outcome = run(capsys, *words[1:])
                    assert outcome.code == 0, outcome.err
                    said += outcome.out + outcome.err
        elif kind == "text":
            for part in body.split("\n\n"):
                assert " ".join(part.split()) in " ".join(said.split())
        elif kind == "python":
            exec(body, {})
            assert capsys.readouterr().out.startswith("optimal")
        ran.add(kind)
    assert said
    assert ran >= ({"text", "python"} if page == "README.md" else set())


def test_the_reference_lists_every_public_name():
    page = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
    listed = re.findall(r"`(\w+)`", page[page.index("\n## ") :])
    assert {*sce.__all__, *testing.__all__} - set(listed) == set()


def test_the_page_of_hooks_names_every_hook():
    page = (ROOT / "docs" / "hooks.md").read_text(encoding="utf-8")
    hooks = {name for name in dir(sce.hookspecs) if name.startswith("sce_")}
    assert set(re.findall(r"^\| `(sce_\w+)`", page, re.M)) == hooks


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", page.read_text(encoding="utf-8")):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_the_readme_lists_every_page():
    """Its tables are the site's menu."""
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name}) |" not in readme] == []

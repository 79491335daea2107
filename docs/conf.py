"""The site that `make docs` builds. The pages stay plain Markdown, and are adapted here."""

import inspect
import re
import shutil
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

import sce_core
from sce_core import testing

ROOT = Path(__file__).resolve().parents[1]

project = "sce"
release = sce_core.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
root_doc = "README"
include_patterns = ["README.md", "docs/*.md"]
exclude_patterns = [".*", "build"]
html_theme = "furo"
html_show_copyright = False
html_copy_source = False
myst_heading_anchors = 4
# Ballot files have no lexer, and are shown as plain text.
suppress_warnings = ["misc.highlighting_failure"]
default_role = "py:obj"
napoleon_numpy_docstring = False
napoleon_use_ivar = True
autodoc_member_order = "bysource"
autodoc_typehints = "description"
autodoc_typehints_description_target = "documented_params"
add_module_names = False


def navigation(readme: str) -> str:
    """A part of the menu for each reader's table under the README's Documentation."""
    parts = re.split(r"^### (.*)", readme.partition("\n## Documentation")[2], flags=re.M)[1:]
    menu = ""
    for reader, table in zip(parts[::2], parts[1::2], strict=True):
        pages = "\n".join(re.findall(r"^\| \[.*?\]\((docs/[\w-]+)\.md\)", table, re.M))
        menu += f"\n```{{toctree}}\n:hidden:\n:caption: {reader}\n\n{pages}\n```\n"
    return menu


def docstrings(paragraph: re.Match[str]) -> str:
    """The docstrings of a paragraph of names."""
    lines = []
    for name in re.findall(r"\w+", paragraph[0]):
        module = testing if name in testing.__all__ else sce_core
        thing, path = getattr(module, name), f"{module.__name__}.{name}"
        lines.append(f".. currentmodule:: {module.__name__}")
        if inspect.isclass(thing):
            members = "\n   :members:\n   :inherited-members: BaseException, str"
            lines.append(f".. autoclass:: {path}{'()' * (name == 'Control')}{members}")
        else:
            lines.append(f".. autofunction:: {path}")
    return "```{eval-rst}\n" + "\n\n".join(lines) + "\n```"


def adapt(_: Sphinx, page: str, source: list[str]) -> None:
    def link(found: re.Match[str]) -> str:
        # The site does not hold the source tree, so a link into it becomes its path.
        target = (ROOT / page).parent.joinpath(found[2]).resolve()
        inside = ROOT / "docs" in target.parents or target == ROOT / "README.md"
        if inside or not target.exists():
            return found[0]
        path = target.relative_to(ROOT).as_posix()
        return f"`{path}`" if found[1].strip("`") in path else f"{found[1]} (`{path}`)"

    text = re.sub(r"\[([^\]]+)\]\(([\w./-]+)\)", link, source[0])
    text = re.sub(
        r'^```(\w+) title="(.+)"', r"```{code-block} \1\n:caption: \2\n", text, flags=re.M
    )
    if page == root_doc:
        text += navigation(text)
    if page == "docs/reference":
        text = re.sub(r"(?<=\n\n)`\w+`(,\s`\w+`)*(?=\n\n)", docstrings, text)
    source[0] = text


def no_types(_: Sphinx, what: str, *details: Any) -> None:
    """Napoleon takes the words before a colon for a type, so give it an empty one first."""
    lines = details[-1]
    for number, line in enumerate(lines):
        if (what == "property" and not number) or lines[number - 1 : number] == ["Returns:"]:
            lines[number] = re.sub(r"^( *)", r"\1: ", line)


def front_page(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        shutil.copy(app.outdir / "README.html", app.outdir / "index.html")


def setup(app: Sphinx) -> None:
    app.connect("source-read", adapt)
    app.connect("autodoc-process-docstring", no_types, priority=0)
    app.connect("build-finished", front_page)

"""Every public name documents its parameters, result and errors, with an example that runs."""

import ast
import doctest
import inspect
import re
import shutil
import textwrap
from pathlib import Path

import attrs
import pytest

import sce_core as sce
from tests.docs.public import public

ROOT = Path(__file__).parents[2]
PUBLIC = public()
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def section(text, title):
    found = re.search(rf"^{title}:\n((?: +.*\n?|\n)+)", text, re.MULTILINE)
    return found[1] if found else ""


def entries(text, *titles):
    return {name for t in titles for name in re.findall(r"^    \**(\w+):", section(text, t), re.M)}


def raised(function):
    """The public errors that the function's own body raises."""
    tree = ast.parse(textwrap.dedent(inspect.getsource(function)))
    calls = [node.exc for node in ast.walk(tree) if isinstance(node, ast.Raise)]
    return {getattr(getattr(call, "func", None), "id", "") for call in calls} & {*sce.__all__}


def gaps(thing, owner=None):
    """What a docstring lacks. A property needs only its sentence.

    A method needs no example if that of its class calls it.
    """
    text = inspect.cleandoc(thing.__doc__ or "")
    if not text:
        return ["a docstring"]
    if not callable(thing):
        return []
    shown = owner and f".{thing.__name__}(" in section(inspect.getdoc(owner), "Example")
    lacks = [] if shown or ">>>" in section(text, "Example") else ["an example"]
    if attrs.has(thing):
        names = {field.name for field in attrs.fields(thing)}
    elif inspect.isclass(thing):
        # Only the engine makes a Control.
        own = inspect.isfunction(thing.__init__) and thing is not sce.Control
        names = set(inspect.signature(thing.__init__).parameters) if own else set()
    else:
        signature = inspect.signature(thing)
        names = set(signature.parameters)
        if signature.return_annotation is not None and not section(text, "Returns"):
            lacks.append("Returns")
        lacks += [f"the error {name}" for name in raised(thing) - entries(text, "Raises")]
        lacks += [f"{name} is no parameter" for name in entries(text, "Args") - names]
    names = {name for name in names - {"self", "cls"} if not name.startswith("_")}
    return lacks + sorted(names - entries(text, "Args", "Attributes"))


def test_every_public_name_is_documented():
    found = {
        name: gaps(thing, PUBLIC.get(name.rpartition(".")[0])) for name, thing in PUBLIC.items()
    }
    assert [f"{name} lacks {lacks}" for name, lacks in found.items() if lacks] == []


def test_the_gaps_in_a_docstring_are_found():
    def function(size: int, terms: int) -> int:
        """Do it.

        Args:
            size: The members.
            seats: The members.
        """
        raise InputError(size, terms)  # noqa: F821

    wanted = ["an example", "Returns", "the error InputError", "seats is no parameter", "terms"]
    assert gaps(function) == wanted


EXAMPLES = {thing.__doc__: name for name, thing in PUBLIC.items() if ">>>" in (thing.__doc__ or "")}


@pytest.mark.parametrize("name", EXAMPLES.values())
def test_the_example_runs(name, tmp_path, monkeypatch):
    """It sees its module, the public names and `sce`, in a folder that holds the example files."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples", ignore=lambda *_: ["plugin", "study"])
    monkeypatch.chdir(tmp_path)
    for peer in re.findall(r">>> from (abcvoting|preflibtools)", PUBLIC[name].__doc__):
        pytest.importorskip(peer)
    names = {"sce": sce} | {key: getattr(sce, key) for key in sce.__all__}
    names = vars(inspect.getmodule(PUBLIC[name])) | names
    test = doctest.DocTestParser().get_doctest(PUBLIC[name].__doc__, names, name, None, 0)
    report = []
    outcome = doctest.DocTestRunner(optionflags=FLAGS).run(test, out=report.append)
    assert not outcome.failed, "".join(report)

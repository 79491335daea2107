"""A message is a code with data, which each interface words in its own way."""

import ast
import copy
import pickle
import re
from pathlib import Path

import pytest

import sce_core as sce

ROOT = Path(__file__).parents[2]
ELECTION = sce.Election.from_approvals([["--size", "{@terms}"], ["c"]])
BOXES = {"size": "Seats", "terms": "Terms", "frequency": "Run", "total": "Total"}
# The commands, the page's line for a terminal, and the readers of tables.
SPEAKS_TO_A_SHELL = (
    "sce_core/cli",
    "plugins/sce_formats/tables",
    "plugins/sce_web/command.py",
    "plugins/sce_web/server/serving.py",
    "plugins/sce_web/worker/life.py",
)


def test_an_error_is_worded_for_either_interface():
    with pytest.raises(sce.InputError) as raised:
        sce.solve(ELECTION, 0, 1)
    (message,) = raised.value.args
    assert (message.code, message.data["least"]) == ("not-whole", 1)
    assert str(raised.value) == "--size must be a whole number of at least 1, not 0."
    assert message.worded(BOXES) == "Seats must be a whole number of at least 1, not 0."


def test_a_reason_keeps_its_options_through_lists_and_leaves_names_alone():
    short = sce.solve(ELECTION, 2, 2).reason
    assert short.endswith("Use --frequency 2, --terms 1 or --size 1.")
    assert short.worded(BOXES).endswith("Use Run 2, Terms 1 or Seats 1.")
    roster = sce.Roster(must={"--size": [1, 2]}, unavailable={"{@terms}": 1})
    reason = sce.solve(ELECTION, 1, 2, 2, total=1, roster=roster).reason
    assert "1 term in all (--total)" in reason
    assert reason.worded(BOXES) == reason.replace(" (--total)", "")
    assert "--size must serve" in reason.worded(BOXES)


def test_a_message_travels():
    result = sce.solve(ELECTION, 2, 2)
    for again in (pickle.loads(pickle.dumps(result)), copy.deepcopy(result)):
        assert again.reason.worded(BOXES) == result.reason.worded(BOXES)
    assert type(result.to_json()["reason"]) is str


def test_nothing_below_the_commands_spells_a_flag():
    found = []
    for path in [*(ROOT / "sce_core").rglob("*.py"), *(ROOT / "plugins").rglob("*.py")]:
        if path.relative_to(ROOT).as_posix().startswith(SPEAKS_TO_A_SHELL):
            continue
        nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        found += [
            (path.name, node.lineno)
            for node in nodes
            if isinstance(node, ast.Constant) and node not in docstrings
            if isinstance(node.value, str) and re.search(r"(?<![\w-])--[a-z]", node.value)
        ]
    assert found == []

"""Nothing that was released is lost, and nothing becomes public by accident."""

import re

import pytest

import sce_core as sce
from tests.compatibility import surface

COMMAND = "python tests/compatibility/surface.py --added > tests/compatibility/added.txt"


@pytest.fixture(scope="module")
def lines():
    return surface.surface()


def needed(lines):
    pairs = (line.split(" needs ") for line in lines if " needs " in line)
    return {name: set(re.findall(r"\w+", parameters)) for name, parameters in pairs}


def test_all_that_was_released_is_kept(lines):
    lost = surface.stored("released") - lines
    now = needed(lines)
    # A function may come to need less.
    assert [name for name, old in needed(lost).items() if not now[name] <= old] == []
    # These are None now, which is a mandate's length and otherwise still 1.
    usual = {f"{verb} takes frequency = 1" for verb in ("solve", "sweep", "ties")}
    assert sorted(line for line in lost - usual if " needs " not in line) == []
    assert sce.solve(sce.Election.from_approvals([["a"]]), 1, 1).frequency == 1
    assert sce.Aggregator("best", max).kind == "opaque"


def test_what_is_added_is_listed(lines):
    added = lines - surface.stored("released")
    assert sorted(added ^ surface.stored("added")) == [], f"If that is meant, run: {COMMAND}"

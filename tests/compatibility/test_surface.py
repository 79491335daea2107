"""Nothing that was released is lost, and nothing becomes public by accident."""

import pytest

import sce_core as sce
from tests.compatibility import surface

COMMAND = "python tests/compatibility/surface.py --added > tests/compatibility/added.txt"


@pytest.fixture(scope="module")
def lines():
    return surface.surface()


def test_all_that_was_released_is_kept(lines):
    assert sorted(surface.stored("released") - lines) == []
    assert sce.Aggregator("best", max).kind == "opaque"


def test_what_is_added_is_listed(lines):
    added = lines - surface.stored("released")
    assert sorted(added ^ surface.stored("added")) == [], f"If that is meant, run: {COMMAND}"

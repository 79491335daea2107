"""Nothing that was released is lost, and nothing becomes public by accident."""

import pytest

import sce_core as sce
from tests.compatibility import surface

COMMAND = "python tests/compatibility/surface.py --added > tests/compatibility/added.txt"
# True, though no signature shows it: this default now depends on the form.
IMPLICIT = {"Aggregator takes kind = 'opaque'"}
# It needs less now, as a roster may give the terms.
RELAXED = {"sweep needs (files, size, terms, output)"}


@pytest.fixture(scope="module")
def lines():
    return surface.surface()


def test_all_that_was_released_is_kept(lines):
    assert sorted(surface.stored("released") - lines - IMPLICIT - RELAXED) == []
    assert sce.Aggregator("best", max).kind == "opaque"


def test_what_is_added_is_listed(lines):
    added = lines - surface.stored("released")
    assert sorted(added ^ surface.stored("added")) == [], f"If that is meant, run: {COMMAND}"

"""price-and-search against the brute force, along each of its paths."""

from unittest import mock

import pytest
from hypothesis import given, settings

from sce_solvers.price import closing, driver, implicit, total
from tests.cases import cases

NAME = "price-and-search"


@given(cases())
def test_agrees_with_brute_force(case):
    case.assert_exact(NAME)


@given(cases())
def test_the_search_over_committees_agrees_too(case):
    with mock.patch.object(driver, "FEW", 0):
        case.assert_exact(NAME)

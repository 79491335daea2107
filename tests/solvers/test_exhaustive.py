from hypothesis import given

from tests.cases import cases

ORDER_FREE = ("util", "egal", "nash", "leximin")


@given(cases(aggregators=ORDER_FREE))
def test_agrees_with_brute_force(case):
    case.assert_exact("exhaustive")

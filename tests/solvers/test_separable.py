from hypothesis import given, settings

from tests.cases import cases

SUMMED = ("app", "borda", "plurality", "bloc", "positional:points=5,1/2,3")


@given(cases(scores=SUMMED, aggregators=("util",)))
@settings(max_examples=settings().max_examples // 3)
def test_agrees_with_brute_force(case):
    case.assert_exact("separable")

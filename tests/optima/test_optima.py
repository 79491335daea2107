"""`auto` proves the optima that CP-SAT has proved."""

import pytest

from tests.cases import just_above
from tests.optima import QUESTIONS, optima


@pytest.mark.parametrize("name", QUESTIONS)
def test_the_known_optimum_is_proved(name):
    question, best = QUESTIONS[name], optima()[name]
    result = question.solve(threads=1)
    assert (result.status, result.quality) == ("optimal", best)
    assert question.legal([tuple(map(int, committee)) for committee in result.committees])
    assert question.solve(quality=just_above(best), threads=1).status == "infeasible"

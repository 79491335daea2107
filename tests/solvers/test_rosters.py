import math

import pytest

import sce_core as sce
from sce_solvers.instance.relaxed import use_relaxation
from sce_solvers.instance.stages import Stages
from tests.benchmarks.rosters import seeded_roster
from tests.cases import DATA, Case, needs_data, reference, solve_row
from tests.solvers.brute import Rostered


def only_the_relaxation(question):
    def run(problem, control):
        use_relaxation(Stages.of(problem), control, math.inf)
        return sce.Outcome()

    return question.solve(sce.Algorithm("relax", run, regimes=sce.Regime(rosters=True)))


RANKING = Case(4, 1, 5, 2, "app", "util", [[0], [1], [2], [3]], [8, 4, 2, 1])


def test_the_free_optimum_is_the_answer_when_it_can_be_arranged_to_fit():
    result = only_the_relaxation(Rostered(RANKING, no={(0, 0), (0, 3)}, must={(2, 0)}))
    assert (result.status, result.scores) == ("optimal", (2, 8, 8, 4, 4))


def test_the_free_optimum_stays_a_bound_when_it_cannot():
    result = only_the_relaxation(Rostered(RANKING, must={(3, 0)}))
    assert (result.status, result.bound) == ("unknown", 26)


def test_a_raised_limit_raises_the_bound():
    question = Rostered(RANKING, limit={0: 4})
    assert only_the_relaxation(question).bound == question.optimum == 36


@needs_data
@pytest.mark.parametrize("name", ["french-util", "zurich", "budapest-util"])
def test_real_elections_with_a_seeded_roster_are_proved(name):
    (row,) = (row for row in reference("suite") if row["name"] == name)
    election = sce.read_election(DATA / "elections" / row["file"])
    result = solve_row(row, roster=seeded_roster(election, int(row["terms"]), seed=1))
    assert result.status == "optimal"
    assert result.quality <= int(row["optimum"])
    if name == "french-util":
        assert (
            result.quality == solve_row(row, roster=result.roster, algorithm="exhaustive").quality
        )

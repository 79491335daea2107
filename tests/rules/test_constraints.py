"""The built-in constraints' names, and what the engine makes of a third party's."""

import pytest

import sce_core as sce

NAMES = ["Lee, Ann", "Lee, Bo", "Dr: Cy", "Di"]
PEOPLE = sce.Election.from_approvals([NAMES, NAMES[:3], NAMES[:2]], NAMES)


@pytest.mark.parametrize(
    ("spec", "committee"),
    [
        ("apart:candidates=Lee, Ann,lee,bo,Dr: Cy", {"Di"}),
        ("together:candidates=Dr: Cy, Lee, Ann", {"Dr: Cy", "Lee, Ann"}),
    ],
)
def test_names_may_hold_commas_and_colons(spec, committee):
    result = sce.solve(PEOPLE, 2, 1, score="app", constraint=spec, prefer="Dr: Cy")
    assert committee <= set(result.committees[0])
    assert sce.check(PEOPLE, result).legal


def test_groups_ignore_case_a_blank_is_in_none_and_remarks_are_not_saved():
    columns = {
        "Team": dict(zip(NAMES, ["Red", " red", "", ""], strict=True)),
        "Note": {"Di": "ill"},
    }
    roster = sce.Roster(columns=columns)
    result = sce.solve(PEOPLE, 3, 1, score="app", roster=roster, constraint="quota:by=team:most=1")
    assert set(result.committees[0]) >= {"Dr: Cy", "Di"}
    assert list(result.to_json()["roster"]["columns"]) == ["Team"]


def test_a_plain_function_is_a_constraint():
    def not_both_lees(_, series):
        if any({0, 1} <= set(committee) for committee in series):
            yield "Both serve."

    assert sce.solve(PEOPLE, 2, 1, score="app", constraint=not_both_lees).quality == 5


def nothing(*_):
    return []


@pytest.mark.parametrize(
    ("function", "rows", "message"),
    [
        (lambda *_: True, None, "must yield a Violation or a sentence, not True"),
        (lambda *_: 1 / 0, None, "ZeroDivisionError"),
        (nothing, lambda _: [sce.LinearRow([9], most=0)], "9 is no candidate"),
        (nothing, lambda _: [sce.LinearRow({0: 0.5}, most=0)], "has a faulty form"),
        (nothing, lambda _: [sce.LinearRow([0], most=0)], "but its form refuses it"),
    ],
)
def test_a_faulty_constraint_is_named(function, rows, message):
    rule = sce.Constraint("mine", function, form=rows and sce.ConstraintForm("committee", rows))
    with pytest.raises(sce.PluginError, match=f"constraint 'mine'.*{message}"):
        sce.solve(PEOPLE, 2, 1, constraint=rule)

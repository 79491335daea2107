"""The built-in constraints pass `check_constraint`, and it catches wrong ones."""

import itertools

import attrs
import pytest

import sce_core as sce
from sce_core import testing
from tests.plugin.kit import example

RULES = sce.Registry().constraints


@pytest.mark.parametrize(
    "spec",
    [
        "quota:by=region:least=1:most=2",
        "quota:by=region:group=b:most=1",
        "apart:candidates=0,2,5",
        "together:candidates=1,3,4",
        "turnover:least=1:most=2",
    ],
)
def test_built_in_constraints(spec):
    testing.check_constraint(spec, examples=20)


def test_names_and_columns_come_from_the_authors_election_and_roster():
    election = sce.Election.from_approvals([["Ann", "Bo"], ["Cy", "Di"]])
    roster = sce.Roster(columns={"desk": {"Ann": "north", "Bo": "north"}})
    spec = "quota:by=desk:group=north:most=1"
    testing.check_constraint(spec, election=election, roster=roster, examples=10)
    with pytest.raises(AssertionError, match=r"takes no problem: .*no group 'north'"):
        testing.check_constraint(spec, examples=10)
    with pytest.raises(sce.InputError, match="give their election"):
        testing.check_constraint(spec, roster=roster)


def formed(record, kind, rows):
    return attrs.evolve(record, name="odd", form=sce.ConstraintForm(kind, rows))


def starts(problem, first, **sides):
    everyone = range(len(problem.election.candidates))
    terms = range(first, problem.terms)
    return [sce.LinearRow(starts=[(c, t) for c in everyone], **sides) for t in terms]


APART = RULES["apart"].configure(candidates="0,1,2")
TURNOVER = RULES["turnover"].configure(most=1)
HEARD = example("HEARD")
CALLS = itertools.count()


@pytest.mark.parametrize(
    ("constraint", "words"),
    [
        (formed(APART, "committee", lambda p, **_: [sce.LinearRow([0, 1], most=1)]), "form allows"),
        (formed(APART, "committee", lambda p, **_: [sce.LinearRow([0, 1, 2], most=0)]), "refuses"),
        (formed(APART, "committee", lambda p, **_: [sce.LinearRow([99], most=0)]), "no candidate"),
        (formed(APART, "series", lambda p, **_: [sce.LinearRow([0], most=0)]), "no seat"),
        (formed(TURNOVER, "series", lambda p, most: starts(p, 0, most=most)), "form refuses"),
        (formed(TURNOVER, "series", lambda p, most: starts(p, 2, most=most)), "form allows"),
        (formed(HEARD, "series", lambda p: list(HEARD.form.rows(p))[1:]), "form allows"),
        (sce.Constraint("odd", lambda *_: ["No."] * (next(CALLS) % 2)), "two different answers"),
        (sce.Constraint("odd", lambda p, _: [sce.Violation("No.", terms=[p.terms])]), "a term"),
        (sce.Constraint("odd", lambda *_: True), "must yield a Violation"),
        (sce.Constraint("odd", lambda _, series: series[1] and []), "IndexError"),
        (sce.Constraint("odd", lambda *_: []), "allows every series"),
        (sce.Constraint("odd", lambda *_: ["No."]), "allows no series"),
    ],
)
def test_a_wrong_constraint_is_caught(constraint, words):
    with pytest.raises(AssertionError, match=f"constraint 'odd'.*{words}"):
        testing.check_constraint(constraint)

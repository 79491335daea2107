"""The check of a constraint's form against its function."""

from collections.abc import Iterator
from random import Random

import attrs

from ..base.errors import InputError, RegimeError
from ..base.exact import whole
from ..engine.posing import resolve
from ..engine.running.audit import audit_constraint
from ..model.elections.election import Election
from ..model.elections.roster import Roster
from ..model.questions.problem import Problem
from ..model.rules.aggregator import Aggregator
from ..model.rules.constraint import Constraint, named_columns
from ..model.rules.records import Committee, Score, label
from ..model.rules.regime import BALLOTS
from ..plugin.registry import installed
from . import ballots
from .trials import Breach, describe_problem, seeded, try_out

_STEPS = 40


def check_constraint(
    constraint: Constraint | str,
    *,
    examples: int = 100,
    candidates: int = 7,
    election: Election | None = None,
    roster: Roster | None = None,
) -> None:
    """Hold a constraint's form against its function, on series on both sides of the rule.

    The function must be repeatable, and name only candidates and terms that exist. A series must
    meet the rows of the form exactly when the function finds nothing. Each problem has a random
    size and number of terms, and a walk through its series that is drawn to the allowed ones.

    Args:
        constraint: The record, or the SPEC of an installed one, with its parameters set.
        examples: The problems to try. They are the same on every run.
        candidates: The most candidates in a random election. Their ids are 0, 1, 2 and so on.
        election: The election to use, for a constraint that names candidates or reads ballots.
        roster: The roster to use, with `election`. By default, each column that the constraint
            declares holds `a`, `b`, `c` and blanks at random.

    Raises:
        AssertionError: If it fails, with the series on which it does. Also if it allows every
            series that is tried, or none, as that shows nothing.
        InputError: If an argument cannot be used.

    Example:
        >>> from sce_core.testing import check_constraint
        >>> check_constraint("quota:by=region:most=1", examples=20)
        >>> def never_first(problem, series):
        ...     return ["0 serves."] if any(0 in committee for committee in series) else []
        >>> form = ConstraintForm("committee", lambda problem: [LinearRow([1], most=0)])
        >>> check_constraint(Constraint("never-first", never_first, form=form), candidates=3)
        Traceback (most recent call last):
        AssertionError: The constraint 'never-first' ... but its form ...
    """
    known = installed().constraints if isinstance(constraint, str) else {}
    record = resolve(constraint, Constraint, known)
    if roster is not None and election is None:
        raise InputError("A roster names candidates, so give their election too.")
    most = whole(candidates, "candidates")
    walk = _Walk(record)
    problems = (_problem(rng, record, most, election, roster) for rng in seeded(examples))
    try_out(record, problems, walk.trial, describe_problem)
    if len(walk.verdicts) < 2:
        what = "allows every" if True in walk.verdicts else "allows no"
        said = f"{what} series that was tried, which shows nothing."
        raise AssertionError(
            f"The {label(record)} {said if walk.verdicts else f'takes no problem: {walk.refusal}'} "
            "Give other parameters, more candidates, or an election and a roster that suit it."
        )


def _problem(
    rng: Random, record: Constraint, most: int, election: Election | None, roster: Roster | None
) -> Problem:
    if election is None:
        m = rng.choice([most, rng.randint(min(2, most), most)])
        election = ballots.small(rng, rng.choice(BALLOTS), m, 99)
    ids = election.candidates
    if roster is None and record.columns:
        groups = rng.choice([("a", "b"), ("a", "b", "c"), ("a", "b", "c", "")])
        columns = named_columns([record])
        roster = Roster(columns={key: {c: rng.choice(groups) for c in ids} for key in columns})
    terms = len(roster.terms) if roster and roster.terms else rng.randint(1, 6)
    return Problem(
        election=election,
        size=rng.randint(1, min(len(ids), rng.choice([4, 4, 20]))),
        terms=terms,
        frequency=rng.randint(1, terms),
        score=Score("zero", lambda *_: 0),
        aggregator=Aggregator("util", sum, kind="total"),
        roster=roster,
        rest=rng.choice([None, 1]),
        constraints=[record],
    )


@attrs.define
class _Walk:
    record: Constraint
    rng: Random = attrs.Factory(lambda: Random(0))
    verdicts: set[bool] = attrs.Factory(set)
    refusal: str = ""

    def trial(self, problem: Problem) -> None:
        try:
            audited = list(self.series(problem))
            if self.record.form is not None:
                audit_constraint(problem, self.record, audited)
        except (InputError, RegimeError) as error:
            # A constraint may refuse a question, for its names or its kind of ballots.
            self.refusal = str(error)
            return
        self.verdicts.update(not self.faults(problem, series) for series in audited)

    def series(self, problem: Problem) -> Iterator[list[Committee]]:
        """Change a seat at a time, in a stretch of terms, and keep a change that does no harm."""
        rng = self.rng
        everyone = range(len(problem.election.candidates))
        drawn = [tuple(sorted(rng.sample(everyone, problem.size))) for _ in range(problem.terms)]
        series = rng.choice([drawn, drawn[:1] * problem.terms])
        faults = self.faults(problem, series)
        yield series
        for _ in range(_STEPS):
            start = rng.randrange(problem.terms)
            stretch = range(start, rng.choice([start + 1, rng.randint(start + 1, problem.terms)]))
            old, new = rng.choice(series[start]), rng.choice(everyone)
            changed = [
                tuple(sorted({*members, new} - {old}))
                if term in stretch and old in members and new not in members
                else members
                for term, members in enumerate(series)
            ]
            yield changed
            if (found := self.faults(problem, changed)) <= faults:
                series = changed
                faults = found

    def faults(self, problem: Problem, series: list[Committee]) -> int:
        found = self.record.violations(problem, series)
        if self.record.violations(problem, series) != found:
            raise Breach(f"gave two different answers for the series {series}")
        for violation in found:
            for noun, named, number in (
                ("candidate", violation.candidates, len(problem.election.candidates)),
                ("term", violation.terms, problem.terms),
            ):
                if any(place not in range(number) for place in named):
                    raise Breach(f"names a {noun} that does not exist: {named}, counting from 0")
        return len(found)

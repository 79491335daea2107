"""Random problems from all over a regime."""

import math
from functools import cache
from itertools import product
from random import Random
from typing import Any

import attrs

from ..base.errors import InputError
from ..base.exact import whole
from ..model.elections.election import Election
from ..model.elections.roster import Roster
from ..model.questions.problem import Problem
from ..model.questions.question import GOALS
from ..model.questions.stagger import is_stagger
from ..model.rules.aggregator import Aggregator
from ..model.rules.forms import Form, sums_over_voters
from ..model.rules.history import History
from ..model.rules.records import Score
from ..model.rules.regime import CONSTRAINTS, FORMS, Regime
from ..model.rules.tenure import RULES, TenureRule
from . import ballots, samples

_WIDE = range(8, 61)
# Brute force rates every committee.
_COMMITTEES = 2100


class Questions:
    """Draws problems with at most `candidates`, or the fewest that the regime allows."""

    def __init__(self, regime: Regime, score: Score | None, candidates: int, weight: int) -> None:
        self.regime = regime
        self.score = score
        self.weight = whole(weight, "weight")
        spans = (_span(regime.size, 4), _span(regime.terms, 5), _span(regime.frequency, 4))
        needs = {(k, t, f): k * math.ceil(t / f) for k, t, f in product(*spans)}
        most = max(whole(candidates, "candidates"), min(needs.values(), default=0))
        self.small_shapes = [
            (m, *shape)
            for m in _span(regime.candidates, most)
            for shape, need in needs.items()
            if need <= m
        ]
        self.wide_shapes = [
            (m, *shape)
            for m in _span(regime.candidates, _WIDE[-1])
            for shape, need in needs.items()
            if m in _WIDE and need <= min(m // 2, 8) and math.comb(m, shape[0]) <= _COMMITTEES
        ]
        forms = set(FORMS) if "opaque" in regime.forms or score else set(regime.forms)
        self.scores = [
            (kind, form, inner)
            for kind, form in product(sorted(regime.ballots), sorted(forms))
            for inner in (sorted(forms - {"threshold", "opaque"}) if form == "threshold" else [""])
            if kind == "approval" or "thiele" not in (form, inner)
        ]
        self.aggregators = samples.aggregators(regime.aggregators)
        summed = regime.voters and not forms.isdisjoint({"member-sum", "best-member", "thiele"})
        self.over_voters = samples.aggregators(regime.aggregators, "voters") * summed
        if not (self.small_shapes and self.scores and (self.aggregators or self.over_voters)):
            raise InputError(f"No question with a series lies inside the regime '{regime}'.")

    def small(self, rng: Random) -> Problem:
        # Mistakes hide where committees can overlap in part, and few small shapes allow that.
        shapes = self.small_shapes
        weights = [m * (16 if 1 < k < m and 1 < f < t and t % f else 1) for m, k, t, f in shapes]
        return self._problem(rng, rng.choices(shapes, weights)[0], wide=False)

    def wide(self, rng: Random) -> Problem:
        """Many more candidates than seats. The regime must have `wide_shapes`."""
        sizes = sorted({shape[1] for shape in self.wide_shapes})
        (size,) = rng.choices(sizes, [min(size, 3) ** 2 for size in sizes])
        shape = rng.choice([shape for shape in self.wide_shapes if shape[1] == size])
        return self._problem(rng, shape, wide=True)

    def _problem(self, rng: Random, shape: tuple[int, ...], *, wide: bool) -> Problem:
        m, size, terms, frequency = shape
        # An opaque score is the most general, and Thiele points allow the most shortcuts.
        forms = sorted({form for _, form, _ in self.scores})
        favoured = "thiele" if wide else "opaque"
        (form,) = rng.choices(forms, [3 if form == favoured else 1 for form in forms])
        kind, _, inner = rng.choice([rule for rule in self.scores if rule[1] == form])
        election = (ballots.wide if wide else ballots.small)(rng, kind, m, self.weight)
        if self.regime.ratings:
            election = ballots.detailed(rng, election, rated=True)
        score = self.score or samples.score(rng, form, inner, election, size)
        if self.over_voters and not self.score and form == "member-sum" and rng.random() < 0.3:
            score = samples.summed_by_voter(rng, election)
        over_voters = self.over_voters * sums_over_voters(score.form)
        if over_voters and not (self.aggregators and (wide or rng.random() < 0.7)):
            aggregator = rng.choice(over_voters)
        elif self.aggregators:
            aggregator = self._aggregator(rng, wide)
        else:
            return self._problem(rng, shape, wide=wide)
        problem = Problem(
            election=election,
            size=size,
            terms=terms,
            frequency=frequency,
            score=score,
            aggregator=aggregator,
        )
        return self._ruled(rng, problem)

    def _aggregator(self, rng: Random, wide: bool) -> Aggregator:
        # Only a monotone one lets brute force prune.
        usable = [a for a in self.aggregators if a.monotone or not wide] or self.aggregators
        kind = rng.choice(sorted({known.kind for known in usable}))
        return rng.choice([known for known in usable if known.kind == kind])

    def _ruled(self, rng: Random, problem: Problem) -> Problem:
        """Add a few of the rules that the regime takes, or none."""
        regime = self.regime
        kinds = CONSTRAINTS if "opaque" in regime.constraints else sorted(regime.constraints)
        varying = ["seats", "attends"] * regime.varying
        rules = [*["roster"] * regime.rosters, *sorted(regime.tenures), *kinds, *varying]
        chosen = [rule for rule in rules if rng.random() < min(0.5, 1.5 / len(rules))]
        tenure: dict[str, Any] = {
            rule.name: _value(rng, rule, problem) for rule in RULES if rule.kind in chosen
        }
        roster = _roster(rng, problem) if "roster" in chosen else None
        if "own-totals" in chosen and regime.rosters:
            roster = attrs.evolve(roster or Roster(), **_totals(rng, problem))
        history = _history(rng, problem) if "history" in chosen else History()
        if "seats" in chosen:
            problem = _with_seats(rng, problem, self.score)
        if "attends" in chosen:
            problem = _with_attendance(rng, problem, self.score, len(history))
        problem = attrs.evolve(problem, roster=roster, history=history, **tenure)
        constraints = [samples.constraint(rng, k, problem) for k in kinds if k in chosen]
        if any(is_stagger(rule) and rule.kind not in kinds for rule in problem.constraints):
            # Staggering ties candidates together, which this regime does not take.
            problem = attrs.evolve(problem, stagger=False)
        return attrs.evolve(problem, constraints=constraints)

    def with_goals(self, rng: Random) -> Problem:
        """A small problem with some goals beside the quality, in any order."""
        problem = self.small(rng)
        ids = problem.election.candidates
        last = len(problem.history) + problem.terms
        cells: dict[str, Any] = {
            part: {who: rng.randint(1, last) for who in ids if rng.random() < 0.3}
            for part in ("avoid", "want")
        }
        return attrs.evolve(
            problem,
            roster=attrs.evolve(problem.roster or Roster(), **cells),
            even=rng.random() < 0.5,
            wishes=[samples.constraint(rng, "committee", problem)] * rng.randrange(2),
            priority=tuple(rng.sample(GOALS, len(GOALS))),
        )


def _with_seats(rng: Random, problem: Problem, given: Score | None) -> Problem:
    seats = [rng.choice([problem.size, rng.randint(0, problem.size)]) for _ in range(problem.terms)]
    seats[rng.randrange(problem.terms)] = problem.size
    return attrs.evolve(problem, seats=seats, score=given or _for_any_term(rng, problem))


def _with_attendance(rng: Random, problem: Problem, given: Score | None, past: int) -> Problem:
    rated = problem.election.has_ratings
    election = ballots.detailed(rng, problem.election, rated=rated, terms=past + problem.terms)
    return attrs.evolve(problem, election=election, score=given or _for_any_term(rng, problem))


def _for_any_term(rng: Random, problem: Problem) -> Score:
    """A sample score is for one election and size. This draws another for each that it meets."""
    form = problem.score.form
    kinds = (form.kind, form.inner.kind if form.inner else "") if form else ("opaque", "")
    seed = rng.random()

    @cache
    def own(election: Election, size: int) -> Score:
        return samples.score(Random(seed), *kinds, election, size)

    def following(given: Form | None, depth: int = 0) -> Form | None:
        def values(election: Election, size: int) -> Any:
            drawn: Any = own(election, size).form
            return (drawn.inner if depth else drawn).values(election, size)

        return given and Form(given.kind, values, inner=following(given.inner, 1))

    return Score(
        problem.score.name,
        lambda election, committee: own(election, len(committee)).function(election, committee),
        form=following(form),
        summary=f"drawn for each term from Random({seed})",
    )


def _totals(rng: Random, problem: Problem) -> dict[str, Any]:
    everyone = problem.election.candidates
    return {
        part: {who: rng.randint(0, most) for who in everyone if rng.random() < 0.25}
        for part, most in (("total", 3), ("min_total", 2))
    }


def _history(rng: Random, problem: Problem) -> History:
    everyone = problem.election.candidates
    return History(
        [rng.sample(everyone, rng.randint(0, problem.size)) for _ in range(rng.randint(1, 3))]
    )


def _value(rng: Random, rule: TenureRule, problem: Problem) -> int:
    """One that puts the rule in force. It is often small, or else few questions have a series."""
    if rule.typed is bool:
        return True
    least = rule.least + (rule.least == rule.default)
    return rng.randint(least, max(least, rng.choice([2, problem.frequency, problem.terms])))


def _span(allowed: tuple[int, int | None], most: int) -> range:
    low, high = allowed
    return range(low, max(low, min(most, high or most)) + 1)


def _roster(rng: Random, problem: Problem) -> Roster:
    everyone = problem.election.candidates
    terms = problem.terms

    def some(chance: float) -> list[str]:
        return [candidate for candidate in everyone if rng.random() < chance]

    return Roster(
        unavailable={who: [rng.randint(1, terms)] for who in some(0.3)},
        must={who: [rng.randint(1, terms)] for who in some(min(0.1, 0.6 / len(everyone)))},
        limit={who: rng.randint(0, problem.frequency + 2) for who in some(0.2)},
        served={who: rng.randint(1, problem.frequency) for who in some(0.1)},
    )

"""From a posed problem to its result."""

import time
from collections.abc import Sequence
from typing import Any

import attrs

from ..base.exact import Quality, to_text
from ..base.messages import Message, sentences
from ..base.names import name_key
from ..base.words import count, listing
from ..model.answers.result import Result, Status
from ..model.elections.roster import Roster, Wish
from ..model.questions.legality import verify
from ..model.questions.problem import Problem
from ..model.rules.algorithm import Algorithm
from ..model.rules.constraint import named_columns
from ..model.rules.tenure import rules_of
from .asking import replanning
from .asking.conditions import is_condition, specs_of
from .asking.conflicts import conflict
from .asking.exchanges import plainly_tied, tie_key
from .asking.preference import preferred
from .asking.replanning import Keep
from .running.audit import audit
from .running.budget import Budget
from .running.search import Search, search


def answer(
    problem: Problem,
    budget: Budget,
    algorithm: Algorithm | None = None,
    keep: Keep | None = None,
    changes: int | None = None,
    prefer: Sequence[int] = (),
) -> Result:
    """Search, and say what collides if nothing fits. `algorithm` is None for `auto`."""
    searched = problem
    fewest = True
    if keep is None:
        found = search(problem, budget, algorithm)
    else:
        kept = replanning.places_of(problem, keep)
        searched, found, fewest = replanning.replan(problem, budget, algorithm, kept, changes)
    wishes: list[Wish] = []
    if found.impossible and not found.reason:
        wishes, found.reason = budget.spend(lambda: conflict(searched, budget))
    tied, unsettled = budget.spend(lambda: _break_tie(searched, found, prefer))
    ids = problem.election.candidates
    result = result_of(searched, found)
    result = attrs.evolve(
        result,
        conflict=tuple(wishes),
        prefer=tuple(ids[c] for c in prefer),
        tied=(tied and result.status == "optimal") or None,
    )
    if unsettled is not None:
        words = "It is not proved that {who} serves as much as {@prefer} allows."
        doubt = Message("unsettled", words, who=problem.name(unsettled))
        result = attrs.evolve(result, reason=sentences(result.reason, doubt))
    if keep is None:
        return result
    result = attrs.evolve(result, **told_of(problem, keep, changes))
    if any(wish.constraint == "keep" for wish in wishes):
        hint = Message("few-changes", "Leave out {@changes} to make as few as are needed.")
        result = attrs.evolve(result, reason=sentences(result.reason, hint))
    if fewest or not result.committees:
        return result
    made = count(sum(len(change.joins) for change in result.changed), "change")
    why = _why_open(found) if budget.over else ""
    reason = sentences(f"It is not proved that {made} are the fewest.", why)
    return attrs.evolve(result, status="feasible", reason=reason)


def told_of(problem: Problem, keep: Keep, changes: int | None) -> dict[str, Any]:
    """The fields of a result that was planned again. It names the withdrawn who lose a seat."""
    election = problem.election
    seated = {key for old in keep for key in old or ()}
    gone = {key: name for key, name in election.withdrawn.items() if key in seated}
    return {"keep": keep, "changes": changes, "names": {**election.names, **gone}}


def _break_tie(problem: Problem, found: Search, prefer: Sequence[int]) -> tuple[bool, int | None]:
    """Apply the preference. Gives whether a tie was seen, and whose share is not settled."""
    standing, budget = found.standing, found.budget
    if (best := standing.best) is None or found.outcome.series is None:
        return False, None
    series, unsettled = preferred(problem, best.series, prefer, budget, standing.bound)
    if series != best.series:
        standing.best = attrs.evolve(best, series=series, quality=problem.evaluate(series))
    if budget.over or best.quality != standing.bound:
        return False, unsettled
    return tie_key(series) != tie_key(best.series) or plainly_tied(problem, series), unsettled


def result_of(problem: Problem, found: Search) -> Result:
    """Word a search as the answer to `problem`, which it may have simplified."""
    return found.budget.spend(lambda: _worded(problem, found))


def _worded(problem: Problem, found: Search) -> Result:
    election = problem.election
    target = problem.quality
    budget = found.budget
    best, bound = found.standing.best, found.standing.bound
    if found.algorithm:
        audit(found.standing.problem, best.series if best else (), bound, found.standing.settled)
    if best is not None:
        verify(problem, best.series, best.quality)
    status: Status
    if best is not None and (target is None or best.quality >= target):
        status = "optimal" if best.quality == bound else "feasible"
        reason = "" if status == "optimal" or target is not None else _why_open(found)
    elif found.refuted or (target is not None and bound is not None and bound < target):
        status = "infeasible"
        best = None
        bound = bound if target is not None and bound is not None and bound < target else None
        reason = (found.refuted and found.reason) or _why_none(problem, bound)
    else:
        most = f"The best found has quality {to_text(best.quality)}." if best else ""
        status = "unknown"
        best = None
        reason = sentences(_why_open(found), most)
    series = best.series if best else ()
    ids = {committee: tuple(election.candidates[c] for c in committee) for committee in set(series)}
    scores = {committee: problem.rate(committee) for committee in ids}
    return Result(
        status=status,
        quality=best.quality if best else None,
        bound=bound,
        algorithm=(best.algorithm if best and status != "optimal" else "") or found.algorithm,
        committees=tuple(ids[committee] for committee in series),
        scores=tuple(scores[committee] for committee in series),
        names=election.names,
        reason=reason,
        interrupted=budget.interrupted,
        size=problem.size,
        terms=problem.terms,
        frequency=problem.frequency,
        score=problem.score.spec,
        aggregator=problem.aggregator.spec,
        target=target,
        seed=budget.seed,
        roster=_saved_roster(problem),
        digest=election.digest,
        seconds=time.perf_counter() - budget.started,
        constraints=specs_of(problem),
        withdraw=tuple(election.withdrawn),
        **rules_of(problem),
    )


def _saved_roster(problem: Problem) -> Roster | None:
    """Without the columns that no rule reads: a result is handed round, and remarks are not."""
    roster, rules = problem.roster, problem.constraints
    if roster is None or any(rule.form is None and not rule.columns for rule in rules):
        return roster
    named = set(map(name_key, named_columns(rules)))
    return attrs.evolve(
        roster,
        columns={key: cells for key, cells in roster.columns.items() if name_key(key) in named},
    )


def _why_open(found: Search) -> str:
    if found.budget.over:
        cause = "The search was interrupted." if found.budget.interrupted else "Time ran out."
        return sentences(found.reason, cause)
    return found.reason or f"The algorithm {found.algorithm} ended without a proof."


def _why_none(problem: Problem, bound: Quality | None) -> str:
    if problem.quality is None:
        return "No series meets the rules."
    most = f": none exceeds {to_text(bound)}" if bound is not None else ""
    limits = [rule.summary for rule in problem.constraints if is_condition(rule) and rule.summary]
    words = "Where {limits}, no" if limits else "No"
    words += " series reaches quality {quality}{most}. "
    words += "Raise {@changes}, lower" if limits else "Lower"
    words += " {@quality}, or leave it out to get the best series."
    facts = {"limits": listing(limits), "quality": to_text(problem.quality), "most": most}
    return Message("unreached", words, **facts)

"""From a posed problem to its result."""

import math
import time
from collections.abc import Sequence
from typing import Any

import attrs

from ..base.exact import Quality, to_text
from ..base.messages import Message, sentences
from ..base.names import name_key
from ..base.words import listing
from ..model.answers.representation import Representation, representation_of
from ..model.answers.result import Result, Status
from ..model.elections.roster import Roster, Wish
from ..model.questions.legality import verify
from ..model.questions.problem import Problem
from ..model.rules.algorithm import Algorithm
from ..model.rules.constraint import is_condition, named_columns
from .asking.conflicts import conflict
from .asking.exchanges import Committees, plainly_tied, tie_key
from .asking.preference import preferred
from .asking.pursuing import pursue
from .asking.replanning import Keep, places_of
from .posing import question_of
from .running.audit import audit
from .running.budget import Budget
from .running.search import Search


def answer(
    problem: Problem,
    budget: Budget,
    algorithm: Algorithm | None = None,
    keep: Keep | None = None,
    changes: int | None = None,
    prefer: Sequence[int] = (),
    first: Committees | None = None,
) -> tuple[Problem, Result]:
    """Search, and say what collides if nothing fits. `algorithm` is None for `auto`.

    `first` is a legal series to start from. Also gives the problem with its goals held, whose best
    series are those that tie.
    """
    kept = None if keep is None else places_of(problem, keep)
    searched, found, goals = pursue(problem, budget, algorithm, kept, changes, first)
    wishes: list[Wish] = []
    if found.impossible and not found.reason:
        wishes, found.reason = budget.spend(lambda: conflict(searched, budget))
    tied, unsettled = budget.spend(lambda: _break_tie(searched, found, prefer, budget))
    ids = problem.election.candidates
    result = result_of(searched, found)
    if best := found.standing.best:
        result = goals.told(result, best.series, _cause(budget))
    result = attrs.evolve(
        result,
        representation=_who_gets_what(problem, result, budget),
        conflict=tuple(wishes),
        prefer=tuple(ids[c] for c in prefer),
        tied=(tied and result.status == "optimal") or None,
        **({} if keep is None else told_of(problem, keep, changes)),
    )
    remarks = [result.reason]
    if unsettled is not None:
        words = "It is not proved that {who} serves as much as {@prefer} allows."
        remarks.append(Message("unsettled", words, who=problem.name(unsettled)))
    if any(wish.constraint == "keep" for wish in wishes):
        remarks.append(Message("few-changes", "Leave out {@changes} to make as few as are needed."))
    return searched, attrs.evolve(result, reason=sentences(*remarks))


def _who_gets_what(problem: Problem, result: Result, budget: Budget) -> Representation | None:
    return budget.spend(lambda: representation_of(problem, series_in(problem, result)))


def told_of(problem: Problem, keep: Keep, changes: int | None) -> dict[str, Any]:
    """The fields of a result that was planned again. It names the withdrawn who lose a seat."""
    return {"keep": keep, "changes": changes, "names": _names(problem, keep)}


def _names(problem: Problem, keep: Keep = ()) -> dict[str, str]:
    election = problem.election
    gone = election.withdrawn
    seated = (key for old in (*problem.history.committees, *keep) for key in old or ())
    others = {key: gone.get(key, key) for key in seated if key not in election.names}
    return {**election.names, **others}


def series_in(problem: Problem, result: Result) -> Committees:
    """The committees of a result that come after its history, by places."""
    planned = result.committees[len(problem.history) :]
    return tuple(tuple(map(problem.election.find, members)) for members in planned)


def by_ids(problem: Problem, series: Committees) -> tuple[tuple[str, ...], ...]:
    """The other way round."""
    candidates = problem.election.candidates
    ids = {committee: tuple(candidates[c] for c in committee) for committee in set(series)}
    return (*problem.history.committees, *map(ids.__getitem__, series)) if series else ()


def _break_tie(
    problem: Problem, found: Search, prefer: Sequence[int], budget: Budget
) -> tuple[bool, int | None]:
    """Apply the preference. Gives whether a tie was seen, and whose share is not settled."""
    standing = found.standing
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
    scores = [0] * len(problem.history) + problem.scores(series) if series else ()
    return Result(
        status=status,
        quality=best.quality if best else None,
        bound=bound,
        algorithm=(best.algorithm if best and status != "optimal" else "") or found.algorithm,
        committees=by_ids(problem, series),
        scores=tuple(scores),
        names=_names(problem),
        reason=reason,
        interrupted=budget.interrupted,
        target=target,
        attendance=election.has_attendance,
        seed=budget.seed,
        roster=_saved_roster(problem),
        digest=election.digest,
        seconds=time.perf_counter() - budget.started,
        withdraw=tuple(election.withdrawn),
        **question_of(problem),
    )


def _saved_roster(problem: Problem) -> Roster | None:
    """Without the columns that no rule reads: a result is handed round, and remarks are not."""
    election = problem.election
    roster = problem.roster
    if not election.voted:
        listed = [key for key in election.candidates if key not in problem.history.retiring]
        roster = attrs.evolve(roster or Roster(), candidates=[*listed, *election.withdrawn])
    elif roster and roster.candidates:
        roster = attrs.evolve(roster, candidates=())
    rules = [rule for rule in (*problem.constraints, *problem.wishes) if not is_condition(rule)]
    if roster is None or any(rule.form is None and not rule.columns for rule in rules):
        return roster
    named = set(map(name_key, named_columns(rules)))
    return attrs.evolve(
        roster,
        columns={key: cells for key, cells in roster.columns.items() if name_key(key) in named},
    )


def _cause(budget: Budget) -> str:
    if budget.interrupted:
        return "The search was interrupted."
    return "Time ran out." * (budget.deadline < math.inf)


def _why_open(found: Search) -> str:
    if found.budget.over:
        return sentences(found.reason, _cause(found.budget))
    return found.reason or f"The algorithm {found.algorithm} ended without a proof."


def _why_none(problem: Problem, bound: Quality | None) -> str:
    if problem.quality is None:
        return "No series meets the rules."
    most = f": none exceeds {to_text(bound)}" if bound is not None else ""
    held = {rule.name: rule.summary for rule in problem.constraints if is_condition(rule)}
    limits = list(filter(None, held.values()))
    words = "Where {limits}, no" if limits else "No"
    words += " series reaches quality {quality}{most}. "
    words += "Raise {@changes}, lower" if "keep" in held else "Lower"
    words += " {@quality}, or leave it out to get the best series."
    facts = {"limits": listing(limits), "quality": to_text(problem.quality), "most": most}
    return Message("unreached", words, **facts)

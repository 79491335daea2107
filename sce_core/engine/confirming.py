"""Is a checked series the best? What its file claims is not believed: it is solved again."""

from collections.abc import Iterator

import attrs

from ..base.exact import to_text
from ..base.messages import sentences
from ..base.words import count
from ..model.files.saved import Saved
from ..model.questions.problem import Problem
from ..model.rules.algorithm import Algorithm
from .asking.pursuing import goals_of
from .asking.replanning import places_of
from .checking import Findings, keep_in
from .running.budget import Budget
from .solving import answer, series_in


def confirmed(
    findings: Findings, saved: Saved, budget: Budget, algorithm: Algorithm | None
) -> Findings:
    """The findings with a verdict. A tie is no better, whoever it was to be broken for."""
    if not findings.legal:
        verdict = "Not optimal, as it is not legal. No search was made."
        return attrs.evolve(findings, optimal=False, verdict=verdict)
    problem, series = findings.problem, findings.series
    keep, changes = keep_in(saved, problem), saved.facts.get("changes")
    best = answer(problem, budget, algorithm, keep, changes, first=series)[1]
    goals = goals_of(problem, None if keep is None else places_of(problem, keep), changes)[1]
    own, rival = (goals.merit(problem, each) for each in (series, series_in(problem, best)))
    optimal: bool | None
    if [*rival.values()] > [*own.values()]:
        name = next(name for name in own if own[name] != rival[name])
        now, was = (to_text(m[name] if name == "quality" else -m[name]) for m in (rival, own))
        optimal, verdict = False, f"Not optimal: a better series has {name} {now}, against {was}."
    elif rival == own and best.status == "optimal":
        optimal, verdict = True, "Proved optimal: no better series exists."
    else:
        words = "No verdict: no better series was found, and it is not proved that there is none."
        optimal, verdict = None, sentences(words, best.reason)
    order = [name for name in own if problem.election.voted or name != "quality"]
    lines = [verdict, *_compared(problem, order, saved, keep is not None)]
    better = best if optimal is False else None
    return attrs.evolve(findings, optimal=optimal, better=better, verdict="\n".join(lines))


def _compared(problem: Problem, order: list[str], saved: Saved, kept: bool) -> Iterator[str]:
    if not order:
        yield "With no ballots and no goal, every legal series is as good."
    elif order != ["quality"]:
        yield f"Series are compared by {', then '.join(order)}."
    if problem.history:
        yield f"The terms before {problem.term_name(0)} are history, and stay as they are."
    if kept:
        most = saved.facts.get("changes")
        limit = "" if most is None else f" Only series with at most {count(most, 'change')} count."
        yield f"Changes are counted from the schedule that it was planned again from.{limit}"
    elif saved.facts.get("keep"):
        yield "The schedule that it was planned again from has other terms, so no changes count."

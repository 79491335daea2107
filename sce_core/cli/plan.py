"""`sce plan`: which algorithms apply, at what cost, and why not the others."""

from typing import Any

from ..api.solving import posed
from ..base import words
from ..engine.asking.criteria import criteria_of
from ..engine.asking.replanning import keeping, places_of
from ..engine.posing import named_algorithm
from ..engine.running import planning
from ..engine.running.budget import allowed_memory
from ..model.elections.election import Election
from ..model.questions.legality import miscount, shortage
from ..model.questions.question import Limits, Question
from ..plugin.registry import Registry


def survey(
    election: Election, question: Question, limits: Limits, registry: Registry
) -> dict[str, Any]:
    """The object that `sce plan --json` prints."""
    problem, keep = posed(election, question, registry)
    if keep is not None:
        problem = keeping(problem, places_of(problem, keep), question.changes or 0)
    impossible = shortage(problem) or miscount(problem) or None
    # The goals before the quality are taken to reach their bounds.
    for goal in criteria_of(problem)[0]:
        problem = goal.held(problem, goal.least)
    named = named_algorithm(limits.algorithm, registry)
    problem = planning.simplest(problem, named)
    memory = allowed_memory(limits.memory_limit)
    impossible = shortage(problem) or impossible
    options = [] if impossible else planning.options(problem, registry, memory)
    if named is not None and options:
        others = (option for option in options if option.algorithm.name != named.name)
        options = [planning.consider(named, problem, memory), *others]
    return {
        "format": 1,
        "impossible": impossible,
        "chosen": options[0].algorithm.spec if options and not options[0].objection else None,
        "algorithms": [
            {
                "name": option.algorithm.name,
                "applies": not option.objection,
                "guarantee": option.regime.guarantee if option.regime else None,
                "seconds": option.estimate.seconds if option.estimate else None,
                "memory": option.estimate.memory if option.estimate else None,
                "worst_case": option.estimate.worst_case if option.estimate else None,
                "reason": option.objection or None,
            }
            for option in options
        ],
    }


def as_text(plan: dict[str, Any]) -> str:
    if plan["impossible"]:
        return f"Infeasible. {plan['impossible']}"
    rows = plan["algorithms"]
    left = max((len(row["name"]) for row in rows), default=0)
    lines = [f"solve would run {plan['chosen']}." if plan["chosen"] else "solve would refuse."]
    if usable := [row for row in rows if row["applies"]]:
        lines += ["", "These apply (estimates are rough):"]
        for row in usable:
            cost = "no estimate"
            if row["seconds"] is not None:
                time = "at worst " * row["worst_case"] + words.duration(row["seconds"])
                cost = f"{time:<21} {words.memory(row['memory'])}"
            lines.append(f"  {row['name']:<{left}}  {row['guarantee']:<11} {cost}")
    if others := [row for row in rows if not row["applies"]]:
        lines += ["", "These do not:"]
        lines += [f"  {row['name']:<{left}}  {row['reason']}" for row in others]
    return "\n".join(map(words.printable, lines))

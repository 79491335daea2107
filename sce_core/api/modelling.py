"""`write_model`."""

import math
import os
from collections.abc import Callable
from typing import Any

from ..base.errors import InputError
from ..base.version import __version__
from ..engine.asking.pursuing import goals_of
from ..engine.asking.replanning import places_of
from ..engine.asking.stating import Statement, aimed, earlier, held
from ..engine.posing import question_of
from ..engine.running.budget import Budget
from ..engine.running.control import Control, Progress, Standing
from ..io.files import require_writable, write_file
from ..io.reading import File
from ..model.answers.result import asked as in_one_line
from ..model.elections.election import Election
from ..model.fields import filled, takes
from ..model.files.format import Format, format_for
from ..model.questions.legality import shortage
from ..model.questions.question import Limits, Question, asked_by, limits_of
from ..model.rules.algorithm import Algorithm, Outcome
from ..model.rules.guard import blamed, fault
from ..model.rules.regime import Regime
from ..plugin.registry import Registry
from .solving import posed


@takes(*asked_by("model"), *limits_of("model"))
def write_model(
    path: File,
    election: Election | None,
    size: int | None = None,
    terms: int | None = None,
    frequency: int | None = None,
    *,
    progress: Callable[[Progress], None] | None = None,
    registry: Registry | None = None,
    **asked: Any,
) -> list[str]:
    """Write the question as an integer programme, with no fold, for any solver to confirm.

    The objective is the quality or, with no ballots, the last goal. The goals before it are
    searched for, and held. One that is not proved gives an `SceWarning`, and the file says so.

    Args:
        path: The file, whose extension gives the format: `.lp` or `.mps`.
        election: The ballots, or None to plan for a roster's `candidates` with no ballots.
        (the keywords)
        time_limit: Seconds for proving the earlier goals.
        progress: Called about ten times a second with the state of the search.
        registry: The plugins. By default, the installed ones.

    Returns:
        What the file's comments say of the objective and the goals.

    Raises:
        InputError: If an argument cannot be used, or the file cannot be written or was read.
        RegimeError: If the question has no such model.
        TooLargeError: If the model does not fit in memory.

    Example:
        >>> election = Election.from_approvals([["ann", "bo"], ["bo"]])
        >>> write_model("question.lp", election, size=1, terms=3, frequency=2)
        ['The objective is the quality.']
    """
    budget = Budget.of(filled(Limits, asked), progress, registry)
    question = filled(Question, asked | {"size": size, "terms": terms, "frequency": frequency})
    problem, keep = posed(election, question, budget.registry)
    read = [getattr(election, "path", None), getattr(question.roster, "path", None), question.keep]
    require_writable(path, [file for file in read if isinstance(file, str | os.PathLike)])
    chosen = format_for(budget.registry.formats, "model", os.fspath(path), None)
    if problem.size > len(problem.election.candidates):
        raise InputError(shortage(problem))
    told = question_of(problem) | {"voted": problem.election.voted}
    line = in_one_line(told, problem.tenure, problem.restrictions is not None)
    heading = f"Written by sce {__version__}: {line}."
    kept = None if keep is None else places_of(problem, keep)
    problem, goals = goals_of(problem, kept, question.changes)
    statement = aimed(problem, goals)
    # Even where goals are still to be held, so that no long search ends in a refusal.
    data = _stated(chosen, statement, heading, budget)
    if before := earlier(problem, goals):
        problem, notes = held(problem, before, budget)
        statement = aimed(problem, goals)
        statement.notes[:0] = notes
        data = _stated(chosen, statement, heading, budget)
    write_file(path, data)
    return statement.notes


def _stated(chosen: Format, statement: Statement, heading: str, budget: Budget) -> bytes:
    assert chosen.model is not None
    problem, notes, goal = statement
    # Nothing is searched, so of the limits only the memory holds.
    idle = Algorithm(chosen.name, lambda *_: Outcome(), regimes=Regime())
    limits: dict[str, Any] = {"seed": 0, "threads": 1, "memory": budget.memory}
    control = Control(Standing(problem), idle, **limits, deadline=math.inf, notify=lambda _: None)
    with blamed(chosen):
        data = chosen.model(problem, [heading, *notes], goal, control)
    if not isinstance(data, bytes):
        raise fault(chosen, f"must write bytes, not a {type(data).__name__}")
    return data

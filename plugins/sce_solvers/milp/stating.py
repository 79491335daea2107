"""The programme as a file for other solvers: a stage for every term, and names for people."""

import math
import re
import tempfile
import textwrap
import unicodedata
import warnings
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any

import attrs
import numpy as np

import sce_core as sce

from ..instance.objective import kind_of
from ..instance.stages import Stages
from ..shared.arrays import Floats1
from . import ALGORITHM
from .legality import add_legality
from .linear import OBJECTIVE_RANGE
from .model import Model
from .programme import Programme
from .voters import ThieleModel

_COMMENT = {"lp": "\\", "mps": "*"}
# Readers limit the length of a name, most of them to 255.
_LONGEST_NAME = 40
_ROUNDED = (
    "Its numbers were too large for floating point and are rounded, so the optimum is only a "
    "bound: no series does better, and the best may do worse."
)


class _Plain(Stages):
    @property
    def automaton(self) -> sce.Automaton:
        """No seat is settled beforehand by a row."""
        return self.problem.automaton


def stated(
    ending: str,
    problem: sce.Problem,
    notes: Sequence[str],
    goal: tuple[int, Sequence[int]] | None,
    control: sce.Control,
) -> bytes:
    """`Format.model`, for `lp` and `mps`."""
    if why := next(_objections(problem, scored=goal is None), None):
        raise sce.RegimeError(f"There is no model: {why}.")
    stages = _Plain.of_terms(problem)
    if goal is None:
        model = (ThieleModel if problem.aggregator.over == "voters" else Model)(stages, control)
        programme, exact = model.programme, model.exact
        costs, constant, meaning = _scaled(model.costs, model.unit, model.base)
    else:
        exact = add_legality(programme := Programme(control), stages)[1]
        constant, meaning = goal[0], "The optimum is the least value of the objective."
        costs = np.zeros(programme.width)
        for name in ("broken", "missed"):
            slacks = [columns for own, columns, _ in programme.blocks if own == name]
            for columns, price in zip(slacks, goal[1], strict=True):
                costs[columns] = price
    if not exact:
        warnings.warn(f"The model is not exact. {_ROUNDED}", sce.SceWarning, stacklevel=2)
        meaning = f"NOT EXACT. {_ROUNDED} But for that: {meaning}"
    people = _people(problem)
    comments = [*notes, meaning, *_legend(problem, people)]
    names = _names(programme, people, len(problem.history) + 1)
    body = _written(ending, programme.model(costs), constant, goal is not None, names)
    lines = (line for comment in comments for line in textwrap.wrap(_harmless(comment), 96))
    return "".join(f"{_COMMENT[ending]} {line}\n" for line in lines).encode() + body


def _objections(problem: sce.Problem, *, scored: bool) -> Iterator[str]:
    if scored:
        if kind_of(problem.aggregator) == "voter-leximin":
            yield f"{problem.aggregator.name} takes one programme for each level, not one in all"
        (regime,) = ALGORITHM.regimes
        regime = attrs.evolve(regime, aggregators=regime.aggregators - {"voter-leximin"})
        yield from (f"it {why}" for why in regime.objections(problem))
    for rule in problem.constraints:
        if rule.allowance is None and rule.form is None:
            yield f"the constraint {rule.name} is not linear in this question"
        for row in rule.allowance.units if rule.allowance else ():
            # `inequalities` divides such a row, which would make its misses too cheap.
            if math.gcd(*row.seats.values(), *row.starts.values()) > 1:
                yield f"the allowance of {rule.name} has a row with a common factor"


def _scaled(costs: Floats1, unit: Fraction, base: Any) -> tuple[Floats1, int, str]:
    """Costs and a constant that are whole, and how the optimum then gives the quality."""
    scale = math.lcm(unit.denominator, base.denominator)
    largest = scale * max(unit * max(int(np.abs(costs).max()), 1), base)
    if largest > (2**53 if scale == 1 else OBJECTIVE_RANGE):
        return costs, 0, f"The quality is {base} + {unit} * the optimum."
    words = f"The quality is the optimum / {scale}." if scale > 1 else "The optimum is the quality."
    return costs * int(unit * scale), int(base * scale), words


def _people(problem: sce.Problem) -> list[str]:
    """A word for each candidate. Those that would be alike get their number after a dot."""
    words = []
    for key in problem.election.candidates:
        letters = unicodedata.normalize("NFKD", problem.election.names[key])
        bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
        words.append("_".join(re.findall("[A-Za-z0-9]+", bare))[:_LONGEST_NAME])
    uses = Counter(word.lower() for word in words)
    return [
        word if word and uses[word.lower()] == 1 else f"{word or 'candidate'}.{number}"
        for number, word in enumerate(words, 1)
    ]


def _legend(problem: sce.Problem, people: Sequence[str]) -> Iterator[str]:
    past = len(problem.history)
    yield "serves_NAME_T is 1 if NAME serves in term T. The other columns follow from those."
    if past:
        yield f"The terms before {past + 1} are history, and have no columns."
    for c, word in enumerate(people):
        if word != problem.name(c):
            yield f'{word} stands for "{problem.name(c)}".'
    if problem.roster and problem.roster.terms:
        terms = enumerate(problem.roster.terms[past:], past + 1)
        yield f"Terms: {'; '.join(f'{number} is {name}' for number, name in terms)}."


def _harmless(text: str) -> str:
    """Nothing in it can end a comment."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def _names(programme: Programme, people: Sequence[str], first: int) -> Iterator[str]:
    """A name that could come twice ends in a running number."""
    uses: Counter[str] = Counter()
    for stem, columns, seats in programme.blocks:
        names = [stem] * len(columns)
        if seats is not None:
            names = [f"{stem}_{people[c]}_{first + term}" for c, term in zip(*seats, strict=True)]
        for name in names:
            uses[name] += 1
            yield name if stem in ("serves", "starts") else f"{name}_{uses[name]}"


def _written(
    ending: str, model: tuple[Any, ...], constant: int, least: bool, names: Iterator[str]
) -> bytes:
    import highspy

    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    statuses = [solver.passModel(*model), solver.changeObjectiveOffset(constant)]
    if least:
        statuses.append(solver.changeObjectiveSense(highspy.ObjSense.kMinimize))
    statuses += [solver.passColName(column, name) for column, name in enumerate(names)]
    # HiGHS writes only to a path, and does not notice a full disk.
    try:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, f"model.{ending}")
            statuses.append(solver.writeModel(str(path)))
            data = path.read_bytes()
    except OSError as error:
        raise sce.InputError(
            f"The model cannot be drafted in a temporary folder: {error}"
        ) from None
    if highspy.HighsStatus.kError in statuses or not data.rstrip().endswith((b"\nend", b"ENDATA")):
        raise RuntimeError("HiGHS could not write the model, perhaps as the disk is full")
    return data

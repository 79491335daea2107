"""The column that says how many voters a row stands for."""

from fractions import Fraction

import numpy as np

from .. import headings, words
from ..table import Choices, Column, said
from . import candidates
from .apply import Votes


def headed(columns: list[Column]) -> Column | None:
    """The column whose heading says that it is the weight."""
    found = [c for c in columns if c.headed(headings.WEIGHT) and c.counts and not c.head.question]
    found = [column for column in found if not candidates.is_ticked(column)]
    if len(found) > 1:
        raise found[1].ask(
            f"Both {found[0].label} and {found[1].label} could be the weight.",
            {f"{c.label} is the weight": {"weight": c.option} for c in found},
        )
    return found[0] if found else None


def question_others(columns: list[Column], votes: Votes, in_cells: bool) -> None:
    """A column of numbers that is about to be passed over may be a weight by another name."""
    numeric = [c for c in columns if c.is_full and _are_amounts(c) and not c.head.question]
    chosen = np.count_nonzero(votes.matrix, axis=1)
    for column in numeric:
        values = [words.number(column.table.texts[code]) for code in column.codes[:1000].tolist()]
        if values == chosen[:1000].tolist() or (len(values) > 2 and _count_up(values)):
            continue
        # Equal ballots that were merged leave no two rows alike, and no voter's name.
        merged = len(columns) == 1 and in_cells and not column.headed(headings.TRAIT)
        merged = merged and not candidates.is_detail(column) and not candidates.asks_voter(column)
        # A first column whose numbers repeat does not name the voters either.
        merged = merged and (_are_distinct(votes) or not (column.index or column.is_label))
        named = headings.WEIGHS.search(column.heading) and len(column.counts) > 1
        if column.headed(headings.AMOUNT) or named or (merged and not _count_up(values)):
            raise column.ask(f"{column.label} could be the number of voters.", _choices(column))


def question_place(column: Column, grid: list[Column]) -> None:
    """Among the candidates, with cells like theirs, Weight or Count may be a name."""
    if not grid or "weight" in column.table.source.arguments:
        return
    inside = grid[0].index < column.index < grid[-1].index
    if inside and said([column]) <= said(grid):
        raise column.ask(
            f"{column.label} stands among the candidates.",
            {
                f"{column.label} is the weight": {"weight": column.option},
                f"{column.label} is a candidate": {"use": [column.option]},
            },
        )


def _are_amounts(column: Column) -> bool:
    return all(
        text[0].isdigit() and words.kind(text) != "stamp" and text[-1].isdigit()
        for text in column.cells
    )


def _count_up(values: list[Fraction | None]) -> bool:
    return values[0] is not None and values == [values[0] + n for n in range(len(values))]


def _are_distinct(votes: Votes) -> bool:
    sample = votes.matrix[:1000]
    return len(np.unique(sample, axis=0)) == len(sample)


def _choices(column: Column) -> Choices:
    return {f"{column.label} is the weight": {"weight": column.option}} | column.ignored()


def question_count(column: Column, votes: Votes) -> None:
    """A column headed Count may count each row's marks."""
    weights = list(votes.weights)
    doubtful = "count" in column.key and "weight" not in column.table.source.arguments
    if doubtful and len(weights) > 2 and len(set(weights)) > 1:
        chosen = np.count_nonzero(votes.matrix, axis=1).tolist()
        if weights == chosen:
            question = f"In every row {column.label} is the number of candidates chosen."
            raise column.ask(question, _choices(column))

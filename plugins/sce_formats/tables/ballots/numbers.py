"""Numbers in a grid: ranks, where 1 is best, or ratings, where more is better."""

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sce_core import AmbiguityError

from .. import headings, words
from ..table import Choices, Column, first, some

_BLOCK = 2**21
SAMPLE = 500


def way(
    columns: list[Column], codes: NDArray[np.int32], values: Mapping[int, Fraction], title: str
) -> str:
    """Are the numbers `ranks` or `ratings`?"""
    table = columns[0].table
    if stated := table.source.numbers or _stated(columns, values, title):
        return stated
    possible = range(codes.shape[1] + 1)
    if unfit := [c for c, v in values.items() if v.denominator > 1 or int(v) not in possible]:
        if codes.shape[1] == 1 and not table.source.layout:
            choices = {"The numbers are candidates": {"layout": "list"}} | _readings(
                columns, values
            )
            raise columns[0].ask("The numbers could be candidates, or votes for one.", choices)
        raise _doubt(columns, values, unfit, f"is not a rank from 1 to {codes.shape[1]}")
    lookup = np.zeros(len(table.texts), np.int16)
    lookup[list(values)] = [int(value) for value in values.values()]
    points = headings.POINTS.search(title) and not headings.ORDERED.search(title)
    if points or headings.HIGH_WINS.search(title):
        raise _doubt(
            columns, values, list(values), "could be a rank, but the heading speaks of points"
        )
    fixed = len(columns) > 2 and all(len(column.counts) < 2 for column in columns)
    own = [values[code] for column in columns for code in column.counts if code in values]
    if fixed and own == sorted(set(own)) and len(codes) > 2 and not codes.all():
        raise _doubt(columns, values, list(values), "could be a rank, or the column's own mark")
    _require_rankings(columns, codes, lookup[codes], values)
    return "ranks"


def _stated(columns: list[Column], values: Mapping[int, Fraction], title: str) -> str | None:
    """Which way the numbers run, if the labels of the scale or its question say so."""
    texts = columns[0].table.texts
    if all(words.kind(texts[code]) == "place" for code in values):
        return "ranks"
    labels = [texts[code] for code in list(values)[:200]]
    labels += re.findall(
        r"\d+ ?(?:=|is|being|for) ?[^\d,;().]{2,30}|\d+ ?\([^\d,;()]{2,30}\)", title
    )
    middle = (min(values.values()) + max(values.values())) / 2
    ways = set()
    for label in labels:
        label = re.sub(r"(?<=\d) ?(is|being|for) ", "=", label).strip()
        end, value = words.end_of_scale(label), words.number(label)
        if end and value is not None and (end == "more" or value != middle):
            ways.add("ratings" if end == "more" or (end == "best") == (value > middle) else "ranks")
    return ways.pop() if len(ways) == 1 else None


def directions() -> Choices:
    return {"1 is best": {"numbers": "ranks"}, "More is better": {"numbers": "ratings"}}


def without(columns: list[Column], codes: list[int]) -> Choices:
    """The choices that pass over these cells, if they stand in one column or at the table's end."""
    wanted, table = set(codes), columns[0].table
    holding = [column for column in columns if not wanted.isdisjoint(column.counts)]
    rows = np.flatnonzero(np.any([np.isin(c.codes, codes) for c in holding[:50]], axis=0)).tolist()
    size = len(table.rows) - 1
    choices: Choices = {}
    if len(holding) == 1 < len(columns):
        choices |= holding[0].ignored()
        if holding[0].kinds == {"number"} and holding[0].is_full:
            choices[f"{holding[0].label} is the weight"] = {"weight": holding[0].option}
    elif 1 < len(holding) < min(5, len(columns) - 1) and all(c.is_full for c in holding):
        labels = some([column.label for column in holding])
        choices[f"{labels} are passed over"] = {"ignore": [column.option for column in holding]}
    last = rows[0] + len(rows) == size and len(rows) < min(4, size - 1)
    if last or (len(rows) == 1 and size > 2 and len(holding) > 1):
        lines = [table.line(row + 1) for row in rows]
        choices[f"There is no ballot in {' or '.join(lines)}"] = {"ignore": lines}
        if rows == [0] and len(holding) == len(columns) and not table.turned:
            choices[f"The header is {lines[0]}"] = {"header_row": int(table.rows[1])}
    return choices


def _doubt(
    columns: list[Column], values: Mapping[int, Fraction], codes: list[int], fault: str
) -> AmbiguityError:
    column, text, place = first(columns, codes)
    choices = _readings(columns, values) | without(columns, codes)
    if len(codes) == 1 and (values[codes[0]] < 0 or values[codes[0]] > 3 * len(columns)):
        choices[f"{text} is no answer"] = {"means": [f"{text}=no"]}
    return column.table.source.ask(f"{text} {fault}.", choices, place)


def _readings(columns: list[Column], values: Mapping[int, Fraction]) -> Choices:
    choices = directions()
    if min(values.values()) <= 0 or not all(c.is_full and c.kinds == {"number"} for c in columns):
        choices["All above 0 approve"] = {"numbers": "marks"}
    if set(values.values()) == {1, 2}:
        two = [columns[0].table.texts[code] for code, value in values.items() if value == 2]
        choices["1 is yes and 2 is no"] = {"means": [f"{text}=no" for text in two]}
    return choices


def _require_rankings(
    columns: list[Column],
    codes: NDArray[np.int32],
    matrix: NDArray[Any],
    values: Mapping[int, Fraction],
) -> None:
    """Go on only if the rows have a shape that ratings would hardly have by chance."""
    table, width = columns[0].table, matrix.shape[1]
    step = max(1, _BLOCK // width)
    shapes = [_shapes(matrix[start : start + step]) for start in range(0, len(matrix), step)]
    length, strict, counted, dense, tied = map(np.concatenate, zip(*shapes, strict=True))
    zeros = [code for code, value in values.items() if value == 0]
    # 3, 2, 1, 0 on every ballot are points. Ranks with 0 for "none" stop at different lengths.
    if zeros and (not strict.all() or len(set(length[length > 0].tolist())) < 2):
        raise _doubt(columns, values, zeros, "could be the lowest rating, or stand for unranked")
    odd = ~(counted | dense)
    if odd.sum() > 1 and len(columns) == width > 2 and not tied.any():
        _question_places(columns, matrix, int(np.argmax(odd)))
    telling = (length > 1) | odd
    enough = 2 * (counted & telling).sum() >= telling.sum()
    reversible = not strict.all() and _could_be_points(matrix, bool(odd.any()))
    # Forms code yes and no as 1 and 2.
    reversible |= matrix.max() == 2 and len(matrix) > 2 and 2 * tied.sum() > len(matrix)
    if enough and not odd.any() and not reversible:
        return
    row = int(np.argmax(odd if odd.any() else ~strict if reversible else ~counted))
    best = int(np.argmax(matrix[row]))
    place = (
        columns[best].place(row)
        if len(columns) == width
        else columns[0].first([codes[row, best]])[1]
    )
    shown = ", ".join(map(str, matrix[row][matrix[row] > 0][:12].tolist()))
    # A short scale gives rows such as 1, 1, 2, 2, 1: without gaps, but with few levels.
    varied = not odd.any() and (2 * matrix.max(axis=1) > length)[~counted].all()
    varied &= len(matrix) < 3 or matrix.max() > 2
    # Long rankings are no accident, so a few rows that repeat a number are slips.
    slips = 2 * (strict & (length > 5)).sum() > len(matrix)
    if (
        reversible
        or not (enough or varied)
        or (10 * (odd & tied).sum() > telling.sum() and not slips)
    ):
        question = f"The numbers {shown} could be ratings or ranks."
        raise table.source.ask(question, _readings(columns, values), place)
    table.warn(
        f"The numbers {shown} are read as ranks. If they are ratings, give --numbers ratings.",
        place,
    )


def _question_places(columns: list[Column], matrix: NDArray[Any], row: int) -> None:
    """Rows that fill from the left, and lack their first places, may list the candidates."""
    if (np.diff((matrix > 0).astype(np.int8), axis=1) <= 0).all():
        listed = {
            "layout": "choices",
            "use": [column.option for column in columns],
            "means": [f"{n}={column.heading}" for n, column in enumerate(columns, 1)],
        }
        choices: Choices = {f"They are candidates, best first, and 1 is {columns[0].label}": listed}
        raise columns[0].ask(
            "The numbers could be candidates, or votes.", choices | directions(), row
        )


def _could_be_points(matrix: NDArray[Any], odd: bool) -> bool:
    """Where the highest number is best, every ballot has it, and the others share the lowest."""
    highest, ones = matrix.max(axis=1), (matrix == 1).sum(axis=1)
    top, full = highest.max(), matrix.all(axis=1)
    blank = (highest == 0) | (ones == matrix.shape[1])
    if top < 3 or not ((highest == top) | blank).all():
        return False
    if not _shapes(np.where(matrix > 1, top + 1 - matrix, 0))[1].all():
        return False
    shared = (ones > 1) & ~blank
    return odd or bool((full | blank).all() and 8 * shared.sum() >= len(matrix) > 2)


def _shapes(block: NDArray[Any]) -> tuple[NDArray[Any], ...]:
    """For each row, how many are ranked, and whether it has each of four shapes.

    Strict: 1, 2, 3. Counted: 1, 2, 2, 4 or 1, 3, 4. Dense: 1, 2, 2, 3. Tied: any repeat.
    """
    ordered = np.sort(np.where(block == 0, np.iinfo(block.dtype).max, block), axis=1)
    length = np.count_nonzero(block, axis=1)
    seats = np.arange(1, block.shape[1] + 1)
    beyond = seats > length[:, None]
    rise = np.diff(ordered, axis=1, prepend=np.zeros((len(block), 1), block.dtype))
    dense = (beyond | (rise <= 1)).all(axis=1)
    tied = (~beyond & (rise == 0)).any(axis=1)
    counted = (beyond | (ordered == seats) | (rise == 0)).all(axis=1)
    return length, dense & ~tied, counted | (~tied & (ordered[:, 0] == 1)), dense, tied


def _values(columns: list[Column]) -> NDArray[np.int64]:
    """The first rows as whole numbers, in which a mark is 1."""
    texts = columns[0].table.texts
    codes, at = np.unique([column.codes[:SAMPLE] for column in columns], return_inverse=True)

    def value(text: str) -> int:
        kind = words.kind(text)
        if kind in ("number", "place"):
            return min(abs(int(words.place_in(text) or words.number(text) or 0)), 10**9)
        return kind not in ("no", "none") and not (graded and kind == "text")

    graded = any(map(is_graded, columns[:5]))
    found = np.array([value(texts[code]) for code in codes.tolist()], np.int64)
    return found[at].reshape(len(columns), -1).T


def is_graded(column: Column) -> bool:
    """Does it hold numbers that are no marks?"""
    numbers = (words.number(text) for text in column.cells if words.kind(text) == "number")
    return "place" in column.kinds or any(value not in (0, 1) for value in numbers)


def are_rankings(columns: list[Column]) -> bool:
    return bool(_shapes(_values(columns))[1].all())


def gain(columns: list[Column], more: list[Column]) -> int:
    """How many more rows are strict rankings with `more` than without."""
    block = _values(columns + more)
    return int(_shapes(block)[1].sum()) - int(_shapes(block[:, : len(columns)])[1].sum())


def belong(columns: list[Column], more: list[Column]) -> bool:
    """Do the numbers in `more` carry on the rankings in `columns`?"""
    graded = any(map(is_graded, columns + more))
    return graded and (gain(columns, more) > 0 or are_rankings(columns + more))


def marks_several(columns: list[Column]) -> bool:
    """Has a row several marks? Then they are no first places."""
    return bool((_values(columns).sum(axis=1) > 1).any())


def rank_down(columns: list[Column]) -> bool:
    """Is each column a ranking, while the rows are not?"""
    if not any(map(is_graded, columns[:5])) or not 2 < len(columns[0].codes) <= SAMPLE:
        return False
    block = _values(columns)
    length, strict = _shapes(block.T)[:2]
    return bool(strict.all() and (length > 1).sum() > 1 and not _shapes(block)[1].all())


def is_tally(column: Column, marks: list[Column]) -> bool:
    """Is it the number of marks in each row?"""
    block = _values([*marks, column])
    return bool((block[:, :-1].sum(axis=1) == block[:, -1]).all())


def count_the_rows(column: Column, others: list[Column]) -> bool:
    """Are these the voters' own numbers? They are if no ballot could hold them."""
    if not column.is_label or not all(text.isdigit() for text in column.cells):
        return False
    if not column.heading:
        return True
    block = _values([column, *others])
    values, rest = block[:, 0], block[:, 1:]
    highest = rest.max(initial=0)
    if len(values) > 2 and values.max() > max(highest + 1, len(others) + 1):
        return True
    if not others or len(values) < 2:
        return False
    if (values != np.arange(1, len(values) + 1)).any():
        return bool(len(values) > 2 and highest <= 1)
    # 1, 2, 3, … may be a candidate's ranks. See whether the rows make sense with it or without.
    ranked = any("number" in other.kinds for other in others)
    if (ranked and _shapes(block)[1].all()) or (highest > 1 and not _shapes(rest)[1].all()):
        return False
    if ranked and len(values) <= len(others) + 1:
        column.table.warn(
            f"{column.label} is taken to number the voters. If it is a candidate, give --use A.",
            column.place(-1),
        )
    return True

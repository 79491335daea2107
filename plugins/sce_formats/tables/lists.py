"""The layouts with names in the cells: all in one cell, or one in each choice column."""

import difflib
import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sce_core import Source, name_key

from ..sheets.workbook import ERROR
from . import grid, splitting, vocabulary
from .table import Column
from .votes import Votes

Cells = dict[int, list[str]]


def _mentions(column: Column) -> Counter[str]:
    """How often each name occurs in a sample of the cells."""
    found: Counter[str] = Counter()
    for text, times in list(column.cells.items())[:500]:
        for key in {name_key(part) for part in re.split(r"[,;\n]", text)} - vocabulary.NOTHING:
            found[key] += times
    return found


def _recurs(column: Column) -> bool:
    mentions = _mentions(column)
    return 2 * sum(times for times in mentions.values() if times > 1) >= max(mentions.total(), 1)


def holds_lists(column: Column) -> bool:
    """Do its cells have several names each, and the same names again and again?"""
    several = any(re.search(r"[,;\n]\s*\S", text) for text in column.cells)
    return several and _recurs(column) and not (column.index == 0 and _is_surname_first(column))


def has_names(column: Column, beside_votes: bool) -> bool:
    """Could these be names? Beside a column of marks, they may be marks of an unknown kind."""
    names = [key for key in _mentions(column) if len(key) > 1 and key not in vocabulary.MARKS]
    return not beside_votes or (len(names) > 1 and _recurs(column))


def _is_surname_first(column: Column) -> bool:
    pairs = all(text.count(",") == 1 for text in column.cells)
    return pairs and column.is_label and not vocabulary.ASKS.search(column.heading)


def read(source: Source, free: list[Column], layout: str) -> Votes:
    filled = [column for column in free if column.counts]
    if layout == "choices":
        columns = _choice_columns(source, free)
        cells = splitting.choices(source, columns)
    else:
        columns = [_list_column(source, filled)]
        cells = splitting.lists(source, columns[0])
    for column in filled:
        if not column.heading and column.index > columns[0].index and column not in columns:
            text, place = column.first(column.counts)
            raise source.error(
                f"{text[:60]!r} is in a column with no heading. Put quotes round a cell that "
                f"holds the separator, add a heading, or give {column.ignore}.",
                place,
            )
    names, places = _candidates(source, columns, cells)
    if len(names) == 1 and not source.layout:
        raise columns[0].error(
            f"{names[0][:60]!r} would be the only candidate. If it is meant as a mark, write x; if "
            f"not, give --layout {layout}."
        )
    source.check_size(len(names), len(columns[0].codes))
    chosen = {code: [places[name] for name in listed] for code, listed in cells.items()}
    if layout == "choices":
        return Votes("choice columns", names, _ranks(columns, chosen, len(names)), columns, True)
    column = columns[0]
    ranked = layout == "ranked-list" or (not source.layout and _is_ranked(column, chosen))
    matrix: NDArray[Any] = np.zeros(
        (len(column.codes), len(names)), np.int16 if ranked else np.bool_
    )
    for row, code in enumerate(column.codes.tolist()):
        once = list(dict.fromkeys(chosen.get(code, ())))
        matrix[row, once] = range(1, len(once) + 1) if ranked else True
    what = f"{'ranked lists' if ranked else 'lists'} of names under {column.label}"
    return Votes(what, names, matrix, columns, in_cells=True)


def _list_column(source: Source, filled: list[Column]) -> Column:
    headed = [column for column in filled if column.heading] or filled
    options = [column for column in headed if not grid.holds_votes(column)] or headed
    if not options:
        raise source.error("No column holds the names chosen. Give --layout or --header-row N.")
    best = options
    for test in (holds_lists, _asks_or_recurs, lambda c: vocabulary.ASKS.search(c.heading)):
        best = [column for column in best if test(column)] or best
        if len(best) > 1 and test is holds_lists and holds_lists(best[0]):
            break
    names = _mentions(best[0]).keys()
    # The first column may name voters who are candidates too.
    alike = [
        column
        for column in options
        if column not in best and column.index and not source.layout
        if 2 * len(_mentions(column).keys() & names) > len(_mentions(column))
    ]
    if len(best + alike) > 1:
        first, second = sorted(best + alike, key=lambda column: column.index)[:2]
        raise second.error(
            f"The names chosen could be under {first.label} or {second.label}. Pass over the "
            f"wrong one with {first.ignore} or {second.ignore}, or give --layout choices if the "
            "columns are first choice, second choice and so on."
        )
    return best[0]


def _asks_or_recurs(column: Column) -> bool:
    return _recurs(column) or bool(vocabulary.ASKS.search(column.heading))


def _choice_columns(source: Source, free: list[Column]) -> list[Column]:
    by_rank: dict[int, Column] = {}
    for column in free:
        rank = vocabulary.place_in(column.heading)
        if rank is not None and by_rank.setdefault(rank, column) is not column:
            raise column.error(
                f"Both {by_rank[rank].label} and {column.label} are choice {rank}. Pass over one, "
                f"as with {column.ignore}."
            )
    columns = [by_rank[rank] for rank in sorted(by_rank)]
    if not columns and not free:
        raise source.error("No column holds the names chosen. Give --header-row N.")
    names = set().union(*map(_mentions, columns))
    for column in free:
        own = _mentions(column).keys()
        if columns and column.index and column not in columns and own and own <= names:
            raise column.error(
                f"{column.label} holds candidates too, but does not say which choice it is. Head "
                f"it as in 'Rank 1', or give {column.ignore}."
            )
    return columns or free


def _candidates(
    source: Source, columns: list[Column], cells: Cells
) -> tuple[list[str], dict[str, int]]:
    """The names, each in its commonest spelling, and the place of every spelling among them."""
    typed: Counter[str] = Counter()
    for column in columns:
        for code, times in column.counts.items():
            if cells[code] == [ERROR] or re.fullmatch(r"#[A-Z/0]+[!?A]", column.table.texts[code]):
                raise source.error("The cell holds an error, not a name.", column.first([code])[1])
            typed.update(cells[code] if times == 1 else dict.fromkeys(cells[code], times))
    spellings: dict[str, Counter[str]] = defaultdict(Counter)
    for name, times in typed.items():
        spellings[name_key(name)][vocabulary.tidy(name)] += times
    # Among equally common spellings, "Bo" goes before "BO" and "bo".
    shown = {
        key: min(found, key=lambda s: (-found[s], s.isupper(), s))
        for key, found in spellings.items()
    }
    shown |= {name_key(name): vocabulary.tidy(name) for name in source.candidates}
    order = {key: place for place, key in enumerate(sorted(shown, key=_natural))}
    _warn_of_slips(source, shown, {key: found.total() for key, found in spellings.items()})
    return [shown[key] for key in order], {name: order[name_key(name)] for name in typed}


def _natural(key: str) -> tuple[str, str]:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), key), key


def _warn_of_slips(source: Source, shown: dict[str, str], votes: dict[str, int]) -> None:
    """Names typed by hand get misspelt, or joined with "and". Each would be a candidate."""
    declared = set(map(name_key, source.candidates))
    rare = [key for key in votes if key not in declared]
    for key in sorted(rare, key=lambda key: (votes[key], key))[: 20_000 // max(len(shown), 1)]:
        parts = re.split(r" and | ?[&/|>+] ?| ", shown[key])
        if len(parts) > 1 and all(name_key(part) in votes for part in parts):
            source.warn(f"{shown[key]!r} is read as one name. Separate names with commas.")
            continue
        usual = [other for other in votes if votes[other] > 2 * votes[key] and len(other) < 80]
        close = difflib.get_close_matches(key[:80], usual, n=1, cutoff=0.8)
        if close and re.sub(r"\d", "", key) != re.sub(r"\d", "", close[0]):
            source.warn(
                f"{shown[key]!r} and {shown[close[0]]!r} are read as two candidates. If they are "
                "one, correct the spelling."
            )


def _is_ranked(column: Column, chosen: dict[int, list[int]]) -> bool:
    """A form's ranking question lists everyone on every ballot, in the voter's order."""
    orders = {tuple(listed) for listed in chosen.values() if listed}
    if len(orders) > 1 and len(set(map(frozenset, orders))) == 1:
        return True
    if vocabulary.ORDERED.search(column.heading):
        raise column.error(
            f"The names under {column.label} could be in order of preference (--layout "
            "ranked-list) or all approved alike (--layout list). Give one of the two."
        )
    return False


def _ranks(
    columns: list[Column], chosen: dict[int, list[int]], candidates: int
) -> NDArray[np.int16]:
    matrix = np.zeros((len(columns[0].codes), candidates), np.int16)
    repeats: list[tuple[int, str]] = []
    for rank, column in enumerate(columns, 1):
        pairs: Iterable[tuple[int, int]] = (
            (row, place)
            for row, c in enumerate(column.codes.tolist())
            for place in chosen.get(c, ())
        )
        rows, places = np.array(list(pairs), np.intp).reshape(-1, 2).T
        fresh = matrix[rows, places] == 0
        matrix[rows[fresh], places[fresh]] = rank
        repeats += [(row, column.place(row)) for row in rows[~fresh][:1].tolist()]
    if repeats:
        message = "A ballot names a candidate twice; the better place counts."
        columns[0].table.source.warn(message, min(repeats)[1])
    return matrix

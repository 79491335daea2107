"""The votes in the columns that hold them, strictly by a reading's roles and words."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain
from typing import Any, NamedTuple

import attrs
import numpy as np
from numpy.typing import NDArray

from sce_core import Finding, Line, Reading, name_key

from .. import pieces, words
from ..cast import Cast, meaning_in, selected
from ..headings import Heading
from ..table import BLANK, Choices, Column, first, refuse_errors, skipping

VOTING = ("candidate", "names", "ranking", "choice", "name", "scores")
SCORED = re.compile(r"(.+?) ?[:=] ?([^:=]*)")
_NUMBERS = {"ranks": "ranks (1 is best)", "ratings": "ratings (more is better)", "marks": "marks"}


class Found(NamedTuple):
    """A matrix as in `Votes`. Where a voter has several rows, `voters` gives that of each."""

    what: str
    names: list[str]
    matrix: NDArray[Any]
    scale: Sequence[Fraction] = ()
    voters: NDArray[np.intp] | None = None


def shaped(cast: Cast, reading: Reading) -> Cast:
    """The rows that count, with one kind of votes. Scores in a cell are spread into a grid."""
    voting = cast.having(*VOTING)
    if not voting:
        raise cast.table.source.error(
            f"No column holds votes. Give one a role: {', '.join(VOTING)}."
        )
    ours = cast.roles[voting[0]].role
    for column in voting[1:]:
        if (theirs := cast.roles[column].role) != ours or ours in ("name", "scores"):
            raise column.error(f"The role {theirs} does not go with {ours}, of {voting[0].label}.")
    if ours != "name" and (vote := cast.one("vote")):
        raise vote.error("The role vote needs a column with the role name.")
    cast = selected(cast)
    return _spread(cast, reading) if ours == "scores" else cast


def _spread(cast: Cast, reading: Reading) -> Cast:
    (column,), table = cast.having("scores"), cast.table
    cells = pieces.of([column], reading.options.get("separator", "both"))
    names: dict[str, tuple[int, str]] = {}
    added: dict[str, int] = {"": 0}
    entries = []
    for row, code in enumerate(cells, 1):
        for piece in cells[code]:
            if not (match := SCORED.fullmatch(piece)):
                place = column.first([code])[1]
                raise table.source.error(
                    f"{piece[:60]!r} is no name with a vote, as in Ann: 2.", place
                )
            place_, _ = names.setdefault(name_key(match[1]), (len(names), words.tidy(match[1])))
            entries.append(
                (row, place_, added.setdefault(match[2], len(table.texts) + len(added) - 1))
            )
    table.source.check_size(len(names), len(table.rows))
    distinct = np.zeros((len(cells) + 1, len(names)), np.int32)
    for row, at, code in entries:
        if distinct[row, at] not in (0, code):
            raise table.source.error(
                "A name has two votes here.", column.first([[*cells][row - 1]])[1]
            )
        distinct[row, at] = code
    block = distinct[np.searchsorted([0, *cells], np.r_[0, column.codes])]
    wide = attrs.evolve(
        table,
        texts=table.texts + list(added)[1:],
        codes=np.hstack([table.codes, block]),
        columns=np.r_[table.columns, [column.number] * len(names)],
    )
    roles = {c: line for c, line in cast.on(wide).roles.items() if line.role != "scores"}
    for at, name in names.values():
        roles[Column(wide, len(table.columns) + at, Heading(name))] = Line(0, "candidate")
    return Cast(wide, roles)


def read(cast: Cast, reading: Reading) -> Found:
    if columns := cast.having("candidate"):
        return _grid(cast, columns, reading)
    if cast.having("name"):
        return _long(cast, reading)
    columns = cast.having("names", "ranking", "choice")
    names, chosen = named(columns, reading)
    cast.table.source.check_size(len(names), len(columns[0].codes))
    if cast.having("choice"):
        ranks = {c: cast.roles[c].rank or place for place, c in enumerate(columns, 1)}
        return Found("choice columns", names, _choices(ranks, chosen, len(names)))
    return _lists(columns, names, chosen, reading, ranked=bool(cast.having("ranking")))


def worths(columns: list[Column], reading: Reading) -> tuple[NDArray[Any], list[Fraction]]:
    """The mark (bool) or the rank of each code, and for ratings the amount of each rank."""
    table = columns[0].table
    way = reading.options.get("numbers", "marks")
    meanings: dict[int, Any] = {0: reading.words.get(BLANK, "no")}
    for column in columns:
        for code in column.counts:
            text = table.texts[code]
            plain = "numbers" in reading.options and words.NUMBER.fullmatch(text)
            meanings[code] = meaning_in(column, text, reading) or (plain and text)
            if not meanings[code]:
                raise _unknown(column, code, way)
    values = {}
    for code, meaning in meanings.items():
        if meaning == "no" or (meaning == "yes" and way == "marks"):
            values[code] = Fraction(meaning == "yes")
        elif isinstance(meaning, str) and words.NUMBER.fullmatch(meaning):
            values[code] = Fraction(meaning)
        else:
            allowed = "yes, no or a number" if way == "marks" else f"no or a number among {way}"
            raise table.source.error(f"{table.texts[code]!r} can mean {allowed}, not {meaning!r}.")
    levels = sorted({Fraction(0), *values.values()}, reverse=way == "ratings")
    if way == "ranks" and levels[0] < 0:
        _, text, place = first(columns, [code for code in values if values[code] < 0])
        raise table.source.error(f"{text} is not a rank.", place)
    # The lowest rating, like a rank of 0, is no rank.
    order = {value: (n + (way == "ratings")) % len(levels) for n, value in enumerate(levels)}
    kind = np.bool_ if way == "marks" else np.int16 if len(levels) < 2**14 else np.int32
    lookup = np.zeros(len(table.texts), kind)
    lookup[list(values)] = [v > 0 if way == "marks" else order[v] for v in values.values()]
    scale = [levels[-1], *levels] if way == "ratings" else []
    return lookup, scale


def _unknown(column: Column, code: int, way: str) -> Exception:
    refuse_errors([column], [code])
    text, place = column.first([code])
    figure = words.place_in(text) or words.figure(text)
    meanings = {f"{float(figure):g}": f"is {float(figure):g}"} if figure and way != "marks" else {}
    meanings |= (
        {"yes": "approves", "no": "does not approve"} if way == "marks" else {"no": "is unranked"}
    )
    choices: Choices = {
        f"{text!r} {verb}": {"means": [f"{text}={m}"]} for m, verb in meanings.items()
    }
    question = f"The reading does not say what {text[:60]!r} under {column.label} means."
    return column.table.source.ask(question, choices, place)


def _marks(
    columns: list[Column], codes: NDArray[np.int32], reading: Reading
) -> tuple[NDArray[Any], list[Fraction], str]:
    """The matrix for codes that stand in these columns, its scale, and what its cells are."""
    table = columns[0].table
    lookup, scale = worths(columns, reading)
    way = reading.options.get("numbers", "marks")
    for code in [*sorted({*chain(*(c.counts for c in columns))})[:500], *[0] * (not codes.all())]:
        text = table.texts[code]
        meaning = "yes" if lookup[code] else "no"
        if way != "marks":
            number = str(reading.words.get(text or BLANK, text)).replace("no", "0") or "0"
            meaning = f"{way[:-1]} {float(number):g}" if lookup[code] else "unranked"
        table.findings.append(Finding("word", text, meaning))
    return lookup[codes], scale, _NUMBERS[way]


def _grid(cast: Cast, columns: list[Column], reading: Reading) -> Found:
    """Columns with one name are one candidate, for whom the best cell counts."""
    cast.table.source.check_size(len(columns))
    block, scale, what = _marks(columns, cast.table.codes[1:, [c.index for c in columns]], reading)
    ranks = [cast.roles[column].rank for column in columns]
    if any(ranks):
        if not all(ranks) or block.dtype != np.bool_:
            raise columns[0].error("If one candidate's column has a rank, all need one, and marks.")
        block, what = block * np.array(ranks, np.int16), "marks for each candidate and rank"
    places: dict[str, list[int]] = {}
    for place, column in enumerate(columns):
        if not column.heading:
            raise column.error("A candidate needs a name. Give this column a heading, or a name.")
        places.setdefault(column.key, []).append(place)
    for ours, *others in places.values():
        for other in others:
            a, b = block[:, ours], block[:, other]
            block[:, ours] = np.where((a == 0) | ((b > 0) & (b < a)), b, a)
    kept = [own[0] for own in places.values()]
    matrix = block if len(kept) == len(columns) else block[:, kept]
    return Found(f"a grid of {what}", [columns[place].heading for place in kept], matrix, scale)


def named(columns: list[Column], reading: Reading) -> tuple[list[str], dict[int, list[int]]]:
    """The names in the cells, sorted, and the places among them of those in each cell."""
    table = columns[0].table
    cells = pieces_in(columns, reading)
    declared = [words.tidy(name) for name in reading.options.get("candidates", ())]
    shown = {name_key(name): name for name in (*reading.names, *declared)}
    exact = set(reading.names)
    keys: dict[str, list[str] | None] = {}
    for text in sorted(set().union(*cells.values())):
        meaning = None if words.tidy(text) in exact else reading.words.get(text)
        if meaning in ("no", "yes"):
            keys[text] = [] if meaning == "no" else None
            table.findings.append(
                Finding("word", text, "nobody" if meaning == "no" else "everyone")
            )
            continue
        own = [meaning or text] if not isinstance(meaning, list) else meaning
        if meaning is None and name_key(text) not in shown:
            place = first(columns, [code for code in cells if text in cells[code]])[2]
            raise table.source.error(f"The reading does not have the name {text[:60]!r}.", place)
        keys[text] = [name_key(name) for name in own]
        names = [shown.setdefault(name_key(name), words.tidy(name)) for name in own]
        table.findings.extend([Finding("word", text, ", ".join(names))] * (names != [text]))
    standing = set(map(name_key, declared)).union(*filter(None, keys.values()))
    if not standing:
        raise columns[0].error(f"No ballot names anyone under {columns[0].label}.")
    order = {key: place for place, key in enumerate(sorted(standing, key=_natural))}
    places = {t: [order[key] for key in (order if own is None else own)] for t, own in keys.items()}
    chosen = {code: [p for text in own for p in places[text]] for code, own in cells.items()}
    return [shown[key] for key in order], chosen


def pieces_in(columns: list[Column], reading: Reading) -> pieces.Cells:
    separator = reading.options.get("separator")
    whole = *reading.names, *reading.words, *reading.options.get("candidates", ())
    cells = pieces.of(columns, separator, whole)
    return pieces.untied(cells) if separator == "arrow" else cells


def _natural(key: str) -> tuple[str, str]:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), key), key


def _lists(
    columns: list[Column],
    names: list[str],
    chosen: dict[int, list[int]],
    reading: Reading,
    ranked: bool,
) -> Found:
    # A row for each distinct cell, which the ballots then pick from.
    codes = np.array([0, *sorted(chosen)])
    once = [list(dict.fromkeys(chosen[code])) for code in codes[1:].tolist()]
    lengths = np.array([0, *map(len, once)])
    rows = np.repeat(np.arange(len(codes)), lengths)
    distinct: NDArray[Any] = np.zeros((len(codes), len(names)), np.int16 if ranked else np.bool_)
    ranks = np.arange(1, len(rows) + 1) - (np.cumsum(lengths) - lengths)[rows]
    distinct[rows, np.fromiter(chain.from_iterable(once), np.intp)] = ranks
    if ranked and reading.options.get("separator") == "arrow":
        _tie(distinct, codes, pieces.of(columns, "arrow"), names, reading)
    matrix = distinct[np.searchsorted(codes, columns[0].codes)]
    for column in columns[1:]:
        more = distinct[np.searchsorted(codes, column.codes)]
        if ranked:
            more[more > 0] += np.broadcast_to(matrix.max(axis=1)[:, None], more.shape)[more > 0]
        matrix = np.where(matrix, matrix, more)
    what = f"{'ranked lists' if ranked else 'lists'} of names under {columns[0].label}"
    return Found(what, names, matrix)


def _tie(
    distinct: NDArray[Any],
    codes: NDArray[Any],
    cells: pieces.Cells,
    names: list[str],
    reading: Reading,
) -> None:
    places = {name_key(name): place for place, name in enumerate(names)}
    for code, parts in cells.items():
        for part in (part for part in parts if "=" in part):
            meant = (str(reading.words.get(text, text)) for text in pieces.tie(part))
            tied = [places[key] for key in map(name_key, meant) if key in places]
            row = distinct[np.searchsorted(codes, code)]
            row[tied] = row[tied].min(initial=len(names))


def _choices(
    ranks: dict[Column, int], chosen: dict[int, list[int]], candidates: int
) -> NDArray[np.int16]:
    table = next(iter(ranks)).table
    matrix = np.zeros((len(table.rows) - 1, candidates), np.int16)
    repeats: list[tuple[int, str]] = []
    for column in sorted(ranks, key=ranks.__getitem__):
        cells = enumerate(column.codes.tolist())
        pairs: Iterable[tuple[int, int]] = ((r, p) for r, c in cells for p in chosen.get(c, ()))
        rows, places = np.array(list(pairs), np.intp).reshape(-1, 2).T
        fresh = matrix[rows, places] == 0
        matrix[rows[fresh], places[fresh]] = ranks[column]
        repeats += [(row, column.place(row)) for row in rows[~fresh][:1].tolist()]
    if repeats:
        table.warn("A ballot names a candidate twice; the better place counts.", min(repeats)[1])
    return matrix


def pivoted(cast: Cast, reading: Reading) -> Found:
    """Where a row is one voter and one candidate: the code of each vote, or True for a row."""
    table, (name,), voter, vote = (
        cast.table,
        cast.having("name"),
        cast.one("voter"),
        cast.one("vote"),
    )
    if voter is None:
        raise name.error("The role name needs a column with the role voter.")
    voters = np.unique(_voters(voter, reading), return_inverse=True)[1]
    alone = np.bincount(voters)[voters] == 1
    if len(holes := np.flatnonzero((name.codes == 0) & (vote.codes != 0 if vote else ~alone))):
        raise name.ask("This row names no candidate.", skipping(table, holes[0] + 1), holes[0])
    names, chosen = named([name], attrs.evolve(reading, options=_without(reading, "separator")))
    table.source.check_size(len(names), int(voters.max()) + 1)
    lookup = np.full(len(table.texts), -1, np.intp)
    lookup[list(chosen)] = [own[0] if own else -1 for own in chosen.values()]
    rows = np.flatnonzero(lookup[name.codes] >= 0)
    if reading.options.get("repeats") == "first":
        rows = rows[::-1]
    spots = voters[rows], lookup[name.codes[rows]]
    matrix: NDArray[Any] = np.zeros((voters.max() + 1, len(names)), np.int32 if vote else np.bool_)
    matrix[spots] = vote.codes[rows] if vote else True
    settled = reading.options.get("repeats") in ("first", "last")
    if vote and not settled and (clash := matrix[spots] != vote.codes[rows]).any():
        row = int(rows[np.argmax(clash)])
        question = f"{table.texts[voter.codes[row]]!r} gives this candidate two answers."
        raise vote.ask(question, {"The last answer counts": {"repeats": "last"}}, row)
    return Found("marks", names, matrix, voters=voters)


def _without(reading: Reading, option: str) -> dict[str, Any]:
    return {key: value for key, value in reading.options.items() if key != option}


def _voters(column: Column, reading: Reading) -> NDArray[np.int32]:
    codes = column.codes
    if column.is_full:
        return codes
    if reading.options.get("fill_down") and codes[0]:
        return codes[np.maximum.accumulate(np.where(codes, np.arange(len(codes)), 0))]
    choices: Choices = {"A blank is the voter above": {"fill_down": True}}
    # Of many such rows, hardly one alone is meant to go.
    choices |= skipping(column.table, column.hole + 1) if (codes == 0).sum() < 3 else {}
    raise column.ask("This row names no voter.", choices, column.hole)


def _long(cast: Cast, reading: Reading) -> Found:
    found = pivoted(cast, reading)
    if vote := cast.one("vote"):
        matrix, scale, what = _marks([vote], found.matrix, reading)
        found = found._replace(what=what, matrix=matrix, scale=scale)
    return found._replace(what=f"a row for each voter and candidate, with {found.what}")

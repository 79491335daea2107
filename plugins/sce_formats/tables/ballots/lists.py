"""The layouts with names in the cells: all in one cell, or one in each choice column."""

import difflib
import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import chain, combinations, islice, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sce_core import Finding, name_key

from .. import headings, splitting, words
from ..commas import Cells
from ..table import Column, Table, first
from . import nobody
from .votes import Votes

_NUMBERED = re.compile(r"(\d{1,3})[.):] ?(\D.*)")
_SEAT = re.compile(r"(pick|choice|wahl|choix|opción|keuze|scelta)[ _#-]*\d+", re.IGNORECASE)
_SAMPLE = 2000


def read(columns: list[Column], layout: str) -> Votes:
    table = columns[0].table
    source, size = table.source, len(columns[0].codes)
    numbered = False
    if layout == "choices" or (len(columns) > 1 and not _have_lists(columns)):
        cells = splitting.choices(columns)
        nobody.question_fillers(columns)
    else:
        cells, numbered = _unnumbered(splitting.lists(columns, source.candidates))
    arrows = layout != "choices" and _have_arrows(table, cells)
    ties = _ties(cells) if arrows else {}
    cells |= {code: [name for tie in own for name in tie] for code, own in ties.items()}
    nobody.question_denials(columns, cells)
    nobody.question_remarks(columns, cells)
    nobody.question_stand_ins(columns, cells)
    names, places = candidates(columns, cells)
    if len(names) == 1 and not source.layout and not table.given("use"):
        raise columns[0].ask(
            f"{names[0][:60]!r} would be the only candidate.",
            {
                f"{names[0]!r} is a mark": {"layout": "grid", "means": [f"{names[0]}=yes"]},
                f"{names[0]!r} is a name": {"layout": layout},
            },
        )
    source.check_size(len(names), size)
    chosen = {c: [places[name] for name in own if name in places] for c, own in cells.items()}
    if everyone := {key for key, meaning in table.means.items() if meaning == "yes"}:
        full = [c for c, own in cells.items() if not everyone.isdisjoint(map(name_key, own))]
        chosen |= {code: list(range(len(names))) for code in full}
    if layout == "choices":
        _question_seats(columns, chosen)
        return Votes("choice columns", names, _ranks(columns, chosen, len(names)), columns, True)
    ranked = source.layout == "ranked-list" or (
        not source.layout
        and len(columns) == 1
        and (numbered or arrows or _is_ranked(columns[0], chosen))
    )
    # A row for each distinct cell, which the ballots then pick from.
    codes = np.array([0, *sorted(chosen)])
    once = [list(dict.fromkeys(chosen[code])) for code in codes[1:].tolist()]
    lengths = np.array([0, *map(len, once)])
    rows = np.repeat(np.arange(len(codes)), lengths)
    distinct: NDArray[Any] = np.zeros((len(codes), len(names)), np.int16 if ranked else np.bool_)
    ranks = np.arange(1, len(rows) + 1) - (np.cumsum(lengths) - lengths)[rows]
    distinct[rows, np.fromiter(chain.from_iterable(once), np.intp)] = ranks
    for code, own in ties.items() if ranked else ():
        row = distinct[np.searchsorted(codes, code)]
        for rank, tie in reversed(list(enumerate(own, 1))):
            row[[places[name] for name in tie if name in places]] = rank
    matrix = distinct[np.searchsorted(codes, columns[0].codes)]
    for column in columns[1:]:
        more = distinct[np.searchsorted(codes, column.codes)]
        if ranked:
            more[more > 0] += np.broadcast_to(matrix.max(axis=1)[:, None], more.shape)[more > 0]
        matrix = np.where(matrix, matrix, more)
    what = f"{'ranked lists' if ranked else 'lists'} of names under {columns[0].label}"
    return Votes(what, names, matrix, columns, in_cells=True)


def _have_lists(columns: list[Column]) -> bool:
    """Several columns mostly hold a name each, which may have a comma."""
    cells = [text for column in columns for text in column.cells]
    return any(re.search("[,;]", t) for t in cells) and not all(
        "," in t or words.is_vote(t) for t in cells
    )


def _have_arrows(table: Table, cells: Cells) -> bool:
    """Were the names parted at arrows, as in "Bo > Ann"?"""
    return table.source.separator == "arrow" or any(
        re.search("[>→]", table.texts[code]) and not re.search("[>→]", "".join(names))
        for code, names in islice(cells.items(), _SAMPLE)
    )


def _ties(cells: Cells) -> dict[int, list[list[str]]]:
    """The names at each place, for the rankings that have a tie such as "Bo = Cy"."""
    return {
        code: [re.split(r"(?<=\S) *= *(?=\S)", part) for part in parts]
        for code, parts in cells.items()
        if "=" in "".join(parts)
    }


def _unnumbered(cells: Cells) -> tuple[Cells, bool]:
    """In "1. Bo, 2. Ann" the numbers are ranks, unless each name always has the same one."""
    numbers: dict[str, set[int]] = defaultdict(set)
    for parts in cells.values():
        for place, part in enumerate(parts, 1):
            if not (match := _NUMBERED.fullmatch(part)) or int(match[1]) != place:
                return cells, False
            numbers[match[2]].add(place)
    if all(len(places) == 1 for places in numbers.values()):
        return cells, False
    return {c: [_NUMBERED.sub(r"\2", part) for part in parts] for c, parts in cells.items()}, True


def candidates(columns: list[Column], cells: Cells) -> tuple[list[str], dict[str, int]]:
    """The names, each in its commonest spelling, and the place of every spelling among them."""
    table = columns[0].table
    typed: Counter[str] = Counter()
    for column in columns:
        typed.update(chain.from_iterable(cells[c] for c, n in column.counts.items() if n == 1))
        for code, times in column.counts.items():
            if times > 1:
                typed.update(dict.fromkeys(cells[code], times))
    declared = {name_key(name): words.tidy(name) for name in table.source.candidates}
    spellings: dict[str, Counter[str]] = defaultdict(Counter)
    keys: dict[str, str] = {}
    for text, times in typed.items():
        # A list that was typed may end in a full stop.
        bare = text[:-1] if text.endswith(".") and text[:-1] in typed else text
        name = table.means.get(name_key(text), bare)
        spoilt = name_key(name) not in declared and bool(words.NO_CANDIDATE.fullmatch(name))
        if spoilt or words.ERROR.fullmatch(name):
            place = first(columns, [code for code, parts in cells.items() if text in parts])[2]
            if not spoilt:
                raise table.source.error(f"{text!r} {words.FAULTY}", place)
            if not words.is_nothing(name):
                table.warn(
                    f'{text!r} is not taken as a name. If it is one, give --candidate "{text}".',
                    place,
                )
        nothing = name_key(name) not in declared and words.is_nothing(name)
        if spoilt or nothing or table.means.get(name_key(text)) in ("no", "yes"):
            table.findings.append(Finding("word", text, "everyone" if name == "yes" else "nobody"))
            continue
        keys[text] = name_key(name)
        spellings[keys[text]][words.tidy(name)] += times
    # Among equally common spellings, "Bo" goes before "BO" and "bo".
    shown = {
        key: min(found, key=lambda s: (-found[s], s.isupper(), s))
        for key, found in spellings.items()
    } | declared
    if not shown:
        raise columns[0].error(f"No ballot names anyone under {columns[0].label}.")
    table.findings.extend(Finding("word", t, shown[k]) for t, k in keys.items() if t != shown[k])
    order = {key: place for place, key in enumerate(sorted(shown, key=_natural))}
    _warn_of_slips(table, shown, {key: found.total() for key, found in spellings.items()})
    return [shown[key] for key in order], {text: order[key] for text, key in keys.items()}


def _natural(key: str) -> tuple[str, str]:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), key), key


def _warn_of_slips(table: Table, shown: dict[str, str], votes: dict[str, int]) -> None:
    """Names typed by hand get misspelt, or joined with "and". Each would be a candidate."""
    declared = set(map(name_key, table.source.candidates))
    rare = [key for key in votes if key not in declared]
    for key in sorted(rare, key=lambda key: (votes[key], key))[: 20_000 // max(len(shown), 1)]:
        parts = re.split(r" and | ?[&/|>+] ?| ", shown[key])
        if len(parts) > 1 and all(name_key(part) in votes for part in parts):
            table.warn(f"{shown[key]!r} is read as one name. Separate names with commas.", "")
            continue
        usual = [other for other in votes if votes[other] > 2 * votes[key] and len(other) < 80]
        close = difflib.get_close_matches(key[:80], usual, n=1, cutoff=0.8)
        if close and re.sub(r"\d", "", key) != re.sub(r"\d", "", close[0]):
            table.warn(
                f"{shown[key]!r} and {shown[close[0]]!r} are read as two candidates. If they are "
                "one, correct the spelling.",
                "",
            )


def _is_ranked(column: Column, chosen: dict[int, list[int]]) -> bool:
    """A ranking lists everyone in the voter's order. Tick boxes come in the form's order."""
    orders = {tuple(listed) for listed in chosen.values() if listed}
    title = column.title
    everyone = max(map(len, orders), default=0)
    full = [order for order in orders if len(order) == everyone]
    if len(full) == len(orders) > 1 and len(set(map(frozenset, orders))) == 1:
        return True
    steps = {step for order in islice(orders, _SAMPLE) for step in pairwise(order)}
    shuffled = any((b, a) in steps for a, b in steps) or len(set(map(frozenset, orders))) < len(
        orders
    )
    mostly = (
        everyone > 2
        and len(set(map(frozenset, full))) == 1
        and len(full) >= max(3, 0.7 * len(orders))
    )
    # Few voters would trouble to approve everyone.
    whole = sum(n for code, n in column.counts.items() if len(chosen[code]) == everyone)
    if everyone == len(set().union(*orders)) > 2 and len(full) > 1:
        mostly |= 3 * whole > sum(column.counts.values())
    hinted = headings.PREFERS.search(title) or (mostly and not headings.APPROVES.search(title))
    if headings.ORDERED.search(title) or (shuffled and hinted):
        raise column.ask(
            f"The names under {column.label} could be in order of preference.",
            {
                "The best is first": {"layout": "ranked-list"},
                "All are approved alike": {"layout": "list"},
            },
        )
    return False


def _question_seats(columns: list[Column], chosen: dict[int, list[int]]) -> None:
    """Under "Pick 1" and "Pick 2", names that always keep one order are hardly ranked."""
    if columns[0].table.source.layout or not all(_SEAT.fullmatch(c.heading) for c in columns):
        return
    rows = zip(*(column.codes[:_SAMPLE].tolist() for column in columns[:20]), strict=True)
    orders = {tuple(place for code in row for place in chosen.get(code, ())[:1]) for row in rows}
    pairs = Counter(pair for order in orders for pair in combinations(order, 2))
    # Each pair that comes again could have come the other way round.
    if pairs.total() - len(pairs) > 2 and not any((b, a) in pairs for a, b in pairs):
        every = [column.option for column in columns]
        raise columns[0].ask(
            "The names stand in the same order on every ballot, so they could be unranked.",
            {
                "All the names in a row are approved": {"layout": "list", "use": every},
                "The first column is the first choice": {"layout": "choices"},
            },
        )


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
        columns[0].table.warn(message, min(repeats)[1])
    return matrix

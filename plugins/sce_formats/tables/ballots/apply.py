"""Applies a reading to a table. It guesses nothing, and asks about any cell that is left over."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

from sce_core import Finding, Message, Reading, name_key

from ...shared.tally import counted
from ...shared.weights import parse_weight
from .. import words
from ..cast import Cast, cast_by, last_answers, passed_over, span
from ..table import ABOVE, Column, Table, some
from . import layouts

NO_BALLOTS = "It has no ballots, only a header. Check that the whole file was saved."
_SHOWN = {
    "names": "names chosen",
    "ranking": "names chosen",
    "attends": "terms attended",
    "only": "chooses the rows",
}


@attrs.frozen
class Votes:
    """`matrix` has a row a voter, holding marks (bool) or ranks (0 is none).

    Two are equal if they are the same election. `scale` gives the rating that each rank stands
    for, `attends` each voter's cell of terms, and `groups` each voter's group.
    """

    names: list[str]
    matrix: NDArray[Any] = attrs.field(
        eq=attrs.cmp_using(eq=lambda a, b: a.dtype.kind == b.dtype.kind and np.array_equal(a, b))
    )
    weights: Sequence[int | Fraction]
    attends: Sequence[str] | None
    groups: Sequence[str] | None
    scale: Sequence[Fraction] = attrs.field(eq=False)
    what: str = attrs.field(eq=False)
    notes: Sequence[str] = attrs.field(eq=False)
    title: str = attrs.field(eq=False)
    reading: Reading = attrs.field(eq=False)


def apply(whole: Table, reading: Reading) -> Votes:
    listed = cast_by(whole, reading)
    cast, notes = _counted(layouts.shaped(listed, reading), reading)
    found = layouts.read(cast, reading)
    names, matrix = _with_declared(found.names, found.matrix, reading)
    weights = weights_in(cast)
    if found.voters is not None:
        weights = _of_voters(cast.one("weight"), weights, found.voters)
    whole.findings.extend([*passed_over(whole, reading), *_roles(listed)])
    above = [whole.label(span(whole, line).start) for line in reading.rows if line.note == ABOVE]
    blank = len(matrix) - int(matrix.any(axis=1).sum())
    told = {
        "Weights: column": [column.label for column in cast.having("weight")],
        "Only the scores": ["rating and rating-cc count the amounts of the ratings"]
        * bool(found.scale),
        "Terms attended:": [column.label for column in cast.having("attends")],
        "Groups of voters:": [column.label for column in cast.having("group")],
        **_ignored(listed, reading),
        "Ignored above the header:": [repr(text[:60]) for text in above],
        "Counted as voters who chose nobody:": [counted(blank, "row")] * bool(blank),
    }
    said = [f"{lead} {some(own)}." for lead, own in ({"Candidates:": names} | told).items() if own]
    attends, groups = _attends(cast, found.voters), _groups(cast.one("group"), found.voters)
    what = found.what + ", turned round" * reading.turned
    shown = what, said + notes, "".join(above[:1])
    return Votes(names, matrix, weights, attends, groups, found.scale, *shown, reading)


def _counted(cast: Cast, reading: Reading) -> tuple[Cast, list[str]]:
    """Without the rows that were not asked and the answers that were replaced, with notes."""
    if len(cast.table.rows) < 2:
        raise cast.table.source.error(NO_BALLOTS)
    notes = []
    voting, voter = cast.having(*layouts.VOTING), cast.one("voter")
    if reading.options.get("blank_rows") == "skip" and voting:
        asked = np.logical_or.reduce([column.codes != 0 for column in voting])
        gone = counted(len(asked) - int(asked.sum()), "row")
        notes += [f"Not counted, as the contest was not on their ballot: {gone}."] * (
            not asked.all()
        )
        cast = cast.where(asked)
        voter = cast.one("voter")
    if cast.having("name"):
        return cast, notes
    if (which := reading.options.get("repeats")) in ("first", "last"):
        if voter is None:
            raise cast.table.source.error("No column tells who voted, so no answer is a repeat.")
        texts = cast.table.texts
        keys = {c: name_key(texts[c]) for c in voter.counts if not words.is_anonymous(texts[c])}
        kept = last_answers(list(map(keys.get, voter.codes.tolist())), which)
        gone = counted(len(kept) - int(kept.sum()), "row")
        return cast.where(kept), [*notes, f"Not counted, as a voter's {which} row counts: {gone}."]
    if voter and not which:
        _warn_of_repeats(voter)
    return cast, notes


def _warn_of_repeats(voter: Column) -> None:
    """A form lets people answer twice, which shows in their address."""
    texts = voter.table.texts
    if twice := [code for code, times in voter.counts.items() if times > 1 and "@" in texts[code]]:
        text, place = voter.first(twice)
        template = (
            "{who!r} has more than one row, and each is counted. If only the last answer counts, "
            "set {@repeats} to last, or to first where the newest is on top."
        )
        voter.table.warn(Message("answered-twice", template, who=text), place)


def _with_declared(
    names: list[str], matrix: NDArray[Any], reading: Reading
) -> tuple[list[str], NDArray[Any]]:
    """With the candidates whom `--candidate` names and nobody chose."""
    known = set(map(name_key, names))
    declared = {name_key(name): words.tidy(name) for name in reading.options.get("candidates", ())}
    more = [name for key, name in declared.items() if key not in known]
    return names + more, np.pad(matrix, ((0, 0), (0, len(more)))) if more else matrix


def weights_in(cast: Cast) -> list[int | Fraction]:
    """For each row."""
    if (column := cast.one("weight")) is None:
        return [1] * (len(cast.table.rows) - 1)
    table = column.table
    known: dict[int, int | Fraction] = {}
    codes = column.codes.tolist()
    for row, code in enumerate(codes):
        if code not in known:
            if not code:
                raise column.error(
                    "The weight is blank. Write 1 for one voter, or 0 for none.", row
                )
            known[code] = parse_weight(table.source, table.texts[code], column.place(row))
    if not any(known.values()):
        raise column.error("Every weight is 0, so there are no ballots.")
    return [known[code] for code in codes]


def _firsts(voters: NDArray[np.intp]) -> list[int]:
    """The first row of each voter, given the voter of each row."""
    return [int(row) for row in np.unique(voters, return_index=True)[1].tolist()]


def _of_voters(
    column: Column | None, weights: list[int | Fraction], voters: NDArray[np.intp]
) -> list[int | Fraction]:
    own = [weights[row] for row in _firsts(voters)]
    for row, voter in enumerate(voters.tolist()) if column else ():
        if column and weights[row] != own[voter]:
            raise column.error("This voter has another weight above. Give them one.", row)
    return own


def _groups(column: Column | None, voters: NDArray[np.intp] | None) -> list[str] | None:
    """A voter is in the group of their first row. One voter is no group, whatever their weight."""
    if column is None:
        return None
    codes = column.codes if voters is None else column.codes[_firsts(voters)]
    labels = [column.table.texts[code] for code in codes.tolist()]
    keys = {label: name_key(label) for label in set(labels)}
    sizes = Counter(map(keys.__getitem__, labels))
    return [label * (sizes[keys[label]] > 1) for label in labels]


def _attends(cast: Cast, voters: NDArray[np.intp] | None) -> list[str] | None:
    """A form's question with a column for each answer lists them all. So do a voter's rows."""
    if not (columns := cast.having("attends")):
        return None

    def said(column: Column, code: int) -> str:
        text = cast.table.texts[code]
        if columns[1:] and words.is_vote(text):
            return column.heading * (words.kind(text) not in ("no", "none") and text != "0")
        return text

    cells = zip(*([said(c, code) for code in c.codes.tolist()] for c in columns), strict=True)
    listed = [";".join(filter(None, row)) for row in cells]
    if voters is None:
        return listed
    own: dict[int, dict[str, None]] = defaultdict(dict)
    for voter, text in zip(voters.tolist(), listed, strict=True):
        own[voter][text] = None
    return [";".join(filter(None, own[voter])) for voter in range(len(own))]


def _roles(cast: Cast) -> Iterator[Finding]:
    for column, line in cast.roles.items():
        meaning = _SHOWN.get(line.role, "candidate" if line.role == "name" else line.role)
        if line.role == "detail":
            empty = "" if column.codes.any() else " (empty)"
            meaning = f"passed over, {line.note}" if line.note else meaning + empty
        yield Finding(
            "column", column.heading, meaning + f" {line.rank}" * bool(line.rank), column.where
        )


def _ignored(cast: Cast, reading: Reading) -> dict[str, list[str]]:
    unused = cast.having("detail", *["voter"] * (not cast.having("name")))
    labels = [column.label for column in unused if cast.roles[column].note != ABOVE]
    if not reading.turned:
        return {"Ignored columns:": labels}
    dropped = (line.text or "" for line in reading.columns if line.role == "skip")
    # Turned round, the first of these is the file's header.
    return {
        "Ignored rows:": labels[1:],
        "Ignored columns:": [repr(text.partition(" | ")[0][:60]) for text in dropped],
    }

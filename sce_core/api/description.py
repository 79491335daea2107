"""What was understood of the ballots and the roster, as data and as text."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from rich.cells import cell_len

from ..base.errors import InputError
from ..base.names import labels
from ..base.words import count, listing, printable
from ..model.elections.election import Election
from ..model.elections.roster import CELLS, NUMBERS, Roster, mentioned


def describe(election: Election, roster: Roster | None = None) -> dict[str, Any]:
    """Say what was read, as `sce read --json` does. Nothing is solved.

    Args:
        election: The ballots, from a file of any format or built in Python.
        roster: The roster that goes with them, if any.

    Returns:
        Plain data under `ballots` and `roster`. Both have `columns`, `words` and `passed_over`,
        which are lists of `place`, `text` and `meaning`, and `candidates`. The ballots add `title`,
        `kind`, `voters`, `notes`, whether they have `ratings`, and `counted`, which says what a
        candidate's `count` is. The roster adds `terms`, their `seats`,
        the names that are `unmatched`, and the candidates `without_row`. Where a table was read,
        each has its `reading`.

    Raises:
        InputError: If `election` is not an election.

    Example:
        >>> describe(Election.from_approvals([["Ann"], ["Ann", "Bo"]]))["ballots"]["candidates"][0]
        {'id': 'Ann', 'name': 'Ann', 'count': 2}
    """
    if not isinstance(election, Election):
        raise InputError(f"election must be an Election (see read_election), not {election!r}.")
    names = labels(election.names)
    ballots = {
        "title": election.title,
        "kind": election.kind,
        "voters": election.voters,
        "notes": list(election.notes),
        "ratings": election.has_ratings,
        "counted": "approvals" if election.kind == "approval" else "first places",
        "candidates": [
            {"id": key, "name": names[key], "count": number}
            for key, number in zip(election.candidates, _counts(election), strict=True)
        ],
        **_parts(election),
    }
    return {"format": 1, "ballots": ballots, "roster": roster and _roster(roster, names)}


def _counts(election: Election) -> list[int]:
    if election.kind == "approval":
        counted = election.approvals
    else:
        positions = election.positions
        best = positions.min(axis=1, keepdims=True)
        # A blank ballot ties everyone for last place.
        counted = (positions == best) & (best < max(positions.shape[1], 2))
    return [int(election.weights.sum(where=column)) for column in np.asarray(counted).T]


def _parts(read: Election | Roster) -> dict[str, Any]:
    return {
        key: [
            {"place": found.place, "text": found.text, "meaning": found.meaning}
            for found in read.findings
            if found.kind == kind
        ]
        for key, kind in (("columns", "column"), ("words", "word"), ("passed_over", "passed over"))
    } | {"reading": read.reading and read.reading.to_json()}


def _roster(roster: Roster, names: Mapping[str, str]) -> dict[str, Any]:
    return {
        "terms": list(roster.terms),
        "seats": list(roster.seats),
        "candidates": [
            {
                "id": who,
                "name": names.get(who, who),
                **{key: list(getattr(roster, key).get(who, ())) for key in CELLS},
                **{key: getattr(roster, key).get(who) for key in NUMBERS},
            }
            for who in mentioned(roster)
        ],
        "unmatched": [found.text for found in roster.findings if found.kind == "unmatched"],
        "without_row": [found.text for found in roster.findings if found.kind == "no row"],
        **_parts(roster),
    }


def as_text(description: Mapping[str, Any]) -> str:
    """What `describe` gives, for a terminal."""
    ballots, roster = description["ballots"], description["roster"]
    size = f"{count(len(ballots['candidates']), 'candidate')}, {count(ballots['voters'], 'voter')}"
    lines = list(ballots["notes"]) or [f"{ballots['kind'].capitalize()} ballots: {size}."]
    lines += _sections(ballots)
    counts = ((each["name"], f"{each['count']:,}") for each in ballots["candidates"])
    if ballots["voters"]:
        lines += _section(ballots["counted"].capitalize(), counts)
    else:
        lines = [f"No ballots. The candidates are {listing(name for name, _ in counts)}."]
    if roster:
        terms = roster["terms"]
        lines += ["", f"The roster has {count(len(terms), 'term')}: {listing(terms)}."]
        lines += _sections(roster)
        seats = zip(terms, roster["seats"], strict=False)
        lines += _section("Seats", ((term, str(n)) for term, n in seats if n is not None))
        lines += _section("Wishes", ((c["name"], _wishes(c)) for c in roster["candidates"]))
        lines += _section("Names that match no candidate", zip(roster["unmatched"]))
        lines += _section("Candidates with no row", zip(roster["without_row"]))
    return "\n".join(map(printable, lines))


def _wishes(candidate: Mapping[str, Any]) -> str:
    said = [
        f"{verb} serve in {listing(map(str, candidate[key]))}"
        for key, verb in zip(
            CELLS, ("cannot", "must", "would rather not", "would like to"), strict=True
        )
        if candidate[key]
    ]
    said += [
        f"{key.replace('_', '-')} {candidate[key]}" for key in NUMBERS if candidate[key] is not None
    ]
    return "; ".join(said)


def _sections(part: Mapping[str, Any]) -> list[str]:
    lines = []
    for title, key in (("Columns", "columns"), ("Words", "words"), ("Passed over", "passed_over")):
        rows = ((f["place"], f["text"][:60] or "(blank)", f["meaning"]) for f in part[key])
        lines += _section(title, rows)
    return lines


def _section(title: str, rows: Iterable[Sequence[str]]) -> list[str]:
    columns = [list(map(printable, cells)) for cells in zip(*rows, strict=True) if any(cells)]
    for cells in columns:
        width = max(map(cell_len, cells))
        cells[:] = [cell + " " * (width - cell_len(cell)) for cell in cells]
    lines = ["  " + "  ".join(row).rstrip() for row in zip(*columns, strict=True)]
    return ["", title, *lines] if lines else []

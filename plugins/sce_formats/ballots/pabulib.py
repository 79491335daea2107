"""Pabulib's .pb files: three tables, under the lines META, PROJECTS and VOTES."""

import re
from collections.abc import Iterator
from fractions import Fraction

from sce_core import Election, Source, name_key

from ..shared.groups import tells_groups
from ..shared.tally import Ballot, Tally, compare
from ..sheets.delimited import records

Rows = list[tuple[int, list[str]]]

_SECTIONS = ("META", "PROJECTS", "VOTES")
_WITH_POINTS = ("cumulative", "scoring")
_VOTE_TYPES = ("approval", "choose-1", "ordinal", *_WITH_POINTS)
_NUMBER = re.compile(r"[-+]?(\d{1,99}\.?\d{0,99}|\.\d{1,99})([eE][-+]?\d{1,3})?", re.ASCII)


def read(source: Source) -> Election:
    sections = _sections(source)
    meta = {row[0].lower(): row[1] for _, row in sections["META"] if len(row) > 1}
    vote_type = meta.get("vote_type", "").lower()
    if vote_type not in _VOTE_TYPES:
        raise source.error(
            f"META's vote_type is {vote_type!r}, and must be one of {', '.join(_VOTE_TYPES)}."
        )
    names: dict[str, str] = {}
    for place, (key, name) in _table(source, "PROJECTS", sections, "project_id", "name"):
        if key in names or not key:
            fault = f"Project {key} is declared twice" if key else "A project has no id"
            raise source.error(f"{fault}. Give each project an id of its own.", place)
        names[key] = name
    columns = {key: column for column, key in enumerate(names)}
    tally = Tally(source, "ranked" if vote_type == "ordinal" else "approval", len(names))
    scored = vote_type in _WITH_POINTS and "points" in map(str.lower, sections["VOTES"][0][1])
    usual = meta.get("default_score", "") if vote_type == "scoring" else ""
    unlisted = _points(source, usual, 1, "default_score")[0] if usual else 0
    heading, groups = _groups(source, sections["VOTES"])
    votes = _table(source, "VOTES", sections, "vote", "points")
    for (place, (vote, points)), group in zip(votes, groups, strict=True):
        keys = [key for key in map(str.strip, vote.split(",")) if key]
        try:
            ballot: Ballot = list(map(columns.__getitem__, keys)), None
        except KeyError as error:
            raise source.error(
                f"Project {error.args[0]!r} is not under PROJECTS. Add it, or correct the vote.",
                place,
            ) from None
        ratings = None
        if scored:
            given = list(zip(ballot[0], _points(source, points, len(keys), place), strict=True))
            rest = set(columns.values()).difference(ballot[0]) if unlisted else ()
            ratings = (*given, *((column, unlisted) for column in rest))
            ballot = [column for column, number in ratings if number > 0], None
        tally.add(ballot, 1, place, ratings, group)
    if vote_type in _WITH_POINTS:
        source.warn(
            "Ballots with points count as approvals of the projects given more than 0."
            + " Only the scores rating and rating-cc count the points." * scored
            + f" A project that a ballot leaves out has the default_score, {usual}." * bool(usual)
        )
    _check_voters(source, sections["VOTES"])
    title = meta.get("description", "")
    notes = [f"Groups of voters: {heading!r}."] * bool(heading)
    election = tally.election(names, f"Pabulib {vote_type} votes", notes, title)
    compare(source, meta.get("num_projects"), len(names), "projects")
    compare(source, meta.get("num_votes"), tally.voters, "votes")
    return election


def _sections(source: Source) -> dict[str, Rows]:
    text = source.text()
    mark = re.search(r'(?i)\bkey"? *([;,\t]) *"?value\b', text[:10_000])
    sections: dict[str, Rows] = {}
    rows: Rows = []
    indent = 0
    for number, record in records(source, text, mark[1] if mark else ";"):
        row = list(map(str.strip, record))
        filled = list(filter(None, row))
        if len(filled) == 1 and (section := filled[0].upper()) in _SECTIONS:
            if section in sections:
                raise source.error(f"A second {section} starts here.", f"line {number}")
            rows = sections[section] = []
            indent = row.index(filled[0])
        elif filled:
            rows.append((number, row[indent:]))
    for section in _SECTIONS:
        if not sections.get(section):
            raise source.error(f"It has no {section} table. Check that the whole file was saved.")
    return sections


def _table(
    source: Source, section: str, sections: dict[str, Rows], needed: str, optional: str
) -> Iterator[tuple[str, tuple[str, str]]]:
    """Two columns of a table, found by name."""
    (number, header), *rows = sections[section]
    header = [heading.lower() for heading in header]
    if header.count(needed) != 1:
        raise source.error(f"{section} must have one column {needed!r}.", f"line {number}")
    first = header.index(needed)
    second = header.index(optional) if optional in header else len(header)
    width = max(n for n, heading in enumerate(header, 1) if heading)
    for number, row in rows:
        if any(row[width:]) and section == "VOTES":
            raise source.error(
                f"This row has more fields than the {width} of its header. Put quotes round a "
                "field that holds the separator.",
                f"line {number}",
            )
        if any(row[width:]) and second < width:
            cut = f"{row[second][:60]!r} may be cut short. Put quotes round it."
            source.warn(f"This row has too many fields, so {cut}", f"line {number}")
        if len(row) <= first:
            raise source.error(f"This row ends before its {needed!r}.", f"line {number}")
        row = row[: len(header)] + [""] * (len(header) + 1)
        yield f"line {number}", (row[first], row[second])


def _groups(source: Source, rows: Rows) -> tuple[str, list[str]]:
    """The heading of the column that tells the voters' groups, and each voter's."""
    (_, header), *votes = rows
    given = source.arguments.get("groups")
    for column, heading in enumerate(header if given != "none" else ()):
        cells = [row[column] if column < len(row) else "" for _, row in votes]
        if given is None and tells_groups(heading, set(cells) - {""}, len(cells)):
            return heading, cells
        if given is not None and name_key(heading) == name_key(given):
            return heading, cells
    if given not in (None, "none"):
        flag = source.flag("groups")
        raise source.error(f"{flag} {given!r} is not a column. VOTES has {', '.join(header)}.")
    return "", [""] * len(votes)


def _points(source: Source, text: str, projects: int, place: str) -> list[int | Fraction]:
    parts = [part for part in map(str.strip, text.split(",")) if part]
    if len(parts) != projects or not all(map(_NUMBER.fullmatch, parts)):
        raise source.error(f"The points {text[:60]!r} are not one number a project.", place)
    return [int(part) if part.isdigit() else Fraction(part) for part in parts]


def _check_voters(source: Source, rows: Rows) -> None:
    """The format has one row for each voter, and no weights."""
    header = [heading.lower() for heading in rows[0][1]]
    if "weight" in header:
        source.warn("The column 'weight' is no part of the format, and each row counts once.")
    if "voter_id" not in header:
        return
    column = header.index("voter_id")
    voters = [row[column] if column < len(row) else "" for _, row in rows]
    if len(set(voters)) == len(voters):
        return
    seen = set()
    for (number, _), voter in zip(rows, voters, strict=True):
        if voter and voter in seen:
            source.warn(f"Voter {voter[:60]} has a second row. Each counts.", f"line {number}")
            return
        seen.add(voter)

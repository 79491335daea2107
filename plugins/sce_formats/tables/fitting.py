"""Finds the rows and columns of a given reading in a table, which may be a later export."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

import attrs
import numpy as np

from sce_core import Line, name_key

from .cast import Cast, selecting, span, text_of, texts_over, upright
from .table import ABOVE, Choices, Table, named, some

# How far a header is looked for, and how many of its headings that goes by.
_DEEPEST = 200
_WIDEST = 50
_LAYOUTS = {"grid": "candidate", "list": "names", "ranked-list": "ranking", "choices": "choice"}
_VOTING = (*_LAYOUTS.values(), "scores", "term", "free", "away", "people")


def fitted(whole: Table) -> Cast:
    """The given reading's roles, with the options as edits. Rows that it lacks are all kept."""
    source, told = whole.source, whole.told
    sheet, records, fields = upright(whole, told)
    header = _header(sheet, [line for line in records if line.role == "header"], fields)
    fixed = {"transpose": told.turned, "header": bool(header)}
    for option in ("transpose", "header", "header_row"):
        if option in source.arguments and source.arguments[option] != fixed.get(option):
            flags = source.flag(option), source.flag("reading")
            raise source.error("{} does not go with {}. Edit the reading's rows.".format(*flags))
    ignored = set(map(name_key, sheet.given("ignore")))
    for row in range(max(header, default=-1) + 1):
        sheet.pass_over(row, "header" if row in header else ABOVE)
    for line, rows in _located(sheet, records, max(header, default=-1)):
        reason = (line.note or "as asked") if line.role == "skip" else line.role
        for row in range(rows.start, rows.stop):
            # The options have the last word.
            if sheet.reason(row) in ("", ABOVE):
                sheet.pass_over(row, reason)
    for row, place in enumerate(map(sheet.line, range(len(sheet.rows) * told.turned))):
        if not ignored.isdisjoint(map(name_key, (place, place.split()[1]))):
            sheet.pass_over(row, "as asked")
    kept = ~sheet.marked(answers=False)
    body = sheet.only(np.r_[max(header, default=np.argmax(kept)), np.flatnonzero(kept)])
    texts = texts_over(sheet, header) if header else [""] * len(sheet.columns)
    return _edited(_matched(body, texts, fields))


def _header(sheet: Table, lines: Sequence[Line], fields: Sequence[Line]) -> list[int]:
    """Where the header is now: a title may have gained or lost a line."""
    wanted = {name_key(line.text) for line in fields if line.text}
    narrow = sheet.only(
        slice(_DEEPEST + max((line.at for line in lines), default=0)), slice(_WIDEST)
    )
    places = {number: row for row, number in enumerate(narrow.rows.tolist())}

    def at(shift: int) -> list[int]:
        return [places[line.at + shift] for line in lines if line.at + shift in places]

    def fit(shift: int) -> int:
        return len(wanted.intersection(map(name_key, texts_over(narrow, at(shift)))))

    shifts = sorted((number - lines[0].at for number in places), key=abs) if lines else []
    best = 0 if fit(0) >= min(len(wanted), _WIDEST) else max([0, *shifts[:_DEEPEST]], key=fit)
    if lines and not at(best):
        raise sheet.source.error("The reading's header is empty in this table.")
    return sorted(at(best))


def _located(sheet: Table, lines: Sequence[Line], top: int) -> Iterator[tuple[Line, slice]]:
    """A row is found by its cells, or else by a label that is its alone, as that of a total is."""
    texts: dict[str, list[int]] = defaultdict(list)
    labels: dict[str, list[int]] = defaultdict(list)
    for line in lines:
        rows = span(sheet, line)
        there = rows.start < rows.stop and line.text in (None, text_of(sheet, rows.start))
        if line.role == "header" or (line.note == ABOVE and not there):
            continue
        if not there and line.text is not None:
            for row in range(top + 1, len(sheet.rows)) if not texts else ():
                texts[text := text_of(sheet, row)].append(row)
                labels[_label(text)].append(row)
            alike = labels[_label(line.text)] if re.search(r"[^\W\d]{2}", _label(line.text)) else []
            found = texts.get(line.text) or alike
            if len(found) != 1:
                if line.role == "skip" and not line.note.startswith("a "):
                    gone = f"The reading passes over {line.text[:60]!r}, which is not found again."
                    sheet.warn(f"{gone} No other row is passed over for it.", "")
                continue
            if line.role == "skip" and line.text not in texts:
                sheet.warn(
                    f"{line.text[:60]!r} has changed, and is passed over.", sheet.line(found[0])
                )
            shift = int(sheet.rows[found[0]]) - line.at
            rows = span(
                sheet, attrs.evolve(line, at=line.at + shift, to=line.to + shift * (line.to > 0))
            )
        yield line, rows


def _label(text: str) -> str:
    return re.sub(r"\d+", "0", text.partition(" | ")[0])


def _matched(body: Table, texts: list[str], fields: Sequence[Line]) -> Cast:
    """Each column with its line. Of columns with one heading, the first goes to the first."""
    waiting: dict[str, list[Line]] = defaultdict(list)
    for line in reversed(fields):
        if line.text is not None:
            waiting[name_key(line.text)].append(line)
    lines = {line.at: line for line in fields if line.text is None}
    new = {}
    for index, (number, text) in enumerate(zip(body.columns.tolist(), texts, strict=True)):
        if number not in lines and waiting[name_key(text)]:
            lines[number] = waiting[name_key(text)].pop()
        if number in lines:
            lines[number] = attrs.evolve(lines[number], text=text)
        elif text or body.codes[1:, index].any():
            new[number] = Line(number, "", text=text)
    gone = [line for own in waiting.values() for line in own]
    gone += [line for line in lines.values() if line.at not in body.columns]
    ignored = set(map(name_key, body.given("ignore")))
    # A column with no heading is not there if it is empty.
    needed = [line.text for line in gone if line.role != "detail" and line.text]
    if missing := [text for text in needed if name_key(text) not in ignored]:
        fresh = some([repr(line.text) for line in new.values()], 5)
        raise body.source.ask(
            f"The headings have changed since the reading was made. Gone: "
            f"{some(list(map(repr, missing)), 5)}.{f' New: {fresh}.' * bool(new)}",
            {"What is gone is left out": {"ignore": missing}},
        )
    return Cast.of(body, lines | new)


def _edited(cast: Cast) -> Cast:
    source, columns = cast.table.source, list(cast.roles)
    if not columns:
        raise source.error("The reading gives no column a role.")
    voting = cast.having(*_VOTING)
    model = (
        cast.roles[voting[-1]]
        if voting
        else Line(0, "candidate" if source.role == "ballots" else "term")
    )
    kind = _LAYOUTS.get(source.layout or "", model.role)
    edits = {}
    for column in [*voting, *(c for c in named(columns, "use", False) if c not in voting)]:
        line = cast.roles[column]
        if column not in voting:
            edits[column] = attrs.evolve(line, role=kind, name=_name(line, model), note="")
        elif source.layout in _LAYOUTS:
            edits[column] = attrs.evolve(line, role=kind)
    for option, part in (("weight", "weight"), ("attends", "attends"), ("groups", "group")):
        if option in source.arguments:
            edits |= {c: attrs.evolve(cast.roles[c], role="detail") for c in cast.having(part)}
            own = [] if source.arguments[option] == "none" else named(columns, option)
            edits |= {c: attrs.evolve(cast.roles[c], role=part) for c in own}
    edits |= selecting(columns)
    for column in named(columns, "columns", False):
        edits[column] = attrs.evolve(cast.roles[column], role="fact")
    for column in named(columns, "ignore", False):
        edits[column] = attrs.evolve(cast.roles[column], role="detail", note="as asked")
    cast = cast.with_roles(edits)
    for column in cast.having(""):
        choices: Choices = {f"{column.label} has the role {kind}": {"use": [column.option]}}
        question = f"The heading {column.label} is new since the reading was made."
        raise column.ask(question, choices | column.ignored())
    return Cast.of(cast.table, {column.number: line for column, line in cast.roles.items()})


def _name(line: Line, model: Line) -> str:
    """The name in a heading, without what stands round the name in another."""
    before, _, after = (model.text or "").rpartition(model.name or "\0")
    bare = (line.text or "").removeprefix(before).removesuffix(after if model.name else "")
    return line.name or bare

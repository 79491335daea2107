"""The writers for programs and spreadsheets: JSON, CSV and xlsx."""

import io
import json
from collections.abc import Mapping, Sequence
from itertools import zip_longest
from typing import Any

from sce_core import Number, Report, Roster, TooLargeError, csv_line, question_fields

from .lists import companions, own_terms
from .markup import nouns

Rows = list[Sequence[str | int]]

# A spreadsheet keeps 15 digits of a number.
_EXACT = 10**15
# And it keeps about this many characters of a cell.
_CELL = 30_000
_ROWS = 2**20
_ASKED = ("size", "terms", "frequency", "score", "aggregator", "digest")
_LATER = [field for field in question_fields() if field["format"] > 1 and field["key"] != "keep"]


def as_json(report: Report) -> bytes:
    more = {"ties": report.ties, "explanation": report.explanation}
    data = report.result.to_json() | {key: part.to_json() for key, part in more.items() if part}
    return (json.dumps(data, indent=2) + "\n").encode()


def as_csv(report: Report) -> bytes | None:
    if not report.result.committees:
        return None
    rows = _schedule(report)
    saved = report.result.to_json()
    if isinstance(report.result.quality, tuple) and report.result.quality[50:]:
        text = report.text(report.result.quality)
        saved["quality"] = text if len(text) < _CELL // 10 else None
    # One cell at the far right lets `sce check` hold an edited schedule against the question.
    keys = ["format", "quality", *_ASKED, "roster", *(field["key"] for field in _LATER)]
    keys += ["withdraw", "prefer", "attendance"]
    # Where the cell is too small, the old schedule is left out, unless it sets a limit.
    for more in (["keep", "changed"], ["keep"] * ("changes" in saved)):
        about = json.dumps({key: saved[key] for key in [*keys, *more] if key in saved})
        # Escaped, a semicolon needs no apostrophe after it, which would change a name.
        about = about.replace(";", r"\u003b")
        if len(about) < _CELL:
            break
    # Without the cell, `sce check` asks for the question.
    if len(about) < _CELL:
        last = ["about", about, *[""] * len(rows)]
        rows = [[*row, cell] for row, cell in zip(rows, last, strict=False)]
    text = "".join(csv_line(row) + "\r\n" for row in rows)
    # Without the mark, Excel reads the file in the local code page.
    return text.encode("utf-8-sig", "backslashreplace")


def as_xlsx(report: Report) -> bytes | None:
    import xlsxwriter

    result = report.result
    if not result.committees:
        return None
    sheets = {"Schedule": _schedule(report), "About": _about(report)}
    if result.roster:
        sheets["Roster"] = _roster(report, result.roster)
    if result.roster and result.roster.columns:
        sheets["Groups"] = _groups(report, result.roster)
    if sum(map(len, result.committees)) + len(result.names) < _ROWS:
        sheets["Own lists"] = _own_lists(report)
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        # As text, so that a name stays one even when its cell is edited.
        plain = book.add_format({"num_format": "@"})
        bold = book.add_format({"num_format": "@", "bold": True, "bottom": 1})
        number = book.add_format({"align": "left"})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for down, row in enumerate(rows):
                for across, cell in enumerate(row):
                    if isinstance(cell, int):
                        failed = sheet.write_number(down, across, cell, number)
                    else:
                        text = _as_plain_text(cell)
                        failed = sheet.write_string(down, across, text, plain if down else bold)
                    if failed:
                        raise TooLargeError(
                            "This result does not fit in xlsx. Write .csv or .json."
                        )
            for across, cells in enumerate(zip_longest(*rows, fillvalue="")):
                sheet.set_column(across, across, min(max(len(str(c)) for c in cells) + 3, 70))
            sheet.freeze_panes(1, 0)
            sheet.repeat_rows(0)
            sheet.set_landscape()
            sheet.fit_to_pages(1, 0)
    return data.getvalue()


def _as_plain_text(cell: str) -> str:
    text = cell.encode("utf-8", "backslashreplace").decode()
    # The library takes "<r>…</r>" for its own markup and would not escape it.
    return text + " " * (text.startswith("<r>") and text.endswith("</r>"))


def _number(report: Report, value: Number) -> str | int:
    return value if isinstance(value, int) and value < _EXACT else report.text(value)


def _headings(report: Report) -> tuple[str, str]:
    # Not through `say`: someone who is called "member 1" would keep one heading unlike the rest.
    words = nouns(report)
    return words.person[0], words.term[0]


def _own_lists(report: Report) -> Rows:
    """A whole row for each person and term, so that the sheet can be filtered."""
    person, when = _headings(report)
    terms = report.result.term_names
    rows: Rows = [[person, "total", when, "with"]]
    for key, own in own_terms(report).items():
        lines = [(terms[term], ", ".join(companions(report, key, term))[:_CELL]) for term in own]
        rows += [[report.labels[key], len(own), *line] for line in lines or [("", "")]]
    return rows


def _schedule(report: Report) -> Rows:
    result = report.result
    person, when = _headings(report)
    rows: Rows = [[when, "score", *(f"{person} {seat + 1}" for seat in range(result.size))]]
    terms = zip(result.term_names, result.scores, result.counted, result.committees, strict=True)
    for term, score, counts, members in terms:
        names = [report.labels[key] for key in members]
        empty = [""] * (result.size - len(names))
        rows.append(
            [term, _number(report, score) if counts and result.voted else "", *names, *empty]
        )
    return rows


def _about(report: Report) -> Rows:
    """The question, so that `sce check` can hold an edited schedule against it."""
    result = report.result
    saved = report.result.to_json()
    asked = {key: getattr(result, key) for key in _ASKED}
    if saved["format"] > 1:
        # A reader of format 1 looks at no format here. It must not find a question that it knows.
        asked["longest run"] = asked.pop("frequency")
        asked |= {"digest": f"{saved['format']}:{result.digest}", "format": saved["format"]}
    if not result.voted:
        asked["ballots"] = "none"
    if result.attendance:
        asked["attendance"] = "yes"
    rows: Rows = [
        ["election", report.election.title[:1000]],
        ["as elected", report.say(report.verdict)[:1000]],
        ["quality", text if len(text := report.text(result.quality)) < _CELL else "too long"],
        *([key, value] for key, value in asked.items()),
        *(row for field in _LATER if field["key"] in saved for row in _settings(field, saved)),
        *(["withdraw", key] for key in result.withdraw),
        *(["prefer", key] for key in result.prefer),
    ]
    for kept in result.keep or ():
        rows.append(["keep", "new"] if kept is None else ["keep", "ids", *kept])
    rows += [["as replanned", report.say(line).strip()[:1000]] for line in report.changes]
    return rows + [["on the goals", report.say(line).strip()[:1000]] for line in report.goals]


def _settings(field: Mapping[str, Any], saved: Mapping[str, Any]) -> Rows:
    """A list has a row for each entry, unless it is one of numbers."""
    value = saved[field["key"]]
    if field["switch"]:
        value = "yes"
    elif isinstance(value, list) and isinstance(value[0], int):
        value = ",".join(map(str, value))
    name = field["name"].replace("_", "-")
    return [[name, each] for each in (value if isinstance(value, list) else [value])]


def _people(report: Report, roster: Roster) -> dict[str, str]:
    """By id, the label of each candidate, and of those who finish a mandate."""
    result = report.result
    return {key: report.labels[key] for key in result.names if key not in result.withdraw} | {
        key: key for key in roster.candidates
    }


def _ids(report: Report) -> dict[str, str]:
    # A roster made in Python may give a candidate by name in one place and by id in another.
    names = report.result.names
    return {name: key for key, name in names.items()} | {key: key for key in names}


def _groups(report: Report, roster: Roster) -> Rows:
    ids = _ids(report)
    columns = [{ids[who]: text for who, text in cells.items()} for cells in roster.columns.values()]
    people = _people(report, roster).items()
    rows: Rows = [[label, *(column.get(key, "") for column in columns)] for key, label in people]
    return [["candidate", *roster.columns], *rows]


def _roster(report: Report, roster: Roster) -> Rows:
    terms = report.result.term_names
    columns: dict[str | int, int] = {n: n for n in range(1, len(terms) + 1)}
    columns |= {name: n for n, name in enumerate(terms, 1)}
    numbers = {"limit": roster.limit, "served": roster.served}
    later = {"total": roster.total, "min-total": roster.min_total}
    numbers |= {heading: column for heading, column in later.items() if column}
    labels = _people(report, roster)
    rows: dict[str, list[str | int]] = {}

    def row_of(key: str) -> list[str | int]:
        return rows.setdefault(key, [labels[key], *[""] * (len(terms) + len(numbers))])

    ids = _ids(report)
    for key in roster.candidates:
        row_of(key)
    # A cell holds one word, and a rule outweighs a wish.
    for word, wishes in (
        ("avoid", roster.avoid),
        ("want", roster.want),
        ("no", roster.unavailable),
        ("must", roster.must),
    ):
        for who, when in wishes.items():
            for term in when:
                row_of(ids[who])[columns[term]] = word
    for column, own in enumerate(numbers.values(), len(terms) + 1):
        for who, number in own.items():
            row_of(ids[who])[column] = number
    return [["candidate", *terms, *numbers], *rows.values()]

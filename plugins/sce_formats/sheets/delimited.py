"""CSV and TSV: the rows of a text file whose separator has to be found."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import dropwhile, islice

from sce_core import Source, TooLargeError

MAX_COLUMNS = 1_000_000
_DELIMITERS = "\t;,"
_NAMED = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "none": "\x1f"}
_SAMPLE = 200
_FENCE = re.compile(r"^```\w*[ \t]*$", re.MULTILINE)


def rows(source: Source) -> Iterator[list[str]]:
    """Every row, the empty ones too, so that rows are numbered as a spreadsheet would."""
    text = source.text()
    if text.lstrip()[:3] == "```":
        text = _FENCE.sub("", text)
    if text.lstrip()[:15].lower().startswith(("<!doctype", "<html", "<?xml")):
        raise source.error("It is a web page or XML, not a table. Export it again as CSV or xlsx.")
    if declared := re.match(r'"?sep=([^"\n])"?[,;\t ]*\n', text):
        text = text[declared.end() - 1 :]
        delimiter = declared[1]
    else:
        delimiter = _NAMED.get(source.arguments.get("delimiter", "")) or _delimiter(text)
    return _rejoined(source, records(source, text, delimiter))


def _rejoined(source: Source, found: Iterator[tuple[int, list[str]]]) -> Iterator[list[str]]:
    """Split a row that was pasted in with another separator, or that is quoted as a whole.

    Left as one cell, it would be a voter who chose nobody.
    """
    width = 0
    told = False
    for number, record in found:
        if len(record) > width and any(record[1:]):
            width = len(record)
        elif width > 2 and record and len(record[0]) >= width - 1 and not any(record[1:]):
            for other in filter(record[0].__contains__, _DELIMITERS):
                cells = _cells(record[0], other)
                # A remark has spaces after its commas.
                if len(cells) == width and f"{other} " not in record[0]:
                    if not told:
                        message = f"This row is one cell, and is split at each {other!r}."
                        source.warn(f"{message} So is any other like it.", f"line {number}")
                    record = cells
                    told = True
                    break
        yield record


def records(source: Source, text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each record, with the number of the line on which it starts."""
    lines = text.split("\n")
    if any(len(line) > MAX_COLUMNS and line.count(delimiter) >= MAX_COLUMNS for line in lines):
        raise TooLargeError(f"{source.name} is past the limit of {MAX_COLUMNS:,} columns.")
    # The extra line makes a quote that is never closed span lines, wherever it is.
    lines.append("")
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    done = width = 0
    while done < len(lines):
        try:
            for record in reader:
                if reader.line_num == done + 1:
                    yield done + 1, record
                    width = len(record) or width
                else:
                    span = lines[done : reader.line_num]
                    yield from _spanning(source, span, done + 1, delimiter, record, width)
                done = reader.line_num
        except csv.Error:
            span = lines[done : reader.line_num]
            if max(map(len, span)) > (most := csv.field_size_limit()):
                fault = f"A cell is over {most:,} characters long."
                raise source.error(fault, f"line {done + 1}") from None
            yield from _spanning(source, span, done + 1, delimiter, [], width)
            done = reader.line_num


def _spanning(
    source: Source, span: list[str], number: int, delimiter: str, record: list[str], width: int
) -> Iterable[tuple[int, list[str]]]:
    """The records in lines that quotation marks join. They could be ballots, and one mark stray."""
    asked = source.arguments.get("quotes")
    try:
        list(csv.reader(span, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        record = []
    if record and (asked == "paired" or not _are_rows(span, record, width, delimiter)):
        return [(number, record)]
    if asked == "stray":
        return enumerate((_cells(line, delimiter) if line else [] for line in span), number)
    choices = {"The mark is text, and each line is a row": {"quotes": "stray"}}
    question = 'A quotation mark is not closed. Close it, and write "" for one inside a cell.'
    if record:
        question = (
            f"Quotation marks join this line to line {number + len(span) - 1}, but the lines look "
            "like rows. Are they?"
        )
        choices["The marks enclose one cell of several lines"] = {"quotes": "paired"}
    raise source.ask(question, choices, f"line {number}")


def _cells(line: str, delimiter: str) -> list[str]:
    """The cells of a line on its own, where a quotation mark that encloses no cell is text."""
    mark = re.escape(delimiter)
    cells = re.findall(rf' *+(?:"((?:[^"]|"")*+)" *+|([^{mark}]*+)){mark}', line + delimiter)
    return [quoted.replace('""', '"') or plain for quoted, plain in cells]


def _are_rows(span: list[str], record: list[str], width: int, delimiter: str) -> bool:
    """Do the lines of a quoted cell have as many cells as rows do?"""
    # A swallowed row leaves its separators in a cell, so most cells need no second look.
    if not any(delimiter in cell for cell in record if "\n" in cell):
        return False
    widths = {width, len(record)}
    first, *others = lines = [_cells(line, delimiter) for line in span]
    full = [line for line in others if len(line) in widths and len(line) > 1]
    if not full or max(map(len, lines)) > max(widths):
        return False
    # Prose has a comma or two by chance, but does not also start as a row does.
    return any(len(x) > 3 or delimiter == "\t" or _shape(x[0]) == _shape(first[0]) for x in full)


def _shape(text: str) -> str:
    return re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", lambda word: "aA"[word[0][0].isupper()], text))


def _delimiter(text: str) -> str:
    lines = [line + "\n" for line in text[:4_000_000].split("\n", 2 * _SAMPLE)[: 2 * _SAMPLE]]
    samples = {delimiter: _sample(lines, delimiter) for delimiter in _DELIMITERS}
    best = max(_DELIMITERS, key=lambda delimiter: _fit(samples[delimiter]))
    # Bars part the names in a list too, but not in its heading.
    if all(len(row) == 1 for row in samples[best][:1]):
        widths = list(map(len, _sample(lines, "|")))
        if len(widths) > 1 and len(set(widths)) == 1 < widths[0]:
            return "|"
    # One column of lists needs no quotes, so its separators would look like the file's.
    rows = list(dropwhile(lambda row: len(row) == 1 and row[0][:2] == "# ", samples[best]))
    prose = best == "," and _is_prose(lines, rows)
    return _NAMED["none"] if prose or _is_one_column(rows) else best


def _is_prose(lines: list[str], sample: list[list[str]]) -> bool:
    """Is the heading one phrase with commas, over lists whose names stand at any place?"""
    if not sample or re.search(r",(?! \S)", "".join(lines)):
        return False
    (first, *others), *below = sample
    places = {(cell, place) for row in below for place, cell in enumerate(row) if len(cell) > 1}
    moved = len(places) > len(dict(places)) and len(set(map(len, below))) > 1
    # The headings of columns are alike: they are numbered, or start with a capital.
    goes_on = first[:1].isupper() and not all(cell[:1].isupper() for cell in others)
    return moved and bool(others) and (goes_on or others[-1].endswith("?") > first.endswith("?"))


def _sample(lines: list[str], delimiter: str) -> list[list[str]]:
    found: list[list[str]] = []
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        found.extend(islice((row for row in reader if "".join(row).strip()), _SAMPLE))
    except csv.Error:
        return found
    return found


def _fit(sample: list[list[str]]) -> tuple[int, int, int]:
    """The right separator splits the most rows, leaves no stray quotes, and splits them alike."""
    split = [row for row in sample if len(row) > 1]
    stray = sum(any(cell.count('"') % 2 for cell in row) for row in split)
    widths = Counter(map(len, split))
    usual = max(widths, key=widths.__getitem__, default=0)
    return len(split) - stray, widths[usual], usual


def _is_one_column(sample: list[list[str]]) -> bool:
    """Is the first row one heading, with no row of headings after it, only more of the names?"""
    if not sample or len(sample[0]) > 1:
        return False
    start = next((n for n, row in enumerate(sample) if len(row) > 1), 0)
    others = [[cell.strip().casefold() for cell in row] for row in sample[1:]]
    first = others.pop(start - 1) if start else []
    names = {cell for cell in first if len(cell) > 1 and not cell.isdigit()}
    again = {cell for row in others for cell in row} & names
    # Under real headings, a name can only come again in its own column, as a mark.
    moved = any(c in names and first[n : n + 1] != [c] for r in others for n, c in enumerate(r))
    below = others[start - 1 :]
    ragged = not below or any(len(row) != len(first) for row in below)
    holes = sum("" in row[1:-1] for row in others) > 1
    return not start or ((moved or (ragged and bool(again))) and not holes)

"""CSV and TSV: the rows of a text file whose separator has to be found."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from sce_core import Source, TooLargeError

MAX_COLUMNS = 1_000_000
_DELIMITERS = "\t;,"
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
        text, delimiter = text[declared.end() - 1 :], declared[1]
    else:
        delimiter = _delimiter(text)
    return (record for _, record in records(source, text, delimiter))


def records(source: Source, text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each record, with the number of the line on which it starts."""
    lines = text.split("\n")
    if any(len(line) > MAX_COLUMNS and line.count(delimiter) >= MAX_COLUMNS for line in lines):
        raise TooLargeError(f"{source.name} is past the limit of {MAX_COLUMNS:,} columns.")
    # The extra line makes a quote that is never closed span lines, wherever it is.
    lines.append("")
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    done = 0
    try:
        for record in reader:
            if reader.line_num > done + 1:
                # Only a well-formed quote may take in further lines: they could be ballots.
                span = lines[done : reader.line_num]
                list(csv.reader(span, delimiter=delimiter, skipinitialspace=True, strict=True))
            yield done + 1, record
            done = reader.line_num
    except csv.Error:
        raise source.error(
            f"A quotation mark is not closed, or a cell is over {csv.field_size_limit():,} "
            'characters long. Close the quote, and write "" for one inside a cell.',
            f"line {done + 1}",
        ) from None


def _delimiter(text: str) -> str:
    lines = [line + "\n" for line in text[:4_000_000].split("\n", 2 * _SAMPLE)[: 2 * _SAMPLE]]
    samples = {delimiter: _sample(lines, delimiter) for delimiter in _DELIMITERS}
    best = max(_DELIMITERS, key=lambda delimiter: _fit(samples[delimiter]))
    # One column of lists needs no quotes, so its separators would look like the file's.
    return "\x1f" if _is_one_column(samples[best]) else best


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
    ragged = any(len(row) != len(first) for row in others[start - 1 :])
    return not start or moved or (ragged and bool(again))

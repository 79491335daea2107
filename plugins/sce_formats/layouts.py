"""From the cells of a table to an election."""

from sce_core import Election, Source

from .delimited import records
from .tally import Tally


def read(source: Source) -> Election:
    (_, header), *rows = records(source, source.text(), ",")
    tally = Tally(source, "approval", len(header) - 1)
    for number, row in rows:
        if not {*row[1:]} <= {"x", "1", "0", ""}:
            raise source.error("A cell must be x, 1, 0 or blank.", f"line {number}")
        marked = [column for column, cell in enumerate(row[1:]) if cell in ("x", "1")]
        tally.add((marked, None), 1, f"line {number}")
    return tally.election({name: name for name in header[1:]}, "a grid of marks")

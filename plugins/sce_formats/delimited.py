"""CSV and TSV: the rows of a text file whose separator has to be found."""

import csv
import io
from collections.abc import Iterator

from sce_core import Source


def records(source: Source, text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    for record in reader:
        yield reader.line_num, record

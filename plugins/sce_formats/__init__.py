"""The built-in file formats. Each module is imported when its format is first used."""

import importlib
import re
from collections.abc import Callable
from typing import Any

from sce_core import Format, Message, Parameter, Source, hookimpl

from .shared.parameters import DECIMAL, DELIMITER, GROUPS, HIDDEN, QUOTES
from .tables.parameters import BALLOTS, ROSTER

_SHEET = Parameter(metavar="NAME", summary="The sheet of a workbook that holds the ballots.")
_CATEGORIES = Parameter(
    int, metavar="N", least=1, summary="Approve the first N PrefLib categories.  [default: 1]"
)
_WEIGHTED = Parameter(bool, summary="In a BLT file, a weight follows a ballot's (id).")
_KIND = Parameter(
    metavar="KIND", choices=("approval", "ranked"), summary="ABIF ballots are approval or ranked."
)
# A line of two numbers, lines of numbers, and then names. And the lines of a tally sheet.
_DISGUISED = {
    "ballots.blt": rb'\A\W{0,3}\d+[, ]\d+,*\s+\d+(?:[ ,]+\d+)+[-\d=,\s]*[\r\n]"?[A-Z]',
    "ballots.tally_sheet": rb"Option +1-+>.*(?s:.)*?[\r\n]V: ",
}


def _later(module: str, function: str) -> Callable[..., Any]:
    # These readers take their arguments from the source, which they hand on to their helpers.
    def call(*arguments: Any, **_: Any) -> Any:
        return getattr(importlib.import_module(f"{__name__}.{module}"), function)(*arguments)

    return call


def _read_table(source: Source, **_: Any) -> Any:
    """Counting programs save their own formats as .csv and .txt too."""
    ends = (source.data[:50_000] + source.data[50_000:][-50_000:]).replace(b"\0", b"")
    # An option for tables says that it is one.
    for module, pattern in _DISGUISED.items() if source.arguments.keys() <= {"encoding"} else ():
        if re.search(pattern, ends):
            return _later(module, "read")(source)
    return _later("tables.ballots.reading", "read")(source)


def _table(name: str, summary: str, *extensions: str, write: str = "") -> Format:
    # A file that is named as a workbook may be text inside.
    is_text = name in ("csv", "tsv")
    opening = {"quotes": QUOTES, "delimiter": DELIMITER} | ({} if is_text else {"hidden": HIDDEN})
    return Format(
        name,
        summary=summary,
        extensions=extensions,
        read=_read_table,
        roster=_later("tables.rosters.reading", "read"),
        people=_later("tables.rosters.reading", "names"),
        sheets=_later("sheets.workbook", "sheets"),
        write=_later("writers.saving", write) if write else None,
        best_single=False,
        parameters=BALLOTS | opening | ({} if is_text else {"sheet": _SHEET}),
        roster_parameters=ROSTER | opening,
    )


@hookimpl
def sce_formats() -> list[Format]:
    # The writers import nothing of the tables, so the calendar is handed its reader of dates.
    periods = _later("tables.periods", "periods")
    return [
        Format(
            "preflib",
            summary="PrefLib rankings and categories, current or legacy.",
            extensions=(".soc", ".soi", ".toc", ".toi", ".cat"),
            read=_later("ballots.preflib", "read"),
            parameters={"categories": _CATEGORIES, "decimal": DECIMAL},
        ),
        Format(
            "pabulib",
            summary="Participatory budgeting votes. Costs are passed over.",
            extensions=(".pb",),
            read=_later("ballots.pabulib", "read"),
            parameters={"quotes": QUOTES, "groups": GROUPS},
        ),
        Format(
            "blt",
            summary="The ballot file of STV counts.",
            extensions=(".blt",),
            read=_later("ballots.blt", "read"),
            parameters={"decimal": DECIMAL, "weighted": _WEIGHTED},
        ),
        Format(
            "abif",
            summary="The Aggregated Ballot Information Format: rankings, ratings or approvals.",
            extensions=(".abif",),
            read=_later("ballots.abif", "read"),
            parameters={"kind": _KIND, "decimal": DECIMAL},
        ),
        Format(
            "cvotes",
            summary="Rankings in the Condorcet Election Format.",
            extensions=(".cvotes",),
            read=_later("ballots.cvotes", "read"),
        ),
        _table("csv", "A table of ballots; written, who serves when.", ".csv", write="as_csv"),
        _table("tsv", "A table of ballots, as tab-separated or plain text.", ".tsv", ".txt"),
        _table("xlsx", "An Excel workbook; written, who serves when.", ".xlsx", write="as_xlsx"),
        _table("xls", "A workbook of Excel 97 to 2003.", ".xls"),
        _table("ods", "An OpenDocument spreadsheet.", ".ods"),
        Format(
            "json",
            summary=Message("json", "The whole result, as {@json} prints it."),
            extensions=(".json",),
            write=_later("writers.saving", "as_json"),
            best_single=False,
        ),
        Format(
            "html",
            summary="One page to print or hand round.",
            extensions=(".html", ".htm"),
            write=_later("writers.page", "write"),
        ),
        Format(
            "ics",
            summary="A calendar of the terms, for everyone or for one person.",
            extensions=(".ics",),
            write=lambda report: _later("writers.ics", "write")(report, periods),
            accepts=periods,
            best_single=False,
        ),
    ]

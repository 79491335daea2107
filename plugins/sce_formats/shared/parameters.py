"""The options that several formats take."""

from sce_core import Parameter

DECIMAL = Parameter(
    metavar="MARK",
    choices=("point", "comma"),
    summary="Weights use a decimal point or comma, and may be fractions.",
)
QUOTES = Parameter(
    metavar="KIND",
    choices=("stray", "paired"),
    summary="Quotation marks that would join rows are stray or paired.",
)
HIDDEN = Parameter(
    metavar="WHAT",
    choices=("keep", "skip"),
    summary="Keep or skip a sheet's hidden rows and columns.  [default: keep]",
)
GROUPS = Parameter(
    metavar="COLUMN", summary="Show who gets what by this column of the voters, or by none."
)
DELIMITER = Parameter(
    metavar="NAME",
    choices=("comma", "semicolon", "tab", "bar", "none"),
    summary="What parts the cells of a text file: comma, semicolon, tab, bar or none.",
)

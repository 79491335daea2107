"""The options that several formats take."""

from sce_core import Parameter

DECIMAL = Parameter(
    metavar="MARK",
    choices=("point", "comma"),
    summary="Weights use a decimal point or comma, and may be fractions.",
)

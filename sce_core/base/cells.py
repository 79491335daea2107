"""Text in a CSV file that a spreadsheet must not take for a formula."""

import re
from collections.abc import Iterable

# Where the list separator is another, a spreadsheet starts a cell there too, even inside quotes.
_START = r"(?:^|(?<=[;\t\n\r]))"
# A message may go on with an option, as in "; --approve-top N converts", which can call nothing.
_OPTION = r"(?! --[a-z][^(|;\t\n\r]*+$)"
_FORMULA = _OPTION + r"""(?=(?:['"]|[^\S\t\n\r])*+[-=+@＝＋－＠])"""
_RISKY, _GUARD = re.compile(_START + _FORMULA), re.compile(f"{_START}'{_FORMULA}")


def guarded(text: str) -> str:
    """`text` with an apostrophe wherever a formula could start."""
    return _RISKY.sub("'", text)


def unguarded(text: str) -> str:
    """The text that `guarded` was given."""
    return _GUARD.sub("", text)


def csv_line(cells: Iterable[str | int]) -> str:
    """One row of CSV in which all text stays text, whatever the spreadsheet's list separator.

    Args:
        cells: The row. An apostrophe is put wherever a formula could start in one.

    Returns:
        The line, without its end.

    Example:
        >>> print(csv_line(["=1+1", "A;=1+1", "Bo", -2]))
        '=1+1,"A;'=1+1",Bo,-2
    """
    texts = (guarded(cell) if isinstance(cell, str) else str(cell) for cell in cells)
    return ",".join(
        '"{}"'.format(text.replace('"', '""')) if re.search(r'[,;"\t\n\r]', text) else text
        for text in texts
    )

"""One thing that a reader understood of a file."""

from typing import Literal

import attrs


@attrs.frozen
class Finding:
    """What a reader made of one part of a file. `describe` and `sce read` show these.

    Attributes:
        kind: "column" for a column's role, "word" for the meaning of a text in the cells, and
            "passed over" for what was left out. A roster also has "unmatched" for a name that is
            no candidate's, and "no row" for a candidate whom it does not mention.
        text: The heading, word or name.
        meaning: The role, the meaning or the reason, in words.
        place: Where in the file, such as "column C", if it is one place.

    Example:
        >>> Finding("word", "OK", "yes").meaning
        'yes'
    """

    kind: Literal["column", "word", "passed over", "unmatched", "no row"]
    text: str
    meaning: str = ""
    place: str = ""

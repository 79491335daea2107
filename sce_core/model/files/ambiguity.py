"""A question about a file that can be read in several ways."""

from collections.abc import Mapping
from typing import Any, Literal, TypeAlias

import attrs

from ...base.errors import InputError

Role: TypeAlias = Literal["ballots", "roster"]


@attrs.frozen
class Choice:
    """One way to read a file.

    Attributes:
        label: The reading, in words.
        options: The keywords that select it, to lay over those that were given.
        flags: The same as options to add to the command, quoted for a shell.

    Example:
        >>> Choice("1 is best", {"numbers": "ranks"}, "--numbers ranks").options
        {'numbers': 'ranks'}
    """

    label: str
    options: Mapping[str, Any] = attrs.field(hash=False)
    flags: str


@attrs.frozen(kw_only=True)
class Ambiguity:
    """What a reader could not tell. `Source.ask` makes one, and `AmbiguityError` carries it.

    Attributes:
        file: The name of the file.
        role: "ballots" if the choices' options are for `read_election`, and "roster" if they are
            for `read_roster`.
        place: Where in the file, such as "column C". It is empty for the whole file.
        question: What is not known.
        choices: The readings that fit.

    Example:
        >>> best = Choice("1 is best", {"numbers": "ranks"}, "--numbers ranks")
        >>> print(Ambiguity(file="a.csv", question="Which way do numbers run?", choices=(best,)))
        a.csv: Which way do numbers run? Add one of these:
          --numbers ranks  # 1 is best
    """

    file: str
    role: Role = "ballots"
    place: str = ""
    question: str
    choices: tuple[Choice, ...]

    def __str__(self) -> str:
        where = f"{self.file}, {self.place}" if self.place else self.file
        width = min(max((len(choice.flags) for choice in self.choices), default=0), 40)
        # A label is a comment, so that a whole line can be pasted.
        lines = [f"  {c.flags:{width}}  # {' '.join(c.label.split())}" for c in self.choices]
        return "\n".join([f"{where}: {self.question} Add one of these:", *lines])

    def to_json(self) -> dict[str, Any]:
        """The record as `--json` prints it under the key `ambiguity`.

        Returns:
            Plain data, with a key for each field.

        Example:
            >>> Ambiguity(file="a.csv", question="Which?", choices=()).to_json()["role"]
            'ballots'
        """
        choices = [attrs.asdict(choice) for choice in self.choices]
        return attrs.asdict(self, recurse=False) | {"choices": choices}


class AmbiguityError(InputError):
    """A file can be read in several ways, and an option must say which.

    Attributes:
        ambiguity: The question and its choices.

    Example:
        >>> error = AmbiguityError(Ambiguity(file="a.csv", question="Which?", choices=()))
        >>> error.ambiguity.question
        'Which?'
    """

    def __init__(self, ambiguity: Ambiguity) -> None:
        super().__init__(ambiguity)
        self.ambiguity = ambiguity

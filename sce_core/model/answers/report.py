"""What a format's `write` is given: the result, and the figures that explain it."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING

import attrs

from ...base.exact import Quality, to_text
from ...base.names import labels
from ..elections.attendance import by_attendance
from ..elections.election import Election
from .representation import represented
from .result import Result, changes_in_words, goals_in_words, sayer_for

if TYPE_CHECKING:
    from .explanation import Explanation
    from .ties import Ties


@attrs.frozen(eq=False, kw_only=True)
class Report:
    """What a format's `write` is given. Each figure is worked out when it is first asked for.

    Attributes:
        result: What was found.
        election: The ballots that it was found on.
        ties: The series that tie, if they were asked for.
        explanation: The reasons, if they were asked for.
        rules: A sentence for each constraint, by its SPEC, where it has words of its own.
        person: The id of the one whose own calendar is wanted, or None for everyone's.
        command: The command that repeats the result, with no folders.

    Example:
        >>> def write(report):
        ...     share = report.represented(report.result.committees[0])
        ...     return f"Represents {report.text(share)}".encode()
        >>> registry = Registry()
        >>> registry.add(Format("share", extensions=".share", write=write, best_single=False))
        >>> election = Election.from_approvals([["a"], ["a"], ["b"]])
        >>> sce.write_result("out.share", sce.solve(election, 1, 1), election, registry=registry)
        True
        >>> import pathlib
        >>> pathlib.Path("out.share").read_text()
        'Represents 2/3'
    """

    result: Result
    election: Election
    _elect_one: Callable[[], Result | None] = attrs.field(repr=False)
    ties: "Ties | None" = None
    explanation: "Explanation | None" = None
    rules: Mapping[str, str] = attrs.Factory(dict)
    person: str | None = None
    command: str = ""

    @cached_property
    def labels(self) -> dict[str, str]:
        """A name for each id that no other candidate shares. `sce check` reads these back."""
        # Those in a history need not be candidates any more.
        return {**labels(self.result.names), **self.election.labels}

    def say(self, text: str) -> str:
        """Put a finished text in the result's `words`, if it has any. Names stay as they are.

        Args:
            text: Plain text, such as `verdict` or a line of `changes`.

        Returns:
            The text to show.

        Example:
            >>> election = Election.from_approvals([["a"]])
            >>> result = sce.solve(election, 1, 1, words="talk,slot")
            >>> Report(result=result, election=election, elect_one=lambda: None).say("2 terms")
            '2 slots'
        """
        return self._say(text)

    @cached_property
    def _say(self) -> Callable[[str], str]:
        return sayer_for(self.result, self.election.withdrawn.values())

    @property
    def verdict(self) -> str:
        """In plain words, what is and is not proved."""
        return self.result.verdict

    @property
    def changes(self) -> list[str]:
        """After planning again: how many seats changed, and then a line for each term."""
        return changes_in_words(self.result)

    @property
    def goals(self) -> list[str]:
        """How the series does on its goals, and then the broken wishes, indented. Often nothing."""
        return goals_in_words(self.result)

    @cached_property
    def best_single(self) -> Result | None:
        """The best committee for one term with no roster, after a short search.

        None if the score is not at hand or no algorithm takes the question.
        """
        return self._elect_one()

    @cached_property
    def _attending(self) -> list[Election | None]:
        result = self.result
        names = result.roster.terms if result.roster else ()
        return by_attendance(self.election, names, result.terms)

    @staticmethod
    def text(value: Quality) -> str:
        """Write a figure exactly, however long.

        Args:
            value: A score or a quality.

        Returns:
            Its text.
        """
        return to_text(value)

    def represented(self, members: Iterable[str], *, term: int | None = None) -> Fraction:
        """The share of voters who approve one of `members`, or rank one in their top `size`.

        Args:
            members: Their ids.
            term: Counts only the voters who attend this term, from 1.

        Returns:
            A share from 0 to 1.

        Raises:
            InputError: If an id is no candidate's.
        """
        election = self.election if term is None else self._attending[term - 1] or self.election
        gone = self.result.names.keys() - election.names.keys()
        if not (places := [election.find(key) for key in members if key not in gone]):
            return Fraction(0)
        pleased = represented(election, places, self.result.size)
        return Fraction(election.total(pleased), election.voters or 1)

"""What a format's `write` is given: the result, and the figures that explain it."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cached_property

import attrs
import numpy as np
from numpy.typing import NDArray

from ..base.exact import Quality, to_text
from .election import Election
from .result import Result, changes_in_words


@attrs.frozen(eq=False, kw_only=True)
class Report:
    """A result with its election. Each figure is worked out when it is first asked for."""

    result: Result
    election: Election
    _elect_one: Callable[[], Result | None] = attrs.field(repr=False)

    @cached_property
    def labels(self) -> dict[str, str]:
        """A name for each id that no other candidate shares. `sce check` reads these back."""
        return dict(self.election.labels)

    @property
    def verdict(self) -> str:
        """In plain words, what is and is not proved."""
        return self.result.verdict

    @property
    def changes(self) -> list[str]:
        """After planning again: how many seats changed, and then a line for each term."""
        return changes_in_words(self.result, self.labels)

    @cached_property
    def best_single(self) -> Result | None:
        """The best committee for one term with no roster, after a short search.

        None if the score is not at hand or no algorithm takes the question.
        """
        return self._elect_one()

    @staticmethod
    def text(value: Quality) -> str:
        """A score or quality written exactly, however long."""
        return to_text(value)

    def represented(self, members: Iterable[str]) -> Fraction:
        """The share of voters who approve one of `members`, or rank one in their top `size`."""
        election = self.election
        columns = [self._columns[member] for member in members]
        if election.kind == "approval":
            pleased = election.approvals[:, columns].any(axis=1)
        else:
            pleased = election.positions[:, columns].min(axis=1) <= self._cut
        return Fraction(election.total(pleased), election.voters)

    @cached_property
    def _columns(self) -> dict[str, int]:
        return {key: column for column, key in enumerate(self.election.candidates)}

    @cached_property
    def _cut(self) -> NDArray[np.int16]:
        # A tie for first counts however large it is, and last place never does.
        positions = self.election.positions
        cut = np.maximum(positions.min(axis=1), self.result.size)
        return np.asarray(np.minimum(cut, max(positions.shape[1] - 1, 1)), dtype=np.int16)

"""Who may serve when, with everything that follows from one candidate's own wishes."""

from typing import Self

import attrs
import numpy as np
from numpy.typing import NDArray

import sce_core as sce


@attrs.frozen(eq=False, kw_only=True)
class Rules:
    """Each candidate serves one run of at most `limit` allowed terms, over all required ones.

    An `anchored` candidate's run, if there is one, starts in the first term. A cell that is
    required and not allowed means that no series exists.
    """

    allowed: NDArray[np.bool_]
    required: NDArray[np.bool_]
    limit: NDArray[np.int64]
    anchored: NDArray[np.bool_]

    @classmethod
    def free(cls, candidates: int, terms: int, frequency: int) -> Self:
        return cls(
            allowed=np.broadcast_to(True, (candidates, terms)),
            required=np.broadcast_to(False, (candidates, terms)),
            limit=np.full(candidates, min(frequency, terms), dtype=np.int64),
            anchored=np.zeros(candidates, dtype=np.bool_),
        )

    @classmethod
    def of(cls, wishes: sce.Restrictions) -> Self:
        allowed, required = wishes.available.copy(), wishes.required.copy()
        terms = allowed.shape[1]
        limit = np.clip(wishes.limit - wishes.served, 0, terms)
        anchored = wishes.served > 0
        allowed[limit == 0] = False
        for c in np.flatnonzero(anchored | required.any(axis=1)).tolist():
            fixed = np.flatnonzero(required[c]).tolist()
            first, last = 0 if anchored[c] else fixed[0], max(fixed, default=0)
            required[c, first : last + 1] = bool(fixed)
            # The run holds `first` and `last`, so it cannot reach far or cross an absence.
            absent = np.flatnonzero(~allowed[c])
            low = max(last + 1 - limit[c], absent[absent <= last].max(initial=-1) + 1)
            high = min(first + limit[c], absent[absent >= first].min(initial=terms))
            allowed[c, :low] = allowed[c, high:] = False
        return cls(allowed=allowed, required=required, limit=limit, anchored=anchored)

    def fixed_runs(self) -> dict[int, tuple[int, int]]:
        """For each candidate who must serve, the first such term and the one after the last."""
        runs = {}
        # Without a roster the arrays are views of one cell, and too large to read through.
        if any(self.required.strides):
            for c in np.flatnonzero(self.required.any(axis=1)).tolist():
                terms = np.flatnonzero(self.required[c]).tolist()
                runs[c] = terms[0], terms[-1] + 1
        return runs

    def plainly_impossible(self, size: int) -> bool:
        """Does counting alone show that no series exists?"""
        if (self.required & ~self.allowed).any() or self.required.sum(axis=0).max() > size:
            return True
        seats = np.minimum(self.limit, self.allowed.sum(axis=1)).sum()
        return bool(self.allowed.sum(axis=0).min() < size or seats < size * self.allowed.shape[1])

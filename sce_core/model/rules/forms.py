"""The form of a score: the structure that lets an algorithm do better than call it."""

import math
from collections.abc import Callable, Mapping
from typing import Any, Literal, TypeAlias, get_args

import attrs
import numpy as np
from numpy.typing import NDArray

from ...base import limits
from ...base.exact import exact
from ..elections.election import Election

FormKind: TypeAlias = Literal["member-sum", "best-member", "thiele", "worst-voter", "threshold"]


@attrs.frozen
class Form:
    """Declares a score's structure, which opens the compiled solvers to it.

    Attributes:
        kind: One of these, with what `values` gives for it.

            - `member-sum`: a value for each candidate. The score adds up those of the members.
            - `best-member`: a ballots × candidates matrix. Each voter adds their best member's.
            - `thiele`: points that never rise. A voter adds the first j for j approved members.
            - `worst-voter`: a matrix as for `best-member`. The score is the worst-off voter's.
            - `threshold`: one number. The score is 1 if the form `inner` reaches it, and else 0.
        values: `values(election, size, **arguments)` gives ints or Fractions of at least 0.
        inner: The form under a threshold, which is no threshold itself.
        by_voter: For `member-sum`, a function like `values` that gives what each candidate is worth
            to one voter of each ballot. Only then can an aggregator over voters take the score.

    Example:
        >>> Form("thiele", lambda election, size: [1, 1]).kind
        'thiele'
    """

    kind: FormKind = attrs.field(validator=attrs.validators.in_(get_args(FormKind)))
    values: Callable[..., Any] = attrs.field(validator=attrs.validators.is_callable())
    inner: "Form | None" = attrs.field(default=None, kw_only=True)
    by_voter: Callable[..., Any] | None = attrs.field(default=None, kw_only=True)

    @inner.validator
    def _inner_fits(self, _: Any, inner: "Form | None") -> None:
        if (self.kind == "threshold") != (inner is not None):
            raise ValueError("a threshold form, and no other, takes an inner form")
        if self.by_voter is not None and self.kind != "member-sum":
            raise ValueError("only a member-sum form takes by_voter")
        if inner is not None and inner.kind == "threshold":
            raise ValueError("the inner form of a threshold cannot be a threshold")


@attrs.frozen(eq=False, kw_only=True)
class FormData:
    """A form for one election and size, in whole numbers. It is an algorithm's `Problem.form`.

    Attributes:
        kind: As in `Form`.
        election: The ballots, whose rows a matrix follows.
        values: Those of the `Form`, times `denominator`. A `thiele` form has exactly `size` of
            them. A `threshold` has one, in the units of `inner`.
        denominator: A score is `evaluate` divided by this.
        bound: A value that `evaluate` never exceeds.
        inner: The form under a threshold.

    Example:
        >>> rules = Registry()
        >>> form = Problem(
        ...     election=Election.from_approvals([["a", "b"]]), size=2, terms=1, frequency=1,
        ...     score=rules.scores["pav"], aggregator=rules.aggregators["util"],
        ... ).form
        >>> form.values.tolist(), form.evaluate([[0, 1]]).tolist(), form.denominator
        ([2, 1], [3], 2)
    """

    kind: FormKind
    election: Election
    values: NDArray[Any]
    denominator: int
    bound: int
    inner: "FormData | None" = None

    def evaluate(self, committees: NDArray[Any]) -> NDArray[np.int64]:
        """Score many committees at once.

        Args:
            committees: A row of candidate numbers for each.

        Returns:
            Their scores, times `denominator`.
        """
        rows = np.asarray(committees)
        if self.inner is not None:
            return np.asarray(self.inner.evaluate(rows) >= self.values[0], dtype=np.int64)
        if self.kind == "member-sum":
            return np.asarray(self.values[rows].sum(axis=1), dtype=np.int64)
        scores = np.empty(len(rows), dtype=np.int64)
        step = max(1, 2**20 // (len(self.election.weights) * rows.shape[1]))
        for start in range(0, len(rows), step):
            scores[start : start + step] = self._over_voters(rows[start : start + step])
        return scores

    def _over_voters(self, rows: NDArray[Any]) -> Any:
        if self.kind == "thiele":
            approved = self.election.approvals.T[rows].sum(axis=1, dtype=np.int16)
            return np.append(0, np.cumsum(self.values))[approved] @ self.election.weights
        best = self.values.T[rows].max(axis=1)
        if self.kind == "worst-voter":
            return best.min(axis=1)
        return np.einsum("cv,v->c", best, self.election.weights)


def build(form: Form, election: Election, size: int, arguments: Mapping[str, Any]) -> FormData:
    """Evaluate a declaration. A TypeError or ValueError says what is wrong with it."""
    given = form.values(election, size, **arguments)
    inner = None
    if form.inner is not None:
        inner = build(form.inner, election, size, arguments)
        level = min(max(math.ceil(exact(given) * inner.denominator), 0), inner.bound + 1)
        values = np.array([level])
        denominator = 1
        bound = int(level <= inner.bound)
    elif form.kind == "thiele":
        values, denominator, bound = _thiele(given, election, size)
    else:
        values, denominator = _whole(given)
        shape = (len(election.weights), len(election.candidates))
        wanted = shape[1:] if form.kind == "member-sum" else shape
        if values.shape != wanted:
            raise ValueError(f"its values have shape {values.shape}, not {wanted}")
        if form.kind == "member-sum":
            values = values.astype(np.int64)
            bound = sum(sorted(values.tolist())[-size:])
        else:
            values = np.asfortranarray(values)
            best = values.max(axis=1)
            bound = int(best.min()) if form.kind == "worst-voter" else election.total(best)
    limits.check_total(bound * size)
    return FormData(
        kind=form.kind,
        election=election,
        values=values,
        denominator=denominator,
        bound=bound,
        inner=inner,
    )


def sums_over_voters(form: Form | None) -> bool:
    return form is not None and (form.kind in ("best-member", "thiele") or bool(form.by_voter))


def voter_values(
    form: Form, election: Election, size: int, arguments: Mapping[str, Any]
) -> tuple[NDArray[Any], int]:
    """The points of a `thiele` form, or else a matrix by ballot, and their denominator."""
    matrix = form if form.by_voter is None else Form("best-member", form.by_voter)
    data = build(matrix, election, size, arguments)
    return data.values, data.denominator


def _thiele(given: Any, election: Election, size: int) -> tuple[NDArray[Any], int, int]:
    lengths = np.minimum(election.approvals.sum(axis=1, dtype=np.int16), size)
    # Points that no voter can earn would only swell the common denominator.
    earned, denominator = _whole(list(given)[: max(1, int(lengths.max()))])
    points = np.zeros(size, dtype=np.int64)
    points[: len(earned)] = earned
    if (np.diff(points) > 0).any():
        raise ValueError("the points of a thiele form must never rise")
    limits.check_total(sum(points.tolist()))
    return points, denominator, election.total(np.append(0, np.cumsum(points))[lengths])


def _whole(given: Any) -> tuple[NDArray[Any], int]:
    """The values over their common denominator."""
    values = given if isinstance(given, np.ndarray) else np.array(given, dtype=object)
    denominator = 1
    if values.dtype == np.bool_:
        return values.view(np.uint8), 1
    if values.dtype.kind not in "iu":
        numbers = [exact(value) for value in values.flat]
        denominator = math.lcm(*{number.denominator for number in numbers})
        scaled = [int(number * denominator) for number in numbers]
        values = np.array(scaled, dtype=object).reshape(values.shape)
    if values.min() < 0:
        raise ValueError(f"it holds the negative value {values.min()}")
    limits.check_total(int(values.max()))
    return values.astype(
        np.int64
    ) if values.dtype.kind == "O" or values.itemsize == 8 else values, denominator

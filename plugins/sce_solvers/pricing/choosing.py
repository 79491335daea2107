"""The pricer that suits a score."""

from collections.abc import Sequence

import sce_core as sce

from ..instance.rows import rows_over
from ..instance.scorer import Scorer
from ..shared.arrays import Ints1
from .covering import Covering
from .implicit import Implicit
from .pricer import Pricer
from .stepped import Threshold, Worst


def pricer_of(
    form: sce.FormData,
    ids: Ints1,
    size: int,
    rows: Sequence[sce.LinearRow],
    control: sce.Control,
    *,
    partial: bool = False,
    seats: int | None = None,
) -> Pricer:
    """With the number of `seats` in a folded series, it leaves out those who cannot matter."""
    if form.inner is not None:
        inner = pricer_of(form.inner, ids, size, rows, control, partial=partial, seats=seats)
        return Threshold(inner, int(form.values[0]))
    if form.kind == "worst-voter":
        return (Worst if partial else Covering)(form, ids, size, rows, partial, control)
    scorer = Scorer.of(form, ids)
    if seats is not None:
        scorer = scorer.undominated(seats, rows_over(rows, ids, size), control)
    return Implicit(scorer, size, form.bound, rows, partial, control)

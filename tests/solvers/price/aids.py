"""Makes small elections take the paths of large ones."""

import contextlib
from unittest import mock

import numpy as np

from sce_solvers import price
from sce_solvers.price import closing, implicit, packing, total
from sce_solvers.price.popularity import dealt
from sce_solvers.shared.committees import relaxation, search
from sce_solvers.shared.work import MILLISECOND

NAME = "price-and-search"


def _worst_start(source, count):
    return [np.arange(len(source.ids))[::-1][: count * source.size].reshape(count, -1).copy()]


@contextlib.contextmanager
def in_parts():
    """Every search over committees is cut into parts, and has its relaxation."""
    with (
        mock.patch.object(search, "_ALONE", 0),
        mock.patch.object(relaxation, "_ROUNDS", 8),
        mock.patch.object(relaxation, "_LARGE", 4),
    ):
        yield


@contextlib.contextmanager
def unaided(in_turn=False):
    """The worst start, no annealing, short lists and no solo searches."""
    with (
        in_parts(),
        mock.patch.object(closing, "_WAYS", closing._WAYS[:: -1 if in_turn else 1]),
        mock.patch.object(price, "dealt", lambda problem, order: dealt(problem, order[::-1])),
        mock.patch.object(closing, "_ALONE", 0),
        mock.patch.object(total, "_SHORT_LIST", 2),
        mock.patch.object(packing, "_SHORT_LIST", 2),
        mock.patch.object(packing, "_COLUMN", MILLISECOND),
        mock.patch.object(implicit.Implicit, "improve", lambda self, chain, *_: chain),
        mock.patch.object(implicit.Implicit, "packings", _worst_start),
    ):
        yield

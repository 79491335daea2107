"""Loads every kernel in one go, so that a new install compiles once and not now and then."""

import threading

import numpy as np

import sce_core as sce

from ..shared.committees.scorer import Scorer
from .closing import Menu, cheapest
from .columns import MILLISECOND, Prices
from .implicit import Implicit

_loaded = threading.Event()


def load_kernels(control: sce.Control) -> None:
    if _loaded.is_set():
        return
    one = np.ones(1, dtype=np.int64)
    scorer = Scorer.of_bits(np.ones((1, 1), dtype=bool), one, one - 1)
    source, prices = Implicit(scorer, 1, 1, True, control), Prices(one, 1)
    scorer.undominated(1, control)
    source.improve(source.packings(1)[0], one, 1, -1, 0)
    columns = source.find(prices, 0, 1, MILLISECOND).columns
    source.guess(prices, 0, columns)
    cheapest([Menu(columns, one, one, 1)], 1, 1, MILLISECOND, control)
    _loaded.set()

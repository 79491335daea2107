"""Sets of candidates or stages, as the bits of an int."""

import numpy as np

from .arrays import Bools1


def mask_of(chosen: Bools1) -> int:
    return int.from_bytes(np.packbits(chosen, bitorder="little").tobytes(), "little")

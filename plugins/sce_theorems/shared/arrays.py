"""The kinds of array that the algorithms pass round."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

# Candidates, rows and scores come in several widths.
Ints: TypeAlias = NDArray[np.signedinteger]
Bools: TypeAlias = NDArray[np.bool_]
Floats: TypeAlias = NDArray[np.float64]
Spectrum: TypeAlias = NDArray[np.complex128]

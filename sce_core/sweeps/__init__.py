"""Many elections times many settings.

`driver` plans the questions (`plan`), hands them to a pool (`local` or `cluster`) and writes the
rows (`store`). Either pool answers them in `child` processes, which `jobs` keeps.
"""

from .driver import sweep
from .store import read_sweep

__all__ = ["read_sweep", "sweep"]

"""Keeps a turn on another thread in step with the proof, by counted work and not by the clock."""

from concurrent.futures import Future, wait
from typing import Any

import numpy as np

from ..bounding import Steps
from ..setting import Setting

_POLL = 0.002


class Pace:
    """The turn adds to `work` as it goes, and ends once the `flag` is raised."""

    def __init__(self) -> None:
        self.work = 0
        self.flag = np.zeros(1, dtype=np.int64)

    def alongside(self, job: Future[Any], setting: Setting) -> Steps[None]:
        """Yield until the setting has done as much work as the whole turn, and never further.

        So the turn is heard at the same point of the proof, whichever thread is the faster.
        """
        start = setting.work
        beside = setting.control.threads > 1
        while True:
            # In this order, the work of a turn that has ended is all of it.
            ended = job.done()
            behind = setting.work < start + self.work
            if ended and not behind:
                return
            if behind and (ended or beside):
                yield
            else:
                wait([job], _POLL)
                setting.control.checkpoint()

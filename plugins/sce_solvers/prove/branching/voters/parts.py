"""What each bloc gets from a committee, worked out once for all the stages that are alike."""

import sce_core as sce

from ....shared.arrays import Ints1

# The most numbers that are remembered.
_KEPT = 10**7


class Parts:
    """`first[stage]` is the first stage with the same seats and the same voters."""

    def __init__(self, voters: sce.Voters) -> None:
        self._voters = voters
        traits = [
            (k, there.tobytes()) for k, there in zip(voters.sizes, voters.present, strict=True)
        ]
        self.first = [*map(traits.index, traits)]
        self._known: dict[tuple[int, sce.Committee], Ints1] = {}

    def of(self, stage: int, members: sce.Committee) -> Ints1:
        if (key := (self.first[stage], members)) not in self._known:
            if len(self._known) * len(self._voters.weights) > _KEPT:
                self._known.clear()
            self._known[key] = self._voters.part(stage, members)
        return self._known[key]

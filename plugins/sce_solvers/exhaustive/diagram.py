"""The tenure automaton with all states merged that allow the same rest of a row."""

import numpy as np

import sce_core as sce

from ..shared.masks import mask_of


class Diagram:
    """Before stage t a candidate is at a node of layer t.

    `moves[t][node, serves]` is the next node or -1, and `last[t][node]` the last stage that can
    still be served, or -1. `idle[t][c]` is where c is who has not served yet, or -1 if c had to.
    """

    def __init__(self, automaton: sce.Automaton, stride: int, control: sce.Control) -> None:
        m, count = automaton.available.shape
        moves = automaton.moves[automaton.kind]
        control.reserve(moves.size * (count * 10 + 60), "The exhaustive search")
        arcs = automaton.arcs
        who = np.arange(m)[:, None, None]
        nodes = np.zeros(moves.shape[:2], dtype=np.int64)
        last = np.array([-1, -1])
        self.moves = []
        self.last = [last]
        lasting = np.zeros(m, dtype=np.bool_)
        for stage in reversed(range(count)):
            control.checkpoint()
            onward = np.where(arcs[stage], nodes[who, moves], -1)
            lasting |= (last[onward[..., 1]] >= stage + stride).any(axis=1)
            keys = (onward[..., 0] + 1) * len(last) + onward[..., 1] + 1
            distinct, nodes = np.unique(keys, return_inverse=True)
            nodes = nodes.reshape(keys.shape)
            layer = np.column_stack(np.divmod(distinct, len(last))) - 1
            # The extra entry is what node -1 reads.
            own = np.where(layer[:, 1] >= 0, stage, -1)
            last = np.append(np.maximum(last[layer].max(axis=1), own), -1)
            self.moves.append(layer)
            self.last.append(last)
        self.moves.reverse()
        self.last.reverse()
        # Those who can serve at two stages that are a stride or more apart.
        self.lasting = mask_of(lasting)
        self.idle = [nodes[:, 0]]
        for layer in self.moves:
            self.idle.append(np.where(self.idle[-1] >= 0, layer[self.idle[-1], 0], -1))
        cells = np.asarray(arcs.any(axis=2))
        self.barred = [mask_of(~stage[:, 1]) for stage in cells]
        self.needed = [mask_of(~stage[:, 0]) for stage in cells]

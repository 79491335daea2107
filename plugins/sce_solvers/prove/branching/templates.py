"""Shapes of cuts that are worth trying first, as they are short and often all that is needed.

They are only guesses: the side of every cut is worked out from the automaton.
"""

import numpy as np

import sce_core as sce

from ...shared.arrays import Ints3

SEATS, STARTS, STAYS = range(3)
# (plane, coefficient, first stage, last stage, stride), relative to where a shape is put.
_Part = tuple[int, int, int, int, int]
_NOTHING = 0, 0, 0, -1, 1


def templates(automaton: sce.Automaton, planes: int) -> Ints3:
    """By kind of tenure, rows of: the usual side, at how many stages to put it, and three parts."""
    count = automaton.available.shape[1]
    table = [_shapes(tenure, planes, count) for tenure in automaton.tenures]
    padded = np.zeros((len(table), max(map(len, table)), 17), dtype=np.int64)
    for kind, shapes in enumerate(table):
        for number, (side, places, *parts) in enumerate(shapes):
            filled = [*parts, _NOTHING, _NOTHING][:3]
            padded[kind, number] = side, places, *(field for part in filled for field in part)
    return padded


def _shapes(
    tenure: sce.Tenure, planes: int, count: int
) -> "list[tuple[int, int, *tuple[_Part, ...]]]":
    def over(plane: int, sign: int, first: int, last: int, stride: int = 1) -> _Part:
        return plane, sign, first, last, stride

    def seat(sign: int, at: int = 0) -> _Part:
        return over(SEATS, sign, at, at)

    longest, rest = min(max(tenure.longest, 1), count), min(tenure.rest or count, count)
    shapes: list[tuple[int, int, *tuple[_Part, ...]]] = []
    if tenure.total is not None:
        shapes.append((min(tenure.total - tenure.served, count), 1, over(SEATS, 1, 0, count)))
    if planes > STARTS:
        shapes += [
            (0, count, seat(1), seat(-1, -1), over(STARTS, -1, 0, 0)),
            (0, count, seat(1), over(STARTS, -1, 1 - longest, 0)),
            (0, count, seat(-1), over(STARTS, 1, 1 - tenure.shortest, 0)),
            (1, count, seat(1), over(STARTS, 1, 1, rest)),
        ]
        if tenure.rest is None:
            shapes.append((1, 1, over(STARTS, 1, 0, count)))
        if planes > STAYS:
            shapes.append((0, count, seat(1), over(STARTS, -1, 0, 0), over(STAYS, -1, 0, 0)))
        return shapes
    if tenure.rest is None:
        shapes.append((1, longest, over(SEATS, 1, 0, count, longest)))
    else:
        shapes.append((1, count, seat(1)))
        shapes.append(
            (longest, max(count + 1 - longest - rest, 1), over(SEATS, 1, 0, longest + rest - 1))
        )
        shapes += [(1, count, seat(1), seat(1, gap)) for gap in range(longest, rest + 1)[:4]]
        shapes += [(1, count, seat(1), seat(-1, 1), seat(1, gap)) for gap in range(2, rest + 1)[:4]]
    ahead = range(1, tenure.shortest)[:4]
    return shapes + [(0, count, seat(1), seat(-1, -1), seat(-1, gap)) for gap in ahead]

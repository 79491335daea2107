"""Adding rows and columns to the linear programme, and dropping those that have gone idle."""

from ....shared.jit.kernels import leaf, subroutine
from .simplex import (
    BANNED,
    BASIC,
    BEGIN,
    COST,
    DUAL,
    END,
    HEIGHT,
    IDLE,
    ORIGIN,
    PLACE,
    REDUCED,
    SIDE,
    STAGE,
    VALUE,
    WIDTH,
    WORK,
    Tableau,
)


@leaf
def jitter(seed: int) -> float:
    """A number from 0 to 1 that looks random. Such offsets keep a simplex from stalling."""
    mixed = (seed & 0xFFFFFF) * 2654435761 >> 7 & 0xFFFFFF
    return (mixed * mixed >> 11 & 0xFFFF) / 0x10000


@subroutine
def add_row(
    lp: Tableau, origin: int, entries: tuple[int, int], side: float, penalty: float
) -> None:
    """Add a row with its slack in the basis."""
    row = lp.counts[HEIGHT]
    first = len(lp.columns)
    lp.rows[BEGIN, row], lp.rows[END, row] = entries
    lp.rows[ORIGIN, row], lp.rows[IDLE, row], lp.rows[BASIC, row] = origin, 0, first + 2 * row
    lp.sides[SIDE, row], lp.sides[DUAL, row], lp.sides[VALUE, row] = side, 0, 0
    for excess in range(2):
        own = first + 2 * row + excess
        lp.states[PLACE, own], lp.states[BANNED, own] = -1 if excess else row, 0
        lp.numbers[COST, own] = -penalty * excess
    for f in range(len(lp.spread)):
        lp.spread[f] = 0
    for entry in range(entries[0], entries[1]):
        lp.spread[lp.feature[entry]] += lp.coefficient[entry]
    new = lp.inverse[row]
    for place in range(row):
        lp.inverse[place, row], new[place] = 0, 0
    for place in range(row):
        j = lp.rows[BASIC, place]
        total = 0.0
        for at in range(lp.columns.shape[1] + STAGE if j < first else 0):
            total += lp.spread[lp.columns[j, at]]
        for i in range(row if total else 0):
            new[i] -= total * lp.inverse[place, i]
    new[row] = 1
    lp.counts[HEIGHT] += 1
    lp.counts[WORK] += 15 * row + len(lp.spread) // 4


@subroutine
def drop_row(lp: Tableau, row: int, slot: int) -> None:
    """Drop a row whose slack is basic. Each row has a `slot` of entries for a cut."""
    last = lp.counts[HEIGHT] - 1
    first = len(lp.columns)
    place = lp.states[PLACE, first + 2 * row]
    for i in range(last + 1):
        lp.inverse[place, i] = lp.inverse[last, i]
    for i in range(last):
        lp.inverse[i, row] = lp.inverse[i, last]
    lp.rows[BASIC, place], lp.sides[VALUE, place] = lp.rows[BASIC, last], lp.sides[VALUE, last]
    lp.states[PLACE, lp.rows[BASIC, place]] = place
    lp.counts[HEIGHT] = last
    lp.counts[WORK] += 3 * last
    if row == last:
        return
    for field in range(IDLE + 1):
        lp.rows[field, row] = lp.rows[field, last]
    lp.sides[SIDE, row], lp.sides[DUAL, row] = lp.sides[SIDE, last], lp.sides[DUAL, last]
    for excess in range(2):
        _move(lp, first + 2 * last + excess, first + 2 * row + excess)
    if lp.rows[ORIGIN, row] < 0:
        shift = (row - last) * slot
        for entry in range(lp.rows[BEGIN, row], lp.rows[END, row]):
            lp.feature[entry + shift] = lp.feature[entry]
            lp.coefficient[entry + shift] = lp.coefficient[entry]
        lp.rows[BEGIN, row] += shift
        lp.rows[END, row] += shift


@leaf
def _move(lp: Tableau, pricer: int, target: int) -> None:
    for field in range(2):
        lp.states[field, target] = lp.states[field, pricer]
        lp.numbers[field, target] = lp.numbers[field, pricer]
    if lp.states[PLACE, target] >= 0:
        lp.rows[BASIC, lp.states[PLACE, target]] = target


@leaf
def thin_columns(lp: Tableau) -> None:
    """Drop the banned columns outside the basis and, if there are many, the worse of the others."""
    width = lp.counts[WIDTH]
    cut = -1e300
    if width > min(3 * lp.counts[HEIGHT] // 2 + 60, len(lp.columns) * 2 // 3):
        # The median of three samples is near enough to that of all.
        a, b = lp.numbers[REDUCED, width // 2], lp.numbers[REDUCED, width * 3 // 4]
        cut = min(max(min(a, b), min(max(a, b), lp.numbers[REDUCED, width - 1])), -1e-12)
    kept = 0
    for j in range(width):
        wanted = not lp.states[BANNED, j] and lp.numbers[REDUCED, j] > cut
        if wanted or lp.states[PLACE, j] >= 0:
            for at in range(lp.columns.shape[1]):
                lp.columns[kept, at] = lp.columns[j, at]
            _move(lp, j, kept)
            kept += 1
    lp.counts[WIDTH] = kept

"""A small simplex method that keeps its basis as rows and columns come and go.

It maximises over columns of 0 or more. A column is a set of *features*, and a row has a
coefficient for some features. Each row also has a slack and a penalised excess, so that there is
always a solution. It only guides the search: no proof rests on it.

It stands beside HiGHS because a kernel can call it. On the benchmark's chosen questions with a
rest, a round of this method, cuts and pricing together takes 65 µs at the median. HiGHS takes
120 µs only to solve a programme of that size again. `cuts` pivots with its `exchange`.
"""

from typing import NamedTuple

from ....shared.arrays import Floats1, Floats2, Ints1, Ints2
from ....shared.jit.kernels import leaf, subroutine

# Fields of `counts`.
HEIGHT, WIDTH, PIVOTS, WORK, ROUNDS = range(5)
# Fields of `rows` and `sides`. BASIC and VALUE go by place in the basis, and ALPHA is the entering
# column there. ORIGIN is the number of a given row, or ~c for a cut on candidate c.
BEGIN, END, ORIGIN, IDLE, BASIC, SPARE = range(6)
SIDE, DUAL, VALUE, ALPHA, ENTRY, NORM = range(6)
# Fields of `states` and `numbers`. Variable j is column j, and each row's two come after those.
PLACE, BANNED = range(2)
COST, REDUCED, ACROSS, WEIGHT = range(4)
# The last fields of a column, after its features.
STAGE = -3
SCORE = -2
WORTH = -1

FEASIBLE = 1e-9
OPTIMAL = 1e-10
PIVOT = 1e-7


class Tableau(NamedTuple):
    """Row i has the entries from BEGIN to END of `feature` and `coefficient`.

    `spread` has room for a number for each feature.
    """

    counts: Ints1
    inverse: Floats2
    rows: Ints2
    sides: Floats2
    feature: Ints1
    coefficient: Floats1
    columns: Ints2
    states: Ints2
    numbers: Floats2
    spread: Floats1


@leaf
def scatter(lp: Tableau, factors: Floats1) -> None:
    """Add up the rows with these factors, in `spread`."""
    spread = lp.spread
    work = len(lp.spread) // 4
    for f in range(len(spread)):
        spread[f] = 0
    for i in range(lp.counts[HEIGHT]):
        if factors[i]:
            for entry in range(lp.rows[BEGIN, i], lp.rows[END, i]):
                spread[lp.feature[entry]] += factors[i] * lp.coefficient[entry]
            work += lp.rows[END, i] - lp.rows[BEGIN, i]
    lp.counts[WORK] += work


@leaf
def _across(lp: Tableau, factors: Floats1) -> None:
    """ACROSS gets each variable's entry in that sum of rows."""
    scatter(lp, factors)
    across = lp.numbers[ACROSS]
    first = len(lp.columns)
    for j in range(lp.counts[WIDTH]):
        total = 0.0
        for place in range(lp.columns.shape[1] + STAGE):
            total += lp.spread[lp.columns[j, place]]
        across[j] = total
    for i in range(lp.counts[HEIGHT]):
        across[first + 2 * i], across[first + 2 * i + 1] = factors[i], -factors[i]
    lp.counts[WORK] += (lp.counts[WIDTH] + lp.counts[HEIGHT]) * (lp.columns.shape[1] + 10)


@subroutine
def _down(lp: Tableau, variable: int) -> None:
    """ALPHA gets the variable's column in terms of the basis."""
    height = lp.counts[HEIGHT]
    entries = lp.sides[ENTRY]
    touched = lp.rows[SPARE]
    count = 0
    logical = variable - len(lp.columns)
    if logical >= 0:
        touched[0] = logical // 2
        entries[0] = -1.0 if logical & 1 else 1.0
        count = 1
    else:
        for f in range(len(lp.spread)):
            lp.spread[f] = 0
        for place in range(lp.columns.shape[1] + STAGE):
            lp.spread[lp.columns[variable, place]] = 1
        for i in range(height):
            total = 0.0
            for entry in range(lp.rows[BEGIN, i], lp.rows[END, i]):
                total += lp.coefficient[entry] * lp.spread[lp.feature[entry]]
            lp.counts[WORK] += lp.rows[END, i] - lp.rows[BEGIN, i]
            if total:
                touched[count], entries[count] = i, total
                count += 1
    for place in range(height):
        total = 0.0
        for i in range(count):
            total += lp.inverse[place, touched[i]] * entries[i]
        lp.sides[ALPHA, place] = total if abs(total) > 1e-12 else 0.0
    lp.counts[WORK] += height * count + len(lp.spread) // 4


@leaf
def exchange(inverse: Floats2, alpha: Floats1, place: int, height: int) -> int:
    """Update an inverse for a new column at this place. Returns the work."""
    row = inverse[place]
    scale = 1 / alpha[place]
    work = 0
    for i in range(height):
        row[i] = row[i] * scale if abs(row[i]) > 1e-13 else 0.0
    for other in range(height):
        if other != place and alpha[other]:
            target, factor = inverse[other], alpha[other]
            for i in range(height):
                target[i] -= factor * row[i]
            work += 5 + height // 3
    return work


@leaf
def _enter(lp: Tableau, variable: int, place: int) -> None:
    lp.counts[WORK] += exchange(lp.inverse, lp.sides[ALPHA], place, lp.counts[HEIGHT])
    lp.states[PLACE, lp.rows[BASIC, place]] = -1
    lp.states[PLACE, variable] = place
    lp.rows[BASIC, place] = variable


@subroutine
def _invert(lp: Tableau) -> None:
    """Work out the inverse anew, from the slacks. A column that no longer fits leaves the basis."""
    height = lp.counts[HEIGHT]
    first = len(lp.columns)
    for i in range(height):
        slack = first + 2 * i
        own = slack + (lp.states[PLACE, slack + 1] >= 0)
        # Until the end, an unwanted slack is marked as banned.
        lp.states[BANNED, own] = lp.states[PLACE, own] < 0
        lp.states[PLACE, own] = i
        lp.rows[BASIC, i] = own
        for other in range(height):
            lp.inverse[i, other] = 0
        lp.inverse[i, i] = 1 if own == slack else -1
    for j in range(lp.counts[WIDTH]):
        if lp.states[PLACE, j] >= 0:
            _down(lp, j)
            lp.states[PLACE, j] = -1
            chosen = -1
            largest = PIVOT
            for place in range(height):
                own = lp.rows[BASIC, place]
                size = abs(lp.sides[ALPHA, place])
                if own >= first and lp.states[BANNED, own] and size > largest:
                    chosen = place
                    largest = size
            if chosen >= 0:
                _enter(lp, j, chosen)
    for logical in range(first, first + 2 * height):
        lp.states[BANNED, logical] = 0
    lp.counts[PIVOTS] = 0


@leaf
def _refresh(lp: Tableau) -> None:
    height = lp.counts[HEIGHT]
    duals = lp.sides[DUAL]
    if lp.counts[PIVOTS] > 150 + 2 * height:
        _invert(lp)
    for i in range(height):
        duals[i] = 0
    for place in range(height):
        total = 0.0
        row = lp.inverse[place]
        cost = lp.numbers[COST, lp.rows[BASIC, place]]
        norm = 1e-9
        for i in range(height):
            total = total + row[i] * lp.sides[SIDE, i]
            norm = norm + row[i] * row[i]
        for i in range(height if cost else 0):
            duals[i] += cost * row[i]
        lp.sides[VALUE, place], lp.sides[NORM, place] = total, norm
    _across(lp, duals)
    for index in range(lp.counts[WIDTH] + 2 * height):
        j = _variable(lp, index)
        lp.numbers[REDUCED, j] = lp.numbers[COST, j] - lp.numbers[ACROSS, j]
        lp.numbers[WEIGHT, j] = 1
    lp.counts[WORK] += height * height


@leaf
def _variable(lp: Tableau, index: int) -> int:
    width = int(lp.counts[WIDTH])
    return index if index < width else index - width + len(lp.columns)


@leaf
def _most_infeasible(lp: Tableau) -> int:
    """The place that the dual method takes out of the basis, by Devex weights, or -1."""
    chosen = -1
    best = 0.0
    height = lp.counts[HEIGHT]
    for place in range(height):
        value = lp.sides[VALUE, place]
        if value < -FEASIBLE or (value > FEASIBLE and lp.states[BANNED, lp.rows[BASIC, place]]):
            norm = lp.sides[NORM, place]
            if value * value > best * norm:
                chosen = place
                best = value * value / norm
    return chosen


@leaf
def _dual_ratio(lp: Tableau, sign: float) -> int:
    """Harris's test. A variable that could improve the solution comes in only if no other can."""
    chosen = -1
    largest = 0.0
    step = 1e300
    for choosing in range(2):
        for index in range(lp.counts[WIDTH] + 2 * lp.counts[HEIGHT]):
            j = _variable(lp, index)
            entry = sign * lp.numbers[ACROSS, j]
            if entry > PIVOT and lp.states[PLACE, j] < 0 and not lp.states[BANNED, j]:
                loss = -lp.numbers[REDUCED, j]
                loss = 1e200 if loss < -10 * OPTIMAL else max(loss, 0.0)
                if not choosing:
                    step = min(step, (loss + OPTIMAL) / entry)
                elif loss / entry <= step and entry > largest:
                    chosen = j
                    largest = entry
    return chosen


@leaf
def _most_improving(lp: Tableau) -> int:
    """The variable that the primal method brings in, by Devex weights, or -1."""
    chosen = -1
    best = 0.0
    for index in range(lp.counts[WIDTH] + 2 * lp.counts[HEIGHT]):
        j = _variable(lp, index)
        gain = lp.numbers[REDUCED, j]
        free = gain > OPTIMAL and lp.states[PLACE, j] < 0 and not lp.states[BANNED, j]
        if free and gain * gain > best * lp.numbers[WEIGHT, j]:
            chosen = j
            best = gain * gain / lp.numbers[WEIGHT, j]
    return chosen


@leaf
def _primal_ratio(lp: Tableau) -> int:
    chosen = -1
    largest = 0.0
    step = 1e300
    for choosing in range(2):
        for place in range(lp.counts[HEIGHT]):
            entry = lp.sides[ALPHA, place]
            value = max(lp.sides[VALUE, place], 0.0)
            if lp.states[BANNED, lp.rows[BASIC, place]]:
                entry = abs(entry)
                value = 0.0
            if entry > PIVOT:
                if not choosing:
                    step = min(step, (value + FEASIBLE / 2) / entry)
                elif value / entry <= step and entry > largest:
                    chosen = place
                    largest = entry
    return chosen


@subroutine
def _pivot(lp: Tableau, variable: int, place: int) -> None:
    alpha = lp.sides[ALPHA]
    numbers = lp.numbers
    height = lp.counts[HEIGHT]
    step = lp.sides[VALUE, place] / alpha[place]
    rate = numbers[REDUCED, variable] / alpha[place]
    weight = numbers[WEIGHT, variable] / (alpha[place] * alpha[place])
    norm = 0.0
    for i in range(height):
        entry = lp.inverse[place, i]
        lp.sides[VALUE, i] -= step * alpha[i]
        lp.sides[DUAL, i] += rate * entry
        norm += entry * entry
    norm /= alpha[place] * alpha[place]
    for i in range(height):
        lp.sides[NORM, i] = max(lp.sides[NORM, i], alpha[i] * alpha[i] * norm)
    lp.sides[VALUE, place], lp.sides[NORM, place] = step, norm
    for index in range(lp.counts[WIDTH] + 2 * height):
        j = _variable(lp, index)
        entry = numbers[ACROSS, j]
        numbers[REDUCED, j] -= rate * entry
        numbers[WEIGHT, j] = max(numbers[WEIGHT, j], entry * entry * weight)
    numbers[WEIGHT, lp.rows[BASIC, place]] = max(weight, 1.0)
    _enter(lp, variable, place)
    lp.counts[PIVOTS] += 1


@subroutine
def optimise(lp: Tableau, limit: int) -> None:
    """Pivot until the basis is optimal or the work reaches the limit."""
    _refresh(lp)
    for _ in range(200 + 20 * lp.counts[HEIGHT]):
        if lp.counts[WORK] > limit:
            return
        if lp.counts[PIVOTS] > 300 + 2 * lp.counts[HEIGHT]:
            _refresh(lp)
        place = _most_infeasible(lp)
        if place >= 0:
            _across(lp, lp.inverse[place])
            variable = _dual_ratio(lp, 1.0 if lp.sides[VALUE, place] > 0 else -1.0)
            if variable >= 0:
                _down(lp, variable)
        else:
            variable = _most_improving(lp)
            if variable < 0:
                return
            _down(lp, variable)
            place = _primal_ratio(lp)
            if place >= 0:
                _across(lp, lp.inverse[place])
        if variable < 0 or place < 0 or abs(lp.sides[ALPHA, place]) < PIVOT / 2:
            break
        _pivot(lp, variable, place)
    # Rounding errors have got in the way, so the next call inverts anew.
    lp.counts[PIVOTS] += 10**6

"""Narrowing a node of the enumeration, by one sweep over its stages.

A sweep also moves prices between each stage and the candidates, which lowers the bound.
"""

from typing import NamedTuple

from ....instance.aim import Aim
from ....instance.inequalities import Inequalities
from ....instance.tenures import Graph
from ....shared.arrays import Bools1, Bools2, Bools3, Ints1, Ints2, Ints3
from ....shared.jit.kernels import leaf, subroutine
from .paths import backward, forward, pay, split, unused
from .records import DEAD, MASS, NONE

# Fields of a node, by stage: the length of its list, a value and a score that none of it exceeds,
# and the candidate to branch on, or -1.
SIZE, TOP, REACH, PICK = range(4)
# Fields of `Room.own`, by candidate.
PEOPLE, RESTING, SERVING, MARK, HELD, WITH, WITHOUT, SEEN, SHARE = range(9)
# Fields of `Room.totals`.
WORK, WEIGHT = range(2)


class Entries(NamedTuple):
    """Stage t has SIZE entries from `first[t]` on, if it is `listed`, and else any committee.

    Entry e is row `ids[e]` of the table, and has the value `values[e]` before it pays its members,
    who are the first `sizes[t]` of the row.
    `touches[stage, row]` says that a row of the series reads the stage.
    """

    members: Ints2
    scores: Ints1
    ids: Ints1
    values: Ints1
    first: Ints1
    listed: Bools1
    sizes: Ints1
    touches: Bools2


class Room(NamedTuple):
    rewards: Ints3
    back: Ints3
    fronts: Ints3
    own: Ints2
    totals: Ints1


@leaf
def _linear(sides: Inequalities, row: int, cells: Bools3, stage: int, shares: Ints1) -> int:
    """What is left of a row's side for the `shares` of those who serve at this stage.

    Premise: an open cell of another stage counts in the way that is best for the row.
    """
    left = int(sides.most[row])
    for i in range(sides.first[row], sides.first[row + 1]):
        c, at, value = sides.who[i], sides.stage[i], sides.value[i]
        here = not cells[at, c, 0] if value > 0 else cells[at, c, 1]
        before = True
        follows = sides.starts[i] != 0 and at > 0
        if follows:
            before = not cells[at - 1, c, 1] if value > 0 else cells[at - 1, c, 0]
        if at == stage:
            shares[c] += value * before
        elif follows and at - 1 == stage:
            left -= value * here
            shares[c] -= value * here
        elif here and before:
            left -= value
    return left


@leaf
def _remove(entries: Entries, place: int, last: int) -> None:
    """Swap an entry past the end, where the nodes above still find it."""
    entries.ids[place], entries.ids[last] = entries.ids[last], entries.ids[place]
    entries.values[place], entries.values[last] = entries.values[last], entries.values[place]


@subroutine
def _sift_by_rows(
    entries: Entries, sides: Inequalities, cells: Bools3, stage: int, end: int, room: Room
) -> int:
    shares = room.own[SHARE]
    members = entries.members
    size = entries.sizes[stage]
    for row in range(len(sides.most)):
        if not entries.touches[stage, row]:
            continue
        for c in range(len(shares)):
            shares[c] = 0
        left = _linear(sides, row, cells, stage, shares)
        largest = 0
        for c in range(len(shares)):
            largest = max(largest, shares[c] * cells[stage, c, 1])
        room.totals[WORK] += 5 * (sides.first[row + 1] - sides.first[row]) + len(shares)
        if largest * size > left:
            room.totals[WORK] += (end - entries.first[stage]) * (3 + size)
            for place in range(end - 1, entries.first[stage] - 1, -1):
                total = 0
                for seat in range(size):
                    total += shares[members[entries.ids[place], seat]]
                if total > left:
                    end -= 1
                    _remove(entries, place, end)
    return end


@leaf
def _lowest_score(aim: Aim, reach: Ints1, stage: int) -> int:
    """The highest level that too few terms could reach without this stage."""
    lowest = int(aim.floors[stage])
    for j in range(len(aim.levels)):
        others = 0
        for other in range(len(reach)):
            others += aim.repeats[other] * (other != stage and reach[other] >= aim.levels[j])
        if others < aim.counts[j]:
            short = others + aim.repeats[stage] < aim.counts[j]
            lowest = max(lowest, -NONE if short else aim.levels[j])
    return lowest


@leaf
def _sift(
    entries: Entries, stage: int, end: int, seats: Ints1, least: tuple[int, int, int], room: Room
) -> tuple[int, int]:
    """Keep the entries with the `least` marks, value and score. Gives the end, and the best one."""
    members = entries.members
    marks = room.own[MARK]
    best = -1
    top = NONE
    size = entries.sizes[stage]
    room.totals[WORK] += (end - entries.first[stage]) * (6 + 2 * size)
    place = entries.first[stage]
    while place < end:
        i = entries.ids[place]
        value = entries.values[place]
        marked = 0
        for seat in range(size):
            value -= seats[members[i, seat]]
            marked += marks[members[i, seat]]
        if marked < least[0] or value < least[1] or entries.scores[i] < least[2]:
            end -= 1
            _remove(entries, place, end)
            continue
        if value > top:
            best = place
            top = value
        place += 1
    return end, best


@subroutine
def _survey(entries: Entries, stage: int, best: int, seats: Ints1, node: Ints2, room: Room) -> None:
    """Count each candidate's entries, and find the best with them and, for the best's, without."""
    members = entries.members
    own = room.own
    first = entries.first[stage]
    leaders = members[entries.ids[best], : entries.sizes[stage]]
    reach = 0
    weakest = NONE
    room.totals[WORK] += node[SIZE, stage] * (4 + 3 * len(leaders))
    for place in range(first, first + node[SIZE, stage]):
        i, value = entries.ids[place], entries.values[place]
        for seat in range(len(leaders)):
            value -= seats[members[i, seat]]
        for seat in range(len(leaders)):
            c = members[i, seat]
            own[HELD, c] += 1
            own[WITH, c], own[SEEN, c] = max(own[WITH, c], value), place
        reach = max(reach, entries.scores[i])
        if place == best:
            node[TOP, stage] = value
        elif value > weakest:
            weakest = -NONE
            for c in leaders:
                if own[SEEN, c] != place:
                    own[WITHOUT, c] = max(own[WITHOUT, c], value)
                if own[MARK, c] == 0:
                    weakest = min(weakest, own[WITHOUT, c])
    node[REACH, stage] = reach


@leaf
def _shift(seats: Ints1, c: int, amount: int, room: Room) -> int:
    """Raise a seat's price, unless the prices would outgrow MASS. Returns the rise."""
    weight = room.totals[WEIGHT] + abs(seats[c] + amount) - abs(seats[c])
    if weight > MASS:
        return 0
    room.totals[WEIGHT] = weight
    seats[c] += amount
    room.own[SERVING, c] += amount
    return amount


@leaf
def _income(cells: Bools2, c: int, room: Room) -> int:
    resting = room.own[RESTING, c] if cells[c, 0] else NONE
    return int(max(resting, room.own[SERVING, c] if cells[c, 1] else NONE))


@leaf
def _settle(
    cells: Bools2, seats: Ints1, node: Ints1, leaders: Ints1, people: Ints1, room: Room
) -> int:
    """Fix the cells that a stage's list agrees on, and hand some of its losses to the candidates.

    Returns the change in their incomes. `node` is the stage's fields.
    """
    own = room.own
    top = node[TOP]
    change = 0
    free = 0
    most = NONE
    for c in leaders:
        free += own[HELD, c] < node[SIZE]
    node[PICK] = -1
    for c in people:
        change -= _income(cells, c, room)
        cells[c, 0] &= own[HELD, c] < node[SIZE]
        cells[c, 1] &= own[HELD, c] > 0
        # Premise: a committee differs from the best in `free` seats at most, each of which gains
        # it at most 1/free of its loss, so the best stays the best.
        if cells[c, 0] and cells[c, 1]:
            _shift(seats, c, -((top - own[WITH, c]) // (2 * free)), room)
    for c in leaders:
        if cells[c, 0]:
            node[TOP] -= _shift(seats, c, (top - own[WITHOUT, c]) // (2 * free), room)
            if own[HELD, c] > most:
                node[PICK], most = c, own[HELD, c]
    for c in people:
        change += _income(cells, c, room)
    return change


@subroutine
def sweep(
    graph: Graph,
    sides: Inequalities,
    aim: Aim,
    entries: Entries,
    cells: Bools3,
    prices: tuple[Ints2, Ints3, int],
    node: Ints2,
    room: Room,
) -> int:
    """How far the bound is above the target, or below 0. `prices` is (seats, charges, the rest).

    Premise: the bound holds at any prices, so whatever would take it below the target can go.
    """
    seats, charges, slack = prices
    own = room.own
    count = len(cells)
    living = 0
    for row in range(len(sides.most)):
        if _linear(sides, row, cells, -1, own[SHARE]) < 0:
            return -1
    room.totals[WEIGHT] = 0
    for stage in range(count):
        slack += node[TOP, stage]
        for c in range(cells.shape[1]):
            room.totals[WEIGHT] += abs(seats[stage, c])
    for c in range(cells.shape[1]):
        own[MARK, c] = -entries.members.shape[1] - 1
        if not unused(graph, cells, c):
            pay(seats, charges, c, room.rewards[c])
            income = backward(graph, cells, c, room.rewards[c], room.back[c])
            if income < DEAD:
                return -1
            own[PEOPLE, living] = c
            slack = slack + income
            living = living + 1
            for state in range(room.fronts.shape[2]):
                room.fronts[c, 0, state] = NONE if state else 0
    room.totals[WORK] += 4 * len(sides.who) + 3 * seats.size + 3 * living * room.back[0].size
    people = own[PEOPLE, :living]
    for stage in range(count):
        if slack < 0:
            return -1
        room.totals[WORK] += living * (40 + 5 * room.fronts.shape[2])
        here = cells[stage]
        paid = seats[stage]
        needed = 0
        change = 0
        for c in people:
            front = room.fronts[c, stage & 1]
            back = room.back[c, stage + 1]
            resting, serving = split(graph, c, room.rewards[c, stage], front, back)
            own[RESTING, c], own[SERVING, c] = resting, serving
            income = _income(here, c, room)
            here[c, 0] &= resting > DEAD and income - resting <= slack
            here[c, 1] &= serving > DEAD and income - serving <= slack
            if entries.listed[stage] and here[c, 0] and here[c, 1]:
                _shift(paid, c, resting - serving, room)
            change += _income(here, c, room) - income
            needed += not here[c, 0]
            own[MARK, c] = (not here[c, 0]) if here[c, 1] else -entries.members.shape[1] - 1
            own[HELD, c], own[WITH, c], own[WITHOUT, c], own[SEEN, c] = 0, NONE, NONE, -1
        if entries.listed[stage]:
            slack += change - node[TOP, stage]
            first = entries.first[stage]
            end = entries.first[stage] + node[SIZE, stage]
            least = needed, -slack, _lowest_score(aim, node[REACH], stage)
            end = _sift_by_rows(entries, sides, cells, stage, end, room) if end > first + 1 else end
            end, best = _sift(entries, stage, end, paid, least, room)
            if best < 0:
                return -1
            node[SIZE, stage] = end - first
            _survey(entries, stage, best, paid, node, room)
            leaders = entries.members[entries.ids[best], : entries.sizes[stage]]
            slack += _settle(here, paid, node[:, stage], leaders, people, room)
            slack += node[TOP, stage]
        for c in people:
            reward = room.rewards[c, stage]
            ways = (here[c, 0], here[c, 1])
            reward[1] = paid[c] - charges[0, stage, c]
            reward[0] = reward[1] - charges[1, stage, c]
            forward(graph, c, ways, reward, room.fronts[c, stage & 1], room.fronts[c, ~stage & 1])
    return slack

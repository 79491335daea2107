"""What the rows of constraints do to a node of the search: they bar some, and charge others.

`room` is what each row has left after the members so far.
"""

from ...instance.rows import Rows
from ...shared.arrays import Ints1, Ints2
from ...shared.jit.kernels import leaf, subroutine
from .bounds import KEY, NET, NONE, WHO, largest, sift


@leaf
def sift_by_rows(
    table: Ints2, n: int, take: int, partial: bool, rows: Rows, room: Ints1, top: Ints1
) -> int:
    """Drop those with whom some row cannot be met."""
    for r in range(len(room)):
        # Premise: the other seats use at least what the lowest coefficients add up to.
        if take * rows.largest[r] > room[r]:
            for i in range(n):
                table[KEY, i] = -rows.coefficients[r, table[WHO, i]]
            n = sift(table, table[KEY, :n], take, partial, -room[r], top)
    return n


@leaf
def _fits(rows: Rows, left: Ints1, leaving: int, joining: int) -> bool:
    """Does a swap break no row further? Nobody joins if `joining` is below 0."""
    for r in range(len(left)):
        more = (rows.coefficients[r, joining] if joining >= 0 else 0) - rows.coefficients[
            r, leaving
        ]
        if more > max(left[r], 0):
            return False
    return True


@subroutine
def _seat_price(table: Ints2, n: int, rows: Rows, room: Ints1, left: Ints1, top: Ints1) -> int:
    """The net of the last one in, among the best who meet the rows. `top` has the best nets.

    They are found by swaps, which is exact where the rows are quotas on separate groups.
    """
    who = table[WHO]
    nets = table[NET]
    inside = table[KEY]
    take = len(top)
    ties = 0
    for place in range(take):
        ties += top[place] == top[take - 1]
    for r in range(len(room)):
        left[r] = room[r]
    for i in range(n):
        tied = ties > 0 and nets[i] == top[take - 1]
        inside[i] = tied or nets[i] > top[take - 1]
        ties = ties - tied
        for r in range(len(room) * inside[i]):
            left[r] -= rows.coefficients[r, who[i]]
    for r in range(len(room)):
        row = rows.coefficients[r]
        swaps = 0
        while left[r] < 0 and swaps < take:
            out = -1
            into = -1
            most = NONE
            best = NONE
            swaps = swaps + 1
            for i in range(n):
                own = row[who[i]]
                if inside[i] and (own > most or (own == most and nets[i] < nets[out])):
                    out = i
                    most = own
            for i in range(n):
                better = nets[i] > best and not inside[i] and row[who[i]] < most
                if better and _fits(rows, left, who[out], who[i]):
                    into = i
                    best = nets[i]
            if into < 0:
                break
            inside[out], inside[into] = 0, 1
            for other in range(len(room)):
                left[other] += rows.coefficients[other, who[out]]
                left[other] -= rows.coefficients[other, who[into]]
    price = top[0]
    for i in range(n):
        if inside[i] and nets[i] < price and _fits(rows, left, who[i], -1):
            price = nets[i]
    return int(price)


@subroutine
def dualise(
    table: Ints2, n: int, partial: bool, rows: Rows, room: Ints1, left: Ints1, top: Ints1
) -> int:
    """Charge the nets for the rows, and return the credit. `top` has a place for each open seat.

    A row's multiplier rises until those whose nets exceed the price of a seat fit in the row.
    Premise: for multipliers of 0 or more, a committee that meets the rows gains by the change.
    """
    if not len(room) or n <= len(top):
        return 0
    who = table[WHO]
    nets = table[NET]
    credit = 0
    largest(nets[:n], len(top), False, top)
    price = _seat_price(table, n, rows, room, left, top)
    price = max(price, 0) if partial else price
    for r in range(len(room)):
        row = rows.coefficients[r]
        multiplier = 0
        while len(top) * rows.largest[r] > room[r]:
            used = 0
            further = -NONE
            for i in range(n):
                own = row[who[i]]
                over = nets[i] - price - multiplier * own
                if own > 0 and over > 0:
                    used = used + own
                    further = min(further, over if own == 1 else -(-over // own))
                elif own < 0 and over >= 0:
                    used += own
                elif own < 0:
                    further = min(further, -over if own == -1 else -(-over // own))
            if used <= room[r] or multiplier + further > rows.steepest[r]:
                break
            multiplier += further
        for i in range(n if multiplier else 0):
            nets[i] -= multiplier * row[who[i]]
        credit += multiplier * room[r]
    return credit

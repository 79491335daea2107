"""A brute force from the definitions, on plain lists. It shares no code with the product."""

import math
from fractions import Fraction
from functools import cache
from itertools import combinations
from operator import mul

AGGREGATORS = {"util": sum, "egal": min, "nash": math.prod, "leximin": lambda s: tuple(sorted(s))}


def position(ballot, candidate, m):
    """A ranked ballot is a list of tie groups."""
    above = 0
    for group in ballot:
        above += len(group)
        if candidate in group:
            return above
    return m


def score(spec, m, ballots, weights, committee):
    name, _, setting = spec.partition(":")
    setting = setting.partition("=")[2]
    if name in ("app", "app-cc", "tr-cc", "pav"):
        hits = [len(set(ballot) & set(committee)) for ballot in ballots]
        worth = {
            "app": lambda hit: hit,
            "pav": lambda hit: sum(Fraction(1, j + 1) for j in range(hit)),
        }.get(name, lambda hit: min(hit, 1))
        total = sum(w * worth(hit) for w, hit in zip(weights, hits, strict=True))
        return int(total >= Fraction(setting) * sum(weights)) if name == "tr-cc" else total
    places = [[position(ballot, c, m) for c in committee] for ballot in ballots]
    if name == "ecc":
        return min(m - min(row) for row in places)
    if name == "cc":
        return sum(w * (m - min(row)) for w, row in zip(weights, places, strict=True))
    points = {"borda": list(range(m - 1, -1, -1)), "plurality": [1], "bloc": [1] * len(committee)}
    vector = points.get(name) or [Fraction(part) for part in setting.split(",")]
    rows = zip(weights, places, strict=True)
    return sum(w * vector[p - 1] for w, row in rows for p in row if p <= len(vector))


def by_form(form, ballots, weights, committee):
    """The score that a form declares. `form` is (kind, values), or ("threshold", level, inner)."""
    kind, values, *inner = form
    if kind == "threshold":
        return int(by_form(inner[0], ballots, weights, committee) >= values)
    if kind == "member-sum":
        return sum(values[c] for c in committee)
    if kind == "thiele":
        each = [sum(values[: sum(c in ballot for c in committee)]) for ballot in ballots]
    else:
        each = [max(row[c] for c in committee) for row in values]
    return min(each) if kind == "worst-voter" else sum(map(mul, weights, each))


def legal(series, size, terms, frequency):
    if len(series) != terms or any(len(set(committee)) != size for committee in series):
        return False
    for candidate in set().union(*series):
        when = [t for t, committee in enumerate(series) if candidate in committee]
        if len(when) > frequency or when[-1] - when[0] + 1 != len(when):
            return False
    return True


def best(rate, aggregate, m, size, terms, frequency, order_free=False):
    """The best quality over all legal series, or None. `rate` takes a sorted tuple.

    With `order_free`, only the best way to finish is kept for each state.
    """
    rate = cache(rate)

    @cache
    def endings(left, fresh, runs):
        if not left:
            return [()]
        ages = dict(runs)
        allowed = sorted([*fresh, *(c for c, age in runs if age < frequency)])
        found = set()
        for committee in combinations(allowed, size):
            after = tuple((c, ages.get(c, 0) + 1) for c in committee)
            for rest in endings(left - 1, fresh - set(committee), after if left > 1 else ()):
                found.add((rate(committee), *rest))
        return [max(found, key=aggregate)] if order_free and found else found

    return max(map(aggregate, endings(terms, frozenset(range(m)), ())), default=None)

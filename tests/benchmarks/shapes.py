"""The kinds of question in the tables of plans and of goals.

Each function draws a row's values, its options, and the share of each word in its roster's cells.
A value that is listed twice is drawn twice as often.
"""

import functools
import math
from collections.abc import Callable
from typing import NamedTuple

SCORES = {"ranked": ["cc", "cc", "cc", "cc", "borda"], "approval": ["app-cc", "app-cc", "pav"]}
_EACH_GROUP = "--constraint quota:by=group:least=1"
_NORTH = "--constraint quota:by=group:group=north:least=1"


def _values(rng, election, *shape):
    return rng.choice(SCORES[election.kind]), rng.choice(["util"] * 3 + ["egal"] * 2), *shape


def _some(rng, *chances):
    """Each option of the pairs (option, chance), with that chance."""
    return " ".join(option for option, chance in chances if rng.random() < chance and option)


def _absences(rng, chance):
    return {"no": 0.1} if rng.random() < chance else {}


def _pairs(rng, election, flag, first, second):
    """Two rules, each on two candidates whose ids are safe to write in a SPEC."""
    safe = [c for c in election.candidates if c.isalnum()]
    if len(safe) < 4:
        return ""
    a, b, c, d = rng.sample(safe, 4)
    return f"{flag} {first}:candidates={a},{b} {flag} {second}:candidates={c},{d}"


def board(rng, election):
    size, terms = rng.choice([5, 5, 7, 7, 9]), rng.choice([6, 8, 8, 8, 10, 10, 12, 12])
    frequency = rng.choice([2, 3, 3, 3, 3, 4])
    options = _some(
        rng,
        (f"--rest {rng.choice([1, 1, 2])}", 1),
        (f"--total {2 * frequency}", 0.5),
        ("--min-run 2", 0.4),
        (f"--constraint turnover:least=1:most={rng.choice([3, 4, 4])}", 0.25),
        (_EACH_GROUP, 0.6),
    )
    return _values(rng, election, size, terms, frequency), options, {}


def rota(rng, election, large=False):
    size, terms = rng.choice([2, 2, 3, 3, 3, 3, 4, 5]), rng.choice([13, 13, 26, 26, 26, 52, 52, 52])
    if large and len(election.candidates) >= 20:
        size, terms = 5, 52
    fair = math.ceil(size * terms / len(election.candidates))
    options = _some(
        rng,
        (f"--rest {rng.randint(1, 3)} --total {fair + rng.choice([0, 1, 1, 2])}", 1),
        (_NORTH, 0.2),
        (_pairs(rng, election, "--constraint", "apart", "together"), 0.5),
    )
    values = _values(rng, election, size, terms, rng.choice([1, 1, 2]))
    return values, options, {"no": rng.choice([0.1, 0.2])}


def programme(rng, election):
    """Nearly every candidate appears, and none twice."""
    size = rng.choice([3, 3, 4, 4, 4, 5, 6])
    terms = min(len(election.candidates) // size, 16)
    options = _some(rng, (_pairs(rng, election, "--constraint", "apart", "apart"), 0.45))
    return _values(rng, election, size, terms, 1), options, _absences(rng, 0.35)


def duty(rng, election):
    """Some terms have a seat more, and a few are off."""
    usual, terms = rng.choice([2, 3, 3, 3, 4, 4, 4]), rng.choice([13, 26, 26, 26, 26, 52, 52])
    seats = rng.choices([usual, usual + 1, 0], [78, 17, 5], k=terms)
    options = _some(
        rng,
        (f"--seats {','.join(map(str, seats))} --rest {rng.randint(1, 2)} --even", 1),
        (_NORTH, 0.55),
        (_pairs(rng, election, "--wish", "together", "apart"), 0.5),
    )
    values = _values(rng, election, max(seats), terms, rng.choice([1, 1, 2]))
    return values, options, {"no": 0.12, "avoid": 0.1, "want": 0.02}


def voters(rng, election):
    shape = map(rng.choice, ([2, 3, 3, 3, 4, 4, 4], [3, 4, 4, 4, 5, 7, 10, 10], [1, 1, 2, 2, 2, 3]))
    values = rng.choice(["app-cc"] * 6 + ["app"]), "voter-pav", *shape
    return values, _some(rng, ("--rest 1", 0.5)), _absences(rng, 0.3)


def mandate(rng, election):
    length = rng.choice([2, 3, 3])
    size, terms = rng.choice([5, 7, 7, 7, 9]), rng.choice([7, 8, 10, 10, 12])
    options = _some(rng, (f"--mandate {length}", 1), ("--rest 1", 0.65), (_EACH_GROUP, 0.5))
    return _values(rng, election, size, terms, length * rng.choice([1, 1, 2])), options, {}


def rooms(rng, election):
    """Every candidate appears just once."""
    count = len(election.candidates)
    terms = math.ceil(count / rng.randint(3, 5)) + rng.randint(0, 1)
    seats = [count // terms + (t < count % terms) for t in range(terms)]
    options = f"--seats {','.join(map(str, seats))} --min-total 1"
    return _values(rng, election, seats[0], terms, 1), options, _absences(rng, 0.65)


class Kind(NamedTuple):
    """It is meant for elections of `least` to `most` candidates."""

    name: str
    draw: Callable
    least: int
    most: int
    ballots: tuple = tuple(SCORES)

    def files(self, known):
        """The elections of its size, or else all whose ballots it can take."""
        usable = [file for file in sorted(known) if known[file].kind in self.ballots]
        return [f for f in usable if self.least <= len(known[f].candidates) <= self.most] or usable


_BOARD, _PROGRAMME = Kind("board", board, 12, 40), Kind("programme", programme, 20, 64)
_LARGE_ROTA = Kind("rota", functools.partial(rota, large=True), 20, 40)
_DUTY, _VOTERS = Kind("duty", duty, 12, 40), Kind("voters", voters, 12, 100, ("approval",))
# Each table takes its kinds in turn.
KINDS = {
    "plans": [_BOARD, Kind("rota", rota, 11, 40), _PROGRAMME] * 4
    + [_BOARD, _LARGE_ROTA, _PROGRAMME],
    "goals": [_DUTY, _VOTERS] * 2
    + [Kind("mandate", mandate, 16, 50), Kind("rooms", rooms, 20, 40)],
}

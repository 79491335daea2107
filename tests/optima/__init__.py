"""Seeded elections that are too large for brute force, and on which the solvers' shortcuts fire.

`python -m tests.optima` has CP-SAT prove their optima, and writes them to optima.json.
"""

import json
from fractions import Fraction
from pathlib import Path
from random import Random

from tests.cases import RANKED, Case
from tests.oracle_rules import Apart, Quota, Together, Turnover
from tests.solvers.brute import Rostered

PATH = Path(__file__).with_name("optima.json")


def spatial(seed, m, voters, size, terms, frequency, score, aggregator="util", **given):
    """Voters in clusters choose the candidates nearest to them. Some of those are clones."""
    # Of all the generator's methods, only this one gives the same numbers in every Python.
    chance = Random(seed).random
    centres = [complex(chance(), chance()) for _ in range(6)]
    places = [complex(chance(), chance()) for _ in range(m - m // 6)]
    places += places[: m // 6]
    ballots = []
    for _ in range(voters):
        voter = centres[int(6 * chance() ** 2)] + complex(chance() - 0.5, chance() - 0.5) / 2
        nearest = sorted(range(m), key=lambda c, v=voter: abs(places[c] - v))
        chosen = nearest[: 2 + int(6 * chance())]
        ballots.append([[c] for c in chosen] if score in RANKED else chosen)
    weights = [1 if aggregator == "capped" else 1 + int(9 * chance()) for _ in ballots]
    return Case(m, size, terms, frequency, score, aggregator, ballots, weights, **given)


def _roster(m, terms):
    no = frozenset((c, t) for c in range(m) for t in range(terms) if (3 * c + 5 * t) % 7 == 0)
    return no, frozenset({(1, 0), (2, terms - 1)}) - no, {4: 1, 9: 3}, {5: 1, 11: 1}


def _regions(m):
    return tuple("abc"[c % 3] for c in range(m))


QUESTIONS = {
    "coverage": Rostered(spatial(1, 80, 120, 5, 5, 2, "app-cc")),
    "coverage-egal": Rostered(spatial(2, 60, 80, 4, 4, 1, "app-cc", "egal")),
    "overlap": Rostered(spatial(3, 40, 60, 4, 7, 3, "app-cc")),
    "pav": Rostered(spatial(4, 60, 60, 5, 3, 2, "pav")),
    "equal-points": Rostered(spatial(5, 60, 60, 5, 3, 2, "thiele", form=("thiele", [1, 1]))),
    "cc": Rostered(spatial(6, 50, 60, 4, 5, 2, "cc")),
    "cc-egal": Rostered(spatial(7, 40, 40, 3, 3, 1, "cc", "egal")),
    "borda-egal": Rostered(spatial(8, 40, 60, 3, 3, 1, "borda", "egal")),
    "threshold": Rostered(spatial(9, 50, 60, 4, 5, 1, "tr-cc:gamma=2/3")),
    "nash": Rostered(spatial(10, 40, 40, 3, 3, 2, "app-cc", "nash")),
    "leximin": Rostered(spatial(11, 40, 50, 3, 3, 1, "app-cc", "leximin")),
    "concave": Rostered(spatial(12, 50, 30, 3, 5, 2, "app-cc", "capped")),
    "weighted": Rostered(spatial(13, 40, 60, 3, 4, 2, "app-cc", "falling")),
    "roster": Rostered(spatial(14, 50, 80, 4, 5, 2, "app-cc"), *_roster(50, 5)),
    "roster-egal": Rostered(spatial(15, 40, 50, 3, 4, 2, "app-cc", "egal"), *_roster(40, 4)),
    "rest": Rostered(spatial(16, 50, 80, 4, 6, 2, "app-cc"), rest=2, total=3),
    "min-run": Rostered(spatial(17, 40, 60, 3, 7, 3, "pav"), min_run=2),
    "quota": Rostered(
        spatial(18, 60, 80, 4, 5, 2, "app-cc"), constraints=(Quota(_regions(60), None, 1, 2),)
    ),
    "pairs": Rostered(
        spatial(19, 40, 60, 4, 3, 2, "cc"),
        constraints=(Apart(tuple(range(0, 40, 2))), *(Together((c, c + 1)) for c in (1, 5, 9))),
    ),
    "turnover": Rostered(spatial(20, 40, 60, 4, 5, 3, "app-cc"), constraints=(Turnover(1, 2),)),
}


def optima():
    def number(text):
        return tuple(map(number, text)) if isinstance(text, list) else Fraction(text)

    return {name: number(text) for name, text in json.loads(PATH.read_text()).items()}

"""Seeded questions to time the algorithms on. Half fit the estimates, and half test them."""

import random
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

import elections
from lab import REGISTRY, Lab, Timing

import sce_core as sce

CANDIDATES = (6, 9, 12, 16, 24, 40)
PACKINGS = (2, 3, 4, 6)
DECLARED = ("cc", "cc", "app-cc", "app-cc", "pav", "ecc", "borda")
OPAQUE = ("opaque-cc", "opaque-app-cc")
AGGREGATORS = ("util", "egal", "util", "nash", "egal", "util", "leximin")
# CPU seconds for one run.
LIMITS = {"map": 0.5, "middle": 1.5, "large": 2.0}
# Only these get the larger questions, as their time depends on what their bounds prune.
PRUNING = {
    "middle": ("division", "set-packing", "sieve", "price-and-search"),
    "large": ("price-and-search",),
}


class Batch(NamedTuple):
    """One setting on several elections. No batch both fits the estimates and tests them."""

    group: str
    number: int
    elections: dict[str, sce.Election]
    setting: dict[str, Any]

    @property
    def fits(self) -> bool:
        return self.number % 2 == 0


def _batch(
    group: str, number: int, k: int, p: int, score: str, sizes: Sequence[int], rng: random.Random
) -> Batch:
    f = rng.choice([1, 1, 2, 2, 3])
    ranked = "ranked" in REGISTRY.scores[score].regime.ballots
    models = list(elections.RANKINGS if ranked else elections.APPROVALS)
    sampled: dict[str, sce.Election] = {}
    for m in sizes:
        voters = round(10 * 100 ** rng.random())
        sampled |= elections.sample(rng.choice(models), m, voters, rng.randrange(10**6))
    setting = {"size": k, "terms": f * (p - 1) + rng.randint(1, f), "frequency": f, "score": score}
    return Batch(group, number, sampled, setting | {"aggregator": AGGREGATORS[number % 7]})


def batches(lab: Lab) -> Iterator[Batch]:
    rng = random.Random(0)
    cells = [
        (scores, p, k) for scores in (DECLARED, OPAQUE) for p in PACKINGS for k in (2, 3, 2, 3, 4)
    ]
    for number, (scores, p, k) in enumerate(cells):
        sizes = [m for m in CANDIDATES if m >= k * p]
        yield _batch("map", number, k, p, rng.choice(scores), sizes, rng)
    for number in range(28):
        k, p = rng.choice([1, 2, 2, 3, 3, 3, 4]), rng.randint(1, 9)
        sizes = [rng.randint(k * p + 1, max(k * p + 6, 240 // k**2 + 20)) for _ in range(3)]
        yield _batch("middle", number, k, p, rng.choice(DECLARED + OPAQUE), sizes, rng)
    real = elections.real(lab.real)[0]
    for number in range(28):
        rng = random.Random(number)
        k, p = rng.choice([2, 3, 4, 5, 6, 8, 12]), rng.randint(1, 6)
        sizes = [rng.randint(k * p + 1, k * p + 100) for _ in range(2)]
        batch = _batch("large", number, k, p, rng.choice(DECLARED), sizes, rng)
        kinds = REGISTRY.scores[batch.setting["score"]].regime.ballots
        # The real elections are split in two as well.
        half = list(real.items())[number % 2 :: 2]
        suited = [(n, e) for n, e in half if e.kind in kinds and len(e.candidates) >= k * p]
        batch.elections.update(rng.sample(suited, min(len(suited), 4)))
        yield batch


@cache
def timings(lab: Lab, plugins: tuple[str, ...]) -> list[tuple[Batch, list[Timing]]]:
    """The runs of each batch, by the algorithms of these plugins that promise anything."""
    found = []
    for batch in batches(lab):
        runs: list[Timing] = []
        for plugin in plugins:
            algorithms = [
                algorithm
                for name, algorithm in REGISTRY.algorithms.items()
                if algorithm.provider == plugin
                and name in PRUNING.get(batch.group, [name])
                and any(regime.guarantee != "heuristic" for regime in algorithm.regimes)
            ]
            if algorithms:
                name, limit = f"{batch.group}-{plugin}-{batch.number}", LIMITS[batch.group]
                runs += lab.times(name, batch.elections, algorithms, limit, **batch.setting)
        found.append((batch, runs))
    return found

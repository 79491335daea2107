"""Random mixtures of all that a question can hold, for the brute force and for the product."""

import dataclasses
import math
from fractions import Fraction

import sce_core as sce
from tests.oracle_goals import AGGREGATORS, Job
from tests.oracle_rules import Apart, Quota, Together, Turnover

APPROVING = ("app", "app-cc", "pav")
# Opaque, and not monotone.
SPREAD = sce.Aggregator("spread", lambda voters, _: min(voters) - max(voters), over="voters")


def draw(rng, aggregators=tuple(AGGREGATORS), *, goals=True, most=4000):
    """A job with at most so many series."""

    def maybe(chance):
        return rng.random() < chance

    def cells(chance, often):
        rate = chance * maybe(often)
        return frozenset((c, t) for c in range(m) for t in range(terms) if maybe(rate))

    def own(low, high):
        chance = 0.3 * maybe(0.2)
        return {c: rng.randint(low, high) for c in range(m) if maybe(chance)}

    def rule():
        pair = tuple(rng.sample(range(m), 2))
        quota = Quota(tuple("ab"[c % 2] for c in range(m)), None, 1, None)
        turnover = rng.choice([Turnover(1, None), Turnover(None, 1)])
        return rng.choice([Apart(pair), Together(pair), Together(pair), quota, turnover])

    while True:
        m, terms, past = rng.randint(3, 6), rng.randint(2, 6), rng.choice([0, 0, 0, 1, 2, 3])
        usual = rng.randint(1, 3)
        odd = 0.4 * maybe(0.5)
        seats = tuple(rng.randint(0, 3) if maybe(odd) else usual for _ in range(terms))
        if any(seats[past:]) and 8 < math.prod(math.comb(m, k) for k in seats[past:]) <= most:
            break
    mandate = rng.choice([2, 2, 3]) if maybe(0.3) else None
    stagger = bool(mandate and not past and seats[0] and maybe(0.5))
    score = rng.choice(["app", "app-cc", "app-cc", "pav", "rating", "rating-cc", "cc", "borda"])
    amounts = [0, 0, 1, 2, 7, Fraction(5, 2)] if score not in APPROVING else [0, 0, 1]
    varied = maybe(0.3)
    weights = [[rng.randint(0, 3) if varied else n for _ in seats] for n in (1, 2, 2, 5)]
    plan = tuple(tuple(sorted(rng.sample(range(m), k))) for k in seats)
    order = ["changes", "even", "wishes", "quality"]
    return Job(
        m=m,
        seats=seats,
        frequency=(mandate or 0) + rng.choice([0, 0, 1, 2, 3] if mandate else [1, 2, 3, 4]),
        ballots=[rng.choices(amounts, k=m) for _ in range(5)],
        weights=[[1] * terms, *weights],
        score=score,
        aggregator=rng.choice(aggregators),
        history=plan[:past],
        rest=rng.choice([None, 1, 1, 1, 2]),
        total=rng.randint(2, 4) if maybe(0.15) else None,
        min_total=rng.choice([1, 1, 2]) if maybe(0.25) else None,
        min_run=2 if maybe(0.05) else 1,
        mandate=mandate,
        stagger=stagger,
        no=cells(0.12, 0.4),
        must=cells(0.05, 0.2),
        avoid=cells(0.3, 0.4 * goals),
        want=cells(0.2, 0.4 * goals),
        limit=own(0, 4),
        served={} if stagger else own(1, 3),
        own_total=own(0, 4),
        own_min_total=own(0, 2),
        constraints=(rule(),) * maybe(0.25),
        wishes=tuple({rule(): None for _ in range(rng.randint(1, 2))}) * maybe(0.4 * goals),
        even=maybe(0.5 * goals),
        keep=plan if past or maybe(0.2 * goals) else None,
        order=tuple(rng.sample(order, 4) if maybe(0.6) else order),
    )


def plainer(job, rng):
    """With most of the newer rules dropped, so that the fold and older algorithms come in."""
    terms = len(job.seats)
    plain = [
        {"seats": (1,) * terms, "history": (), "keep": None},
        {"weights": [[row[0] + 1] * terms for row in job.weights]},
        {"mandate": None, "stagger": False},
        {"min_total": None},
        {"own_total": {}, "own_min_total": {}},
    ]
    for parts in plain if job.m**terms < 2000 else ():
        job = dataclasses.replace(job, **parts) if rng.random() < 0.8 else job
    return job


def spec(rule):
    if isinstance(rule, Apart | Together):
        return (
            f"{type(rule).__name__.lower()}:candidates=c{rule.candidates[0]},c{rule.candidates[1]}"
        )
    ends = "".join(f":{k}={v}" for k in ("least", "most") if (v := getattr(rule, k)) is not None)
    return ("quota:by=group" if isinstance(rule, Quota) else "turnover") + ends


def named(series):
    return tuple(tuple(f"c{c}" for c in committee) for committee in series)


def numbered(committees):
    return tuple(tuple(int(key[1:]) for key in committee) for committee in committees)


def election_of(job):
    ids = [f"c{c}" for c in range(job.m)]
    by_term = any(len(set(row)) > 1 for row in job.weights)
    weights = job.weights if by_term else [row[0] for row in job.weights]
    if job.score not in APPROVING:
        return sce.Election.from_ratings(job.ballots, ids, weights)
    return sce.Election.from_array(job.ballots, "approval", ids, weights)


def asked(job):
    """The keywords of `solve`."""

    def by_person(cells):
        return {f"c{c}": [t + 1 for d, t in sorted(cells) if d == c] for c, _ in cells}

    def by_name(numbers):
        return {f"c{c}": n for c, n in numbers.items()}

    roster = sce.Roster(
        unavailable=by_person(job.no),
        **{part: by_person(getattr(job, part)) for part in ("must", "avoid", "want")},
        limit=by_name(job.limit),
        served=by_name(job.served),
        total=by_name(job.own_total),
        min_total=by_name(job.own_min_total),
        columns={"group": {f"c{c}": "ab"[c % 2] for c in range(job.m)}},
    )
    same = "seats frequency score aggregator rest total min_total min_run mandate stagger even"
    keywords = {key: getattr(job, key) for key in same.split()}
    keywords |= {"aggregator": SPREAD} if job.aggregator == "spread" else {}
    keywords |= {"roster": roster, "priority": job.order}
    keywords |= {"constraint": [*map(spec, job.constraints)], "wish": [*map(spec, job.wishes)]}
    keywords |= {"keep": named(job.keep)} if job.keep else {}
    return keywords | ({"start": len(job.history) + 1} if job.history else {})

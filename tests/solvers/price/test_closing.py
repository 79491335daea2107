"""The exact-cover searches, against a list of all packings."""

from collections import Counter
from unittest import mock

import numpy as np
import pytest

from sce_solvers.pricing.query import Columns
from sce_solvers.prove.packing import closing
from sce_solvers.shared.tuning import PACKING
from sce_solvers.shared.work import UNLIMITED
from tests.solvers.price.aids import control, in_a_chain, packings, seeded


def drawn_layer(rng, m, k, count):
    """A shortlist, and each of its packings as (loss, committees, scores)."""
    committees = [
        rng.sample(range(m), k - (rng.random() < 0.15)) for _ in range(rng.choice([14, 26]))
    ]
    losses = [rng.choice([0, rng.randrange(40)]) for _ in committees]
    prices = [rng.choice([0, rng.randrange(15)]) for _ in range(m)]
    scores = [rng.randrange(3) for _ in committees]
    counts = (1, count - 1) if count > 1 and rng.random() < 0.3 else (count,)
    kinds = [rng.randrange(len(counts)) for _ in committees]
    options = []
    for chosen in packings(committees, count):
        if Counter(kinds[i] for i in chosen) == dict(enumerate(counts)):
            paid = sum(prices[c] for i in chosen for c in committees[i])
            loss = sum(losses[i] for i in chosen) + sum(prices) - paid
            options.append((loss, [committees[i] for i in chosen], [scores[i] for i in chosen]))
    options.sort()
    lowest = options[0][0] if options else 0
    floor, most = rng.choice([0, lowest]), rng.choice([UNLIMITED, UNLIMITED, lowest + 8])
    columns = Columns(np.array([[*w, -1][:k] for w in committees]), np.array(scores))
    arrays = columns, np.array(losses), np.array(prices), counts
    shortlist = closing.Shortlist(*arrays, kinds=np.array(kinds), floor=floor, most=most)
    return shortlist, [option for option in options if option[0] <= most][:60]


@pytest.mark.parametrize("alone", [0, UNLIMITED], ids=["parts", "whole"])
@pytest.mark.parametrize("way", [closing.cheapest, closing.cheapest_in_turn])
def test_the_least_loss_of_two_layers(way, alone):
    apart = 0
    for rng in seeded(150):
        k, q = rng.choice([(2, 2), (2, 3), (3, 2), (3, 1)])
        m = k * (q + 1) + rng.randint(0, 2)
        (first, outer), (second, inner) = (drawn_layer(rng, m, k, count) for count in (q + 1, q))
        if not outer or not inner:
            continue
        # Past this loss the lists of packings above may be cut short.
        sure = min(
            (own[-1][0] + other[0][0] - 1 if len(own) == 60 else 999)
            for own, other in ((outer, inner), (inner, outer))
        )
        pairs = sorted((a[0] + b[0], a, b) for a in outer for b in inner if a[0] + b[0] <= sure)
        legal = (pair for pair in pairs if in_a_chain(pair[1][1], pair[2][1]))
        seen = []
        for _ in range(2):
            profiles = [row.tolist() for row in seen]
            scores = ((loss, [np.array(a[2]), np.array(b[2])]) for loss, a, b in legal)
            new = (each for each in scores if closing.profile(each[1]).tolist() not in profiles)
            least, own = next(new, (-1, None))
            with mock.patch.object(PACKING, "alone", alone):
                for gap in (least - 1, least, sure) if own else (sure,):
                    choice = way([first, second], gap, 1, UNLIMITED // 2, control(), seen)
                    assert (choice.complete, choice.loss) == (True, least if gap >= least else -1)
            if own is None:
                break
            chosen = [[[c for c in w if c >= 0] for w in p.members] for p in choice.packings]
            assert in_a_chain(*chosen)
            seen.append(closing.profile(own))
            apart += least > pairs[0][0]
    assert apart > 20


@pytest.mark.parametrize("alone", [0, UNLIMITED], ids=["parts", "whole"])
def test_the_least_loss_of_one_layer(alone):
    for rng in seeded(150):
        k, count = rng.choice([(2, 4), (3, 3), (2, 2), (4, 1)])
        shortlist, options = drawn_layer(rng, k * count + rng.randint(0, 4), k, count)
        least = options[0][0] if options else -1
        with mock.patch.object(PACKING, "alone", alone):
            for gap in (least - 1, least, 999):
                choice = closing.cheapest([shortlist], gap, 1, UNLIMITED // 2, control())
                assert (choice.complete, choice.loss) == (True, least if gap >= least else -1)

"""The parts of the study. The whole needs the extra `study`, and is run by `make study`."""

import importlib
import math
import random
import sys
from fractions import Fraction
from itertools import permutations

import pytest

import sce_core as sce
from tests.plugin.kit import ROOT
from tests.theorems.harness import drawn

STUDY = ROOT / "examples" / "study"


@pytest.fixture
def study(monkeypatch):
    """Imports a module of the study, and forgets them all afterwards."""
    for package in "matplotlib", "prefsampling", "scipy":
        pytest.importorskip(package)
    monkeypatch.syspath_prepend(STUDY)
    yield importlib.import_module
    for path in STUDY.glob("[!_]*.py"):
        sys.modules.pop(path.stem, None)


@pytest.mark.parametrize(("k", "terms", "f"), [(2, 5, 2), (2, 4, 3), (3, 5, 3), (1, 7, 4)])
def test_blocks_is_the_best_series_of_repeated_disjoint_committees(k, terms, f):
    blocks = sce.Registry(files=STUDY / "rules.py").aggregators["blocks"]
    count = -(-terms // f)
    case = drawn(3, 6, k, count, 1, "util")
    best = max(
        sum(case.rate(sorted(order[t // f * k : (t // f + 1) * k])) for t in range(terms))
        for order in permutations(range(6), k * count)
    )
    assert f * case.solve(aggregator=blocks.configure(last=Fraction(terms % f, f))).quality == best


def test_the_fit_recovers_known_rates_even_from_runs_that_were_stopped(study):
    rng, runs = random.Random(0), []
    for _ in range(300):
        count, hint = 10 ** rng.uniform(0, 6), 10 ** rng.uniform(0, 2)
        seconds = (2e-3 + 1e-6 * count * hint**0.5) * math.exp(rng.gauss(0, 0.1))
        runs.append(({"start": (1,), "search": (count, hint)}, min(seconds, 0.5), seconds < 0.5))
    rates = study("fitting").fit(runs)
    assert rates["start"] == pytest.approx([2e-3], rel=0.1)
    assert rates["search"] == pytest.approx([1e-6, 0.5], rel=0.3)


def test_a_timed_sweep_tells_what_finished_from_what_was_stopped(study, tmp_path):
    lab = study("lab")
    election = study("elections").sample("mallows", 22, 20, 0)
    algorithms = [lab.REGISTRY.algorithms[name] for name in ("division", "perfect-hash")]
    setting = {"size": 3, "terms": 4, "frequency": 1, "score": "cc", "aggregator": "nash"}
    place = lab.Lab(tmp_path, tmp_path, None, {"jobs": 1})
    [quick] = place.times("nash", election, algorithms, 60, **setting)
    assert quick.finished
    assert quick.quality == sce.solve(*election.values(), **setting).quality
    setting["aggregator"] = "util"
    [stopped] = place.times("util", election, algorithms[1:], 0.1, **setting)
    assert not stopped.finished
    assert (
        place.times("util", election, algorithms[1:], 0.1, **setting)[0].seconds == stopped.seconds
    )


def test_an_open_ratio_spans_all_that_it_can_be(study):
    span = study("welfare").Span
    lower, higher = span(*map(Fraction, (6, 6, 9))), span(*map(Fraction, (8, 8, 12)))
    assert lower.over(higher).shortfall() == (Fraction(1, 4), 0, Fraction(1, 2))


def test_a_page_keeps_its_own_text(study, tmp_path):
    page = tmp_path / "page.md"
    page.write_text("Before\n<!-- study: a -->\nold\n<!-- end -->\nAfter\n")
    for _ in range(2):
        study("report").fill(page, {"a": r"new \1", "b": "added"})
    words = [word for word in page.read_text().splitlines() if word and "<!--" not in word]
    assert words == ["Before", r"new \1", "After", "added"]

"""Cross-checks with other libraries. They run only where those are installed: `make peers`."""

import random

import pytest

import sce_core as sce
from tests.plugin.kit import ROOT, example

RULES = {"app": "av", "app-cc": "cc", "pav": "pav", "minimax-av": "minimaxav"}


@pytest.mark.parametrize("score", RULES)
def test_one_term_ties_as_abcvotings_winning_committees_do(score):
    rules = pytest.importorskip("abcvoting.abcrules")
    from abcvoting.preferences import Profile, Voter

    registry = sce.Registry()
    if "minimax-av" not in registry.scores:
        registry.add(example("MINIMAX_AV"))
    for seed in range(60):
        rng = random.Random(seed)
        m = rng.randint(3, 9)
        profile, size = Profile(m), rng.randint(1, m - 1)
        for _ in range(rng.randint(1, 15)):
            weight = 1 if score == "minimax-av" else rng.randint(1, 5)
            profile.add_voter(Voter(rng.sample(range(m), rng.randint(1, m - 1)), weight))
        algorithm = "standard" if score == "app" else "branch-and-bound"
        algorithm = "brute-force" if score == "minimax-av" else algorithm
        winners = rules.compute(RULES[score], profile, size, algorithm=algorithm, resolute=False)
        election = sce.Election.from_abcvoting(profile)
        result = sce.solve(election, size, 1, score=score, registry=registry)
        assert result.status == "optimal"
        assert set(map(int, result.committees[0])) in winners, seed
        if score == "pav":
            by_voters = sce.solve(election, size, 1, score="app", aggregator="voter-pav")
            assert (by_voters.status, by_voters.quality) == ("optimal", result.quality)
            assert set(map(int, by_voters.committees[0])) in winners, seed
        found = sce.ties(election, size, 1, most=200, score=score, registry=registry)
        assert found.complete
        listed = [sorted(map(int, committee)) for (committee,) in found.series]
        assert sorted(listed) == sorted(map(sorted, winners)), seed


def test_a_preflibtools_instance_is_the_election_of_its_file(tmp_path):
    instances = pytest.importorskip("preflibtools.instances")
    ordinal = instances.OrdinalInstance()
    ordinal.append_vote_map({((3, 1), (2,), (10,)): 4, ((10,), (2,)): 2, ((1,), (2, 3, 10)): 1})
    ordinal.alternatives_name = dict(sorted(ordinal.alternatives_name.items()))
    categorical = instances.CategoricalInstance.from_ordinal(ordinal, size_truncators=[1, 1])
    for instance, name in ((ordinal, "votes.toi"), (categorical, "votes.cat")):
        instance.write(str(tmp_path / name))
        parsed = instances.get_parsed_instance(str(tmp_path / name))
        assert sce.Election.from_preflib(parsed) == sce.read_election(tmp_path / name)
        assert sce.Election.from_preflib(instance).voters == 7


def test_prefsampling_output_is_taken_as_it_comes():
    sampling = pytest.importorskip("prefsampling")
    sets = sampling.approval.impartial(30, 12, p=0.1, seed=1)
    election = sce.Election.from_approvals(sets, range(12))
    counts = [election.total(election.approvals[:, c]) for c in range(12)]
    assert counts == [sum(c in ballot for ballot in sets) for c in range(12)]
    orders = sampling.ordinal.mallows(30, 12, phi=0.7, seed=1)
    election = sce.Election.from_rankings(orders)
    places = [election.total(election.positions[:, c]) for c in range(12)]
    assert places == [sum(list(order).index(c) + 1 for order in orders) for c in range(12)]
    tied = sampling.core.coin_flip_ties(orders, 1.0, seed=1)
    assert sce.Election.from_rankings(tied).positions.tolist() == [[12] * 12]


def test_the_example_in_the_docs_runs():
    pytest.importorskip("abcvoting")
    page = (ROOT / "docs" / "library.md").read_text("utf-8").partition("## Other libraries")[2]
    names = {}
    exec(page.split("```python")[1].split("```")[0], names)
    assert (names["result"].status, len(names["committees"])) == ("optimal", 3)

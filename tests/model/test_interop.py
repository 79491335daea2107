"""Stand-ins with the other libraries' attributes. test_peers.py tries the real ones."""

from fractions import Fraction
from html.parser import HTMLParser
from types import SimpleNamespace

import numpy as np
import pytest

import sce_core as sce
from sce_core import Election


class Profile(list):
    num_cand, cand_names = 3, ("ann", "bo", "ann")


def profile(*weights):
    ballots = [{0, 1}, set(), {0, 1}]
    return Profile(
        SimpleNamespace(approved=b, weight=w) for b, w in zip(ballots, weights, strict=True)
    )


def instance(multiplicity, **more):
    voters = sum(multiplicity.values())
    fields = {"alternatives_name": {10: "c", 1: "a", 2: "b"}, "num_voters": voters} | more
    return SimpleNamespace(multiplicity=multiplicity, **fields)


def test_a_profile_keeps_weights_names_and_unapproved_candidates():
    election = Election.from_abcvoting(profile(2, 1.0, Fraction(6, 2)))
    names = dict(enumerate(Profile.cand_names))
    assert election == Election.from_approvals([[0, 1], []], range(3), [5, 1], names=names)


@pytest.mark.parametrize("weight", [0.5, Fraction(3, 2), float("nan"), "1"])
def test_a_weight_that_is_not_whole_is_refused(weight):
    with pytest.raises(sce.InputError, match=r"Voter 1 has the weight .*common denominator"):
        Election.from_abcvoting(profile(1, weight, 1))


def test_an_ordinal_instance_keeps_ties_and_gaps():
    election = Election.from_preflib(instance({((1, 2), (10,)): 3, ((10,),): 1}, title="Vote"))
    assert (election.title, election.names) == ("Vote", {"1": "a", "2": "b", "10": "c"})
    assert election.positions.tolist() == [[2, 2, 3], [3, 3, 1]]
    assert election.weights.tolist() == [3, 1]


def test_a_categorical_instance_approves_its_first_categories():
    given = instance({((1,), (10,), (2,)): 2}, num_categories=3)
    assert Election.from_preflib(given).approvals.tolist() == [[True, False, False]]
    assert Election.from_preflib(given, categories=2).approvals.tolist() == [[True, False, True]]
    with pytest.raises(sce.InputError, match="only 3"):
        Election.from_preflib(given, categories=4)
    with pytest.raises(sce.InputError, match="holds rankings"):
        Election.from_preflib(instance({((1,),): 1}), categories=2)


def test_an_instance_that_lost_voters_is_warned_of():
    with pytest.warns(sce.SceWarning, match="declares 5 voters, and its ballots add up to 2"):
        Election.from_preflib(instance({((1,),): 2}, num_voters=5))


@pytest.mark.parametrize(
    "build",
    [
        Election.from_abcvoting,
        Election.from_preflib,
        Election.from_approvals,
        Election.from_rankings,
    ],
)
@pytest.mark.parametrize("given", ["votes.soc", None])
def test_another_thing_is_refused_with_the_way_to_read_a_file(build, given):
    with pytest.raises(sce.InputError, match="read_election"):
        build(given)


def test_arrays_of_orders_and_of_ranks_agree():
    orders = np.array([[2, 0, 1], [0, 1, 2]])
    by_rank = Election.from_array(orders.argsort(axis=1) + 1, "ranked")
    assert Election.from_rankings(orders) == Election.from_rankings(orders.tolist()) == by_rank
    assert Election.from_rankings(np.array([[0, 1], [1, 0]])).voters == 2


@pytest.mark.parametrize("dtype", [bool, int, float])
def test_a_matrix_is_not_taken_for_lists(dtype):
    matrix = np.array([[1, 0, 1], [0, 0, 1]], dtype)
    assert Election.from_array(matrix) == Election.from_approvals([{0, 2}, {2}], range(3))
    with pytest.raises(sce.InputError, match="from_array"):
        Election.from_approvals(matrix)


class Page(HTMLParser):
    def __init__(self, result):
        super().__init__()
        self.tags, self.rows, self.texts = set(), [], []
        self.feed(result._repr_html_())

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        if tag == "tr":
            self.rows.append([])
        elif tag in ("td", "th"):
            self.rows[-1].append("")

    def handle_data(self, data):
        self.texts.append(data)
        if self.lasttag in ("td", "th"):
            self.rows[-1][-1] += data


NAMES = Election.from_approvals([["<b>A&B</b>"], ["\x1b[2J"]], weights=[3, 1])


def test_a_notebook_shows_the_series_and_takes_no_name_for_markup():
    page = Page(sce.solve(NAMES, 1, 2, score="app"))
    assert page.rows == [
        ["Term", "Score", "Members"],
        ["1", "3", "<b>A&B</b>"],
        ["2", "1", "\\x1b[2J"],
        ["Who", "1", "2"],
        ["<b>A&B</b>", "●", ""],
        ["\\x1b[2J", "", "●"],
    ]
    assert "b" not in page.tags
    assert "Quality 4, proved optimal: no better series exists." in page.texts


def test_a_notebook_shows_a_long_series_briefly_and_no_series_in_words():
    long = Page(sce.solve(NAMES, 1, 5000, 2500, score="app"))
    assert [row[0] for row in long.rows] == ["Term", "1 to 2500", "2501 to 5000"]
    none = Page(sce.solve(NAMES, 1, 3))
    assert not none.rows
    assert none.texts[1].startswith("Infeasible. 3 terms")


def test_a_terminal_shows_the_same_facts():
    result = sce.solve(NAMES, 1, 2, score="app")
    shown = []
    result._repr_pretty_(SimpleNamespace(text=shown.append), False)
    assert shown == [str(result)]
    assert "1         3  <b>A&B</b>\n2         1  \\x1b[2J\n" in shown[0]
    assert "proved optimal" in shown[0]

"""Scores for ballots with ratings, which count as amounts."""

from typing import Any

import sce_core as sce

RATED = sce.Regime(ratings=True)


def rating(election: sce.Election, committee: sce.Committee) -> Any:
    return sum(election.total(election.ratings[:, member]) for member in committee)


def rating_cc(election: sce.Election, committee: sce.Committee) -> Any:
    return election.total(election.ratings[:, committee].max(axis=1))


SCORES = [
    sce.Score(
        "rating",
        rating,
        regime=RATED,
        form=sce.Form(
            "member-sum",
            lambda e, _: [e.total(column) for column in e.ratings.T],
            by_voter=lambda e, _: e.ratings,
        ),
        summary="The members' ratings, added up over the voters.",
        wording=sce.Wording("Best rated", "A term scores all the ratings of its members."),
    ),
    sce.Score(
        "rating-cc",
        rating_cc,
        regime=RATED,
        form=sce.Form("best-member", lambda election, _: election.ratings),
        summary="Each voter adds the rating of their best member.",
        wording=sce.Wording(
            "Something well rated for everyone",
            "Each voter scores the member whom they rate highest.",
        ),
    ),
]

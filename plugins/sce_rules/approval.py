"""Scores for approval ballots."""

from fractions import Fraction
from typing import Any

import numpy as np

import sce_core as sce

from . import numbers

APPROVAL = sce.Regime(ballots="approval")
COVERAGE = sce.Form("thiele", lambda election, size, **_: [1])


def app(election: sce.Election, committee: sce.Committee) -> Any:
    return election.total(election.approvals[:, committee].sum(axis=1))


def app_cc(election: sce.Election, committee: sce.Committee) -> Any:
    return election.total(election.approvals[:, committee].any(axis=1))


def tr_cc(election: sce.Election, committee: sce.Committee, gamma: Fraction) -> int:
    return int(app_cc(election, committee) >= gamma * election.voters)


def pav(election: sce.Election, committee: sce.Committee) -> sce.Number:
    approved = election.approvals[:, committee].sum(axis=1)
    return sum(Fraction(election.total(approved >= j), j) for j in range(1, approved.max() + 1))


SCORES = [
    sce.Score(
        "app",
        app,
        regime=APPROVAL,
        form=sce.Form(
            "member-sum",
            lambda election, size: np.einsum("vc,v->c", election.approvals, election.weights),
            by_voter=lambda election, size: election.approvals,
        ),
        summary="The members' approvals, added up.",
        source="Section 2",
        wording=sce.Wording("Most votes", "A term scores all the votes of its members."),
    ),
    sce.Score(
        "app-cc",
        app_cc,
        regime=APPROVAL,
        form=COVERAGE,
        summary="The number of voters who approve at least one member.",
        source="Section 2",
        wording=sce.Wording(
            "Someone for everyone",
            "A term scores 1 for each voter who chose at least one of its members.",
        ),
    ),
    sce.Score(
        "tr-cc",
        tr_cc,
        regime=APPROVAL,
        form=sce.Form(
            "threshold", lambda election, size, gamma: gamma * election.voters, inner=COVERAGE
        ),
        parameters={"gamma": numbers.share},
        summary="1 if a share gamma of the voters approve a member, as in tr-cc:gamma=3/5.",
        source="Section 2",
        wording=sce.Wording(
            "Enough voters",
            "A term scores 1 if a given share of the voters chose one of its members.",
            {"gamma": "Share of the voters, such as 3/5"},
        ),
    ),
    sce.Score(
        "pav",
        pav,
        regime=APPROVAL,
        form=sce.Form("thiele", lambda election, size: [Fraction(1, j + 1) for j in range(size)]),
        summary="Proportional approval: a voter with j approved members adds 1 + 1/2 + ... + 1/j.",
        wording=sce.Wording("Fair shares", "Groups of voters get seats in line with their size."),
    ),
]

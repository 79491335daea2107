"""Answering a reader's questions in every way that it offers."""

import warnings

import sce_core as sce


def outcomes(read, **options):
    """How many questions were put in a row, and all that their choices lead to.

    A choice that ends in a refusal fails the test, as the refusal is not caught.
    """
    try:
        with warnings.catch_warnings(action="ignore", category=sce.SceWarning):
            return 0, [read(**options)]
    except sce.AmbiguityError as error:
        choices = error.ambiguity.choices
    assert choices
    assert all(choice.flags and choice.label for choice in choices)
    found = [outcomes(read, **options | dict(choice.options)) for choice in choices]
    return 1 + max(asked for asked, _ in found), [end for _, ends in found for end in ends]


def tally(election):
    """The kind of ballots, the voters, and each candidate's approvals or first places."""
    if election.kind == "approval":
        rows = election.approvals.tolist()
    else:
        rows = [[p == min(row) < len(row) for p in row] for row in election.positions.tolist()]
    weights = election.weights.tolist()
    counts = {
        election.names[key]: sum(w for w, row in zip(weights, rows, strict=True) if row[c])
        for c, key in enumerate(election.candidates)
    }
    return election.kind, election.voters, counts


def absences(roster):
    """The number of terms, and those from 1 in which each candidate cannot serve."""
    numbers = {term: number for number, term in enumerate(roster.terms, 1)}
    return len(numbers), {
        who: [numbers[t] for t in when] for who, when in roster.unavailable.items()
    }

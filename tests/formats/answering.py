"""Answering a reader's questions in every way that it offers."""

import tomllib
import warnings

import sce_core as sce
from sce_core.io.reading_file import as_toml


def through_a_file(reading):
    return tomllib.loads(as_toml([reading]).decode())[reading.holds]


def outcomes(read, **options):
    """How many questions were put in a row, and all that their choices lead to.

    A choice that ends in a refusal fails the test, as the refusal is not caught. Each table must
    also read alike from its saved reading, with no option.
    """
    try:
        with warnings.catch_warnings(action="ignore", category=sce.SceWarning):
            found = read(**options)
            if found.reading:
                again = read(reading=through_a_file(found.reading))
                assert (again, again.reading) == (found, found.reading)
            return 0, [found]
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

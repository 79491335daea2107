"""Is a saved series legal for this election, and what is its quality?"""

import re
from contextlib import suppress
from statistics import mode
from typing import Any

import attrs

from ..base.errors import InputError, RegimeError
from ..base.exact import Number, Quality, parse_quality
from ..base.names import Directory, name_key
from ..engine.question import pose
from ..model.election import Election
from ..model.legality import violations
from ..model.problem import Problem
from ..model.roster import Roster
from ..plugin.registry import Registry
from .saved import QUESTION, Saved

OTHER_ELECTION = (
    "This result was made from a different election: the ballots or the candidates have changed, "
    "or were read with other options."
)


@attrs.frozen(kw_only=True)
class Findings:
    """`same_election` is None if the file does not tell. `claimed` is the quality that it gives."""

    problem: Problem
    broken: list[str]
    same_election: bool | None
    scores: list[Number]
    quality: Quality | None
    claimed: Quality | None


def check(
    election: Election,
    saved: Saved,
    asked: dict[str, Any],
    roster: Roster | None,
    registry: Registry,
) -> Findings:
    """Hold `saved` against the question. What is `asked` overrides what the file tells."""
    digest = saved.facts.get("digest")
    same = digest == election.digest if digest else None
    roster = roster or saved.roster
    members, roster = _in_order(saved, roster)
    directory = Directory(election.names)
    # With labels for names, each message tells namesakes apart.
    shown = attrs.evolve(election, names=directory.labels)
    try:
        problem = _pose(shown, saved, members, asked, roster, registry)
        _ = problem.restrictions
    except (InputError, RegimeError) as error:
        if same is False:
            raise type(error)(f"{saved.source.name}: {OTHER_ELECTION} {error}") from None
        raise
    columns = {key: column for column, key in enumerate(election.candidates)}
    strangers: dict[str, str] = {}
    series = []
    for term, typed in enumerate(members):
        committee = []
        for text in typed:
            if text not in strangers:
                try:
                    is_id = saved.labels is None and text in columns
                    committee.append(columns[text if is_id else directory.find(text)])
                    continue
                except InputError as error:
                    where = problem.term_name(term) if term < problem.terms else f"term {term + 1}"
                    strangers[text] = f"In {where}, {error}"
            # A stranger still takes a seat, so the committee's size is judged fairly.
            committee.append(-1 - len(committee))
        series.append(committee)
    broken = [rule for rule in violations(problem, series) if "candidate number -" not in rule]
    whole = len(series) == problem.terms and all(
        len(set(committee)) == len(committee) == problem.size for committee in series
    )
    scores = [problem.rate(committee) for committee in series] if whole and not strangers else []
    claimed = None
    if all(asked.get(key) in (None, saved.facts.get(key)) for key in QUESTION):
        with suppress(InputError):
            claimed = parse_quality(saved.facts.get("quality"))
    return Findings(
        problem=problem,
        broken=[*strangers.values(), *broken],
        same_election=same,
        scores=scores,
        quality=problem.aggregate(scores) if scores else None,
        claimed=claimed,
    )


def _pose(
    election: Election,
    saved: Saved,
    members: list[list[str]],
    asked: dict[str, Any],
    roster: Roster | None,
    registry: Registry,
) -> Problem:
    question: dict[str, Any] = {
        "size": mode([len(row) for row in members if row] or [1]),
        "terms": len(members),
        "score": None,
        "aggregator": "util",
    }
    question |= {key: saved.facts[key] for key in QUESTION if saved.facts.get(key) is not None}
    if roster and roster.terms:
        question["terms"] = len(roster.terms)
    question |= {key: value for key, value in asked.items() if value is not None}
    if "frequency" not in question:
        raise saved.source.error(
            "It does not say how many terms in a row a candidate may serve. Give --frequency, and "
            "--score, --aggregator or --roster if they were used."
        )
    return pose(election, **question, quality=None, roster=roster, registry=registry)


def _in_order(saved: Saved, roster: Roster | None) -> tuple[list[list[str]], Roster | None]:
    """The rows by term, however they were sorted, and a roster that names the terms."""
    labels = saved.labels
    if labels is None:
        return saved.members, roster
    named = {name_key(name): term for term, name in enumerate(roster.terms if roster else ())}
    if all(name_key(label) in named for label in labels):
        terms, total = [named[name_key(label)] for label in labels], len(named)
    elif _numbered(labels):
        terms = [int(label) - 1 for label in labels]
        total = max(terms) + 1
    elif named:
        stray = next(label for label in labels if name_key(label) not in named)
        raise saved.source.error(f"The roster has no term {stray!r}. Use the roster's headings.")
    else:
        if roster is None:
            saved.source.warn(
                "Its terms have names, but no --roster is given, so none is enforced."
            )
        return saved.members, attrs.evolve(roster or Roster(), terms=labels)
    rows = dict(zip(terms, saved.members, strict=True))
    if len(rows) < len(terms):
        raise saved.source.error("A term has two rows. Keep one row a term.")
    return [rows.get(term, []) for term in range(total)], roster


def _numbered(labels: list[str]) -> bool:
    """Do the labels count from 1, perhaps with rows missing? Years do not."""
    plain = all(re.fullmatch(r"[1-9]\d{0,5}", label) for label in labels)
    return plain and max(map(int, labels)) <= 2 * len(labels)

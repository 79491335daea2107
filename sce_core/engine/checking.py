"""Is a saved series legal for this election, and what is its quality?"""

from collections import defaultdict
from contextlib import suppress
from statistics import mode
from typing import Any

import attrs

from ..base.errors import InputError, RegimeError
from ..base.exact import Number, Quality, parse_quality, to_json
from ..base.messages import Message
from ..base.words import some
from ..model.elections.election import Election
from ..model.elections.roster import Roster
from ..model.fields import filled
from ..model.files.saved import QUESTION, Saved
from ..model.questions.legality import violations
from ..model.questions.problem import Problem
from ..model.questions.question import Question
from ..model.rules.constraint import Violation
from ..model.rules.records import Committee
from ..plugin.registry import Registry
from .asking.conditions import specs_of
from .asking.replanning import Keep, keeping, places_of
from .posing import pose

OTHER_ELECTION = (
    "This result was made from a different election: the ballots or the candidates have changed, "
    "or were read with other options."
)


@attrs.frozen(kw_only=True)
class Findings:
    """What `check` found.

    Attributes:
        problem: The question that the series was held against.
        series: Its committees, by places in `candidates`. Someone unknown is below 0.
        violations: Each broken rule, with its candidates and terms.
        same_election: Whether it was made from these ballots, or None if it does not tell.
        scores: Each term's score, if every committee is whole.
        quality: The quality of those scores, or None.
        saved_quality: The quality that it gives itself, for the same question, or None.

    Example:
        >>> findings = sce.check(Election.from_approvals([["a"]]), [["a"], ["a"]], frequency=1)
        >>> findings.legal, findings.to_json()["broken"]
        (False, [{'rule': 'frequency', 'candidates': ['a'], 'terms': [1, 2]}])
    """

    problem: Problem
    series: tuple[Committee, ...]
    violations: tuple[Violation, ...]
    same_election: bool | None
    scores: tuple[Number, ...]
    quality: Quality | None
    saved_quality: Quality | None

    @property
    def legal(self) -> bool:
        """Is no rule broken?"""
        return not self.violations

    def to_json(self) -> dict[str, Any]:
        """The object that `sce check --json` prints.

        Returns:
            Plain data, with candidates by id and terms from 1.
        """
        problem = self.problem
        ids = self.problem.election.candidates
        return {
            "format": 1,
            "legal": self.legal,
            "violations": [broken.message for broken in self.violations],
            "broken": [
                {
                    "rule": broken.rule,
                    "candidates": [ids[c] for c in broken.candidates if 0 <= c < len(ids)],
                    "terms": [term + 1 for term in broken.terms],
                }
                for broken in self.violations
            ],
            "same_election": self.same_election,
            **{key: to_json(getattr(self, key)) for key in ("quality", "saved_quality", "scores")},
            **{key: getattr(problem, key) for key in QUESTION},
            "score": problem.score.spec,
            "aggregator": problem.aggregator.spec,
            "constraints": list(specs_of(problem)),
        }


def check(election: Election, saved: Saved, asked: dict[str, Any], registry: Registry) -> Findings:
    """Hold `saved` against the question. What is `asked` overrides what the file tells."""
    withdraw = () if election.withdrawn else saved.withdraw
    with suppress(InputError):
        # A name that is not there shows below, as another election.
        election = election.withdraw(withdraw)
    digest = saved.facts.get("digest")
    same = digest == election.digest if digest else None
    asked = {key: value for key, value in asked.items() if value is not None}
    given = asked.pop("roster", saved.roster)
    members, roster = saved.in_order(given)
    if given is None and roster is not None:
        words = "Its terms have names, but no {@roster} is given, so none is enforced."
        saved.source.warn(Message("no-roster", words))
    try:
        problem = _pose(election, saved, members, asked, roster, registry)
    except (InputError, RegimeError) as error:
        if same is False:
            raise type(error)(f"{saved.source.name}: {OTHER_ELECTION} {error}") from None
        raise
    faults: dict[str, InputError] = {}
    seats: dict[str, list[int]] = defaultdict(list)
    series = []
    for term, typed in enumerate(members):
        committee = []
        for text in typed:
            if text not in faults:
                try:
                    committee.append(identified(election, saved, text))
                    continue
                except InputError as error:
                    faults[text] = error
            seats[text].append(term)
            # A stranger still takes a seat, so the committee's size is judged fairly.
            committee.append(-1 - len(committee))
        series.append(committee)
    strangers = [_stranger(problem, faults[text], terms) for text, terms in seats.items()]
    broken = [rule for rule in violations(problem, series) if rule.rule != "candidates"]
    full = len(series) == problem.terms and all(
        len(set(committee)) == len(committee) == problem.size for committee in series
    )
    scores = [problem.rate(committee) for committee in series] if full and not strangers else []
    claimed = None
    if all(value == saved.question.get(key) for key, value in asked.items()):
        with suppress(InputError):
            claimed = parse_quality(saved.facts.get("quality"))
    return Findings(
        problem=problem,
        series=tuple(tuple(sorted(committee)) for committee in series),
        violations=(*strangers, *broken),
        same_election=same,
        scores=tuple(scores),
        quality=problem.aggregate(scores) if scores else None,
        saved_quality=claimed,
    )


def _stranger(problem: Problem, fault: InputError, terms: list[int]) -> Violation:
    terms = sorted(set(terms))
    names = [problem.term_name(t) if t < problem.terms else f"term {t + 1}" for t in terms]
    return Violation(f"In {some(names, 'terms')}, {fault}", terms=terms, rule="candidates")


def identified(election: Election, saved: Saved, text: str) -> int:
    """A result holds ids. In a table, text that is one's id and another's name is not guessed."""
    return election.find(text, ids_first=saved.labels is None)


def _pose(
    election: Election,
    saved: Saved,
    members: list[list[str]],
    asked: dict[str, Any],
    roster: Roster | None,
    registry: Registry,
) -> Problem:
    size = mode([len(row) for row in members if row] or [1])
    question = {"size": size, "terms": len(members), **saved.question}
    if roster and roster.terms:
        question["terms"] = len(roster.terms)
    question |= asked
    if "frequency" not in question:
        words = (
            "It does not say how many terms in a row a candidate may serve. Give {@frequency}, and "
            "{@score}, {@aggregator}, {@roster} or other rules if they were used."
        )
        raise saved.source.error(Message("no-question", words))
    problem = pose(election, filled(Question, question | {"roster": roster}), registry)
    if (changes := saved.facts.get("changes")) is None or not (keep := keep_in(saved, problem)):
        return problem
    return keeping(problem, places_of(problem, keep), changes)


def keep_in(saved: Saved, problem: Problem) -> Keep | None:
    """The schedule that this one was planned again from, if it is one for these terms."""
    keep = saved.facts.get("keep")
    if keep is None or len(keep) != problem.terms:
        return None
    return tuple(None if old is None else tuple(old) for old in keep)

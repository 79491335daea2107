"""Is a saved series legal for this election, and what is its quality?"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from statistics import mode
from typing import Any

import attrs

from ..base.errors import InputError, RegimeError
from ..base.exact import Number, Quality, parse_quality, to_json
from ..base.messages import Message
from ..base.words import some
from ..model.answers.representation import Representation, representation_of
from ..model.answers.result import Result, as_plain
from ..model.elections.election import Election, fits
from ..model.elections.roster import Roster, Wish
from ..model.fields import filled
from ..model.files.saved import Saved
from ..model.questions.legality import violations
from ..model.questions.problem import Problem
from ..model.questions.question import Question, asked_by
from ..model.rules.constraint import Violation
from ..model.rules.records import Committee
from ..plugin.registry import Registry
from .asking.criteria import Wishes, criteria_of
from .asking.replanning import Keep, keeping, places_of
from .posing import pose, question_of
from .recalling import pose_after

OTHER_ELECTION = (
    "This result was made from a different election: the ballots or the candidates have changed, "
    "or were read with other options."
)


@attrs.frozen(kw_only=True)
class Findings:
    """What `check` found.

    Attributes:
        problem: The question that the series was held against. Terms count from its first.
        series: Its committees after any history, by places in `candidates`. A stranger is below 0.
        violations: Each broken rule, with its candidates and terms.
        same_election: Whether it was made from these ballots, or None if it does not tell.
        scores: Each term's score, if every committee is whole.
        quality: The quality of those scores, or None.
        saved_quality: The quality that it gives itself, for the same question, or None.
        goals: Its values for `even` and `wishes`, where those are goals and it is whole.
        broken_wishes: The wishes that it breaks.
        representation: Who gets what, if it is whole and there are ballots.
        optimal: True if it is proved that no series is better in the order of the goals. False if
            one is, or if it is not legal. None if that was not asked, or is not settled.
        better: The best series that was found, if that is better.
        verdict: The same in plain words, with what was compared. Empty if it was not asked.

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
    goals: Mapping[str, int] = attrs.field(factory=dict, hash=False)
    broken_wishes: tuple[Wish, ...] = ()
    representation: Representation | None = None
    optimal: bool | None = None
    better: Result | None = None
    verdict: str = ""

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
        past = len(problem.history)
        question = as_plain(question_of(problem))
        later = [field.key for field in asked_by("check") if field.format > 2]
        found = {"goals": dict(self.goals), "broken_wishes": as_plain(self.broken_wishes)}
        better = self.better and self.better.to_json()
        judged = {"optimal": self.optimal, "better": better, "verdict": self.verdict}
        return {
            "format": 1,
            "legal": self.legal,
            "violations": [broken.message for broken in self.violations],
            "broken": [
                {
                    "rule": broken.rule,
                    "candidates": [ids[c] for c in broken.candidates if 0 <= c < len(ids)],
                    "terms": [past + term + 1 for term in broken.terms],
                }
                for broken in self.violations
            ],
            "same_election": self.same_election,
            **{key: to_json(getattr(self, key)) for key in ("quality", "saved_quality")},
            "scores": to_json((0,) * past + self.scores) if self.scores else [],
            **{key: value for key, value in question.items() if value or key not in later},
            **(found if self.goals else {}),
            **(judged if self.verdict else {}),
        }


def check(election: Election, saved: Saved, asked: dict[str, Any], registry: Registry) -> Findings:
    """Hold `saved` against the question. What is `asked` overrides what the file tells."""
    asked = {key: value for key, value in asked.items() if value is not None}
    withdraw = () if election.withdrawn else saved.withdraw
    with suppress(InputError):
        # A name that is not there shows below, as another election.
        election = election.withdraw([key for key in withdraw if key in election.names])
    digest = saved.facts.get("digest")
    same = fits(election, digest) if digest else None
    # With no ballots, people may join or leave the roster and no score changes.
    if same is False and not election.voted and saved.roster and saved.roster.candidates:
        same = None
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
    election = problem.election
    members = members[len(problem.history) :]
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
    committees = tuple(tuple(sorted(committee)) for committee in series)
    sizes = [(len(set(committee)), len(committee)) for committee in series]
    full = sizes == [(size, size) for size in problem.sizes] and not strangers
    goals = [goal for part in criteria_of(problem) for goal in part] if full else []
    wishes = [w for goal in goals if isinstance(goal, Wishes) for w in goal.broken(committees)]
    claimed = None
    if all(value == saved.question.get(key) for key, value in asked.items()):
        with suppress(InputError):
            claimed = parse_quality(saved.facts.get("quality"))
    quality = problem.evaluate(committees) if full else None
    if isinstance(quality, tuple) and not isinstance(claimed, tuple | None):
        # In a cell, a list of one looks like a number.
        claimed = (claimed,)
    return Findings(
        problem=problem,
        series=committees,
        violations=(*_rewritten(problem, saved), *strangers, *broken),
        same_election=same,
        scores=tuple(problem.scores(committees)) if full else (),
        quality=quality,
        saved_quality=claimed,
        representation=representation_of(problem, committees) if full else None,
        goals={goal.name: goal.value(committees) for goal in goals},
        broken_wishes=tuple(sorted(wishes, key=lambda wish: wish.term or 0)),
    )


def _rewritten(problem: Problem, saved: Saved) -> Iterator[Violation]:
    """History never changes, which shows where the schedule that was kept is known."""
    past = problem.history.committees
    same = question_of(problem)["start"] == saved.facts.get("start")
    kept = keep_in(saved, problem) if same else None
    for term, (now, old) in enumerate(zip(past, kept or (), strict=False), -len(past)):
        if old is not None and set(now) != set(old):
            message = f"The committee of {problem.term_name(term)} is history, and has changed."
            yield Violation(message, terms=[term], rule="history")


def _stranger(problem: Problem, fault: InputError, terms: list[int]) -> Violation:
    terms = sorted(set(terms))
    past = len(problem.history)
    names = [problem.term_name(t) if t < problem.terms else f"term {past + t + 1}" for t in terms]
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
    question = saved.amended(asked | {"roster": roster})
    if "seats" not in question and not (roster and roster.seats and None not in roster.seats):
        question.setdefault("size", mode([len(row) for row in members if row] or [1]))
        question.setdefault("terms", len(roster.terms) if roster and roster.terms else len(members))
    if saved.facts.get("format") and not election.voted:
        question.setdefault("even", False)
    if "frequency" not in question and "mandate" not in question:
        words = (
            "It does not say how many terms in a row a candidate may serve. Give {@frequency}, and "
            "{@score}, {@aggregator}, {@roster} or other rules if they were used."
        )
        raise saved.source.error(Message("no-question", words))
    posed = filled(Question, question)
    if posed.start is None:
        problem = pose(election, posed, registry)
    else:
        ordered = attrs.evolve(
            saved,
            members=members,
            roster=roster,
            labels=saved.labels and [*map(str, range(1, len(members) + 1))],
        )
        founding = [old for old in saved.facts.get("keep") or () if old is not None]
        problem = pose_after(election, posed, ordered, registry, founding)[0]
    if (changes := saved.facts.get("changes")) is None or not (keep := keep_in(saved, problem)):
        return problem
    return keeping(problem, places_of(problem, keep), changes)


def keep_in(saved: Saved, problem: Problem) -> Keep | None:
    """The schedule that this one was planned again from, if it is one for these terms."""
    keep = saved.facts.get("keep")
    if keep is None or len(keep) != len(problem.history) + problem.terms:
        return None
    return tuple(None if old is None else tuple(old) for old in keep)

"""The result, and its JSON form."""

import sys
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, Literal, Self, TypeAlias

import attrs

from ...base.errors import InputError
from ...base.exact import Number, Quality, brief, parse_quality, to_json, to_text
from ...base.messages import Message
from ...base.names import labels
from ...base.wording import sayer
from ...base.words import count, duration, listing, some
from ...render import display, notebook
from ...render.summary import Summary
from ..elections.roster import LATER, Roster, Wish, has_wishes
from ..questions.question import format_of
from ..rules.tenure import Tenure, TenureRules, listing_rules, tenure_of
from .goals import GoalValue, goal_line, load_line, wish_lines
from .representation import Representation, in_two_lines
from .validation import validate

Status: TypeAlias = Literal["optimal", "feasible", "infeasible", "unknown"]

_EXACT = ("quality", "bound", "target", "scores")


def asked(question: Mapping[str, Any], tenure: Tenure, roster: bool) -> str:
    """The question in one line, from the keys of a result."""
    plain = tenure == Tenure(tenure.longest)
    runs = f"at most {count(tenure.longest, 'term')} in a row" if plain else str(tenure)
    sizes = seats_in_words(question.get("seats") or [question["size"]])
    parts = [f"{count(question['terms'], 'term')}, committees of {sizes}, {runs}"]
    rules = "score {score}, aggregator {aggregator}".format_map(question)
    parts += [rules if question["voted"] else "no ballots", *["with a roster"] * roster]
    parts += [*question["constraints"], *(f"wish {spec}" for spec in question["wishes"])]
    parts += [f"from {question['start']}"] * bool(question["start"])
    return "; ".join(parts)


def seats_in_words(seats: Sequence[int]) -> str:
    sizes = sorted(set(seats) - {0})
    span = " or ".join(map(str, sizes)) if len(sizes) < 3 else f"{sizes[0]} to {sizes[-1]}"
    return span + f" ({count(seats.count(0), 'term')} off)" * (0 in seats)


@attrs.frozen
class Change:
    """How one term differs from the schedule that was to be kept. It counts `len(joins)` changes.

    Attributes:
        term: The term, from 1.
        leaves: The ids of those who no longer serve in it.
        joins: The ids of those who now do.

    Example:
        >>> Change(2, leaves=("ann",), joins=("bo",)).joins
        ('bo',)
    """

    term: int
    leaves: tuple[str, ...]
    joins: tuple[str, ...]


def _optional_last(_: type, fields: list[Any]) -> list[Any]:
    """The fields with a default are saved only where they are set, and are never printed."""
    needed = [field for field in fields if field.default is attrs.NOTHING]
    return needed + [field.evolve(repr=False) for field in fields if field not in needed]


@listing_rules
@attrs.frozen(kw_only=True, field_transformer=_optional_last)
class Result(TenureRules):
    """The answer, with the question that it answers. It prints well, in notebooks too.

    Attributes:
        status: `optimal` or `infeasible`, which are proved, or `feasible` or `unknown`.
        quality: The series' quality, or None.
        bound: A quality that no series exceeds, or None.
        algorithm: The SPEC of the algorithm that gave the answer.
        seconds: How long it took.
        committees: The ids in each term. Empty unless the status is `optimal` or `feasible`.
        scores: Each term's score. A term that is off, or history, has 0.
        names: Each candidate's name, by id.
        reason: Why there is no series, or no proof.
        interrupted: Whether the user stopped the search.
        size: The members of each committee, or the most of any under `seats`.
        seats: The seats of each term, or None if all have `size`.
        terms: The committees that were asked for, with those of the history.
        frequency: The longest run.
        (the rules of tenure)
        score: Its SPEC.
        aggregator: Its SPEC.
        constraints: Their SPECs.
        seed: As given to `solve`.
        roster: The roster, with only the columns that a constraint reads, or None.
        target: The quality that was asked for, or None.
        digest: That of the election.
        keep: The ids that were to stay in each term, or None. A new term holds None.
        changes: The most changes that were allowed, or None for the fewest.
        prefer: The ids of those for whom a tie was to be broken, in order.
        withdraw: The ids of those who had withdrawn.
        tied: True if another series is known to be as good. None does not say that there is
            none: only `ties` proves that, and gives False.
        conflict: Where no series is legal, wishes that cannot all be met.
        wishes: The SPECs of the constraints that were wishes.
        even: Whether even loads were a goal.
        priority: The goals that were put first.
        start: The name of the first term that was planned. Those before it are history.
        words: What to call the candidates and the terms, as `Words.parse` reads it, or None.
        attendance: Whether some voters attended only some terms.
        goals: How the series does on each goal, in order. Empty if the quality is the only one.
        broken_wishes: The wishes that the series breaks.
        representation: Who gets what, or None with no series or no ballots.

    Example:
        >>> import sce_core as sce
        >>> result = sce.solve(sce.Election.from_approvals([["a"], ["a", "b"]]), size=1, terms=1)
        >>> result.verdict
        'Quality 2, proved optimal: no better series exists.'
    """

    status: Status = attrs.field(
        validator=attrs.validators.in_(("optimal", "feasible", "infeasible", "unknown"))
    )
    quality: Quality | None
    bound: Quality | None
    algorithm: str
    seconds: float = attrs.field(eq=False)
    committees: tuple[tuple[str, ...], ...]
    scores: tuple[Number, ...]
    names: Mapping[str, str] = attrs.field(repr=False, hash=False)
    reason: str
    interrupted: bool = attrs.field(repr=False)
    size: int
    terms: int
    frequency: int
    score: str
    aggregator: str
    target: Quality | None
    seed: int = attrs.field(repr=False)
    roster: Roster | None = attrs.field(repr=False, hash=False)
    digest: str = attrs.field(repr=False)
    constraints: tuple[str, ...] = ()
    keep: tuple[tuple[str, ...] | None, ...] | None = None
    changes: int | None = None
    prefer: tuple[str, ...] = ()
    withdraw: tuple[str, ...] = ()
    tied: bool | None = attrs.field(default=None, eq=False)
    conflict: tuple[Wish, ...] = ()
    seats: tuple[int, ...] | None = None
    wishes: tuple[str, ...] = ()
    even: bool = False
    priority: tuple[str, ...] = ()
    start: str | None = None
    words: str | None = None
    attendance: bool = False
    goals: tuple[GoalValue, ...] = ()
    broken_wishes: tuple[Wish, ...] = ()
    representation: Representation | None = attrs.field(default=None, eq=False)

    @property
    def voted(self) -> bool:
        """Were there ballots?"""
        return not (self.roster and self.roster.candidates)

    @property
    def counted(self) -> tuple[bool, ...]:
        """For each term, whether its score counts: it is neither off nor history."""
        past = self.term_names.index(self.start) if self.start else 0
        sizes = self.seats or (self.size,) * self.terms
        return tuple(term >= past and size > 0 for term, size in enumerate(sizes))

    @property
    def tenure(self) -> Tenure:
        """The tenure of a candidate with no `limit` or `served` of their own."""
        return tenure_of(self.frequency, self)

    @property
    def changed(self) -> tuple[Change, ...]:
        """Each term that differs from the schedule in `keep`."""
        return tuple(
            Change(
                term, tuple(c for c in old if c not in new), tuple(c for c in new if c not in old)
            )
            for term, (old, new) in enumerate(
                zip(self.keep or (), self.committees, strict=False), 1
            )
            if old is not None and set(old) != set(new)
        )

    @property
    def verdict(self) -> str:
        """In plain words, what is and is not proved."""
        if self.status == "infeasible":
            return f"Infeasible. {self.reason}"
        if self.status == "unknown":
            return f"No answer, and no proof that there is none. {self.reason}"
        quality = f"Quality {brief(self.quality)}"
        if self.target is not None:
            quality += f" (at least {to_text(self.target)} was asked for)"
        lead = f"{quality}," if self.voted else "This series is"
        within = ""
        if self.keep is not None:
            most = "so few changes" if self.changes is None else count(self.changes, "change")
            within = f" with {'at most ' * (self.changes is not None)}{most}"
        if ordered := _has_order(self):
            within = within * (self.changes is not None) + " in the order of the goals"
        if self.status == "optimal":
            return f"{lead} proved optimal: no better series exists{within}. {self.reason}".strip()
        if ordered:
            return f"{lead} not proved best. {self.reason}".strip()
        if self.gap is None:
            return f"{lead} not proved best, and no bound is known. {self.reason}".strip()
        return (
            f"{lead} not proved best. No series{within} exceeds {brief(self.bound)}, "
            f"a gap of {self.gap:.2%}. {self.reason}"
        ).strip()

    @property
    def term_names(self) -> tuple[str, ...]:
        """The roster's names for the terms, or else their numbers."""
        if self.roster and self.roster.terms:
            return self.roster.terms
        return tuple(str(term + 1) for term in range(self.terms))

    @property
    def gap(self) -> float | None:
        """The share of the bound that the quality falls short by, where both are known."""
        quality, bound = self.quality, self.bound
        if quality is None or bound is None:
            return None
        if isinstance(quality, tuple):
            pairs = zip(quality, bound, strict=False)
            quality, bound = next(((q, b) for q, b in pairs if q != b), (0, 0))
        share = Fraction(bound - quality, abs(bound) or abs(quality) or 1)
        largest = Fraction(sys.float_info.max)
        return float(max(-largest, min(share, largest)))

    def to_json(self) -> dict[str, Any]:
        """The object that `--json` prints.

        Returns:
            Plain data, with every figure exact.

        Example:
            >>> sce.solve(Election.from_approvals([["a"]]), 1, 1).to_json()["committees"]
            [['a']]
        """
        data = {
            field.name: as_plain(value)
            for field in attrs.fields(Result)
            if (value := getattr(self, field.name)) != field.default
        }
        data |= {key: to_json(getattr(self, key)) for key in _EXACT}
        formats = [format_of(data)]
        if self.roster:
            data["roster"] = roster_json(self.roster)
            formats += [LATER.get(key, 1) for key in data["roster"]]
        if self.keep is not None:
            data["changed"] = as_plain(self.changed)
        if self.goals:
            data["goals"] = [
                {"name": goal.name, "value": to_json(goal.value), "bound": to_json(goal.bound)}
                for goal in self.goals
            ]
        return {"format": max(formats), **data, "gap": self.gap}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        """Open what `to_json` gave, in this or an earlier release.

        Args:
            data: The object. Keys that a result does not have are passed over.

        Returns:
            The result.

        Raises:
            InputError: If it is no result, is damaged, or is from a later release.

        Example:
            >>> result = sce.solve(Election.from_approvals([["a"]]), 1, 1)
            >>> Result.from_json(result.to_json()) == result
            True
        """
        if not isinstance(data, Mapping) or "format" not in data:
            raise InputError("This is not a saved sce result: it has no 'format' key.")
        if data.get("status") in ("error", "skipped"):
            raise InputError(
                f"This row of a sweep has the status {data['status']}, and so no result. "
                f"{data.get('reason', '')}".strip()
            )
        validate(data, whole=True)
        values = {
            field.name: _frozen(data[field.name])
            for field in attrs.fields(cls)
            if field.default is attrs.NOTHING or data.get(field.name) is not None
        }
        values |= {key: parse_quality(data[key]) for key in _EXACT if data[key] is not None}
        values["committees"] = tuple(tuple(map(str, row)) for row in data["committees"])
        # A sweep's row may not tell the time.
        values["seconds"] = data["seconds"] or 0.0
        values["roster"] = Roster(**data["roster"]) if data["roster"] else None
        for key in ("conflict", "broken_wishes"):
            values[key] = tuple(Wish(**wish) for wish in data.get(key) or ())
        values["goals"] = tuple(
            GoalValue(goal["name"], parse_quality(goal["value"]), _bound(goal.get("bound")))
            for goal in data.get("goals") or ()
        )
        if found := data.get("representation"):
            values["representation"] = Representation._from_json(found)
        return cls(**values)

    def __str__(self) -> str:
        return display.as_text(summary_of(self))

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        return notebook.as_html(summary_of(self))


def _bound(saved: object) -> Quality | None:
    return None if saved is None else parse_quality(saved)


def _has_order(result: Result) -> bool:
    """Are there other goals than the fewest changes and then the quality?"""
    return [goal.name for goal in result.goals] not in ([], ["changes", "quality"])


def roster_json(roster: Roster) -> dict[str, Any]:
    return {key: part for key, part in as_plain(roster).items() if part or key not in LATER}


def goals_in_words(result: Result) -> list[str]:
    """How the series does on its goals, and then the broken wishes, indented."""
    if not _has_order(result):
        return []
    names = [goal.name for goal in result.goals]
    lines = [goal_line([goal for goal in result.goals if result.voted or goal.name != "quality"])]
    if "even" in names:
        loads = Counter(key for committee in result.committees for key in committee)
        lines.append(load_line([loads[key] for key in result.names if key not in result.withdraw]))
    if "wishes" in names:
        lines += wish_lines(result.broken_wishes, labels(result.names), result.term_names)
    return lines


def proper_names(names: Mapping[str, str], roster: Roster | None) -> list[str]:
    """What the user has named, and no rewording may touch: people, terms, columns and groups."""
    columns = roster.columns if roster else {}
    groups = (str(cell) for cells in columns.values() for cell in cells.values())
    return [*names, *names.values(), *(roster.terms if roster else ()), *columns, *groups]


def sayer_for(result: Result, more: Iterable[str] = ()) -> Callable[[str], str]:
    """Puts a text about this result in its words, and leaves its names and `more` alone."""
    groups = [part.group for part in result.representation.groups] if result.representation else []
    names = proper_names(result.names, result.roster)
    return sayer(result.words, [*names, *groups, *result.constraints, *result.wishes, *more])


def summary_of(result: Result) -> Summary:
    say = sayer_for(result)
    names = labels(result.names)
    closing = result.verdict.splitlines()
    if result.tied:
        words = "It is tied: another series is as good. See sce ties and {@prefer}."
        closing.append(Message("tied", words))
    if result.prefer and result.committees:
        order = some([names[key] for key in result.prefer], "candidates")
        closing.append(
            f"Any tie was broken for {order}{', in that order' * bool(result.prefer[1:])}."
        )
    if result.algorithm:
        closing.append(f"Algorithm {result.algorithm}, {duration(result.seconds)}.")
    question = attrs.asdict(result, recurse=False) | {"voted": result.voted}
    voters = in_two_lines(result.representation) if result.representation else []
    shown = zip(result.scores, result.counted, strict=False)
    return Summary(
        question=say(asked(question, result.tenure, has_wishes(result.roster))),
        headings=(say("Term"), say("Members")),
        terms=result.term_names,
        committees=result.committees,
        scores=[to_text(score) * (counts and result.voted) for score, counts in shown],
        labels=names,
        notes=[*map(say, [*changes_in_words(result), *goals_in_words(result), *voters])],
        closing=[*map(say, closing)],
    )


def changes_in_words(result: Result) -> list[str]:
    """How many seats changed, and then a line for each term. Empty if nothing was to be kept."""
    if result.keep is None or not result.committees:
        return []
    names = labels(result.names)
    made = sum(len(change.joins) for change in result.changed)
    first = result.changes is None and [goal.name for goal in result.goals[:1]] in ([], ["changes"])
    fewest = ", the fewest possible" * (made > 0 and first)
    lines = [f"{count(made, 'change')}{fewest * (result.status == 'optimal')}."]
    for change in result.changed:
        joins, leaves = ([names.get(c, c) for c in ids] for ids in (change.joins, change.leaves))
        parts = [f"{listing(who)} {word}" for who, word in ((leaves, "out"), (joins, "in")) if who]
        if (vacant := len(joins) - len(leaves)) > 0:
            parts.append(f"filling {count(vacant, 'empty seat')}")
        name = result.term_names[change.term - 1]
        lines.append(f"  {'Term ' * (name == str(change.term))}{name}: {', '.join(parts)}")
    return lines


def as_plain(value: Any) -> Any:
    if attrs.has(type(value)):
        value = attrs.asdict(value, recurse=False, filter=lambda field, _: bool(field.eq))
    if isinstance(value, Message):
        return str(value)
    if isinstance(value, Mapping):
        return {key: as_plain(part) for key, part in value.items()}
    return [as_plain(part) for part in value] if isinstance(value, tuple) else value


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value

"""The result, and its JSON form."""

import sys
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, Literal, Self, TypeAlias

import attrs

from ...base.errors import InputError
from ...base.exact import Number, Quality, parse_quality, to_json, to_text
from ...base.messages import Message
from ...base.names import labels
from ...base.words import count, duration, listing, some
from ...render import display, notebook
from ...render.summary import Summary
from ..elections.roster import Roster, Wish, has_wishes
from ..questions.question import format_of
from ..rules.tenure import Tenure, TenureRules, listing_rules, tenure_of
from .validation import validate

Status: TypeAlias = Literal["optimal", "feasible", "infeasible", "unknown"]

_EXACT = ("quality", "bound", "target", "scores")


def asked(
    size: int,
    terms: int,
    tenure: Tenure,
    score: str,
    aggregator: str,
    roster: bool,
    constraints: Sequence[str],
) -> str:
    """The question in one line."""
    plain = tenure == Tenure(tenure.longest)
    runs = f"at most {count(tenure.longest, 'term')} in a row" if plain else str(tenure)
    parts = [f"{count(terms, 'term')}, committees of {size}, {runs}"]
    parts += [f"score {score}, aggregator {aggregator}", *["with a roster"] * roster, *constraints]
    return "; ".join(parts)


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
        scores: Each term's score.
        names: Each candidate's name, by id.
        reason: Why there is no series, or no proof.
        interrupted: Whether the user stopped the search.
        size: The members of each committee.
        terms: The committees that were asked for.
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
        quality = f"Quality {to_text(self.quality)}"
        if self.target is not None:
            quality += f" (at least {to_text(self.target)} was asked for)"
        within = ""
        if self.keep is not None:
            most = "so few changes" if self.changes is None else count(self.changes, "change")
            within = f" with {'at most ' * (self.changes is not None)}{most}"
        if self.status == "optimal":
            return (
                f"{quality}, proved optimal: no better series exists{within}. {self.reason}".strip()
            )
        if self.gap is None:
            return f"{quality}, not proved best, and no bound is known. {self.reason}".strip()
        return (
            f"{quality}, not proved best. No series{within} exceeds {to_text(self.bound)}, "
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
        if self.roster and not self.roster.columns:
            del data["roster"]["columns"]
        if self.keep is not None:
            data["changed"] = as_plain(self.changed)
        return {"format": format_of(data), **data, "gap": self.gap}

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
        values["conflict"] = tuple(Wish(**wish) for wish in data.get("conflict") or ())
        return cls(**values)

    def __str__(self) -> str:
        return display.as_text(summary_of(self))

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        return notebook.as_html(summary_of(self))


def summary_of(result: Result) -> Summary:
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
    rules = result.tenure, result.score, result.aggregator, has_wishes(result.roster)
    return Summary(
        question=asked(result.size, result.terms, *rules, result.constraints),
        terms=result.term_names,
        committees=result.committees,
        scores=[to_text(score) for score in result.scores],
        labels=names,
        changes=changes_in_words(result),
        closing=closing,
    )


def changes_in_words(result: Result) -> list[str]:
    """How many seats changed, and then a line for each term. Empty if nothing was to be kept."""
    if result.keep is None or not result.committees:
        return []
    names = labels(result.names)
    made = sum(len(change.joins) for change in result.changed)
    fewest = ", the fewest possible" * (made > 0 and result.changes is None)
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

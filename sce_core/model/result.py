"""The result, and its JSON form."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, Literal, Self, TypeAlias

import attrs

from ..base.errors import InputError
from ..base.exact import Number, Quality, parse_quality, to_json
from .roster import Roster

Status: TypeAlias = Literal["optimal", "feasible", "infeasible", "unknown"]

FORMAT = 1
_EXACT = ("quality", "bound", "target", "scores")


@attrs.frozen(kw_only=True)
class Result:
    """The answer, with the question that it answers.

    `committees` holds candidate ids, and is empty unless the status is `optimal` or `feasible`.
    `target` is the quality that was asked for, and `digest` is that of the election.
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
        return float(Fraction(bound - quality, abs(bound) or abs(quality) or 1))

    def to_json(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        data = attrs.asdict(self, recurse=False)
        data |= {key: to_json(data[key]) for key in _EXACT}
        data["committees"] = [list(committee) for committee in self.committees]
        data["names"] = dict(self.names)
        data["roster"] = self.roster and attrs.asdict(
            self.roster, filter=lambda field, _: bool(field.eq), value_serializer=_plain
        )
        return {"format": FORMAT, **data, "gap": self.gap}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        """Open what `to_json` gave, in this or an earlier release. Other keys are passed over."""
        if not isinstance(data, Mapping) or "format" not in data:
            raise InputError("This is not a saved sce result: it has no 'format' key.")
        if data["format"] != FORMAT:
            raise InputError(
                f"This result has format {data['format']!r}, and this sce reads format {FORMAT}. "
                "Upgrade sce."
            )
        if data.get("status") in ("error", "skipped"):
            raise InputError(
                f"This row of a sweep has the status {data['status']}, and so no result. "
                f"{data.get('reason', '')}".strip()
            )
        try:
            values = {field.name: data[field.name] for field in attrs.fields(cls)}
            values |= {key: parse_quality(data[key]) for key in _EXACT if data[key] is not None}
            values["committees"] = tuple(tuple(map(str, row)) for row in data["committees"])
            values["roster"] = Roster(**data["roster"]) if data["roster"] else None
            return cls(**values)
        except KeyError as error:
            raise InputError(f"The saved result lacks the key {error}.") from None
        except (TypeError, ValueError, AttributeError) as error:
            raise InputError(f"The saved result is damaged: {error.args[0]}.") from None

    def __str__(self) -> str:
        from ..render.display import as_text

        return as_text(self)

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        from ..render.notebook import as_html

        return as_html(self)


def _plain(_owner: Any, _field: Any, value: Any) -> Any:
    if isinstance(value, dict):
        return {key: list(part) if isinstance(part, tuple) else part for key, part in value.items()}
    return list(value) if isinstance(value, tuple) else value

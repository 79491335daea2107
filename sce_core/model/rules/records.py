"""The records that plugins return: what all of them share, and the score."""

import inspect
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, ClassVar, Self, TypeAlias

import attrs
from attrs.validators import instance_of, is_callable, optional

from ...base.errors import InputError
from ...base.exact import Number
from ...base.words import listing
from .forms import Form
from .regime import Regime

# Inside the engine a candidate is its place in `Election.candidates`.
Committee: TypeAlias = tuple[int, ...]
Series: TypeAlias = Sequence[Sequence[int]]


@attrs.frozen
class Record:
    """What every plugin record has. `source` names the paper or theorem behind it."""

    noun: ClassVar[str]

    name: str = attrs.field()
    summary: str = attrs.field(default="", kw_only=True)
    source: str = attrs.field(default="", kw_only=True)
    # The registry fills this in.
    provider: str = attrs.field(default="", kw_only=True, eq=False)

    @name.validator
    def _can_be_typed(self, _: Any, name: str) -> None:
        if not isinstance(name, str) or not re.fullmatch(r"[^\s:=]+", name):
            raise ValueError(f"a name must be text without spaces, ':' or '=', not {name!r}")


def label(record: Record) -> str:
    """How a message names a record and whoever answers for it."""
    origin = f" of plugin {record.provider!r}" if record.provider else ""
    return f"{record.noun} {record.name!r}{origin}"


@attrs.frozen
class Wording:
    """A rule in an organiser's words, which the page shows in place of its name and summary.

    Attributes:
        title: A few words.
        sentence: What it does.
        labels: A label for each parameter.

    Example:
        >>> Registry().aggregators["util"].wording.title
        'Best in total'
    """

    title: str
    sentence: str
    labels: Mapping[str, str] = attrs.field(factory=dict, hash=False)


@attrs.frozen
class Rule(Record):
    """A record around a function. `parameters` maps each keyword of a SPEC to its parser."""

    function: Callable[..., Any] = attrs.field(validator=is_callable())
    parameters: Mapping[str, Callable[[str], Any]] = attrs.field(
        factory=dict, kw_only=True, hash=False
    )
    arguments: Mapping[str, Any] = attrs.field(factory=dict, kw_only=True, hash=False)
    wording: Wording | None = attrs.field(
        default=None, kw_only=True, validator=optional(instance_of(Wording))
    )
    _typed: tuple[tuple[str, str], ...] = attrs.field(default=(), kw_only=True, repr=False)

    @property
    def spec(self) -> str:
        """The name with its settings, as typed on the command line."""
        return ":".join([self.name, *(f"{key}={text}" for key, text in self._typed)])

    def configure(self, /, **settings: object) -> Self:
        """A copy with parameters set.

        Args:
            **settings: Each parameter's text, or a value that is parsed from its text.

        Returns:
            The copy, whose `arguments` hold the parsed values.

        Raises:
            InputError: If there is no such parameter, or its parser refuses the value.

        Example:
            >>> Registry().scores["tr-cc"].configure(gamma="3/5").spec
            'tr-cc:gamma=3/5'
        """
        typed, arguments = dict(self._typed), dict(self.arguments)
        for key, value in settings.items():
            if key not in self.parameters:
                raise InputError(
                    f"The {self.noun} {self.name} has no parameter {key!r}. "
                    f"It takes {listing(self.parameters)}."
                )
            many = isinstance(value, list | tuple)
            typed[key] = ",".join(map(str, value)) if many else str(value)  # type: ignore[call-overload]
            try:
                parse = self.parameters[key]
                arguments[key] = (_switch if parse is bool else parse)(typed[key])
            except Exception as error:
                raise InputError(f"{self.name}:{key}={typed[key]} is not valid: {error}.") from None
        return attrs.evolve(self, arguments=arguments, typed=tuple(typed.items()))


def _switch(text: str) -> bool:
    """`bool` itself would take "false" for true."""
    if (word := text.lower()) not in ("true", "yes", "on", "1", "false", "no", "off", "0", ""):
        raise ValueError("write true or false")
    return word in ("true", "yes", "on", "1")


def require_arguments(rule: Rule) -> None:
    """Refuse a rule with a parameter that has neither a value nor a default."""
    for key in sorted(rule.parameters.keys() - rule.arguments.keys()):
        declared = inspect.signature(rule.function).parameters.get(key)
        if declared is not None and declared.default is inspect.Parameter.empty:
            raise InputError(
                f"The {rule.noun} {rule.name} needs a value for {key}: write "
                f"{rule.spec}:{key}=VALUE. {rule.summary}".strip()
            )


@attrs.frozen
class Score(Rule):
    """Rates one committee: `function(election, committee)` gives an int or Fraction, at least 0.

    Attributes:
        name: What users type, with no space, `:` or `=`.
        function: Takes the `Election` and a sorted tuple of places in its `candidates`.
        summary: A sentence for `sce rules`.
        source: The paper or theorem behind it.
        provider: The plugin's name, which the registry fills in.
        wording: Its `Wording` for the page, or None.
        parameters: For each key of a SPEC `name:key=value`, a parser that refuses by raising.
        arguments: The parsed values, passed by keyword to `function`, `bound` and the form. Give
            each of these the same defaults.
        regime: Where it is correct. By default, everywhere.
        form: Its structure, or None for an opaque score, which is called on every committee.
        bound: `bound(election, size)` gives a score that no committee exceeds. A form implies one.

    Example:
        >>> def unanimous(election, committee):
        ...     return int(election.approvals[:, committee].all(axis=0).sum())
        >>> score = Score("unanimous", unanimous, regime=Regime(ballots="approval"))
        >>> sce.solve(Election.from_approvals([["a", "b"], ["b"]]), 1, 1, score=score).committees
        (('b',),)
    """

    noun = "score"

    regime: Regime = attrs.field(factory=Regime, kw_only=True, validator=instance_of(Regime))
    form: Form | None = attrs.field(
        default=None, kw_only=True, validator=optional(instance_of(Form))
    )
    bound: Callable[..., Number] | None = attrs.field(
        default=None, kw_only=True, validator=optional(is_callable())
    )

"""The record for an algorithm, and what an algorithm returns."""

from collections.abc import Callable, Iterable

import attrs
from attrs.validators import deep_iterable, instance_of, is_callable, min_len, optional

from ...base.exact import Quality
from .records import Rule, Series
from .regime import Regime


def _capped(value: float) -> float:
    # Counts of committees outgrow a float.
    return float(min(value, 1e300))


@attrs.frozen
class Estimate:
    """What a run is expected to cost.

    Attributes:
        seconds: The time.
        memory: The bytes.
        worst_case: True if the time is only a ceiling, which most runs stay far below.

    Example:
        >>> Estimate(0.5, 2e6).seconds
        0.5
    """

    seconds: float = attrs.field(converter=_capped)
    memory: float = attrs.field(default=0.0, converter=_capped)
    worst_case: bool = attrs.field(default=False, kw_only=True)


@attrs.frozen
class Outcome:
    """What an algorithm found.

    Attributes:
        series: The series, or None.
        proved: With a series, claims that none is better. Without one, claims that none exists or
            none reaches `problem.quality`. It is believed only of an exact algorithm.
        impossible: Claims that no series is legal, whatever the scores. A heuristic may claim this
            too, where it has shown it exactly. The engine then finds the rules that collide.
        bound: A quality that no series exceeds.
        reason: A sentence for the user, where there is no series or no proof.

    Example:
        >>> Outcome([(0, 1), (2, 3)], proved=True).proved
        True
    """

    series: Series | None = None
    proved: bool = attrs.field(default=False, kw_only=True)
    impossible: bool = attrs.field(default=False, kw_only=True)
    bound: Quality | None = attrs.field(default=None, kw_only=True)
    reason: str = attrs.field(default="", kw_only=True)


def _regimes(given: Regime | Iterable[Regime]) -> tuple[Regime, ...]:
    return (given,) if isinstance(given, Regime) else tuple(given)


@attrs.frozen
class Algorithm(Rule):
    """Finds a series: `function(problem, control)` gives an `Outcome`, in a thread of its own.

    Attributes:
        name: What users type, with no space, `:` or `=`.
        function: Takes the `Problem` and a `Control`.
        summary: A sentence for `sce rules`.
        source: The paper or theorem behind it.
        provider: The plugin's name, which the registry fills in.
        wording: Its `Wording` for the page, or None.
        parameters: For each key of a SPEC `name:key=value`, a parser that refuses by raising.
        arguments: The parsed values, passed by keyword to `function`.
        regimes: One regime or several. It is given no problem outside them, nor one with plainly
            too few candidates for a series.
        estimate: `estimate(problem)` gives an `Estimate`. It also receives each of the
            algorithm's arguments that its signature takes. `auto` runs the cheapest exact
            algorithm that fits, and one with no estimate last.

    Example:
        >>> def first(problem, control):
        ...     return Outcome([range(problem.size)])
        >>> Algorithm("first", first, regimes=Regime(terms=1, guarantee="heuristic")).name
        'first'
    """

    noun = "algorithm"

    regimes: tuple[Regime, ...] = attrs.field(
        kw_only=True, converter=_regimes, validator=[deep_iterable(instance_of(Regime)), min_len(1)]
    )
    estimate: Callable[..., Estimate] | None = attrs.field(
        default=None, kw_only=True, validator=optional(is_callable())
    )

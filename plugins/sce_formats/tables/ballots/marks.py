"""Proposes a meaning for each distinct word in the cells of a grid."""

from decimal import Decimal
from fractions import Fraction

import attrs
import numpy as np
from numpy.typing import NDArray

from sce_core import AmbiguityError, Reading, name_key

from .. import headings, words
from ..cast import held, with_marks, with_words
from ..table import Choices, Column, first, refuse_errors, said
from . import numbers

_MOST_WORDS = 12


def proposed(
    columns: list[Column], codes: NDArray[np.int32], title: str, reading: Reading
) -> Reading:
    """The reading with words for `codes`, whose cells are in `columns`, and the way of numbers."""
    table = columns[0].table
    source, texts = table.source, table.texts
    if table.told.words:
        return held(columns, reading)
    kinds, values = _kinds(columns)
    _settle_shapes(columns, codes, kinds, ones=1 in values.values())
    graded = [code for code, value in values.items() if value not in (0, 1)]
    graded += [code for code in values if words.kind(texts[code]) == "place"]
    # One row of numbers may be a total.
    ranked = sum(c.counts.get(code, 0) for c in columns for code in graded[:50]) > len(columns)
    if ranked:
        unsure = [code for code in kinds if name_key(texts[code]) in words.UNSURE]
        kinds |= {code: "none" for code in unsure if kinds[code] != "yes"}
    if unknown := [code for code, kind in kinds.items() if kind not in ("yes", "no", "none")]:
        raise _unknown(columns, unknown, ranked)
    chosen = [code for code, kind in kinds.items() if kind == "yes"]
    found = {texts[code]: "yes" if kind == "yes" else "no" for code, kind in kinds.items()}
    if source.numbers != "marks" and (graded or source.numbers):
        if chosen:
            raise _mixed(columns, chosen, graded)
        way = numbers.way(columns, codes, values, title)
        reading = attrs.evolve(reading, options={**reading.options, "numbers": way})
        for code, value in values.items():
            if not words.NUMBER.fullmatch(texts[code]) or name_key(texts[code]) in table.means:
                found[texts[code]] = str(Decimal(value.numerator) / value.denominator)
        return with_words(reading, found)
    chosen += [code for code, value in values.items() if value > 0]
    if chosen and not table.means and headings.OBJECTS.search(title):
        raise _reversed(columns, chosen, [code for code in kinds if kinds[code] == "no"])
    if table.means and all(c.is_full and set(chosen) >= c.counts.keys() for c in columns):
        raise source.error("With these meanings, all approve all.")
    found |= {texts[code]: "yes" if value > 0 else "no" for code, value in values.items()}
    return with_marks(
        reading, columns, found | {"": "yes" if table.means.get("") == "yes" else "no"}
    )


def _kinds(columns: list[Column]) -> tuple[dict[int, words.Kind], dict[int, Fraction]]:
    """The kind of each word, and the value of each number."""
    table = columns[0].table
    texts = table.texts
    echoes = all(len(c.counts) < 3 and all(map(c.echoes, c.cells)) for c in columns)
    if (echoes and not any(c.key in ("1", "x") for c in columns)) or _are_own_numbers(columns):
        return {code: "yes" for column in columns for code in column.counts}, {}
    odd = set().union(*(column.odd for column in columns))
    sampled = set().union(*(column.cells for column in columns))
    kinds: dict[int, words.Kind] = {}
    values: dict[int, Fraction] = {}
    for code in sorted(set().union(*(column.counts for column in columns))):
        text = texts[code]
        given = table.means.get(name_key(text))
        # A name that is said to be another's still marks its own column.
        if given is not None and not (is_name(given) and any(c.echoes(text) for c in columns)):
            if is_name(given):
                raise table.source.error(f"--means takes yes, no or a number here, not {given!r}.")
            text = given
        kind = words.kind(text)
        value = words.place_in(text) if kind == "place" else words.figure(text)
        if value is not None and (
            kind in ("number", "place") or (kind == "text" and table.source.numbers)
        ):
            values[code] = Fraction(value)
        elif kind in ("text", "stamp") and text in sampled and text not in odd:
            kinds[code] = "yes"
        else:
            kinds[code] = (
                "none" if words.NO_CANDIDATE.fullmatch(text) and text.endswith("vote") else kind
            )
    return kinds, values


def is_name(meaning: str) -> bool:
    return meaning not in ("yes", "no") and words.kind(meaning) != "number"


def _are_own_numbers(columns: list[Column]) -> bool:
    """A form may mark its nth option with n. As ranks, several rows would have no first place."""
    table = columns[0].table
    if table.source.numbers or table.means or len(columns) < 3:
        return False
    if any(column.cells.keys() != {str(n)} for n, column in enumerate(columns, 1)):
        return False
    marked = np.stack([column.codes != 0 for column in columns], axis=1)
    return bool((marked.any(axis=1) & ~marked[:, 0]).sum() > 1)


def _settle_shapes(
    columns: list[Column], codes: NDArray[np.int32], kinds: dict[int, words.Kind], ones: bool
) -> None:
    """A cross or a ring means yes unless something else does. Two of them cannot both."""
    table = columns[0].table
    keys = {code: name_key(table.texts[code]) for code in kinds}
    yes = [code for code in kinds if kinds[code] == "yes"]
    rings = [code for code in kinds if kinds[code] == "ring"]
    exes = [code for code in kinds if kinds[code] == "cross" and keys[code] in words.EXES]
    crosses = [code for code in kinds if kinds[code] == "cross" and code not in exes]
    # ● and ○ are filled and empty; ○ and × are yes and no.
    if any(keys[code] in "●◉⬤⚫" for code in yes):
        kinds |= dict.fromkeys(rings, "no")
        rings = []
    if yes or rings or ones:
        kinds |= dict.fromkeys(crosses, "no")
        crosses = []
    shapes = [group for group in (exes, rings, crosses) if group]
    groups = [*shapes, *([yes] if yes else [])]
    if len(groups) > 1:
        _, text, place = first(columns, shapes[0])
        other = table.texts[groups[-1][0]]
        # Voters have their own ways to mark, but one voter keeps to one.
        symbols = len(other) < 3 and not other.isalnum() and name_key(other) not in table.means
        paired = {*groups[0], *groups[-1]} == kinds.keys()
        if (
            rings
            or (paired and codes.all())
            or (symbols and _share_a_row(codes, groups[0], groups[-1]))
        ):
            result = "all approve all" if codes.all() else "one ballot has two kinds of mark"
            choices = {
                f"{text!r} is {a} and {other!r} is {b}": {"means": [f"{text}={a}", f"{other}={b}"]}
                for a, b in (("no", "yes"), ("yes", "no"), ("yes", "yes"))
                if table.means.get(name_key(other), b) == b
            }
            raise table.source.ask(
                f"If {text!r} and {other!r} are both votes, {result}.", choices, place
            )
        if not words.TICKS.isdisjoint(keys.values()):
            table.warn(
                f"{text!r} counts as a vote, like the ticks. If not, give --means {text}=no.", place
            )
    kinds |= {code: "yes" for group in shapes for code in group}


def _share_a_row(codes: NDArray[np.int32], these: list[int], those: list[int]) -> bool:
    sample = codes[:5000]
    return bool((np.isin(sample, these).any(axis=1) & np.isin(sample, those).any(axis=1)).any())


def _unknown(columns: list[Column], unknown: list[int], graded: bool) -> AmbiguityError:
    refuse_errors(columns, unknown)
    column, text, place = first(columns, unknown)
    source, texts = column.table.source, column.table.texts
    choices: Choices = {}
    if all(words.figure(texts[code]) is not None for code in unknown[:50]):
        choices = numbers.directions()
    elif graded and (end := words.extreme(text)):
        rank = 1 if end == "best" else len(columns)
        choices[f"{text!r} is rank {rank}"] = {"means": [f"{text}={rank}"]}
    if len(unknown) <= (2 if "1 is best" in choices else _MOST_WORDS):
        if not graded:
            choices[f"{text!r} approves"] = {"means": [f"{text}=yes"]}
        choices[f"{text!r} {'is unranked' if graded else 'does not approve'}"] = {
            "means": [f"{text}=no"]
        }
    choices = _as_scale(columns) | choices
    strange = [code for code in unknown if words.kind(texts[code]) != "maybe"]
    if strange:
        choices |= numbers.without(columns, strange)
    return source.ask(
        f"{text[:60]!r} under {column.label} is neither a known mark nor a rank.",
        choices,
        place,
    )


def _reversed(columns: list[Column], chosen: list[int], refused: list[int]) -> AmbiguityError:
    texts = columns[0].table.texts
    _, text, place = first(columns, chosen)
    others = [texts[code] for code in refused] or ["blank", "0"]
    against = [f"{texts[code]}=no" for code in chosen] + [f"{other}=yes" for other in others]
    choices: Choices = {
        f"{text!r} is against a candidate, and the others are approved": {"means": against},
        f"{text!r} approves": {"means": [f"{text}=yes"]},
    }
    return columns[0].table.source.ask("The question could ask for objections.", choices, place)


def _as_scale(columns: list[Column]) -> Choices:
    """The choice that keeps the order of words such as Good, Fair and Poor."""
    steps = words.graded(said(columns))
    if not steps or columns[0].table.means:
        return {}
    worth = {key: n for n, key in enumerate(dict.fromkeys(map(name_key, reversed(steps))), 1)}
    means = [f"{text}={worth[name_key(text)]}" for text in steps]
    label = f"They are grades, from {steps[0]!r} down to {steps[-1]!r}"
    return {label: {"numbers": "ratings", "means": means}}


def _mixed(columns: list[Column], chosen: list[int], graded: list[int]) -> Exception:
    _, mark, place = first(columns, chosen)
    source = columns[0].table.source
    if not graded:
        return source.error(f"{mark!r} is a mark, and --numbers is {source.numbers}.", place)
    _, text, spot = first(columns, graded)
    choices = numbers.without(columns, graded) | {"All above 0 approve": {"numbers": "marks"}}
    if sum(bool(set(graded) & column.counts.keys()) for column in columns) > 1:
        choices[f"{mark!r} is unranked"] = {"means": [f"{mark}=no"]}
        choices |= numbers.without(columns, chosen)
    return source.ask(f"{text!r} is a number, but {place} holds the mark {mark!r}.", choices, spot)

"""A name may have a comma of its own. These put it together again, or ask."""

import re
from collections import Counter
from itertools import islice, pairwise

from sce_core import name_key

from . import calendar, words
from .pieces import Cells
from .table import Choices, Column, first
from .vocabulary import cell

Pair = tuple[str, str]

_SUFFIX = cell("suffix")
_SAMPLE = 2000


def with_suffixes(cells: Cells, declared: set[str]) -> Cells:
    """Join "Ann, PhD" and "Mon, 5 Oct, 2026" again, whose second parts never start a cell."""
    starts = {names[0] for names in cells.values() if names}
    later = set().union(*cells.values()) - starts
    dated = any(
        calendar.is_date(name) and not re.match(r"\d+(:|$)", name) for name in islice(starts, 50)
    )
    tails = {name for name in later if _SUFFIX.fullmatch(name_key(name).replace(".", ""))}
    if dated:
        tails |= {name for name in later if re.fullmatch(r"20\d\d|\d\d?:\d\d.*", name)}
        if all(calendar.weekday(name) is not None for name in starts if not words.is_nothing(name)):
            tails |= {
                n for n in later if re.search(r"\d", n) and calendar.weekday(n.split()[0]) is None
            }
    tails = {name for name in tails if name_key(name) not in declared}
    if not tails:
        return cells
    joined: Cells = {}
    for code, parts in cells.items():
        names = joined[code] = []
        for part in parts:
            names.append(f"{names.pop()}, {part}" if part in tails else part)
    return joined


def question_pairs(columns: list[Column], cells: Cells, declared: set[str]) -> None:
    """Parts that are never seen apart may be one name, as in "Lee, Ann"."""
    table = columns[0].table
    counts: Counter[int] = Counter()
    for column in columns:
        counts.update(dict(islice(column.counts.items(), _SAMPLE)))
    parts = set().union(*(cells[code] for code in counts))
    open_ = {
        name for name in parts if name_key(name) not in declared and not words.is_nothing(name)
    }
    sample = {code: [name for name in cells[code] if name in open_] for code in counts}
    lists = [names for code, names in sample.items() for _ in range(min(counts[code], 3))]
    alone = Counter(name for names in lists for name in names)
    together = Counter(pair for names in lists for pair in pairwise(names))
    fixed = [(a, b) for (a, b), times in together.items() if times == alone[a] == alone[b]][:200]
    repeated = [(a, b) for a, b in fixed if alone[a] > 1]
    # An answer that always stands alone, such as "None of these", is no half of a name.
    paired = {name for pair in together for name in pair}
    doubtful = _in_twos([names for names in lists if names and paired.issuperset(names)], repeated)
    doubtful = doubtful or _unlike_others(
        fixed, alone, {table.texts[c]: own for c, own in sample.items()}
    )
    # A day is whole without the next.
    pairs = doubtful or [(a, b) for a, b in repeated if alone[a] > 2]
    pairs = [pair for pair in pairs if not all(map(calendar.is_day, pair))]
    # Inside a name, a comma has a space after it.
    typed = "\n".join(table.texts[code] for code in sample) if pairs else ""
    if not any(f"{a}, {b}" in typed for a, b in pairs[:50]):
        return
    names = [", ".join(run) for run in _runs(pairs, fixed)]
    place = first(columns, [code for code, own in sample.items() if pairs[0][0] in own])[2]
    option = "terms" if table.source.role == "roster" else "candidates"
    if doubtful:
        choices: Choices = {
            f"{names[0]!r} is one name": {option: names},
            "Every comma parts two names": {"separator": "comma"},
        }
        raise table.source.ask(f"{names[0]!r} could be one name or two.", choices, place)
    if option == "candidates":
        table.warn(
            f"{names[0]!r} could be one name or two, and is read as two. If one, give --candidate "
            f'"{names[0]}"; if two, --separator comma says so.',
            place,
        )


def _in_twos(lists: list[list[str]], repeated: list[Pair]) -> list[Pair]:
    """The pairs, if every list is made of pairs whose halves never change places."""
    if any(len(names) % 2 for names in lists):
        return []
    pairs = list({p: None for names in lists for p in zip(names[::2], names[1::2], strict=True)})
    heads, tails = {a for a, _ in pairs}, {b for _, b in pairs}
    if len(pairs) < 2 or heads & tails:
        return []
    # One half all but settles the other, as it would not if voters chose two names each.
    spare = len(pairs) - max(len(heads), len(tails))
    longer = any(len(names) > 2 for names in lists)
    telling = spare <= 1 if longer else spare == 0 and len(pairs) > 2 and len(lists) > 3
    return pairs if telling or len(repeated) > 1 else []


def _unlike_others(
    fixed: list[Pair], alone: Counter[str], cells: dict[str, list[str]]
) -> list[Pair]:
    """The pairs that are never apart, and that are written or used unlike two names."""
    if not fixed:
        return []
    company = Counter(pair for names in cells.values() for pair in pairwise(names))
    if len(apart := [pair for pair in fixed if company[pair] > 2]) > 1:
        return apart
    others = alone.keys() - {name for pair in fixed for name in pair}
    capitals = bool(others) and all(name[0].isupper() for name in others)
    spaced = bool(others) and all(" " in name for name in others)
    # Qualtrics parts its options with a bare comma.
    typed = "\n".join(cells)
    tight = bool(re.search(r",\S", typed))
    return [
        (a, b)
        for a, b in fixed
        if (capitals and a[0].isupper() and b[0].islower())
        or (spaced and " " not in a + b and len(others) + alone[a] > 2)
        or (tight and alone[a] > 1 and f"{a}, {b}" in typed)
    ]


def _runs(pairs: list[Pair], fixed: list[Pair]) -> list[list[str]]:
    """A name may have several commas: "Parks, trees, lakes"."""
    after = {a: b for a, b in fixed if b[0].islower() or (a, b) in pairs}
    tails = {b for _, b in pairs}
    runs = [[a, b] for a, b in pairs if a not in tails] or list(map(list, pairs))
    for run in runs:
        while run[-1] in after and after[run[-1]] not in run:
            run.append(after[run[-1]])
    return runs

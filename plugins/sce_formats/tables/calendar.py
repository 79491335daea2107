"""Days and times, as polls write them."""

import re

from .vocabulary import PATTERNS, either

_WEEKDAYS = PATTERNS["weekdays"]
_MONTHS = PATTERNS["months"]
_DATE = re.compile(
    rf"^\d+\.?$|\d[-:./h]\d|\d[ap]m\b|\b{either('weekdays', 'months', 'time')}\b", re.IGNORECASE
)


def is_date(text: str) -> bool:
    return bool(_DATE.search(text[:200]))


def is_time(text: str) -> bool:
    """Could this name a term? Terms that are no dates are numbered."""
    return is_date(text) or any(map(str.isdigit, text[:200]))


def is_day(text: str) -> bool:
    """Is it one day, and no month or year?"""
    return bool(re.search(r"\d[-./]\d+[-./]\d", text[:200])) or "weekday" in _parts(text)


def stands_out(text: str, others: list[str]) -> bool:
    """Is "Over 18" unlike "Mon" and "Tue"? It has words of its own, and lacks what they share."""
    common = set.intersection(*map(_parts, others))
    foreign = any(not is_date(word) for word in re.findall(r"[^\W\d]{3,}", text[:200]))
    return foreign and bool(common) and common.isdisjoint(_parts(text))


def _parts(text: str) -> set[str]:
    found = {"digits"} if re.search(r"\d[-:./h]\d|^\d+$", text[:200]) else set()
    for word in re.findall(r"[^\W\d]+", text[:200].lower()):
        month = _index(word, _MONTHS) is not None
        found.add("weekday" if weekday(word) is not None else "month" if month else word)
    return found


def _index(word: str, names: list[str]) -> int | None:
    folded = word.lower().rstrip(".")
    return next((n for n, forms in enumerate(names) if re.fullmatch(forms, folded)), None)


def weekday(text: str) -> int | None:
    return _index(text, _WEEKDAYS)


def is_day_or_month(word: str) -> bool:
    return _index(word, _WEEKDAYS + _MONTHS) is not None


def moment(text: str) -> tuple[int, ...] | None:
    """A key that sorts terms which are written alike, if their order is beyond doubt."""
    words = re.findall(r"[^\W\d]+", text[:200])
    numbers = [int(digits) for digits in re.findall(r"\d{1,9}", text[:200])]
    months = [n for word in words if (n := _index(word, _MONTHS)) is not None]
    days = [n for word in words if (n := weekday(word)) is not None]
    if months:
        years = [n for n in numbers if n > 1900]
        return (*years[:1], months[-1], *(n for n in numbers if n <= 1900))
    if re.match(r"\d{4}-\d\d-\d\d", text) or (len(numbers) == 1 and not days):
        return tuple(numbers)
    return (days[0],) if days and not numbers else None


def moments(texts: list[str]) -> list[tuple[int, ...] | None]:
    """As `moment`. Together, dates such as 6/13/2026 may show whether the day comes first."""
    found = [re.fullmatch(r"(\d\d?)[-./](\d\d?)[-./](\d{2,4})", text) for text in texts]
    numbers = [list(map(int, match.groups())) for match in found if match]
    ways = [(m, d) for m, d in ((0, 1), (1, 0)) if all(own[m] < 13 for own in numbers)]
    if len(numbers) < len(texts) or len(ways) != 1:
        return list(map(moment, texts))
    return [(own[2], own[ways[0][0]], own[ways[0][1]]) for own in numbers]

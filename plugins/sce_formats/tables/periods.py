"""The days and hours that terms stand for. A name that leaves a doubt is refused."""

import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta

from sce_core import InputError, Message

from .calendar import is_day_or_month, moment, moments
from .vocabulary import either

_MONTH = rf"\b{either('months')}\b\.?"
_NTH = r"\d\d?(?:st|nd|rd|th|er|\.)?"
_DAY = re.compile(
    r"(?<!\d)(?:\d{4}[-./]\d\d?[-./]\d\d?|\d\d?[-./]\d\d?[-./]\d{4}"
    rf"|(?:{_NTH}[- ](?:of |de )?{_MONTH}|{_MONTH} {_NTH}),?[- ](?:de )?\d{{4}})(?:T(?=\d)|(?!\d))",
    re.IGNORECASE,
)
_CLOCK = r"(\d\d?)(?:[:.h](\d\d)(?::00)?|h)?(?: ?([ap])\.?m\b\.?)?"
_TO = " *(?:[-–—]|to|until) *"
# A bare number is no time.
_HOURS = re.compile(
    rf"(?<![\w:.+])(?=(?:\d\d?{_TO})?\d\d?(?:[:.]\d\d|h| ?[ap]\.?m\b)){_CLOCK}"
    rf"(?:{_TO}{_CLOCK})?(?!\d)",
    re.IGNORECASE,
)
_USUAL = timedelta(hours=1)
_HALF = timedelta(hours=12)
# Events have no zone, and the offset in T09:00-05:00 would pass for an end.
_ZONED = re.compile(r"\dT[\d:]+[-+Z]")
_FIX = "Write the year first, as in 2027-04-03, 2027-04-03 09:00 or 2027-04-03 09:00-10:30."


def periods(names: Sequence[str]) -> list[tuple[date, date]]:
    """The start of each term and the end that it stops short of: two dates, or two times."""
    spaced = [" ".join(name.split()) for name in names]
    written = [[day[0] for day in _DAY.finditer(name)] for name in spaced]
    # Together, these may show whether the day comes first.
    short = [text for own in written for text in own if re.fullmatch(r"\d\d?\W\d+\W\d{4}", text)]
    settled = dict(zip(short, moments(short), strict=True))
    found = []
    for name, own in zip(spaced, written, strict=True):
        try:
            if _ZONED.search(name):
                raise ValueError
            days = [_day(name, text, settled) for text in own]
            found.append(_period(days, _DAY.sub(" ", name)))
        except (ValueError, OverflowError):
            words = (
                "A calendar needs a date for each term, and {name!r} is not one. Name the terms by "
                "their dates{@roster:aside}. {fix}"
            )
            raise InputError(Message("no-date", words, name=name[:80], fix=_FIX)) from None
    return found


def _day(name: str, text: str, settled: dict[str, tuple[int, ...] | None]) -> date:
    numbers = list(map(int, re.findall(r"\d+", text)))
    if len(numbers) == 2:
        year, month, day = moment(text) or ()
        return date(year, month + 1, day)
    if text not in settled:
        return date(*numbers)
    if key := settled[text]:
        return date(*key)
    low, high = sorted(numbers[:2])
    # This refuses what is no date either way round.
    either_way = date(numbers[2], low, high)
    if low != high:
        raise InputError(
            f"The terms do not settle whether the day or the month comes first in {name!r}. {_FIX}"
        )
    return either_way


def _period(days: list[date], rest: str) -> tuple[date, date]:
    hours = _HOURS.search(rest)
    rest = _HOURS.sub(" ", rest, count=1)
    # "Room 2" is a label. Any other number may be a day or an hour that was not understood.
    words = re.findall(r"(?:([^\W\d]+) ?)?\d+", rest)
    if len(days) not in (1, 2) or days[-1] < days[0]:
        raise ValueError
    if any(not word or is_day_or_month(word) for word in words):
        raise ValueError
    if hours is None:
        return days[0], days[-1] + timedelta(days=1)
    first, last = hours.groups()[:3], hours.groups()[3:]
    start, end = (datetime.combine(day, time()) for day in (days[0], days[-1]))
    if last[0] is None:
        return start + _clock(*first), end + _clock(*first) + _USUAL
    since, until = _clock(*first), _clock(*last)
    # Where only one says am or pm, as in "2-4pm" or "11-1pm", the span is the shorter one.
    if first[2] and _is_open(*last):
        until = since + ((until - since) % _HALF or _HALF)
    elif last[2] and _is_open(*first):
        since = (until - ((until - since) % _HALF or _HALF)) % (2 * _HALF)
    overnight = timedelta(days=end + until <= start + since)
    return start + since, end + until + overnight


def _is_open(hour: str, _: str | None, half: str | None) -> bool:
    """Could it be am or pm? 09:00 and 21:00 could not."""
    return not (half or hour.startswith("0") or int(hour) > 12)


def _clock(hour: str, minute: str | None, half: str | None) -> timedelta:
    hours, minutes = int(hour), int(minute or 0)
    if minutes > 59 or (hours, minutes) > ((12, 59) if half else (24, 0)):
        raise ValueError
    return timedelta(hours=hours % 12 + 12 * (half in "pP") if half else hours, minutes=minutes)

"""The terms as the events of an iCalendar file (RFC 5545), for everyone or for one person."""

import json
import uuid
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from datetime import UTC, date, datetime

from sce_core import Report, __version__, name_key

from .markup import nouns, spelt_out

Periods = Callable[[Sequence[str]], list[tuple[date, date]]]

# A change to this, or to what `_uids` puts in it, would double every event that was ever imported.
_NAMESPACE = uuid.UUID("6f1c0b0e-5d0a-4c55-9a57-3b1f6f0e8c21")
# No count of earlier plans is kept, so SEQUENCE is the seconds since then. It fits until 2093.
_EPOCH = datetime(2025, 1, 1, tzinfo=UTC)


def write(report: Report, periods: Periods) -> bytes | None:
    import icalendar

    result = report.result
    # Someone who withdrew before any plan has no label, and no events.
    if not result.committees or report.person not in (None, *report.labels):
        return None
    now = datetime.now(UTC).replace(microsecond=0)
    calendar = icalendar.Calendar()
    calendar.add("prodid", f"-//sce//sce {__version__}//EN")
    calendar.add("version", "2.0")
    times = periods(result.term_names)
    for term, uid in enumerate(_uids(report, [start for start, _ in times])):
        members = result.committees[term]
        earlier = (result.keep[term] if result.keep else None) or ()
        holds = _concerns(report, members)
        if not (holds or _concerns(report, earlier)):
            continue
        names = [report.labels[key] for key in members]
        about = [report.election.title, result.term_names[term], *names]
        event = icalendar.Event()
        for key, value in {
            "uid": uid,
            "dtstamp": now,
            "last-modified": now,
            "sequence": max(int((now - _EPOCH).total_seconds()), 0),
            "dtstart": times[term][0],
            "dtend": times[term][1],
            "status": "CONFIRMED" if holds else "CANCELLED",
            # Some calendars show a cancelled event like any other.
            "summary": _text("Cancelled: " * (not holds) + _summary(report, members * holds)),
            "description": _text("\n".join(filter(None, about))),
        }.items():
            event.add(key, value)
        calendar.add_component(event)
    # A calendar with no component is not valid.
    return bytes(calendar.to_ical()) if calendar.subcomponents else None


def _concerns(report: Report, members: Sequence[str]) -> bool:
    return bool(members) if report.person is None else report.person in members


def _uids(report: Report, starts: list[date]) -> Iterator[str]:
    """Of all that tells two rotas apart, only their word for a person outlives planning again."""
    whose = None if report.person is None else name_key(report.labels[report.person])
    rota = name_key(nouns(report).person[0])
    seen: Counter[date] = Counter()
    for start in starts:
        seen[start] += 1
        yield str(uuid.uuid5(_NAMESPACE, json.dumps([rota, start.isoformat(), seen[start], whose])))


def _summary(report: Report, members: Sequence[str]) -> str:
    others = ", ".join(report.labels[key] for key in members if key != report.person)
    if report.person is not None:
        own = f"{report.labels[report.person]} ({nouns(report).person[0]})"
        return f"{own}, with {others}" if others else own
    noun = nouns(report).person[len(members) != 1]
    return noun[0].upper() + noun[1:] + f": {others}" * bool(others)


def _text(text: str) -> str:
    # The library takes a backslash before an N for a line break. A word joiner parts them unseen.
    return spelt_out(text).replace("\\N", "\\\u2060N")

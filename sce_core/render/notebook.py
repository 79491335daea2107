"""A result as a fragment of HTML, for notebooks. It takes its colours from the page."""

from html import escape

from ..base.words import printable
from ..model.result import Result
from . import display

# Past this many cells a timeline is slow to draw and too wide to read.
_MOST_CELLS = 2000
_LEFT = ' style="text-align:left"'
_SERVES = '<td style="text-align:center;background:rgba(66,133,244,.35)">&#9679;</td>'


def as_html(result: Result) -> str:
    parts = [f"<p>{escape(display.question(result))}</p>"]
    if result.committees:
        names = display.shown_names(result)
        rows = [
            f"<th>{escape(when)}</th><td>{score}</td><td{_LEFT}>{escape(', '.join(members))}</td>"
            for when, score, members in display.term_rows(result, names)
        ]
        parts.append(_table(f"<th>Term</th><th>Score</th><th{_LEFT}>Members</th>", rows))
        parts.append(_timeline(result, names))
    verdict, *rest = map(escape, display.closing(result))
    parts.append(f"<p><strong>{verdict}</strong>{''.join(f'<br>{line}' for line in rest)}</p>")
    return f"<div>{''.join(parts)}</div>"


def _timeline(result: Result, names: dict[str, str]) -> str:
    serves = display.service(result)
    if len(serves) * result.terms > _MOST_CELLS:
        return ""
    head = "".join(f"<th>{escape(printable(name))}</th>" for name in result.term_names)
    rows = [
        f"<th{_LEFT}>{escape(names[member])}</th>"
        + "".join(_SERVES if term in run else "<td></td>" for term in range(result.terms))
        for member, run in serves.items()
    ]
    return _table(f"<th{_LEFT}>Who</th>{head}", rows)


def _table(head: str, rows: list[str]) -> str:
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"

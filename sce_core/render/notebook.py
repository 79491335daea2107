"""A result as a fragment of HTML, for notebooks. It takes its colours from the page."""

from html import escape

from .summary import Summary

# Past this many cells a timeline is slow to draw and too wide to read.
_MOST_CELLS = 2000
_LEFT = ' style="text-align:left"'
_SERVES = '<td style="text-align:center;background:rgba(66,133,244,.35)">&#9679;</td>'


def as_html(summary: Summary) -> str:
    parts = [f"<p>{escape(summary.question)}</p>"]
    if summary.committees:
        rows = [
            f"<th>{escape(when)}</th><td>{score}</td><td{_LEFT}>{escape(', '.join(members))}</td>"
            for when, score, members in summary.rows()
        ]
        term, people = map(escape, summary.headings)
        parts.append(_table(f"<th>{term}</th><th>Score</th><th{_LEFT}>{people}</th>", rows))
        parts.append(_timeline(summary))
    if summary.notes:
        parts.append(f"<p>{'<br>'.join(map(escape, summary.notes))}</p>")
    verdict, *rest = map(escape, summary.closing)
    parts.append(f"<p><strong>{verdict}</strong>{''.join(f'<br>{line}' for line in rest)}</p>")
    return f"<div>{''.join(parts)}</div>"


def _timeline(summary: Summary) -> str:
    serves = summary.service()
    if len(serves) * len(summary.terms) > _MOST_CELLS:
        return ""
    head = "".join(f"<th>{escape(name)}</th>" for name in summary.terms)
    rows = [
        f"<th{_LEFT}>{escape(summary.name(member))}</th>"
        + "".join(_SERVES if term in run else "<td></td>" for term in range(len(summary.terms)))
        for member, run in serves.items()
    ]
    return _table(f"<th{_LEFT}>Who</th>{head}", rows)


def _table(head: str, rows: list[str]) -> str:
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"

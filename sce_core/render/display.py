"""A result as plain text for people. No markup is used, so names cannot be taken for any."""

from rich.cells import cell_len, set_cell_size

from ..base.words import runs_of
from .summary import Summary


def as_text(summary: Summary, width: int = 100) -> str:
    lines = [summary.question, ""]
    if summary.committees:
        lines += [*_committees(summary, width), "", *_timeline(summary, width), ""]
    if summary.notes:
        lines += [*summary.notes, ""]
    return "\n".join(line.rstrip() for line in [*lines, *summary.closing])


def _committees(summary: Summary, width: int) -> list[str]:
    term, people = summary.headings
    rows = [(term, "Score" * any(summary.scores), [people]), *summary.rows()]
    left, middle = max(cell_len(row[0]) for row in rows), max(len(row[1]) for row in rows)
    indent = left + middle + (4 if middle else 2)
    fits = all(indent + cell_len(", ".join(row[2])) <= width for row in rows)
    lines = []
    for when, score, members in rows:
        head, *more = [", ".join(members)] if fits else members
        lines.append(
            "  ".join(filter(None, [set_cell_size(when, left), score.rjust(middle), head]))
        )
        lines += [" " * indent + member for member in more]
    return lines


def _timeline(summary: Summary, width: int) -> list[str]:
    serves = summary.service()
    terms = summary.terms
    names = {member: summary.name(member) for member in serves}
    left = min(max(3, *map(cell_len, names.values())), max(12, width // 2))
    cell = max(map(cell_len, terms)) + 1
    bars = {}
    if left + 2 + cell * len(terms) <= width:
        head = "".join(set_cell_size(name, cell) for name in terms)
        mark, blank = "#" * (cell - 1) + " ", set_cell_size(".", cell)
        for member, when in serves.items():
            bars[member] = "".join(mark if term in when else blank for term in range(len(terms)))
    else:
        head = "Serves"
        left = min(left, max(12, width // 3))
        room = max(10, min(len(terms), width - left - 2 * cell - 7))
        for member, when in serves.items():
            marked = {term * room // len(terms) for term in when}
            spans = (
                terms[run[0]] + f" to {terms[run[-1]]}" * (len(run) > 1) for run in runs_of(when)
            )
            bar = "".join(".#"[place in marked] for place in range(room))
            bars[member] = f"{bar}  {', '.join(spans)}"
    rows = [("Who", head), *((names[member], bar) for member, bar in bars.items())]
    return [f"{_clipped(name, left)}  {bar}" for name, bar in rows]


def _clipped(name: str, width: int) -> str:
    if cell_len(name) <= width:
        return set_cell_size(name, width)
    return set_cell_size(name, width - 3) + "..."

"""A result as plain text for people. No markup is used, so names cannot be taken for any."""

from collections import Counter
from itertools import groupby

from rich.cells import cell_len, set_cell_size

from ..base.exact import to_text
from ..base.words import count, duration, printable
from ..model.result import Result
from ..model.roster import has_wishes


def verdict(result: Result) -> str:
    """In plain words, what is and is not proved."""
    if result.status == "infeasible":
        return f"Infeasible. {result.reason}"
    if result.status == "unknown":
        return f"No answer, and no proof that there is none. {result.reason}"
    quality = f"Quality {to_text(result.quality)}"
    if result.target is not None:
        quality += f" (at least {to_text(result.target)} was asked for)"
    if result.status == "optimal":
        return f"{quality}, proved optimal: no better series exists."
    if result.gap is None:
        return f"{quality}, not proved best, and no bound is known. {result.reason}".strip()
    return (
        f"{quality}, not proved best. No series exceeds {to_text(result.bound)}, "
        f"a gap of {result.gap:.2%}. {result.reason}"
    ).strip()


def asked(size: int, terms: int, frequency: int, score: str, aggregator: str, roster: bool) -> str:
    """The question in one line."""
    return printable(
        f"{count(terms, 'term')}, committees of {size}, at most {count(frequency, 'term')} in a "
        f"row; score {score}, aggregator {aggregator}{'; with a roster' if roster else ''}"
    )


def question(result: Result) -> str:
    shape = result.size, result.terms, result.frequency
    return asked(*shape, result.score, result.aggregator, has_wishes(result.roster))


def closing(result: Result) -> list[str]:
    """The verdict, and who reached it."""
    lines = verdict(result).splitlines()
    if result.algorithm:
        lines.append(f"Algorithm {result.algorithm}, {duration(result.seconds)}.")
    return [printable(line) for line in lines]


def as_text(result: Result, width: int = 100) -> str:
    lines = [question(result), ""]
    if result.committees:
        names = shown_names(result)
        lines += [*_committees(result, names, width), "", *_timeline(result, names, width), ""]
    return "\n".join(line.rstrip() for line in [*lines, *closing(result)])


def shown_names(result: Result) -> dict[str, str]:
    times = Counter(result.names.values())
    return {
        key: printable(name if times[name] == 1 else f"{name} [{key}]")
        for key, name in result.names.items()
    }


def term_rows(result: Result, names: dict[str, str]) -> list[tuple[str, str, list[str]]]:
    """When, the score and the members."""
    terms = [printable(name) for name in result.term_names]
    rows = []
    # A long series is easier to read with its repeats joined.
    long = result.terms > 12
    for _, group in groupby(range(result.terms), lambda t: result.committees[t] if long else t):
        first, *rest = group
        when = f"{terms[first]} to {terms[rest[-1]]}" if rest else terms[first]
        rows.append(
            (when, to_text(result.scores[first]), [names[c] for c in result.committees[first]])
        )
    return rows


def service(result: Result) -> dict[str, list[int]]:
    """The terms that each member serves, in order of first appearance."""
    serves: dict[str, list[int]] = {}
    for term, committee in enumerate(result.committees):
        for member in committee:
            serves.setdefault(member, []).append(term)
    return serves


def _committees(result: Result, names: dict[str, str], width: int) -> list[str]:
    rows = [("Term", "Score", ["Members"]), *term_rows(result, names)]
    left, middle = max(cell_len(row[0]) for row in rows), max(len(row[1]) for row in rows)
    indent = left + middle + 4
    fits = all(indent + cell_len(", ".join(row[2])) <= width for row in rows)
    lines = []
    for when, score, members in rows:
        head, *more = [", ".join(members)] if fits else members
        lines.append(f"{set_cell_size(when, left)}  {score:>{middle}}  {head}")
        lines += [" " * indent + member for member in more]
    return lines


def _timeline(result: Result, names: dict[str, str], width: int) -> list[str]:
    serves = service(result)
    terms = [printable(name) for name in result.term_names]
    left = min(max(3, *(cell_len(names[member]) for member in serves)), max(12, width // 2))
    cell = max(map(cell_len, terms)) + 1
    if left + 2 + cell * result.terms <= width:
        head = "".join(set_cell_size(name, cell) for name in terms)
        mark, blank = "#" * (cell - 1) + " ", set_cell_size(".", cell)
        bars = {
            member: blank * run[0] + mark * len(run) + blank * (result.terms - 1 - run[-1])
            for member, run in serves.items()
        }
    else:
        head, left = "Serves", min(left, max(12, width // 3))
        room = max(10, min(result.terms, width - left - 2 * cell - 7))
        bars = {}
        for member, run in serves.items():
            start, last = (term * room // result.terms for term in (run[0], run[-1]))
            bar = ("." * start + "#" * (last - start + 1)).ljust(room, ".")
            bars[member] = f"{bar}  {terms[run[0]]}" + f" to {terms[run[-1]]}" * (len(run) > 1)
    rows = [("Who", head), *((names[member], bar) for member, bar in bars.items())]
    return [f"{_clipped(name, left)}  {bar}" for name, bar in rows]


def _clipped(name: str, width: int) -> str:
    if cell_len(name) <= width:
        return set_cell_size(name, width)
    return set_cell_size(name, width - 3) + "..."

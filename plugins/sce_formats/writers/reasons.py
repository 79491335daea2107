"""The parts of the page that defend a result: its rules, changes, ties and explanation."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from sce_core import Explanation, Report, Result

from .markup import escaped, figure, named

# More columns or rows than these do not fit on paper, or are not read.
_MOST_SERIES = 16
_MOST_PEOPLE = 40
_MOST_SHOWN = 3


def _items(lines: Iterable[str]) -> str:
    return f'<ul class="plain">{"".join(f"<li>{escaped(line)}</li>" for line in lines)}</ul>'


def rules(report: Report) -> Iterator[str]:
    result = report.result
    withdrawn = report.election.withdrawn
    lines = [report.rules.get(spec, f"The rule {spec} holds.") for spec in result.constraints]
    lines += [f"If possible: {report.rules.get(spec, f'{spec}.')}" for spec in result.wishes]
    if result.start:
        lines.append(f"The terms before {result.start} are history, and stay as they were.")
    if withdrawn and result.start:
        lines.append(f"Leaving from then on: {', '.join(withdrawn.values())}.")
    elif withdrawn:
        lines.append(f"Counted as if these had never stood: {', '.join(withdrawn.values())}.")
    if result.prefer:
        order = ", then ".join(report.labels[key] for key in result.prefer)
        lines.append(f"Where schedules are equally good, the choice goes to {order}.")
    if lines:
        yield f'<div id="rules" class="quiet">{_items(lines)}</div>'


def changes(report: Report) -> Iterator[str]:
    if report.changes:
        number, *terms = report.changes
        yield "<h2>What changed</h2>"
        yield f'<div id="changes"><p>{escaped(number)}</p>{_items(terms)}</div>'


def goals(report: Report) -> Iterator[str]:
    if lines := report.goals:
        wishes = [line.strip() for line in lines if line.startswith(" ")]
        said = "".join(f"<p>{escaped(line)}</p>" for line in lines[: len(lines) - len(wishes)])
        yield f'<h2>The goals</h2>\n<div id="goals">{said}{_items(wishes) * bool(wishes)}</div>'


def _other(report: Report, committees: Iterable[Iterable[str]]) -> str:
    """Another series, with those who are new to a term marked."""
    rows = []
    for term, own, members in zip(
        report.result.term_names, report.result.committees, committees, strict=True
    ):
        names = (
            named(report.labels[key]) if key in own else f"<ins>{named(report.labels[key])}</ins>"
            for key in members
        )
        rows.append(f'<tr><th scope="row">{named(term)}</th><td>{", ".join(names)}</td></tr>')
    return f'<table class="other">{"".join(rows)}</table>'


def ties(report: Report) -> Iterator[str]:
    found = report.ties
    if found is None:
        if report.result.tied:
            yield '<h2>Ties</h2>\n<p id="ties">At least one other schedule is just as good.</p>'
        return
    lead, *groups = found.sentences
    yield f'<h2>Ties</h2>\n<div id="ties"><p>{escaped(lead)}</p>{_items(groups)}'
    shown = found.series[:_MOST_SERIES]
    if found.sometimes:
        yield f"<p>A dot shows who serves in each of {len(shown)} equally good schedules.</p>"
        numbers = "".join(f"<th>{number}</th>" for number in range(1, len(shown) + 1))
        yield f'<table class="grid"><thead><tr><th>Schedule</th>{numbers}</tr></thead>'
        for key in found.sometimes[:_MOST_PEOPLE]:
            dots = ("&#9679;" * any(key in members for members in series) for series in shown)
            cells = "".join(f"<td>{dot}</td>" for dot in dots)
            yield f'<tr><th scope="row">{named(report.labels[key])}</th>{cells}</tr>'
        yield "</table>"
    others = [(n, s) for n, s in enumerate(shown, 1) if s != report.result.committees]
    for number, series in others[:_MOST_SHOWN]:
        yield f"<p>Number {number}, with its differences from the result underlined:</p>"
        yield _other(report, series)
    yield "</div>"


def explanation(report: Report) -> Iterator[str]:
    found = report.explanation
    if found is None:
        return
    whys = iter(found.candidates.values())
    (_, (_, *better)), *sections = found.sections.items()
    yield f'<div id="explanation">{"".join(f"<p>{escaped(line)}</p>" for line in better)}'
    for place, (heading, lines) in enumerate(sections):
        yield f"<h2>{escaped(heading)}</h2>"
        if why := next(whys, None):
            yield f"<p>{escaped(' '.join(why.sentences))}</p>"
            yield from _instead(report, why.other)
        elif place == 0:
            yield f"<p>{escaped(lines[0])}</p>"
            yield from _adds(report, found)
        else:
            yield _items(lines)
    yield "</div>"


def _instead(report: Report, other: Result) -> Iterator[str]:
    if other.committees:
        yield '<p class="quiet">That schedule, with the differences underlined:</p>'
        yield _other(report, other.committees)


def _adds(report: Report, found: Explanation) -> Iterator[str]:
    top = max(value for term in found.adds for value in term.values()) or 1
    yield '<table class="adds">'
    for term, adds in zip(found.result.term_names, found.adds, strict=True):
        for seat, (key, value) in enumerate(sorted(adds.items(), key=lambda item: -item[1])):
            width = float(100 * Fraction(value, top))
            bar = f'<div class="bar" style="width:{width:.2f}%"></div>' * bool(value)
            yield (
                f'<tr class="{"" if seat else "first"}"><th>{"" if seat else named(term)}</th>'
                f'<td>{named(report.labels[key])}</td><td class="figure">{figure(value)}</td>'
                f"<td>{bar}</td></tr>"
            )
    yield "</table>"

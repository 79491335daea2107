"""The part of the printed page that shows who gets what."""

from collections.abc import Iterator
from fractions import Fraction

from sce_core import Report, Representation

from ..shared.tally import counted
from .markup import named, percent


def who_gets_what(report: Report) -> Iterator[str]:
    if (found := report.result.representation) is None:
        return
    yield '<h2>Who gets what</h2>\n<table id="voters" class="adds">'
    yield '<thead><tr><th>Represented in</th><th class="figure">Voters</th><td></td></tr></thead>'
    largest = max(number for _, number in found.bands)
    for words, number in found.bands:
        bar = f'<div class="bar" style="width:{100 * number / largest:.1f}%"></div>' * bool(number)
        yield f'<tr><td>{words}</td><td class="figure">{number:,}</td><td>{bar}</td></tr>'
    yield f"</table>\n<p>The longest that any voter waits is {counted(found.longest_wait, 'term')}."
    if found.total and found.longest_wait_represented < found.longest_wait:
        yield f"Among those who are ever represented it is {found.longest_wait_represented:,}."
    if found.chose_nobody:
        yield f"Of those in no term, {found.chose_nobody:,} chose nobody."
    yield "</p>"
    if found.groups:
        yield from _groups(found)


def _groups(found: Representation) -> Iterator[str]:
    heads = "Share of voters", "Share of representation", "In no term", "Longest wait"
    yield '<table id="groups">\n<thead><tr><th>Group</th>'
    yield from (f'<th class="figure">{head}</th>' for head in heads)
    yield "</tr></thead>"
    for group in found.groups:
        shares = Fraction(group.voters, found.voters), Fraction(group.total, found.total or 1)
        cells = *map(percent, shares), f"{group.by_terms[0]:,}", f"{group.longest_wait:,}"
        yield f'<tr><th scope="row">{named(group.group)}</th>'
        yield from (f'<td class="figure">{cell}</td>' for cell in cells)
        yield "</tr>"
    yield "</table>"

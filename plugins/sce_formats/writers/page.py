"""One self-contained HTML page, for people who will never open a terminal."""

import re
from collections.abc import Iterator
from fractions import Fraction
from importlib import resources
from itertools import compress, groupby

from sce_core import Report, Tenure

from ..shared.tally import counted
from . import claims, reasons
from .lists import companions, own_terms
from .markup import escaped, figure, named, percent, reworded
from .voters import who_gets_what

_ROSTER = ", within the roster and their own limit"
_SCORES = {
    "app": "the number of approvals that its members have",
    "app-cc": "the number of voters who approve at least one member",
    "pav": "1 for each voter's first approved member, 1/2 for the second, and so on",
    "cc": "the sum, over the voters, of how many candidates they rank below their favourite member",
}
_AGGREGATORS = {
    "util": "the sum of the terms' scores",
    "egal": "the lowest score of any term",
    "voter-pav": "1 for the first unit that each voter gets, 1/2 for the second, and so on",
    "voter-leximin": "what each voter gets in the series, from the worst off to the best",
}


def write(report: Report) -> bytes:
    result, election = report.result, report.election
    title = election.title or "Schedule"
    style = resources.files(__package__).joinpath("page.css").read_text("utf-8")
    roster = result.roster
    parts_of_roster = ("unavailable", "must", "limit", "served", "total", "min_total")
    wishes = roster and any(getattr(roster, part) for part in parts_of_roster)
    sizes = sorted(set(result.seats or [result.size]) - {0})
    members = f"{sizes[0]} to " * bool(sizes[1:]) + counted(sizes[-1], "member")
    voters = f" by {counted(election.voters, 'voter')}" * result.voted
    parts = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        '<meta http-equiv="Content-Security-Policy" '
        "content=\"default-src 'none'; style-src 'unsafe-inline'\">",
        f"<title>{escaped(title)}</title>\n<style>\n{style}</style>\n</head>\n<body>",
        f"<h1>{named(title)}</h1>",
        f'<p class="quiet">{counted(result.terms, "term")} with {members} '
        f"each, chosen from {counted(len(election.candidates), 'candidate')}{voters}. "
        f"Each member serves {result.tenure}"
        f"{_ROSTER if wishes else ''}.</p>",
        *reasons.rules(report),
        claims.verdict(report),
    ]
    if result.committees:
        parts += [*_terms(report), *_timeline(report), *reasons.changes(report)]
        parts += [*reasons.goals(report), *who_gets_what(report)]
        parts += [*reasons.ties(report), *reasons.explanation(report)]
        # One best committee is a yardstick only for terms that are all alike.
        if result.voted and not (result.seats or election.has_attendance):
            parts += _cost(report, bool(wishes))
        parts += _own_lists(report)
    parts += ["<footer>", *_scoring(report), *claims.repeating(report)]
    page = "\n".join([*parts, "</footer>\n</body>\n</html>\n"])
    return (reworded(page, report.say) if result.words else page).encode()


def _scoring(report: Report) -> Iterator[str]:
    result = report.result
    if not result.voted:
        return
    if score := _SCORES.get(result.score):
        yield f"A committee's score is {score} ({result.score})."
    else:
        yield f"Committees are scored by {escaped(result.score)}."
    if quality := _AGGREGATORS.get(result.aggregator):
        yield f"The quality is {quality} ({result.aggregator})."
    else:
        yield f"The quality combines the scores by {escaped(result.aggregator)}."


def _span(terms: tuple[str, ...], first: int, last: int) -> str:
    return named(terms[first]) + (f" to {named(terms[last])}" if last > first else "")


def _terms(report: Report) -> Iterator[str]:
    result = report.result
    terms = report.result.term_names
    members = {key for committee in result.committees for key in committee}
    long = any(len(report.labels[key]) > 24 or "," in report.labels[key] for key in members)
    yield '<h2>Committees</h2>\n<table id="terms">\n<thead><tr><th>Term</th><th>Members</th>'
    yield '<th class="figure">Score</th><th class="figure">Voters represented</th>' * result.voted
    yield "</tr></thead>"
    yield f'<tbody class="{"long" if long else "short"}">'
    # A long series is easier to read with its repeats joined.
    joined = result.terms > 12 and not result.attendance
    counts = result.counted
    rows = list(zip(result.committees, result.scores, counts, strict=True))
    for _, group in groupby(range(result.terms), lambda t: rows[t] if joined else t):
        run = list(group)
        committee = result.committees[run[0]]
        items = "".join(f"<li>{named(report.labels[key])}</li>" for key in committee)
        figures = ["", ""] * result.voted
        if figures and counts[run[0]]:
            share = report.represented(committee, term=run[0] + 1)
            figures = [figure(result.scores[run[0]]), percent(share)]
        cells = "".join(f'<td class="figure">{text}</td>' for text in figures)
        seated = f"<ul>{items}</ul>" if items else '<span class="quiet">Off</span>'
        when = _span(terms, run[0], run[-1])
        yield f'<tr><th scope="row">{when}</th><td>{seated}</td>{cells}</tr>'
    yield "</tbody>\n</table>"
    if not result.voted:
        return
    top = f"their top {result.size}" if result.size > 1 else "first place"
    how = "approve a member" if report.election.kind == "approval" else f"rank a member in {top}"
    ever = percent(report.represented(members)).capitalize()
    overall = f"{ever} are represented in at least one term."
    if result.attendance:
        overall = "Each share is of those who attend that term."
    yield f'<p id="represented" class="quiet">Voters are represented if they {how}. {overall}</p>'


def _timeline(report: Report) -> Iterator[str]:
    result = report.result
    terms = report.result.term_names
    runs: dict[str, list[list[int]]] = {}
    for term, committee in enumerate(result.committees):
        for key in committee:
            own = runs.setdefault(key, [])
            own.append([own.pop()[0] if own and own[-1][1] == term - 1 else term, term])
    longest = max(map(len, terms))
    left = min(max(len(report.labels[key]) for key in runs) + 8, 38)
    # Label every step-th term, as many as fit across a sheet of paper.
    step = -(-result.terms * min(longest + 2, 14) // (86 - left))
    # Many runs would crowd the column that spells them out, and the own lists have them.
    crowded = max(map(len, runs.values())) > 2
    when = 0 if step == 1 or crowded else min(2 * longest + 7, 22)
    step = -(-result.terms * min(longest + 2, 14) // (86 - left - when))
    unit = 100 / result.terms
    axis = "".join(
        f'<span style="width:{unit * step:.4f}%">{named(terms[term])}</span>'
        for term in range(0, result.terms - step + 1, step)
    )
    serves = f'<th style="width:{when}%">Serves</th>' if when else ""
    lines = f"linear-gradient(90deg,#dde2e8 1px,#0000 0) 0 0/{unit * step:.4f}% 100%"
    yield f"<h2>Who serves when</h2>\n<style>td.track {{ background: {lines}; }}</style>"
    yield f'<table id="timeline">\n<thead><tr><th style="width:{left}%">Member</th>{serves}'
    yield f'<th class="track"><div class="axis">{axis}</div></th></tr></thead>\n<tbody>'
    for key, own in sorted(runs.items(), key=lambda item: item[1]):
        spans = [_span(terms, *run) for run in own]
        bars = ""
        end = 0
        for span, (first, last) in zip(spans, own, strict=True):
            bars += (
                f'<div class="bar" role="img" aria-label="{re.sub("</?bdi>", "", span)}" '
                f'style="margin-left:{unit * (first - end):.4f}%;'
                f'width:{unit * (last - first + 1):.4f}%"></div>'
            )
            end = last + 1
        yield (
            f'<tr><th scope="row">{named(report.labels[key])}</th>'
            + f'<td class="when">{", ".join(spans)}</td>' * bool(when)
            + f'<td class="track">{bars}</td></tr>'
        )
    yield "</tbody>\n</table>"


def _own_lists(report: Report) -> Iterator[str]:
    result = report.result
    terms = result.term_names
    # With one term, each list would only repeat the committee.
    if result.terms == 1:
        return
    yield '<h2>Each member\'s terms</h2>\n<div id="lists">'
    for key, own in own_terms(report).items():
        total = f'<span class="quiet">{counted(len(own), "term")}</span>'
        yield f"<section><h3>{named(report.labels[key])} {total}</h3><table>"
        # Terms in a row with the same companions share a line.
        for _, group in groupby(
            enumerate(own), lambda at: (at[1] - at[0], result.committees[at[1]])
        ):
            run = [term for _, term in group]
            others = ", ".join(map(named, companions(report, key, run[0])))
            when = _span(terms, run[0], run[-1])
            yield f'<tr><th scope="row">{when}</th><td>{others and "with "}{others}</td></tr>'
        yield "</table></section>"
    yield "</div>"


def _cost(report: Report, roster: bool) -> Iterator[str]:
    result, single = report.result, report.best_single
    rules = "the term limit and the roster cost" if roster else "the term limit costs"
    if (
        result.constraints
        or result.goals
        or result.keep
        or result.tenure != Tenure(result.frequency)
    ):
        rules = "all the rules cost together"
    if result.aggregator != "util":
        rules = "the rules and fairness cost together"
    yield f'<h2>What {rules}</h2>\n<p id="cost">'
    if single is None or not single.committees:
        yield "The best single committee could not be worked out, so this is not known.</p>"
        return
    # A short search may end below a committee of the series itself.
    own = tuple(compress(result.scores, result.counted))
    scores = single.scores + own
    committees = (*single.committees, *compress(result.committees, result.counted))
    best = max(scores)
    names = ", ".join(named(report.labels[key]) for key in committees[scores.index(best)])
    proved = single.status == "optimal" or best == single.bound
    mean = Fraction(sum(own), len(own))
    loss = (best - mean) / best if best else Fraction(0)
    yield f"The best single committee{'' if proved else ' found'} ({names}) scores {figure(best)}."
    yield (
        f"This schedule averages {figure(mean)} a term, {percent(loss)} less, and its weakest "
        f"term scores {figure(min(own))}."
        if loss
        else "Every term of this schedule scores as much."
    )
    if not proved:
        most = "" if single.bound is None else f"; none scores over {figure(single.bound)}"
        yield f"That committee is not proved best, so the cost may be higher{most}."
    yield "</p>"

"""An explanation's figures as sentences. None says more than is proved."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import compress, takewhile

from ...base.exact import Quality, brief, to_text
from ...base.words import count, listing, runs_of, some
from ...model.answers.explanation import Alternative, Explanation
from ...model.answers.result import Result, goals_in_words
from ...model.questions.problem import Problem

_MOST_LINES = 10


def _figure(value: Quality) -> str:
    """Exact where that can be read, and otherwise rounded."""
    if isinstance(value, tuple):
        return f"({brief(value) if value[50:] else ', '.join(map(_figure, value))})"
    if abs(value) >= 10**18:
        digits = to_text(int(value))
        return f"about {digits[0]}.{digits[1:5]}e{len(digits) - 1}"
    return to_text(value) if value.denominator < 100 else f"about {float(value):.6g}"


def _against(quality: Quality, reference: Quality) -> str:
    """A quality, and how it differs from another."""
    if quality == reference:
        return f"{_figure(quality)}, the same"
    better = quality > reference
    if isinstance(quality, tuple):
        return f"{_figure(quality)}, which is {'better' if better else 'worse'}"
    difference = abs(quality - reference)
    share = abs(Fraction(difference, reference)) if reference else 0
    percent = f" ({float(share * 100):.2g}%)" if 0 < share < 1 else ""
    more = "more" if better else "less"
    return f"{_figure(quality)}, which is {_figure(difference)} {more}{percent}"


def _reaches(quality: Quality | None, bound: Quality | None, reference: Quality) -> str:
    """The rest of a sentence about the best series under some condition."""
    if quality is not None and quality == bound:
        return f"has quality {_against(quality, reference)}"
    most = "no bound is known" if bound is None else f"none exceeds {_figure(bound)}"
    if quality is None:
        return f"was not found in time, and {most}"
    return f"found has quality {_against(quality, reference)}; that is not proved best, and {most}"


def _planned(problem: Problem, result: Result) -> Sequence[Sequence[str]]:
    return result.committees[len(problem.history) :]


def _when(problem: Problem, result: Result, key: str) -> str:
    terms = [term for term, committee in enumerate(_planned(problem, result)) if key in committee]
    ends = ([problem.term_name(term) for term in {r[0]: 0, r[-1]: 0}] for r in runs_of(terms))
    return listing(" to ".join(pair) for pair in ends)


def why(
    problem: Problem,
    key: str,
    result: Result,
    with_them: Result,
    without_them: Result,
    gives_way: Sequence[str],
) -> Iterator[str]:
    names = problem.election.labels
    name = names[key]
    when = _when(problem, result, key)
    elected = any(key in committee for committee in _planned(problem, result))
    yield f"{name} serves in {when}." if elected else f"{name} is not elected."
    other, word = (without_them, "without") if elected else (with_them, "with")
    if other.status == "infeasible":
        yield other.reason
        return
    yield f"The best series {word} {name} {_reaches(other.quality, other.bound, result.quality)}."
    own = with_them if elected else without_them
    if own.quality != result.quality:
        opposite = "with" if elected else "without"
        yield f"The best {opposite} them {_reaches(own.quality, own.bound, result.quality)}."
    elif other.quality == result.quality and result.status == "optimal":
        outcome = "is in" if elected else "is out"
        yield f"That is a tie: {name} {outcome} by the tie-break, and not by the ballots."
    if not other.committees:
        return
    if gives_way:
        who = some([names[member] for member in gives_way], "candidates")
        verb = "would take the seats" if elected else "would give way"
        lead = (
            f"Without {name}" if elected else f"{name} would serve in {_when(problem, other, key)}"
        )
        yield f"{lead}, {'' if elected else 'and '}{who} {verb}."


def _listed(problem: Problem, result: Result) -> Iterator[str]:
    names = problem.election.labels
    for term, committee in enumerate(_planned(problem, result)):
        yield f"  {problem.term_name(term)}: {', '.join(names[member] for member in committee)}"


def sections(problem: Problem, found: Explanation, losers_open: bool) -> dict[str, Sequence[str]]:
    names = problem.election.labels
    result = found.result
    best = found.best
    lines = [result.verdict, *goals_in_words(result)]
    if earlier := [goal.name for goal in takewhile(lambda g: g.name != "quality", result.goals)]:
        lines.append(f"Only series that do as well on {listing(earlier)} are compared with it.")
    if best.quality != result.quality:
        quality = _against(best.quality, result.quality).removesuffix(", which is better")
        lines.append(f"A better series exists: its quality is {quality}.")
    words: dict[str, Sequence[str]] = {"The result": lines}
    if found.candidates:
        serving = {key for committee in _planned(problem, result) for key in committee}
        return words | {
            f"Why {'' if key in serving else 'not '}{names[key]}?": [
                *each.sentences,
                *_listed(problem, each.other),
            ]
            for key, each in found.candidates.items()
        }
    if not problem.election.voted:
        return words
    return words | {
        "What each member adds": list(_adds(problem, found)),
        "The nearest losers": list(_losers(found, losers_open)),
        "Who is not represented": list(_unrepresented(problem, found)),
        "What the rules cost": list(_costs(found.costs, best)),
        **({"What fairness costs": list(_fairness(result, found.util))} if found.util else {}),
    }


def _adds(problem: Problem, found: Explanation) -> Iterator[str]:
    how = "with their seat empty" if problem.form else "with the weakest stand-in in their seat"
    yield f"Each figure is how much less the term would score {how}."
    names = problem.election.labels
    terms = zip(found.result.scores, found.adds, strict=True)
    for term, (score, adds) in enumerate(terms, -len(problem.history)):
        if each := ", ".join(f"{names[key]} {_figure(value)}" for key, value in adds.items()):
            yield f"{problem.term_name(term)} scores {_figure(score)}: {each}."


def _losers(found: Explanation, still_open: bool) -> Iterator[str]:
    for loser in found.losers:
        reaches = _reaches(loser.quality, loser.bound, found.result.quality)
        yield f"The best series with {loser.subject} {reaches}."
    if still_open:
        yield "Time ran out, so others may be as near."
    elif not found.losers:
        yield "Everyone who can serve is elected."


def _unrepresented(problem: Problem, found: Explanation) -> Iterator[str]:
    election = problem.election
    voters = sum(number for number, _ in found.unrepresented)
    approval = election.kind == "approval"
    top = f"their top {problem.size}" if problem.size > 1 else "first place"
    how = "approve a member" if approval else f"rank a member in {top}"
    yield f"Voters are represented if they {how}."
    if not voters:
        yield "Every voter is represented in at least one term."
        return
    yield f"Represented in no term: {voters:,} of {count(election.voters, 'voter')}."
    names = {**election.withdrawn, **election.labels}
    for number, ids in found.unrepresented[:_MOST_LINES]:
        who = some([names[key] for key in ids], "candidates") if ids else "nobody"
        yield f"{count(number, 'voter')} {'chose' if approval or not ids else 'put first'} {who}."
    if rest := sum(number for number, _ in found.unrepresented[_MOST_LINES:]):
        yield f"{count(rest, 'other voter')} chose otherwise."


def _fairness(result: Result, util: Result) -> Iterator[str]:
    total = sum(result.scores)
    most = "no bound is known" if util.bound is None else f"none exceeds {_figure(util.bound)}"
    doubt = f" That is not proved best, and {most}." * (util.status != "optimal")
    yield f"The best series by total score (util) has a total of {_figure(util.quality)}.{doubt}"
    yield f"This series has a total of {_against(total, util.quality)}."
    if util.committees == result.committees or not (result.representation and util.representation):
        return
    own, other = (each.representation.by_terms[0] for each in (result, util) if each.representation)
    change = f"{abs(own - other):,} {'fewer' if own < other else 'more'} than"
    yield (
        f"It leaves {count(own, 'voter')} out of every term, "
        f"{'as many as' if own == other else change} that of util."
    )
    weakest = [_figure(min(compress(each.scores, each.counted))) for each in (result, util)]
    yield f"Its weakest term scores {weakest[0]}, against {weakest[1]} under util."


def _costs(costs: Sequence[Alternative], best: Result) -> Iterator[str]:
    free = [each for each in costs if each.proved and each.quality == best.quality]
    unknown = [each for each in costs if not each.proved and each.quality == best.quality]
    unknown *= len(unknown) > 3
    for each in costs:
        if each not in free and each not in unknown:
            reaches = _reaches(each.quality, each.bound, best.quality)
            yield f"Without the rule that {each.subject}, the best series {reaches}."
    if free:
        rules = some([each.subject for each in free], "rules", joint="; ")
        yield f"Lifting any one of these gains nothing: {rules}."
    if unknown:
        yield f"Time ran out for {len(unknown):,} more rules and wishes."
        bounds = [each.bound for each in unknown if each.bound is not None]
        if len(bounds) == len(unknown):
            yield f"Without any one of those, no series exceeds {_figure(max(bounds))}."
    if not costs:
        yield "No rule limits this question."

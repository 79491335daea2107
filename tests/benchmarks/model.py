"""The integer programme that a careful user would write by hand, for HiGHS and for CP-SAT.

It has a 0/1 variable for each candidate and stage, start-of-run variables, and a coverage variable
for each stage and distinct top set of a ballot. A long top set is chained to the one before it,
which keeps the model sparse and its relaxation as strong. A stage is a term or, where the fold
holds, a block of terms.
"""

import math
from collections import Counter
from itertools import compress, product

import attrs
import numpy as np

AGGREGATORS = ("util", "egal", "voter-pav")


class Model:
    """Whole-number variables from 0 up, and rows `low <= sum <= high`. It maximises.

    The objectives in `before` come first, each held at its best while the next is sought.
    """

    def __init__(self):
        self.low, self.high, self.implied, self.rows, self.objective = [], [], [], [], {}
        self.before = []

    def variable(self, high=1, low=0, implied=False):
        """An `implied` variable is whole at an optimum anyway, so HiGHS need not branch on it."""
        self.low.append(int(low))
        self.high.append(int(high))
        self.implied.append(implied)
        return len(self.high) - 1

    def at_most(self, terms, high, low=None):
        self.rows.append((terms, low, high))


def top_sets(form):
    """The distinct top sets as {bits: (earlier set, added members)}, and each ballot's steps."""
    election = form.election
    values = election.approvals * form.values[0] if form.kind == "thiele" else form.values
    sets, ballots = {}, []
    for row in values.astype(np.int64):
        order = np.argsort(-row, kind="stable")[: np.count_nonzero(row)].tolist()
        worth, bits, before, start, steps = [*row[order].tolist(), 0], 0, 0, 0, {}
        for end, candidate in enumerate(order, 1):
            bits |= 1 << candidate
            if worth[end] < worth[end - 1]:
                sets.setdefault(bits, (before, order[start:end]) if end > 12 else (0, order[:end]))
                steps[bits], before, start = worth[end - 1] - worth[end], bits, end
        ballots.append(steps)
    return sets, ballots


def thiele_score(model, form, term):
    """A variable for each ballot's j-th approved member. Points never rise, so none skips."""
    election, score = form.election, Counter()
    for row, weight in zip(election.approvals, election.weights.tolist(), strict=True):
        members = [term[c] for c in np.flatnonzero(row)]
        points = [point * weight for point in form.values[: len(members)].tolist() if point]
        if len(members) == 1:
            score[members[0]] += points[0]
        elif members:
            earned = {model.variable(implied=True): point for point in points}
            model.at_most(dict.fromkeys(earned, 1) | dict.fromkeys(members, -1), 0)
            score.update(earned)
    return score


def term_scores(model, form, serves):
    """Each term's score, as {variable: coefficient}."""
    if form.kind == "member-sum":
        return [dict(zip(term, form.values.tolist(), strict=True)) for term in serves]
    if form.kind == "threshold":
        flags = [model.variable() for _ in serves]
        for flag, inner in zip(flags, term_scores(model, form.inner, serves), strict=True):
            model.at_most({flag: int(form.values[0])} | negated(inner), 0)
        return [{flag: 1} for flag in flags]
    if form.kind == "thiele" and form.values[1:].any():
        return [thiele_score(model, form, term) for term in serves]
    sets, ballots = top_sets(form)
    worth = Counter()
    for steps, weight in zip(ballots, form.election.weights.tolist(), strict=True):
        worth.update({bits: step * weight for bits, step in steps.items()})
    scores = []
    for term in serves:
        covered = {bits: model.variable(implied=True) for bits in sets}
        for bits, (before, added) in sets.items():
            ways = [term[c] for c in added] + ([covered[before]] if before else [])
            model.at_most({covered[bits]: 1} | dict.fromkeys(ways, -1), 0)
        if form.kind == "worst-voter":
            least = model.variable(form.bound)
            for steps in ballots:
                model.at_most({least: 1} | {covered[b]: -step for b, step in steps.items()}, 0)
            scores.append({least: 1})
        else:
            scores.append({covered[bits]: value for bits, value in worth.items()})
    return scores


def negated(terms):
    return {variable: -value for variable, value in terms.items()}


def stages(rules, aggregator):
    """The number of terms in each stage, and the rules as they apply to stages."""
    if not rules.folds or aggregator == "voter-pav":
        return [1] * rules.terms, rules
    f = rules.frequency
    q, r = divmod(rules.terms, f)
    if aggregator == "egal" or not (q and r):
        lengths, longest = [f] * q + [r] * bool(r), 1
    else:
        lengths, longest = [r, f - r] * q + [r], 2
    return lengths, attrs.evolve(rules, terms=len(lengths), frequency=longest, total=None)


def tenure(model, rules, row):
    """Hold one candidate's variables to the rules, and return those that mark a run's start."""
    ones = dict.fromkeys(row, 1)
    begun = [model.variable() for _ in row] if rules.mandate else []
    for t, serves in enumerate(row if begun else ()):
        sitting = begun[max(0, t - rules.mandate + 1) : t + 1]
        model.at_most(dict.fromkeys(sitting, 1) | {serves: -1}, 0, 0)
    if rules.min_total:
        model.at_most(negated(ones), -rules.min_total)
    if rules.frequency == 1 and not rules.rest and rules.min_run == 1:
        model.at_most(ones, 1)
        return row
    starts = [model.variable(t + rules.min_run <= len(row)) for t in range(len(row))]

    def recent(t, count):
        return dict.fromkeys(starts[max(0, t - count + 1) : t + 1], 1)

    for t, serves in enumerate(row):
        model.at_most({serves: 1, starts[t]: -1} | ({row[t - 1]: -1} if t else {}), 0)
        # The turn-on and turn-off rows of unit commitment, which are the tightest there are.
        if rules.rest or rules.min_run > 1 or rules.turnover:
            model.at_most(recent(t, rules.min_run) | {serves: -1}, 0)
        if rules.rest:
            before = {row[t - rules.rest]: 1} if t >= rules.rest else {}
            model.at_most(recent(t, rules.rest) | before, 1)
            model.at_most({serves: 1} | negated(recent(t, rules.frequency)), 0)
        elif rules.turnover and t:
            model.at_most({starts[t]: 1, row[t - 1]: 1}, 1)
    if not rules.rest:
        model.at_most(dict.fromkeys(starts, 1), 1)
        model.at_most(ones, rules.frequency)
    if rules.total is not None:
        model.at_most(ones, rules.total)
    return starts


def sides(rules, named):
    """The constraints on one committee, as terms that add up to at most a number."""
    for group, least, most in rules.quotas:
        yield {named[c]: 1 for c in sorted(group)}, most
        yield from [({named[c]: -1 for c in sorted(group)}, -least)] * bool(least)
    for first, *others in map(sorted, rules.together):
        for other in others:
            yield {named[first]: 1, named[other]: -1}, 0
            yield {named[first]: -1, named[other]: 1}, 0


def evenness(model, serves):
    """Less the sum of the squared loads: a candidate's n-th term costs 2n − 1."""
    objective = {}
    for row in zip(*serves, strict=True):
        steps = {model.variable(implied=True): -1 - 2 * n for n in range(len(row))}
        model.at_most(dict.fromkeys(row, 1) | dict.fromkeys(steps, -1), 0)
        objective |= steps
    return objective


def granted(model, rules, candidates, serves):
    """Less the broken wishes, but for a constant."""
    named = [dict(zip(candidates, term, strict=True)) for term in serves]
    objective = {named[t][c]: 1 if wish else -1 for (c, t), wish in rules.liked.items()}
    for wish, t in product(rules.wishes, np.flatnonzero(rules.sizes)):
        objective[broken := model.variable()] = -1
        for terms, most in sides(wish, named[t]):
            reach = sum(value > 0 for value in terms.values()) - most
            model.at_most(terms | {broken: -max(reach, 0)}, most)
    return objective


def satisfactions(model, form, serves):
    """Under `app` or `app-cc`, for each ballot the variables that add up to its satisfaction."""
    election, covering = form.election, form.kind == "thiele"
    if covering and form.values[1:].any():
        raise ValueError("the benchmark takes voter-pav only with app or app-cc")
    gets = []
    for row in election.approvals:
        terms = [[term[c] for c in np.flatnonzero(row)] for term in serves] * bool(row.any())
        for members in terms if covering else ():
            model.at_most(
                {(met := model.variable(implied=True)): 1} | dict.fromkeys(members, -1), 0
            )
            members[:] = [met]
        gets.append([variable for members in terms for variable in members])
    return gets


def legal_series(rules, candidates):
    """A model with no objective yet, and its variables by stage and candidate."""
    model, serves = Model(), []
    for t in range(rules.terms):
        cells = [(rules.cells.get((c, t), 1), rules.cells.get((c, t), 0)) for c in candidates]
        serves.append([model.variable(high, low) for high, low in cells])
        model.at_most(dict.fromkeys(serves[t], 1), rules.sizes[t], rules.sizes[t])
        for terms, most in sides(rules, dict(zip(candidates, serves[t], strict=True))):
            if rules.sizes[t]:
                model.at_most(terms, most)
    starts = [tenure(model, rules, row) for row in zip(*serves, strict=True)]
    if rules.turnover:
        least, most = rules.turnover
        for t in range(1, rules.terms):
            model.at_most({row[t]: 1 for row in starts}, most, least)
    return model, serves


def best_series(form, aggregator, rules):
    """The model, and its variables by term and candidate."""
    lengths, rules = stages(rules, aggregator)
    model, serves = legal_series(rules, form.election.candidates)
    model.before += [evenness(model, serves)] if rules.even else []
    if rules.liked or rules.wishes:
        model.before.append(granted(model, rules, form.election.candidates, serves))
    seated = list(compress(serves, rules.sizes))
    if aggregator == "voter-pav":
        most = sum(rules.sizes) if form.kind == "member-sum" else len(seated)
        scale = math.lcm(*range(1, most + 1))
        for gets, weight in zip(
            satisfactions(model, form, seated), form.election.weights, strict=True
        ):
            units = [model.variable(implied=True) for _ in gets[:most]]
            model.at_most(dict.fromkeys(units, 1) | dict.fromkeys(gets, -1), 0)
            model.objective |= {unit: int(weight) * scale // j for j, unit in enumerate(units, 1)}
    elif aggregator == "util":
        for score, length in zip(term_scores(model, form, seated), lengths, strict=False):
            model.objective |= {variable: length * value for variable, value in score.items()}
    else:
        least = model.variable(form.bound)
        model.objective = {least: 1}
        for score in term_scores(model, form, seated):
            model.at_most({least: 1} | negated(score), 0)
    return model, [stage for stage, n in zip(serves, lengths, strict=True) for _ in range(n)]

"""The committees that have to be chosen: one a term, or fewer where the fold holds."""

import math
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate
from typing import Any, Self

import attrs
import numpy as np

import sce_core as sce

from ..shared.arrays import Bools3, Ints1, Ints2
from . import fold
from .inequalities import Inequalities, inequalities
from .tenures import Graph, graph_of, within_loads, without_totals


def shape(problem: sce.Problem) -> tuple[int, int]:
    """The number of stages, and how many in a row a candidate with no limit of their own serves."""
    if not problem.folds:
        return problem.terms, min(problem.frequency, problem.terms)
    layers = fold.layers(problem)
    return sum(layer.count for layer in layers), len(layers)


def state_count(problem: sce.Problem) -> int:
    """The states of the stages' automaton."""
    return (
        shape(problem)[1] + 2
        if problem.folds or problem.plain
        else problem.automaton.moves.shape[1]
    )


def committee_count(problem: sce.Problem) -> float:
    """C(m, k), roughly and capped, for estimates."""
    m = len(problem.election.candidates)
    k = min(problem.size, m)
    return math.exp(min(math.lgamma(m + 1) - math.lgamma(k + 1) - math.lgamma(m - k + 1), 300))


def vacant(denominator: int = 1) -> sce.Table:
    """The one committee of a term that is off."""
    return sce.Table(np.empty((1, 0), np.int16), np.zeros(1, np.int64), denominator)


@attrs.frozen(eq=False, slots=False)
class Stages:
    """Stage s holds one committee for `repeats[s]` terms. All else counts in stages.

    Attributes:
        problem: The rules and the aggregator.
        repeats: The terms of each stage.
        layers: The fold's packings, which alternate. Empty where each stage is a term.
        kinds: Each different size of committee with its weighted ballots, as a problem.
        kind: For each stage, its place in `kinds`. Stages that are alike share a scorer. A term
            that is off has the place after the last, no seats and no score that counts.
        rules: If given, for each kind, some rows of the series as rows over its committees.
    """

    problem: sce.Problem
    repeats: tuple[int, ...]
    layers: tuple[fold.Layer, ...]
    kinds: tuple[sce.Problem, ...]
    kind: tuple[int, ...]
    rules: tuple[list[sce.LinearRow], ...] = attrs.field(default=(), kw_only=True)

    @classmethod
    def of(cls, problem: sce.Problem) -> Self:
        if problem.folds:
            return cls.of_layers(problem, fold.layers(problem))
        return cls.of_terms(problem)

    @classmethod
    def of_terms(cls, problem: sce.Problem) -> Self:
        kinds = {own: 0 for own in problem.by_term if own}
        places = {own: place for place, own in enumerate([*kinds, None])}
        kind = tuple(map(places.__getitem__, problem.by_term))
        return cls(problem, (1,) * problem.terms, (), tuple(kinds), kind)

    def by_rules(self) -> Self:
        """The same, where a rule that rows state for most of the terms tells kinds apart."""
        own: list[dict[Any, sce.LinearRow]] = [{} for _ in self.kind]
        for row in self.problem.series_rows:
            if not row.starts and len(terms := {term for _, term in row.seats}) == 1:
                seats = {c: value for (c, _), value in row.seats.items()}
                rule = tuple(sorted(seats.items())), row.least, row.most
                own[terms.pop()][rule] = sce.LinearRow(seats, least=row.least, most=row.most)
        often = Counter(rule for stage in self.seated for rule in own[stage] if len(rule[0]) > 1)
        common = [rule for rule, times in often.items() if 2 * times > len(self.seated)]
        if not common:
            return self
        traits = [
            (kind, *(rule in rules for rule in common))
            for kind, rules in zip(self.kind, own, strict=True)
        ]
        firsts = {traits[stage]: stage for stage in self.seated[::-1]}
        places = {trait: place for place, trait in enumerate(firsts)}
        return attrs.evolve(
            self,
            kinds=tuple(self.kinds[kind] for kind, *_ in firsts),
            kind=tuple(places.get(trait, len(places)) for trait in traits),
            rules=tuple(
                [own[t][rule] for rule in common if rule in own[t]] for t in firsts.values()
            ),
        )

    def rows_of(self, kind: int) -> list[sce.LinearRow]:
        """The rows that each committee of a kind meets."""
        return [*self.problem.committee_rows, *(self.rules[kind] if self.rules else ())]

    @classmethod
    def of_layers(cls, problem: sce.Problem, layers: tuple[fold.Layer, ...]) -> Self:
        count = sum(layer.count for layer in layers)
        repeats = [layers[stage % len(layers)].repeats for stage in range(count)]
        repeats[-1] -= sum(repeats) - problem.terms
        return cls(problem, tuple(repeats), layers, (problem,), (0,) * count)

    @classmethod
    def of_blocks(cls, problem: sce.Problem) -> Self:
        """The fold's first layer alone, with each committee held as long as it may be."""
        return cls.of_layers(problem, (fold.Layer(fold.blocks(problem), problem.frequency),))

    def __len__(self) -> int:
        return len(self.repeats)

    @property
    def folded(self) -> bool:
        return bool(self.layers)

    @property
    def alike(self) -> bool:
        """Has every stage the problem's own size and ballots?"""
        return set(self.kinds) == {self.problem} and len(self.seated) == len(self)

    @property
    def plain(self) -> bool:
        return self.alike and self.problem.plain

    @property
    def stride(self) -> int:
        """How many stages in a row a candidate with no limit of their own serves."""
        return len(self.layers) or min(self.problem.frequency, len(self))

    @cached_property
    def sizes(self) -> Ints1:
        return np.array([*(own.size for own in self.kinds), 0])[list(self.kind)]

    @cached_property
    def counts(self) -> list[int]:
        """By stage, the terms whose scores count."""
        return [times * bool(size) for times, size in zip(self.repeats, self.sizes, strict=True)]

    @cached_property
    def terms(self) -> int:
        """How many scores count."""
        return sum(self.counts)

    @cached_property
    def seated(self) -> list[int]:
        """The stages that are not off."""
        return np.flatnonzero(self.sizes).tolist()

    @cached_property
    def automaton(self) -> sce.Automaton:
        """The seats that a row settles by itself, such as wishes that are held, are its cells."""
        if self.folded:
            m = len(self.problem.election.candidates)
            return sce.Automaton.of(sce.Tenure(self.stride), m, len(self))
        automaton = self.problem.automaton
        settled = self._rows.only(self._rows.forcing())
        if not len(settled.most):
            return automaton
        available, required = automaton.available.copy(), automaton.required.copy()
        harms = settled.value > 0
        available[settled.who[harms], settled.stage[harms]] = False
        required[settled.who[~harms], settled.stage[~harms]] = True
        return attrs.evolve(automaton, available=available, required=required)

    @cached_property
    def counting(self) -> sce.Automaton:
        """The automaton that stands for the rows on single candidates' loads too. It is larger."""
        return within_loads(self.automaton, self.sides.only(self.sides.loads(self.seated)))

    @cached_property
    def uncounted(self) -> sce.Automaton:
        """The automaton that leaves the totals to rows on the loads. It is smaller."""
        return without_totals(self.automaton)

    @cached_property
    def graph(self) -> Graph:
        return graph_of(self.automaton)

    @cached_property
    def cells(self) -> Bools3:
        """`cells[stage, c, serves]` says whether c may rest (0) or serve (1) there."""
        cells = np.empty((*self.automaton.available.T.shape, 2), dtype=np.bool_)
        cells[..., 0] = ~self.automaton.required.T
        cells[..., 1] = self.automaton.available.T
        return cells

    @cached_property
    def sides(self) -> Inequalities:
        """The rows that tie stages together, but for those that the cells stand for."""
        return self._rows.only(~self._rows.forcing())

    @cached_property
    def _rows(self) -> Inequalities:
        return inequalities(self.problem.series_rows)

    @cached_property
    def forms(self) -> list[sce.FormData]:
        """The score's form for each kind, over one denominator. Empty if it is opaque."""
        forms = [own.form for own in self.kinds if own.form]
        common = math.lcm(*(form.denominator for form in forms))
        for kind, form in enumerate(forms):
            if (factor := self._factor(common, form.denominator, form.bound)) > 1:
                values = form.values.astype(np.int64) * factor
                bound = form.bound * factor
                forms[kind] = attrs.evolve(form, values=values, bound=bound, denominator=common)
        return forms

    def tables(self, control: sce.Control) -> list[sce.Table]:
        """Every committee of each kind, with scores over one denominator, and last a term off's."""
        tables = [own.table(control) for own in self.kinds]
        common = math.lcm(*(table.denominator for table in tables))
        for kind, table in enumerate(tables):
            if (factor := self._factor(common, table.denominator, int(table.values.max()))) > 1:
                tables[kind] = sce.Table(table.committees, table.values * factor, common)
        return tables + [vacant(common)] * (len(self.seated) < len(self))

    def _factor(self, common: int, denominator: int, top: int) -> int:
        factor = common // denominator
        if top * factor * max(self.problem.terms, int(self.sizes.max())) > 2**58:
            raise sce.TooLargeError("The terms' scores have no common unit within 64 bits.")
        return factor

    def committees(self, series: sce.Series) -> list[sce.Committee]:
        """Legal stages from a legal series: its committee at the first term of each.

        Under the fold, stages that must be disjoint begin f or more terms apart.
        """
        return [tuple(series[term]) for term in accumulate(self.repeats[:-1], initial=0)]

    def series(self, committees: Sequence[Sequence[int]]) -> sce.Series:
        """A member below 0 is none."""
        rows = (tuple(int(c) for c in committee if c >= 0) for committee in committees)
        return [row for row, times in zip(rows, self.repeats, strict=True) for _ in range(times)]

    def chain(self, committees: Sequence[Sequence[int]]) -> Ints2:
        """A row for each committee. One with fewer seats than the largest ends in -1."""
        size = int(self.sizes.max())
        return np.array([[*members, *[-1] * (size - len(members))] for members in committees])

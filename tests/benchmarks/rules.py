"""A question's rules, read from its row, and legality from their definitions.

The peers' models and the check of every series start from here, and not from sce's own reading.
"""

import argparse
import csv
import shlex
from collections import Counter
from itertools import groupby, pairwise
from pathlib import Path

import attrs

_OPTIONS = argparse.ArgumentParser(prog="options", allow_abbrev=False)
for _flag in ("--rest", "--total", "--min-run", "--min-total", "--mandate"):
    _OPTIONS.add_argument(_flag, type=int)
_OPTIONS.add_argument("--constraint", action="append")
_OPTIONS.add_argument("--wish", action="append")
_OPTIONS.add_argument("--even", action="store_const", const=True)
_OPTIONS.add_argument("--seats", type=lambda text: [*map(int, text.split(","))])


_SERVES = {"no": False, "must": True, "avoid": False, "want": True}


def keywords(question):
    """The row's `options` as arguments of `solve`."""
    given = vars(_OPTIONS.parse_args(shlex.split(question.get("options", ""))))
    return {key: value for key, value in given.items() if value is not None}


@attrs.define
class Rules:
    """Candidates are ids. `cells` maps (candidate, term from 0) to whether they must serve.

    In each term, each of `quotas` (members, least, most) holds, and all or none of each set in
    `together` serve. `turnover` is (least, most). `liked` is as `cells` for wishes, and each of
    `wishes` is the `Rules` of one constraint that may be broken.
    """

    size: int
    terms: int
    frequency: int
    rest: int | None = None
    total: int | None = None
    min_run: int = 1
    cells: dict = attrs.Factory(dict)
    quotas: list = attrs.Factory(list)
    together: list = attrs.Factory(list)
    turnover: tuple | None = None
    seats: list | None = None
    min_total: int = 0
    mandate: int | None = None
    even: bool = False
    liked: dict = attrs.Factory(dict)
    wishes: list = attrs.Factory(list)

    @classmethod
    def of(cls, question):
        options, rows = keywords(question), []
        specs, wished = options.pop("constraint", []), options.pop("wish", [])
        rules = cls(*(int(question[key]) for key in ("size", "terms", "frequency")), **options)
        if question.get("roster"):
            rows = list(csv.DictReader(Path(question["roster"]).read_text("utf-8").splitlines()))
        for row in rows:
            if {"limit", "served"} & set(row):
                raise ValueError(f"{question['roster']}: the benchmark takes no limit or served")
            for term in range(rules.terms):
                if cell := row[f"T{term + 1}"]:
                    table = rules.cells if cell in ("no", "must") else rules.liked
                    table[row["candidate"], term] = _SERVES[cell]
        for spec in specs:
            rules._add(spec, rows)
        for spec in wished:
            rules.wishes.append(cls(rules.size, rules.terms, rules.frequency))
            rules.wishes[-1]._add(spec, rows)
        if any(wish.turnover for wish in rules.wishes):
            raise ValueError("the benchmark takes no turnover as a wish")
        return rules

    def _add(self, spec, rows):
        name, *settings = spec.split(":")
        given = dict(setting.split("=") for setting in settings)
        ends = int(given.get("least", 0)), int(given.get("most", self.size))
        if name == "quota":
            column = {row["candidate"]: row[given["by"]] for row in rows if row[given["by"]]}
            for group in [given["group"]] if "group" in given else sorted(set(column.values())):
                self.quotas.append(({c for c in column if column[c] == group}, *ends))
        elif name == "apart":
            self.quotas.append((set(given["candidates"].split(",")), 0, 1))
        elif name == "together":
            self.together.append(set(given["candidates"].split(",")))
        elif name == "turnover" and self.turnover is None:
            self.turnover = ends
        else:
            raise ValueError(f"the benchmark cannot take this {name} constraint")

    @property
    def folds(self):
        """Rules about one committee leave the fold standing, and so does a total of f or more."""
        newer = self.seats or self.min_total or self.mandate or self.has_goals
        plain = not (self.cells or self.rest or self.turnover or newer) and self.min_run == 1
        return plain and (self.total is None or self.total >= self.frequency)

    @property
    def sizes(self):
        return self.seats or [self.size] * self.terms

    @property
    def has_goals(self):
        return bool(self.even or self.liked or self.wishes)

    def allow(self, series, candidates=0):
        """Under a least total, all of so many `candidates` must serve."""
        series = [set(committee) for committee in series]
        least, most = self.turnover or (0, self.size)
        members = set().union(*series)
        return (
            [len(committee) for committee in series] == self.sizes
            and all((c in series[term]) == must for (c, term), must in self.cells.items())
            and all(map(self._suits, filter(None, series)))
            and all(least <= len(after - before) <= most for before, after in pairwise(series))
            and all(self._may_serve([c in s for s in series]) for c in members)
            and (not self.min_total or len(members) >= candidates)
        )

    def _suits(self, members):
        return all(a <= len(members & group) <= b for group, a, b in self.quotas) and all(
            group <= members or not group & members for group in self.together
        )

    def costs(self, series):
        """The goals that are in play before the quality, of which less is better."""
        loads = Counter(c for committee in series for c in committee)
        missed = sum((c in series[term]) != wish for (c, term), wish in self.liked.items())
        missed += sum(not wish._suits(set(s)) for wish in self.wishes for s in series if s)
        found = [sum(load**2 for load in loads.values())] * self.even
        return found + [missed] * bool(self.liked or self.wishes)

    def _may_serve(self, row):
        spells = [(serves, len(list(spell))) for serves, spell in groupby(row)]
        runs = [length for serves, length in spells if serves]
        breaks = [length for serves, length in spells[1:-1] if not serves]
        return (
            all(self.min_run <= length <= self.frequency for length in runs)
            and all(self.rest is not None and length >= self.rest for length in breaks)
            and (self.total is None or sum(runs) <= self.total)
            and sum(runs) >= self.min_total
            and all(length % (self.mandate or 1) == 0 for length in runs[: len(runs) - row[-1]])
        )

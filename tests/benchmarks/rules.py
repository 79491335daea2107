"""A question's rules, read from its row, and legality from their definitions.

The peers' models and the check of every series start from here, and not from sce's own reading.
"""

import argparse
import csv
import shlex
from itertools import groupby, pairwise
from pathlib import Path

import attrs

_OPTIONS = argparse.ArgumentParser(prog="options", allow_abbrev=False)
for _flag in ("--rest", "--total", "--min-run"):
    _OPTIONS.add_argument(_flag, type=int)
_OPTIONS.add_argument("--constraint", action="append")


def keywords(question):
    """The row's `options` as arguments of `solve`."""
    given = vars(_OPTIONS.parse_args(shlex.split(question.get("options", ""))))
    return {key: value for key, value in given.items() if value is not None}


@attrs.define
class Rules:
    """Candidates are ids. `cells` maps (candidate, term from 0) to whether they must serve.

    In each term, each of `quotas` (members, least, most) holds, and all or none of each set in
    `together` serve. `turnover` is (least, most).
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

    @classmethod
    def of(cls, question):
        options, rows = keywords(question), []
        specs = options.pop("constraint", [])
        rules = cls(*(int(question[key]) for key in ("size", "terms", "frequency")), **options)
        if question.get("roster"):
            rows = list(csv.DictReader(Path(question["roster"]).read_text("utf-8").splitlines()))
        for row in rows:
            if {"limit", "served"} & set(row):
                raise ValueError(f"{question['roster']}: the benchmark takes no limit or served")
            for term in range(rules.terms):
                if cell := row[f"T{term + 1}"]:
                    rules.cells[row["candidate"], term] = {"no": False, "must": True}[cell]
        for name, *settings in (spec.split(":") for spec in specs):
            rules._add(name, dict(setting.split("=") for setting in settings), rows)
        return rules

    def _add(self, name, given, rows):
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
        plain = not (self.cells or self.rest or self.turnover) and self.min_run == 1
        return plain and (self.total is None or self.total >= self.frequency)

    def allow(self, series):
        series = [set(committee) for committee in series]
        least, most = self.turnover or (0, self.size)
        return (
            [len(committee) for committee in series] == [self.size] * self.terms
            and all((c in series[term]) == must for (c, term), must in self.cells.items())
            and all(a <= len(s & group) <= b for s in series for group, a, b in self.quotas)
            and all(group <= s or not group & s for s in series for group in self.together)
            and all(least <= len(after - before) <= most for before, after in pairwise(series))
            and all(self._may_serve([c in s for s in series]) for c in set().union(*series))
        )

    def _may_serve(self, row):
        spells = [(serves, len(list(spell))) for serves, spell in groupby(row)]
        runs = [length for serves, length in spells if serves]
        breaks = [length for serves, length in spells[1:-1] if not serves]
        return (
            all(self.min_run <= length <= self.frequency for length in runs)
            and all(self.rest is not None and length >= self.rest for length in breaks)
            and (self.total is None or sum(runs) <= self.total)
        )

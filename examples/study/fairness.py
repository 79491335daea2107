"""How many voters each aggregator leaves out of every term, and what it costs to leave fewer."""

import statistics
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import elections
import report
from lab import Lab
from welfare import Shape

import sce_core as sce

AGGREGATORS = ("util", "egal", "voter-pav")
USUAL = Shape(2, 4, 2)
SHAPES = (
    USUAL._replace(frequency=1),
    USUAL,
    USUAL._replace(frequency=4),
    USUAL._replace(terms=2),
    USUAL._replace(terms=8),
)
# Seconds on the wall clock.
LIMIT = 3

# By aggregator and election.
Rows = dict[str, dict[str, dict[str, Any]]]


def answers(lab: Lab, pool: Mapping[str, sce.Election], shape: Shape) -> Rows:
    name = "-".join(map(str, ["fairness", *shape]))
    grid = shape._asdict() | {"aggregator": AGGREGATORS, "time_limit": LIMIT, "memory_limit": 4}
    found: Rows = {aggregator: {} for aggregator in AGGREGATORS}
    for row in lab.sweep(name, pool, **grid):
        if row["quality"] is None:
            raise sce.SceError(f"{row['file']} has no answer in {name}. {row['reason']}")
        found[row["aggregator"]][row["file"]] = row
    return found


def left_out(rows: Rows, aggregator: str) -> list[float]:
    """For each election, the percentage of its voters who are represented in no term."""
    counts = (row["representation"]["by_terms"] for _, row in sorted(rows[aggregator].items()))
    return [100 * by_terms[0] / sum(by_terms) for by_terms in counts]


def price(rows: Rows, aggregator: str) -> list[float]:
    """For each election, the percentage by which its total score is below that of `util`."""

    def total(name: str, key: str) -> Fraction:
        return sum(map(Fraction, rows[name][key]["scores"]), Fraction(0))

    keys = sorted(rows[aggregator])
    return [float(100 - 100 * total(aggregator, key) / total("util", key)) for key in keys]


def _row(shape: Shape, rows: Rows) -> list[object]:
    proved = (sum(row["status"] == "optimal" for row in rows[a].values()) for a in AGGREGATORS)
    return [
        *shape[1:],
        *(f"{statistics.mean(left_out(rows, each)):.1f}" for each in AGGREGATORS),
        *(f"{statistics.mean(price(rows, each)):.1f}" for each in AGGREGATORS[1:]),
        ", ".join(map(str, proved)),
    ]


def _finding(rows: Rows) -> str:
    util, egal, pav = (left_out(rows, each) for each in AGGREGATORS)
    pairs = list(zip(pav, util, strict=True))
    return (
        f"**Voters left out.** On {len(util)} real elections, with four committees of 2 and at "
        f"most two terms a member, `util` leaves a mean of {statistics.mean(util):.1f}% of the "
        f"voters out of every term, `egal` {statistics.mean(egal):.1f}% and `voter-pav` "
        f"{statistics.mean(pav):.1f}%. `voter-pav` leaves out fewer than `util` in "
        f"{sum(own < other for own, other in pairs)} of them and more in "
        f"{sum(own > other for own, other in pairs)}. Its total score is a mean of "
        f"{statistics.mean(price(rows, 'voter-pav')):.1f}% lower, and at most "
        f"{max(price(rows, 'voter-pav')):.1f}%."
    )


def run(lab: Lab) -> report.Blocks:
    needed = max(shape.size * -(-shape.terms // shape.frequency) for shape in SHAPES)
    pool = {key: e for key, e in elections.real(lab.real)[0].items() if len(e.candidates) >= needed}
    if not pool:
        return {}
    found = {shape: answers(lab, pool, shape) for shape in SHAPES}
    head = ["τ", "f", *(f"Left out by `{each}`, %" for each in AGGREGATORS)]
    head += [*(f"Price of `{each}`, %" for each in AGGREGATORS[1:]), f"Proved, of {len(pool)}"]
    gaps = [row["gap"] for rows in found.values() for row in rows["voter-pav"].values()]
    median = statistics.median([gap for gap in gaps if gap] or [0])
    doubt = (
        f"Under `voter-pav`, the median gap of the {sum(map(bool, gaps))} open answers is "
        f"{median:.1%}, and the widest {max(gaps):.0%}."
    )
    table = report.table(head, [_row(*each) for each in found.items()], texts=0)
    return {"fairness finding": _finding(found[USUAL]), "fairness": f"{table}\n\n{doubt}"}

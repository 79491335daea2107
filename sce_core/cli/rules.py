"""`sce rules`: everything that the plugins offer."""

import json
import textwrap
from typing import Any

from ..base.words import printable
from ..model.files.format import Format
from ..model.files.parameter import flag
from ..model.rules import regime
from ..model.rules.aggregator import Aggregator
from ..model.rules.algorithm import Algorithm
from ..model.rules.constraint import Constraint
from ..model.rules.records import Record, Rule, Score
from ..plugin.registry import Registry
from . import options, plugins, terminal


def command(
    as_json: options.Json = False, files: plugins.Files = None, disabled: plugins.Disabled = None
) -> None:
    """List every score, aggregator, constraint, algorithm and format."""
    groups = catalogue(plugins.registry_for(disabled, files))
    if as_json:
        print(json.dumps({"format": 1, **groups}))
        return
    left = 4 + max((len(row["name"]) for rows in groups.values() for row in rows), default=0)
    for title, rows in groups.items():
        print(title.capitalize())
        for row in rows:
            origin = "; ".join(filter(None, [row["source"], f"plugin {row['provider']}"]))
            lead = printable(f"  {row['name']}").ljust(left)
            for text in filter(None, [row["summary"], f"{row['covers']} ({origin})"]):
                wrapper = textwrap.TextWrapper(max(terminal.width(), 60), lead, " " * left)
                wrapper.break_on_hyphens = False
                print(wrapper.fill(printable(text)))
                lead = " " * left
        print()


def catalogue(registry: Registry) -> dict[str, list[dict[str, Any]]]:
    return {
        group: [_entry(record) for record in getattr(registry, group).values()]
        for group in ("scores", "aggregators", "constraints", "algorithms", "formats")
    }


def _entry(record: Record) -> dict[str, Any]:
    entry: dict[str, Any] = {
        key: getattr(record, key) for key in ("name", "summary", "source", "provider")
    }
    covers = []
    if isinstance(record, Score):
        entry["form"] = record.form.kind if record.form else "opaque"
        covers.append(f"form {entry['form']}")
    if isinstance(record, Aggregator):
        entry |= {"kind": record.kind, "monotone": record.monotone}
        entry["form"] = record.form.kind if record.form else None
        covers.append(f"kind {record.kind}" + f", form {entry['form']}" * bool(record.form))
    if isinstance(record, Constraint):
        entry["form"] = record.kind
        covers.append(f"form {record.kind}")
    if isinstance(record, Score | Aggregator):
        entry["regimes"] = [regime.as_json(record.regime)]
        covers += [str(record.regime)] * (record.regime != regime.Regime())
    if isinstance(record, Algorithm):
        entry["regimes"] = [regime.as_json(part) for part in record.regimes]
        covers.append(", or ".join(f"{part.guarantee}: {part}" for part in record.regimes))
    if isinstance(record, Rule):
        entry["parameters"] = list(record.parameters)
        covers += [f"parameter {name}" for name in record.parameters]
    if isinstance(record, Format):
        can = {"reads": bool(record.read or record.question), "writes": record.write is not None}
        can["models"] = record.model is not None
        entry |= {"extensions": list(record.extensions), **can}
        covers.append(
            " ".join([" and ".join(verb for verb in can if can[verb]), *record.extensions])
        )
        entry["parameters"] = [*record.parameters, *record.options]
        entry["roster_parameters"] = list(record.roster_parameters)
        flags = [flag(name) for name in entry["parameters"]]
        flags += [flag(name, "roster") for name in record.roster_parameters]
        covers += [f"takes {', '.join(flags)}"] * bool(flags)
    return entry | {"covers": "; ".join(covers)}

"""Writes docs/rules.md from the registry."""

import sce_core as sce
from sce_core.plugin import loading
from tests.plugin.kit import ROOT

PATH = ROOT / "docs" / "rules.md"
COMMAND = "python -m tests.plugin.rules_page"
INTRO = f"""# Rules and regimes

Everything that sce offers without another plugin. `sce rules` lists the same with your plugins, and
`sce plan` says which algorithms take one question. A regime is the set of questions that a record
is correct for; [Hooks and records](hooks.md#regime) explains the words. Sources are places in Jain
and Kaczmarczyk, "Efficient Algorithms for Electing Successive Committees" (arXiv 2505.18287).

`{COMMAND}` writes this page, and a test holds it against the registry.
"""


def table(title, records, **columns):
    rows = [["Name", *columns], ["---"] * (1 + len(columns))]
    rows += [[name(r), *(cell(r) for cell in columns.values())] for r in records.values()]
    lines = ("| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |" for row in rows)
    return "\n".join(["", f"## {title}", "", *lines, ""])


def name(record):
    keys = () if isinstance(record, sce.Format) else record.parameters
    settings = "".join(f":{key}=…" for key in keys)
    return f"`{record.name}{settings}`"


def page():
    points = loading.entry_points().items()
    registry = sce.Registry(disabled=[n for n, point in points if point.dist.name != "sce-core"])
    about = {"Summary": lambda r: r.summary, "Source": lambda r: r.source}
    return (
        INTRO
        + table(
            "Scores",
            registry.scores,
            Regime=lambda r: str(r.regime),
            Form=lambda r: r.form.kind if r.form else "opaque",
            **about,
        )
        + table(
            "Aggregators",
            registry.aggregators,
            Kind=lambda r: r.kind,
            Monotone=lambda r: "yes" if r.monotone else "no",
            **about,
        )
        + table(
            "Algorithms",
            registry.algorithms,
            Regimes=lambda r: "<br>".join(f"{part.guarantee}: {part}" for part in r.regimes),
            **about,
        )
        + table(
            "Formats",
            registry.formats,
            Extensions=lambda r: " ".join(r.extensions),
            Reads=lambda r: "yes" if r.read else "no",
            Writes=lambda r: "yes" if r.write else "no",
            Summary=lambda r: r.summary,
        )
    )


if __name__ == "__main__":
    PATH.write_text(page())

"""The options that pose a question, shared by the commands that take one."""

from pathlib import Path
from typing import Annotated

import typer

Size = Annotated[
    int | None, typer.Option("--size", "-k", metavar="K", help="Members of each committee.")
]
Terms = Annotated[
    int | None, typer.Option("--terms", "-t", metavar="T", help="Committees in the series.")
]
Frequency = Annotated[
    int | None,
    typer.Option(
        "--frequency", "-f", metavar="F", help="Most terms in a row for a candidate.  [default: 1]"
    ),
]
Rest = Annotated[
    int | None,
    typer.Option(
        "--rest", metavar="R", help="May return after R terms off.  [default: one run only]"
    ),
]
Total = Annotated[
    int | None, typer.Option("--total", metavar="N", help="Most terms in all for a candidate.")
]
MinRun = Annotated[
    int | None, typer.Option("--min-run", metavar="L", help="Fewest terms in a row for a member.")
]
Constraints = Annotated[
    list[str] | None,
    typer.Option(
        "--constraint", metavar="SPEC", help="A quota or other rule; see `sce rules`. Repeatable."
    ),
]
Score = Annotated[
    str | None,
    typer.Option(
        "--score",
        metavar="SPEC",
        help="How a committee is rated.  [default: cc for rankings, app-cc for approvals]",
    ),
]
Aggregator = Annotated[
    str | None,
    typer.Option(
        "--aggregator", metavar="SPEC", help="How the terms' scores are combined.  [default: util]"
    ),
]
Algorithm = Annotated[
    str | None,
    typer.Option(
        "--algorithm", metavar="SPEC", help="See `sce rules` and `sce plan`.  [default: auto]"
    ),
]
Quality = Annotated[
    str | None,
    typer.Option("--quality", metavar="ETA", help="Only decide whether this quality is reached."),
]
TimeLimit = Annotated[
    float | None,
    typer.Option("--time-limit", metavar="SECONDS", help="Then give the best series so far."),
]
Seed = Annotated[
    int | None, typer.Option("--seed", metavar="N", help="For randomised algorithms.  [default: 0]")
]
Threads = Annotated[
    int | None, typer.Option("--threads", metavar="N", help="Cores to use.  [default: all]")
]
MemoryLimit = Annotated[
    float | None,
    typer.Option("--memory-limit", metavar="GB", help="Memory to use.  [default: half of it]"),
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]
RosterFile = Annotated[
    Path | None,
    typer.Option("--roster", metavar="FILE", help="Names the terms, and who can or must serve."),
]
Outputs = Annotated[
    list[Path] | None,
    typer.Option(
        "--output", "-o", metavar="FILE", help="Also write .json, .csv, .xlsx or .html. Repeatable."
    ),
]
Keep = Annotated[
    str | None,
    typer.Option(
        "--keep",
        metavar="FILE",
        help="Plan again from a saved or edited schedule. Without --size, it gives the question.",
    ),
]
Changes = Annotated[
    int | None,
    typer.Option(
        "--changes", metavar="N", help="With --keep, change at most N seats.  [default: the fewest]"
    ),
]
SavedResult = Annotated[
    str, typer.Argument(metavar="RESULT", help="A JSON result, or a CSV or xlsx schedule.")
]
Prefer = Annotated[
    list[str] | None,
    typer.Option(
        "--prefer", metavar="NAME", help="Break a tie for them, in the order given. Repeatable."
    ),
]

"""The options that several commands share. Those of a question are made from its declarations."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ..base.messages import option
from ..model.fields import Field


def option_for(field: Field) -> Any:
    """The annotation from which Typer makes the option."""
    assert field.typed is not None
    flag = str(option(field.flag))
    if field.typed is bool:
        usual = f"  [default: {field.usual}]" * bool(field.usual)
        both = typer.Option(f"{flag}/--no-{flag[2:]}", help=field.help + usual, show_default=False)
        return Annotated[bool | None, both]
    flags = [flag, *[f"-{field.short}"] * bool(field.short)]
    text = field.help + " Repeatable." * field.many
    if field.shown_default:
        text += f"  [default: {field.shown_default}]"
    kind: Any = list[field.typed] if field.many else field.typed  # type: ignore[name-defined]
    return Annotated[kind | None, typer.Option(*flags, metavar=field.metavar, help=text)]


Json = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]
Outputs = Annotated[
    list[Path] | None,
    typer.Option(
        "--output",
        "-o",
        metavar="FILE",
        help="Also write .json, .csv, .xlsx, .html or .ics. Repeatable.",
    ),
]
Person = Annotated[
    str | None,
    typer.Option("--person", metavar="NAME", help="Put only their own terms in the .ics file."),
]
SavedResult = Annotated[
    str | None,
    typer.Argument(
        metavar="RESULT", help="A JSON result, or a CSV or xlsx schedule.", show_default=False
    ),
]

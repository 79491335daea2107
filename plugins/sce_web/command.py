"""`sce serve`: the page in the browser. The server is imported only when it runs."""

from pathlib import Path
from typing import Annotated

import typer

import sce_core as sce


def _serve(
    work: Annotated[
        Path | None,
        typer.Argument(
            metavar="[WORK.sce]",
            help="A work file to open and to save back to. It need not exist yet.",
            show_default=False,
        ),
    ] = None,
    port: Annotated[
        int,
        typer.Option("--port", metavar="N", min=0, max=65535, help="0 picks a free port."),
    ] = 0,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the address.")
    ] = False,
    disabled: Annotated[
        list[str] | None,
        typer.Option("--disable-plugin", metavar="NAME", help="Switch an installed plugin off."),
    ] = None,
    files: Annotated[
        list[Path] | None,
        typer.Option("--plugin", metavar="FILE", help="Also load this Python file as a plugin."),
    ] = None,
) -> None:
    from .server.serving import serve

    serve(port, browser=not no_browser, disabled=disabled or [], files=files or [], work=work)


@sce.hookimpl
def sce_commands() -> list[sce.Command]:
    return [sce.Command("serve", _serve, summary="Make a schedule in the browser, step by step.")]

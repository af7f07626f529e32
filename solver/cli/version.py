"""The `--version` flag, which `crewplan` and `crewplan-dashboard` share."""

from typing import Annotated

import typer

from solver.model.version import __version__


def _print_version(is_asked_for: bool) -> None:
    if is_asked_for:
        typer.echo(f"Cargo Crew Planner {__version__}")
        raise typer.Exit


VersionFlag = Annotated[
    bool,
    typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
]

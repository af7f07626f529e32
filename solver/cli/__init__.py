"""The `crewplan` command. Modules import the solver only when they need it, to start fast."""

import atexit
import gc

import typer

from solver.cli.commands.award import award
from solver.cli.commands.check import check
from solver.cli.commands.count import count
from solver.cli.commands.flights import flights
from solver.cli.commands.revise import revise
from solver.cli.commands.solve import solve
from solver.cli.commands.sweep import sweep
from solver.cli.commands.trade_off import trade_off
from solver.cli.exits import with_exit_status
from solver.cli.options import with_option_groups
from solver.cli.terminal import tolerate_any_text
from solver.cli.version import VersionFlag


def _crewplan(version: VersionFlag = False) -> None:
    """Legal crew pairings for a month of cargo flights."""


def main(arguments: list[str] | None = None) -> None:
    tolerate_any_text()
    # Skip the garbage collection at exit, which spends a third of a second on numba's objects.
    atexit.register(gc.freeze)
    app = typer.Typer(
        callback=_crewplan,
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    for command in (solve, revise, award, flights, check, sweep, trade_off, count):
        app.command()(with_exit_status(with_option_groups(command)))
    try:
        app(arguments, prog_name="crewplan")
    finally:
        gc.unfreeze()  # For a caller that goes on: see `collector_paused`.

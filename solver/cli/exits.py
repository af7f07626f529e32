"""How a command ends."""

import traceback
from collections.abc import Callable
from enum import IntEnum
from functools import wraps
from typing import Any

import typer

from solver.cli.terminal import hint_for, say, warnings_said
from solver.model import InputError


class ExitStatus(IntEnum):
    BAD_RESULT = 1
    BAD_INPUT = 2
    INTERNAL_FAULT = 3
    NO_RESULT_YET = 130


def with_exit_status(command: Callable[..., None]) -> Callable[..., None]:
    """Report failures before typer can: to it, any `EOFError` is just "Aborted!"."""

    @wraps(command)
    def run(**values: Any) -> None:
        try:
            with warnings_said():
                command(**values)
        except (typer.Exit, BrokenPipeError):
            raise
        except InputError as error:
            say(f"Error: {error}{hint_for(error)}")
            raise typer.Exit(ExitStatus.BAD_INPUT) from error
        except KeyboardInterrupt as error:
            say("Stopped before there was a result. No file was changed.")
            raise typer.Exit(ExitStatus.NO_RESULT_YET) from error
        except Exception as error:
            say(f"{traceback.format_exc()}Error: crewplan failed unexpectedly, as shown above.")
            raise typer.Exit(ExitStatus.INTERNAL_FAULT) from error

    return run

"""What a command says on stderr about the regulation."""

from solver.cli.terminal import say
from solver.files.regulation_notes import report_time_warning
from solver.model.crews import Crews


def warn_of_report_time(crews: Crews) -> bool:
    """True if there was cause to."""
    if warning := report_time_warning(crews):
        say(f"Warning: {warning}")
    return bool(warning)

"""What a result says about its regulation, on the command line and in the exports."""

from collections import defaultdict

from solver.model.crews import Crews
from solver.model.regulations import REGULATIONS
from solver.model.wording import listed


def regulation_statement(crews: Crews, with_keys: bool = True) -> str:
    """Which regulation applies, or that none does. It names the groups where they differ."""
    groups = defaultdict(list)
    for group in crews.groups:
        groups[crews.rules_of(group).regulation].append(group.name)
    return " ".join(
        _applies(name, f" to {_named(own)}" if len(groups) > 1 else "", with_keys)
        for name, own in groups.items()
    )


def report_time_warning(crews: Crews) -> str:
    """Empty unless some crews are under a regulation with no report time."""
    regulated = [g for g in crews.groups if crews.rules_of(g).floor]
    names = [group.name for group in regulated if not crews.rules_of(group).report_minutes]
    if not names:
        return ""
    whose = f" for {_named(names)}" if len(names) < len(crews.groups) else ""
    return (
        f"A regulation is on and report time is 0{whose}, so duties count as shorter, and rests "
        "as longer, than they are. Set report_minutes."
    )


def _applies(name: str, to_whom: str, with_key: bool) -> str:
    if law := REGULATIONS.get(name):
        if with_key:
            return f"Regulation {name} ({law.title}, after {law.after}) applies{to_whom}."
        return f'The regulation "{law.title}", after {law.after}, applies{to_whom}.'
    return f"No regulation applies{to_whom}: only your own rules do."


def _named(groups: list[str]) -> str:
    return f"{'group' if len(groups) == 1 else 'groups'} {listed(groups)}"

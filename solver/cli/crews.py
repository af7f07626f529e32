"""Choosing the groups of crews and their links, and saying what they are and what they fly."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from solver.cli.terminal import say
from solver.files import parse_crews, read_links
from solver.files.disk.atomic import read_bytes
from solver.files.exports.notes import report_time_warning
from solver.model import CrewGroup, InputError, Plan, Problem, SettingError
from solver.model.crews.crews import Crews
from solver.model.crews.groups import ALL_CREWS, capped_group
from solver.model.crews.warnings import crew_warnings
from solver.model.text.wording import count, listed


@dataclass(frozen=True)
class CrewChoice:
    crews: Annotated[Path | None, Option(help="A TOML file of crew groups.")] = None
    mix_fleets: Annotated[
        bool, Option("--mix-fleets", help="Let any crew operate any aircraft.")
    ] = False
    transfers: Annotated[
        Path | None, Option(help="A table of links: from, to, minutes and perhaps cost.")
    ] = None

    def __post_init__(self) -> None:
        if self.crews and self.mix_fleets:
            raise InputError("Give --crews or --mix-fleets, not both.")

    @property
    def names_groups(self) -> bool:
        return bool(self.crews or self.mix_fleets)

    def applied(
        self, problem: Problem, changes: dict[str, Any], stored: tuple[CrewGroup, ...] | None = None
    ) -> Problem:
        """`problem` with `changes`, the chosen links, and the chosen or else the `stored` groups.

        Prints the groups and the links, with any warnings about them.
        """
        groups = (ALL_CREWS,) if self.mix_fleets else stored
        if self.crews:
            groups = parse_crews(read_bytes(self.crews), str(self.crews))
        # The order matters. Common rules go first, since a group's own rules are checked on top of
        # them. A group's cap (max_crews.NAME) goes last, since that group must exist by then.
        caps = {key: value for key, value in changes.items() if capped_group(key) is not None}
        problem = problem.updated({key: changes[key] for key in changes if key not in caps})
        try:
            problem = replace(problem, groups=groups)
        except SettingError as error:
            raise error.prefixed(f"{self.crews or 'The plan'}: ") from error
        problem = problem.updated(caps)
        if self.transfers:
            links = read_links(self.transfers, problem.schedule, problem.crews.bases)
            problem = replace(problem, links=links)
        self._say_groups(problem, are_made=groups is None)
        if self.transfers or problem.links:
            say(f"{count(len(problem.links), 'link')}, from {self.transfers or 'the plan'}.")
        for warning in crew_warnings(problem.crews):
            say(f"Warning: {warning}")
        return problem

    def _say_groups(self, problem: Problem, are_made: bool) -> None:
        groups = problem.crews.groups
        if self.mix_fleets:
            say("One group of crews operates every fleet.")
        elif self.crews or groups != (ALL_CREWS,):
            source = f"from {self.crews or 'the plan'}"
            if are_made:
                source = "made by family of aircraft (--crews or --mix-fleets changes this)"
            say(f"{count(len(groups), 'group')} of crews, {source}:")
            for group in groups:
                say(f"  {_described(group)}")


def group_lines(plan: Plan) -> list[str]:
    if plan.problem.crews.groups == (ALL_CREWS,):
        return []
    return [
        f"Group {each.group.name}: covers {each.covered:,} of the {count(each.flights, 'flight')} "
        f"that it may operate, crews {each.crews:,}"
        f"{'' if each.pilots is None else f', pilots {each.pilots:,}'}."
        for each in plan.by_group
    ]


def _described(group: CrewGroup) -> str:
    parts = [
        listed(group.fleets) if group.fleets else "all fleets",
        group.base and f"base {group.base}",
        group.max_crews is not None and f"at most {count(group.max_crews, 'crew')}",
        group.pilots and f"{count(group.pilots, 'pilot')} in a crew",
        (own := [*group.rules, *group.costs]) and f"its own {listed(own)}",
    ]
    return f"{group.name}: {'; '.join(str(part) for part in parts if part)}"


def warn_of_report_time(crews: Crews) -> bool:
    """Warn if a regulation is on and report time is 0. Returns whether it warned."""
    if warning := report_time_warning(crews):
        say(f"Warning: {warning}")
    return bool(warning)

"""What is said beside every result: its regulation, and warnings about how it was set up."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from solver.model import Pairing, Plan, Problem, Rules, Schedule
from solver.model.crews.crews import Crews
from solver.model.crews.groups import ALL_CREWS
from solver.model.pairing import history_of
from solver.model.revision.revision import CHANGE_COST, NOTICE
from solver.model.rules.checker import faults_so_far
from solver.model.rules.regulations import REGULATIONS
from solver.model.text.plain_words import joined, message, worded
from solver.model.text.wording import count, listed

ESTIMATES = "A transfer's times are generated estimates, and come from no timetable."
_BOUNDS = "The bounds hold for the times of transfer that the search tried."


def period_statement(schedule: Schedule) -> str:
    """How many flights are in the schedule's period, and how many around it."""
    around = f"{len(schedule.margins):,}" if schedule.margins else "none"
    return (
        f"{schedule.period}: {count(len(schedule), 'flight')}, "
        f"and {around} around it for trips that cross its ends."
    )


def transfer_count(plan: Plan) -> int:
    return sum(leg.transfer for pairing in plan.pairings for leg in pairing.legs)


def transfers_statement(plan: Plan) -> str:
    """Empty unless the plan has a transfer."""
    transfers = transfer_count(plan)
    return f"The plan has {count(transfers, 'transfer')}. {ESTIMATES}" if transfers else ""


def transfers_note(plan: Plan) -> str:
    """With the limit on what the bounds prove, which applies even if no link is used."""
    crews = plan.problem.crews
    may_transfer = any(crews.links_of(g) and crews.may_deadhead(g) for g in crews.groups)
    bounds = _BOUNDS if may_transfer and not plan.is_imported else ""
    return f"{transfers_statement(plan)} {bounds}".strip()


def charge_statement(problem: Problem) -> str:
    """What a revision is charged for."""
    assert problem.revision
    weight = f"counts as {CHANGE_COST.format(problem.revision.change_cost)} lost"
    old = f"Each earlier pairing that is not kept {'is charged' if problem.costs else weight}."
    if problem.revision.has_early_terms:
        return old
    verb = "is" if problem.costs else "does"
    return f"{old} So {verb} each new crew that sets out before the earlier plan's last flight."


def revision_terms(problem: Problem) -> Iterator[str]:
    """A sentence each on a revision's notice, its unavailable crews and any early terms."""
    revision = problem.revision
    if revision is None:
        return
    if revision.has_early_terms:
        yield (
            "It keeps the terms of the release that made it: new crews are not charged, no notice "
            "is given, and a crew whose history breaks a rule goes no further."
        )
    if revision.notice and revision.now is not None:
        yield (
            f"No crew may report for a new leg within {NOTICE.format(revision.notice)} "
            "of the cut-off."
        )
    if crews := sorted(revision.unavailable):
        yield f"Unavailable, and to be given no further leg: {listed(crews, most=len(crews))}."


def past_breaches(crews: Crews, pairing: Pairing) -> list[str]:
    """The rules that the history of `pairing` breaks. None if the history itself is malformed."""
    legs, break_after = len(pairing.legs), pairing.break_after
    is_sound = 0 < pairing.history <= legs and (break_after is None or 0 < break_after < legs)
    if not is_sound or pairing.group not in ("", *(group.name for group in crews.groups)):
        return []
    return faults_so_far(history_of(pairing), crews.rules_of(pairing), crews.base_of(pairing))


def regulation_statement(crews: Crews) -> str:
    """Which regulation applies, or that none does. It names the groups where they differ."""
    groups = defaultdict(list)
    for group in crews.groups:
        groups[crews.rules_of(group).regulation].append(group.name)
    return joined(
        _applies(name, f" to {_named(own)}" if len(groups) > 1 else "")
        for name, own in groups.items()
    )


def report_time_warning(crews: Crews) -> str:
    """Empty unless some crews are under a regulation with no report time."""
    regulated = [g for g in crews.groups if crews.rules_of(g).floor]
    names = [group.name for group in regulated if not crews.rules_of(group).report_minutes]
    if not names:
        return ""
    whose = f" for {_named(names)}" if len(names) < len(crews.groups) else ""
    return message(
        "A regulation is on and report time is 0{}, so duties count as shorter, and rests "
        "as longer, than they are. Set {}.",
        whose,
        Rules.labelled("report_minutes"),
    )


def _applies(name: str, to_whom: str) -> str:
    if law := REGULATIONS.get(name):
        return worded(
            f"Regulation {name} ({law.title}, after {law.after}) applies{to_whom}.",
            f'The regulation "{law.title}", after {law.after}, applies{to_whom}.',
        )
    return f"No regulation applies{to_whom}: only your own rules do."


def _named(groups: list[str]) -> str:
    return f"{'group' if len(groups) == 1 else 'groups'} {listed(groups)}"


def mixed_families_warning(crews: Crews, pairings: Sequence[Pairing]) -> str:
    """A warning if some of `pairings` mix families of aircraft, and otherwise empty text.

    `crews` is the plan's `problem.crews`, which knows each flight's family.
    """
    if not (mixing := crews.mixing_families(pairings)):
        return ""
    families = {crews.family_of(flight) for pairing in mixing for flight in pairing.operated}
    cause = "treats all crews as alike"
    if [group.name for group in crews.groups] != [ALL_CREWS.name]:
        names = sorted({crews.group_of(pairing).name for pairing in mixing})
        cause = f"lets {'group' if len(names) == 1 else 'groups'} {listed(names)} fly unlike fleets"
    return (
        f"This plan {cause}, and mixes families of aircraft "
        f"({listed(sorted(families - {''}))}) in {len(mixing):,} of its "
        f"{count(len(pairings), 'pairing')}. A pilot is rated on one family."
    )

"""The rules, rates, demands and links that the plan was made under."""

from solver.files.exports.notes import regulation_statement
from solver.files.exports.report.wording import Listing, listing
from solver.model import Costs, Plan, Rules
from solver.model.costs import PAY_RATES, rates_in_use
from solver.model.credit_hours import has_pay
from solver.model.flights.clock import format_duration
from solver.model.rules.rules import ASSUMED, GROUPS, UNUSED
from solver.model.text.plain_words import in_plain_words
from solver.model.text.wording import count

_PLANNER = "Set by the planner"
_DEFAULTS = Rules()


def regulation(plan: Plan) -> str:
    return in_plain_words(regulation_statement(plan.problem.crews))


def common_rules(plan: Plan) -> Listing:
    """Those in force, by topic. One that limits nothing unless it is set is left out."""
    rules, specs = plan.problem.rules, Rules.specs()
    keys = [key for key in rules.in_force.values() if not _is_idle(rules.in_force, key)]
    # The regulation has a sentence of its own.
    others = (specs[key].group for key in keys if key != "regulation")
    order = dict.fromkeys([*GROUPS, *others])
    topics = [[key for key in keys if specs[key].group == topic] for topic in order]
    return listing([[_rule(rules, key) for key in topic] for topic in topics if topic])


def exceptions(plan: Plan) -> Listing:
    """Where a group's rules or rates differ from the common ones."""
    problem, blocks = plan.problem, []
    for group in problem.crews.groups:
        own, costs = problem.crews.own_rules_of(group), problem.crews.costs_of(group)
        keys = own.in_force.differences(problem.rules.in_force)
        rows = [_rule(own, key) for key in keys if key != "regulation"]
        if costs and problem.costs:
            rows += [_rate(costs, key) for key in costs.differences(problem.costs)]
        if rows:
            blocks.append([{"Group": group.name} | row for row in rows])
    return listing(blocks)


def rates(plan: Plan) -> Listing | None:
    problem = plan.problem
    if not problem.costs:
        return None
    keys = rates_in_use(bool(problem.revision), has_pay(problem.crews))
    rows = [list(_rate(problem.costs, key).values()) for key in keys]
    return Listing(["Cost", "Rate", "Source"], [rows])


def demands(plan: Plan) -> list[str]:
    steering = plan.problem.steering
    counted = [
        (steering.must_fly, "flight", "marked as must-fly"),
        (steering.subcontracted, "flight", "already subcontracted"),
        (steering.locked, "pairing", "locked"),
    ]
    cap = [] if steering.max_crews is None else [f"at most {count(steering.max_crews, 'crew')}"]
    return cap + [f"{count(len(items), noun)} {what}" for items, noun, what in counted if items]


def links(plan: Plan) -> Listing:
    """The planner's own."""
    rows = [
        {
            "Between": str(link),
            "Takes": format_duration(link.minutes) if link.minutes else "off",
            "Cost": "" if link.cost is None else f"{link.cost:,.2f}",
        }
        for link in plan.problem.links
    ]
    return listing([rows], ("Cost",))


def _is_idle(rules: Rules, key: str) -> bool:
    is_unset = Rules.specs()[key].source == UNUSED and rules.value(key) == _DEFAULTS.value(key)
    return is_unset and key != "max_deadheads"  # Its default of none is a real limit.


def _rule(rules: Rules, key: str) -> dict[str, str]:
    spec, own = Rules.specs()[key], rules.value(key)
    if law := rules.tightened.get(key):
        source = law.section + ("" if own is None else f", in place of {spec.format(own)}")
    elif own != _DEFAULTS.value(key):
        source = _PLANNER
    else:
        source = {ASSUMED: "Assumed by default", UNUSED: "Default"}.get(spec.source, spec.source)
    value = spec.format(rules.in_force.value(key))
    return {"Rule": spec.label, "In force": value, "Source": source}


def _rate(costs: Costs, key: str) -> dict[str, str]:
    spec, value = Costs.specs()[key], costs.values()[key]
    unset = "Default" if key in PAY_RATES else "Placeholder"
    source = unset if value == Costs().values()[key] else _PLANNER
    return {"Rule": spec.label, "In force": spec.format(value), "Source": source}

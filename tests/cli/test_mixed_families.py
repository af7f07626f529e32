from pathlib import Path

from solver.files import clean_csv, load_plan, mixed_families_warning, rules_toml
from tests.two_fleets import RULES, SCHEDULE


def test_every_result_says_that_pairings_mix_families(crewplan):
    Path("flights.csv").write_text(clean_csv(SCHEDULE.flights))
    Path("rules.toml").write_text(rules_toml(RULES))
    Path("crews.toml").write_text('[[group]]\nname = "All crews"')
    inputs = "flights.csv --rules rules.toml --crews crews.toml"
    for command in ("solve", "revise --plan out/plan.json"):
        printed = crewplan(f"{command} {inputs} --iteration-limit 30 --out out")[1]
        plan = load_plan("out/plan.json")
        warning = mixed_families_warning(plan.problem.crews, plan.pairings)
        assert warning and warning in printed
    for change, expected in (("", 0), ("--set max_crews=0", 1)):
        status, _, said = crewplan(f"check {inputs} --plan out/plan.json {change}")
        assert status == expected and warning in said

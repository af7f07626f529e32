import re
from dataclasses import replace

from solver import solve
from solver.model import Problem, Rules
from tests.dashboard.helpers import PAGES, PROBLEM, state, visit, words
from tests.whatif.helpers import QUICK


def test_no_page_shows_a_key_for_a_plan_whose_notes_have_some(app):
    rules = Rules(min_span_days=90, max_span_days=99, max_break_days=0, min_break_days=0)
    rules = replace(rules, regulation="faa-2-pilots")
    state(app).rules.fill(rules)
    state(app).plan = solve(Problem(PROBLEM.schedule, rules), QUICK)
    shown = " ".join(words(visit(app, page)) for page in PAGES)
    assert "Shortest pairing is 90" in shown and "Raise Longest break" in shown
    assert not set(re.findall(r"\w+_\w+", shown)) & set(Problem.specs())

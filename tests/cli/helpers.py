import csv

from tests.cases import random_problem

PROBLEM = random_problem(1)
INPUTS = "flights.csv --rules rules.toml"
SOLVE = f"solve {INPUTS} --iteration-limit 30"
SWEEP = f"sweep {INPUTS} --iteration-limit 5 --out out --vary"


def rows(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))

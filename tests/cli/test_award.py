from pathlib import Path

from solver.files import load_plan
from solver.model.flights.clock import format_time
from tests.cli.helpers import SOLVE, rows


def test_from_quotes_to_orders(crewplan):
    crewplan(f"{SOLVE} --max-crews 1 --out first")
    first = load_plan(Path("first/plan.json"))
    one, other = (f"{f.flight_id};{format_time(f.departure)}" for f in first.uncovered[:2])
    Path("North.csv").write_text(f"flight_id;departure;price\n{one};1.500\n{other};EUR 900\n")
    Path("South.csv").write_text(f"lot;flight_id;departure;lot_price\nA;{one};$2k\nA;{other};\n")
    line = "award first/plan.json North.csv South.csv --out out"
    for flag in ("--decimal-mark ,", "--same-currency"):
        status, _, said = crewplan(line)
        assert (status, flag in said, Path("out").exists()) == (2, True, False)
        line += f" {flag}"

    status, shown, _ = crewplan(line)
    assert (status, shown.splitlines()[0]) == (0, "Awarded 2 flights for 2,000.00.")
    assert round(sum(float(row["price"]) for row in rows(Path("out/awards.csv"))), 2) == 2000
    awarded = load_plan(Path("out/plan.json"))
    assert awarded.pairings == first.pairings
    assert {share.bidder for share in awarded.problem.steering.awards.values()} == {"South"}

    assert "not among the bidders" in crewplan(f"{line} --without West")[2]
    _, shown, said = crewplan(f"{line} --without south")
    assert "2,400.00" in shown
    assert "do not send: order-South.xlsx" in said
    assert Path("out/order-North.xlsx").exists()

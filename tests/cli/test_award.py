from dataclasses import replace
from pathlib import Path

from solver.files import clean_csv, load_plan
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

    assert "not bring its awards" in crewplan(f"{SOLVE} --warm-start out/plan.json --out again")[2]
    assert "not among the bidders" in crewplan(f"{line} --without West")[2]
    _, shown, said = crewplan(f"{line} --without south")
    assert "2,400.00" in shown
    assert "do not send: order-South.xlsx" in said
    assert Path("out/order-North.xlsx").exists()


def test_awards_follow_their_flights_through_a_revision(crewplan):
    crewplan(f"{SOLVE} --max-crews 1 --out first")
    first = load_plan(Path("first/plan.json"))
    cancelled, retimed, kept = first.uncovered[:3]
    bids = {cancelled: "North,700", retimed: "South,800", kept: "West,900"}
    lines = [f"{f.flight_id},{format_time(f.departure)},{bid}" for f, bid in bids.items()]
    Path("quotes.csv").write_text("\n".join(["flight_id,departure,bidder,price", *lines]))
    assert crewplan("award first/plan.json quotes.csv --out awarded")[0] == 0
    later = replace(retimed, departure=retimed.departure + 30, arrival=retimed.arrival + 30)
    others = [f for f in first.problem.schedule.flights if f not in (cancelled, retimed)]
    Path("new.csv").write_text(clean_csv([*others, later]))

    assert (
        crewplan("revise new.csv --plan awarded/plan.json --iteration-limit 20 --out out")[0] == 0
    )
    awards = load_plan(Path("out/plan.json")).problem.steering.awards
    paid = {flight: (award.bidder, award.price) for flight, award in awards.items()}
    assert paid == {later: ("South", 800), kept: ("West", 900)}
    changes = Path("out/changes.csv").read_text(encoding="utf-8-sig")
    assert [name for name in ("North", "South", "West") if name in changes] == ["North", "South"]
    assert crewplan("check new.csv --plan out/plan.json")[0] == 0


def test_a_cancelled_legs_price_does_not_move_to_the_next_leg(crewplan):
    Path("legs.csv").write_text(
        "flight_id,origin,destination,departure,arrival\n"
        "ZX1,HKG,DAC,2026-03-09T05:00Z,2026-03-09T09:00Z\n"
        "ZX1,DAC,AUH,2026-03-09T11:00Z,2026-03-09T16:00Z\n"
        "ZX1,DAC,AUH,2026-03-02T11:00Z,2026-03-02T16:00Z\n"
    )
    crewplan("solve legs.csv --iteration-limit 5 --out first")
    for time, awarded in (("05:00", "0 flights"), ("10:30", "1 flight")):
        Path("North.csv").write_text(f"flight_id,departure,price\nZX1,2026-03-02 {time},900\n")
        assert f"Awarded {awarded}" in crewplan("award first/plan.json North.csv --out out")[1]

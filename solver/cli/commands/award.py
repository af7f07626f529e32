"""crewplan award: choose among the quotes that came back, and write the orders."""

import warnings
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Argument, Option

from solver.cli.inputs import check_inputs_are_spared
from solver.cli.planning import Outputs, check_before_solving, collector_paused
from solver.cli.terminal import say, show_result
from solver.files import (
    CurrencyError,
    QuoteFile,
    QuoteQuestion,
    combined,
    load_plan,
    read_quotes,
)
from solver.files.exports.orders import ORDER_FILES, awards_table, order_workbooks
from solver.files.exports.outputs import excel_csv
from solver.files.quotes.results import bidder_key
from solver.model import InputError, Plan
from solver.model.text.wording import count, listed, quoted

if TYPE_CHECKING:
    from solver.whatif.quotes.awarding import Awarding

_SECONDS_FOR_REASONS = 5
_HINTS = {
    "decimal_mark": "Say which mark is for decimals with --decimal-mark . or --decimal-mark ,",
    "date_order": "Say which with --date-order dmy or --date-order mdy.",
}


def award(
    plan: Annotated[Path, Argument(help="The plan.json whose flights were quoted for.")],
    quotes: Annotated[list[Path], Argument(help="The files that came back, oldest first.")],
    outputs: Outputs,
    without: Annotated[
        list[str] | None, Option(metavar="BIDDER", help="Leave out this bidder. May be repeated.")
    ] = None,
    decimal_mark: Annotated[Literal[".", ","] | None, Option(help="For 12,500 or 12.500.")] = None,
    date_order: Annotated[Literal["dmy", "mdy"] | None, Option(help="For 01/03/2026.")] = None,
    same_currency: Annotated[
        bool, Option("--same-currency", help="The currencies named are in fact one.")
    ] = False,
) -> None:
    """Award the subcontract list to the best quotes, and write an order for each bidder."""
    with collector_paused():
        old = load_plan(plan)
        given = {"decimal_mark": decimal_mark, "date_order": date_order}
        answers = {key: str(answer) for key, answer in given.items() if answer}
        files = [_read(path, old, answers) for path in quotes]
        from solver.whatif.exporting import write_with_reasons
        from solver.whatif.plans.restating import fault_notes
        from solver.whatif.quotes import awarding
        from solver.whatif.uncovered.reasons import explain_uncovered

    try:
        offers, notes = combined(_without(files, without or []), same_currency=same_currency)
    except CurrencyError as error:
        raise InputError(f"{error}\nIf they are in fact one, add --same-currency.") from None
    for note in notes:
        say(note)
    check_before_solving(old.problem, outputs, list(quotes))
    result = awarding.award(old, offers)
    own = {"awards.csv": excel_csv(awards_table(result.plan)), **order_workbooks(result.plan)}
    check_inputs_are_spared(quotes, [outputs.out / name for name in own])
    written = write_with_reasons(
        result.plan,
        outputs.out,
        explain_uncovered(result.plan, _SECONDS_FOR_REASONS),
        request_columns=outputs.request_column or (),
        scenario=outputs.name,
        trip_sheets=outputs.trip_sheets,
        longest_wait_hours=outputs.longest_wait,
        further_files=own,
    )
    for note in fault_notes(result.plan):
        warnings.warn(note, stacklevel=1)
    if stale := sorted(p.name for p in outputs.out.glob(ORDER_FILES) if p.name not in own):
        warnings.warn(f"Not part of this award, so do not send: {listed(stale)}.", stacklevel=1)
    show_result(
        *_summary(result), f"Wrote {', '.join(written[:-1])} and {written[-1]} in {outputs.out}."
    )


def _read(path: Path, plan: Plan, answers: dict[str, str]) -> QuoteFile:
    """Each file answers for itself where it can, since bidders do not all write alike."""
    needed: dict[str, str] = {}
    while True:
        try:
            file = read_quotes(path, plan, answers=needed)
        except QuoteQuestion as question:
            if question.key not in answers:
                raise InputError(f"{question}\n{_HINTS[question.key]}") from None
            needed[question.key] = answers[question.key]
        else:
            say("\n  ".join([file.headline, *file.remarks]))
            return file


def _without(files: Sequence[QuoteFile], names: Sequence[str]) -> list[QuoteFile]:
    """Before the files are combined, so that the currency of a bidder left out does not count."""
    bidders = {bidder_key(bidder): bidder for file in files for bidder in file.bidders}
    if unknown := [quoted(name) for name in names if bidder_key(name) not in bidders]:
        raise InputError(
            f"--without {listed(unknown)}: not among the bidders ({listed([*bidders.values()])})."
        )
    left_out = set(map(bidder_key, names))
    return [
        replace(file, quotes=tuple(q for q in file.quotes if bidder_key(q.bidder) not in left_out))
        for file in files
    ]


def _summary(result: "Awarding") -> Iterator[str]:
    yield f"Awarded {count(len(result.awards), 'flight')} for {result.total:,.2f}."
    for bidder in sorted({share.bidder for share in result.awards.values()}):
        prices = [share.price for share in result.awards.values() if share.bidder == bidder]
        yield f"  {bidder}: {count(len(prices), 'flight')} for {sum(prices):,.2f}"
    if result.awards and result.estimate is not None:
        yield f"Our estimate for these flights was {result.estimate:,.2f}."
    if result.unquoted:
        flights = count(len(result.unquoted), "flight")
        yield f"Still open, with no quote: {flights} ({listed(result.unquoted)})."

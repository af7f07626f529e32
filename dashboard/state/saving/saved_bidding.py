"""How the quotes received are written to a tab's saved work, and read back."""

from dashboard.state.bidding import Bidding, ReturnedFile
from dashboard.state.fields import Saved
from dashboard.state.saving.saved_parts import Parts
from solver.files import Upload
from solver.files.plans.flights_json import Document, flight_to_dict, read_flights
from solver.model import Quote


def _put(bidding: Bidding, parts: Parts) -> Document:
    return vars(bidding) | {
        "files": [[f.upload.name, parts.put(f.upload.content), f.answers] for f in bidding.files],
        "typed": [
            vars(quote) | {"flights": list(map(flight_to_dict, quote.flights))}
            for quote in bidding.typed
        ],
    }


def _get(saved: Document, parts: Parts) -> Bidding:
    return Bidding(
        saved["longest_wait_hours"],
        tuple(
            ReturnedFile(Upload(name, parts.get(part, name)), tuple(map(tuple, answers)))
            for name, part, answers in saved["files"]
        ),
        tuple(
            Quote(each["bidder"], tuple(read_flights(each, "flights")), each["price"], each["lot"])
            for each in saved["typed"]
        ),
        saved["is_one_currency"],
        tuple(saved["left_out"]),
        tuple(map(tuple, saved["by_hand"])),
    )


BIDDING = Saved(_put, _get)

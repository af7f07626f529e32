"""How each kind of value in a tab's state is written to its saved work, and read back."""

from collections.abc import Callable
from dataclasses import asdict
from datetime import date
from typing import Any

from dashboard.state.crew_table import CrewTable
from dashboard.state.drafts import Draft
from dashboard.state.fields import Saved
from dashboard.state.link_table import LinkRow
from dashboard.state.revising import Terms
from dashboard.state.saving.saved_parts import DamagedPartError, Parts
from dashboard.state.saving.saved_tries import get_meeting, put_meeting
from dashboard.state.source import Source
from solver.files import ReadOptions, Upload, plan_from_dict, plan_to_dict
from solver.files.plans.flights_json import period_to_dict, read_period
from solver.files.plans.plan_json import (
    Document,
    schedule_from_dict,
    schedule_to_dict,
    steering_from_dict,
    steering_to_dict,
)
from solver.model.settings import Settings

_DAYS = ("first_day", "last_day")


def inline(write: Callable[[Any], Any], read: Callable[[Any], Any]) -> Saved:
    """For a small value, which goes in `state.json` itself."""
    return Saved(lambda value, _: write(value), lambda saved, _: read(saved))


def in_own_file(write: Callable[[Any], Document], read: Callable[[Any], Any], what: str) -> Saved:
    """For a large value. An error calls it `what`, as in "its copy of the plan is damaged"."""
    return Saved(
        lambda value, parts: parts.put_json(write(value)),
        lambda name, parts: read(parts.get_json(name, what)),
    )


def record(kind: type) -> Saved:
    """For a dataclass of numbers, text and switches."""
    return inline(asdict, lambda saved: kind(**saved))


def form(kind: type[Settings]) -> Saved:
    """For a `Draft`, whose values are saved even while they are at fault."""
    return inline(lambda draft: draft.values, lambda saved: Draft(kind, saved))


def _put_source(source: Source, parts: Parts) -> Document:
    options = asdict(source.options)
    # Only if there is one, since an earlier version that shares the workspace refuses this key.
    del options["period"]
    if source.options.period:
        options["period"] = period_to_dict(source.options.period)
    return {
        "name": source.name,
        "files": [[file.name, parts.put(file.content)] for file in source.files],
        "commercial": [[file.name, parts.put(file.content)] for file in source.commercial],
        "options": options | {key: options[key] and str(options[key]) for key in _DAYS},
        "is_sample": source.is_sample,
        "stored": None
        if source.stored is None
        else parts.put_json(schedule_to_dict(source.stored)),
    }


def _get_source(document: Document, parts: Parts) -> Source:
    files, commercial = (
        tuple(_get_upload(name, part, parts) for name, part in document[key])
        for key in ("files", "commercial")
    )
    options: Document = {
        k: tuple(v) if isinstance(v, list) else v for k, v in document["options"].items()
    }
    options |= {key: options[key] and date.fromisoformat(str(options[key])) for key in _DAYS}
    options["period"] = read_period(options)
    part = document["stored"]
    stored = part and schedule_from_dict(parts.get_json(part, "the flights"))
    return Source(
        document["name"],
        files,
        commercial,
        ReadOptions(**options),
        document["is_sample"],
        stored,
    )


def _get_upload(name: str, part: str, parts: Parts) -> Upload:
    try:
        return Upload(name, parts.get(part, name))
    except DamagedPartError as error:
        remedy = "Upload that file again on the Flights page, and then try again."
        raise DamagedPartError(f"{error} {remedy}") from None


def _read_terms(saved: dict[str, Any]) -> Terms:
    """Releases that issued no plans saved a `basis`: which plan the next solve revised."""
    if (basis := saved.pop("basis", None)) is None:
        return Terms(**saved)
    return Terms(**saved, is_afresh=basis == "afresh", is_for_open_plan=basis == "open_plan")


PLAIN = inline(lambda value: value, lambda saved: saved)
SOURCE = Saved(_put_source, _get_source)
DEMANDS = in_own_file(steering_to_dict, steering_from_dict, "the marks and locks")
PLAN = in_own_file(plan_to_dict, plan_from_dict, "the plan")
CREWS = inline(CrewTable.to_dict, CrewTable.from_dict)
LINKS = inline(list, lambda saved: tuple(LinkRow(*cells) for cells in saved))
CREW_IDS = inline(sorted, frozenset)
TERMS = inline(asdict, _read_terms)
MEETING = Saved(put_meeting, get_meeting)

"""Reading schedules and rules, and writing plans."""

from solver.files.exports.notes import mixed_families_warning
from solver.files.exports.orders import order_workbooks
from solver.files.exports.outputs import (
    changes_csv,
    clean_csv,
    links_csv,
    pairings_csv,
    subcontract_csv,
    template_csv,
    workbook,
    write_plan,
)
from solver.files.exports.report.page import report_html
from solver.files.exports.request import request_workbook
from solver.files.pairings.reader import read_pairings
from solver.files.pairings.results import PairingsFile, PairingsQuestion
from solver.files.plans.plan_json import (
    load_plan,
    plan_from_dict,
    plan_json,
    plan_to_dict,
    save_plan,
)
from solver.files.quotes.combining import combined
from solver.files.quotes.reader import read_quotes
from solver.files.quotes.results import CurrencyError, QuoteFile, QuoteQuestion
from solver.files.reading.links import read_links
from solver.files.reading.reader import read_schedule
from solver.files.reading.results import (
    FIELDS,
    BadRowsError,
    ColumnsError,
    DateOrderError,
    Layout,
    Reading,
    ReadOptions,
    SheetError,
    Upload,
    WindowError,
    ZoneError,
)
from solver.files.settings.crews_file import (
    crews_toml,
    groups_from_list,
    groups_to_list,
    parse_crews,
)
from solver.files.settings.rules_file import parse_rules, rules_toml
from solver.model.flights.airports import Airport, find_airport, local_time
from solver.model.flights.schedule import BadRow

__all__ = [
    "FIELDS",
    "Airport",
    "BadRow",
    "BadRowsError",
    "ColumnsError",
    "CurrencyError",
    "DateOrderError",
    "Layout",
    "PairingsFile",
    "PairingsQuestion",
    "QuoteFile",
    "QuoteQuestion",
    "ReadOptions",
    "Reading",
    "SheetError",
    "Upload",
    "WindowError",
    "ZoneError",
    "changes_csv",
    "clean_csv",
    "combined",
    "crews_toml",
    "find_airport",
    "groups_from_list",
    "groups_to_list",
    "links_csv",
    "load_plan",
    "local_time",
    "mixed_families_warning",
    "order_workbooks",
    "pairings_csv",
    "parse_crews",
    "parse_rules",
    "plan_from_dict",
    "plan_json",
    "plan_to_dict",
    "read_links",
    "read_pairings",
    "read_quotes",
    "read_schedule",
    "report_html",
    "request_workbook",
    "rules_toml",
    "save_plan",
    "subcontract_csv",
    "template_csv",
    "workbook",
    "write_plan",
]

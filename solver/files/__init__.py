"""Reading schedules and rules, and writing plans."""

from solver.files.crews_file import crews_toml, groups_from_list, groups_to_list, parse_crews
from solver.files.exports import (
    changes_csv,
    clean_csv,
    pairings_csv,
    subcontract_csv,
    template_csv,
    workbook,
    write_plan,
)
from solver.files.mixed_families import mixed_families_warning
from solver.files.plan_file import load_plan, save_plan
from solver.files.plan_json import plan_from_dict, plan_json, plan_to_dict
from solver.files.reading.findings import (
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
from solver.files.reading.reader import read_schedule
from solver.files.report.page import report_html
from solver.files.request import request_workbook
from solver.files.settings_toml import parse_rules, rules_toml
from solver.model.airports import Airport, find_airport, local_time
from solver.model.schedule import BadRow

__all__ = [
    "FIELDS",
    "Airport",
    "BadRow",
    "BadRowsError",
    "ColumnsError",
    "DateOrderError",
    "Layout",
    "ReadOptions",
    "Reading",
    "SheetError",
    "Upload",
    "WindowError",
    "ZoneError",
    "changes_csv",
    "clean_csv",
    "crews_toml",
    "find_airport",
    "groups_from_list",
    "groups_to_list",
    "load_plan",
    "local_time",
    "mixed_families_warning",
    "pairings_csv",
    "parse_crews",
    "parse_rules",
    "plan_from_dict",
    "plan_json",
    "plan_to_dict",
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

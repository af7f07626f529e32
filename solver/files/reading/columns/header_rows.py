"""Headers that take part of their meaning from the row above or from their neighbours."""

from itertools import zip_longest

from solver.files.reading.columns.vocabulary import (
    ACTUAL,
    ARRIVAL,
    DEPARTURE,
    ESTIMATED,
    FLIGHT,
    LOCAL,
    SCHEDULED,
    UTC,
    WHEN,
    are_known,
    is_named,
    plain,
    words_of,
)

_GROUPS = DEPARTURE | ARRIVAL | UTC | LOCAL
_VERSIONS = SCHEDULED | ESTIMATED | ACTUAL


def stacked(upper: list[str], lower: list[str]) -> list[str] | None:
    """Two rows as one, if the upper has groups such as "Departure" over "Date" and "Time".

    The two may also be the lines of one header, such as "Effective" over "Date".
    """
    pairs = list(zip_longest(upper, lower, fillvalue=""))
    has_data = any(cell[:1].isdigit() and len(cell) > 1 for cell in lower)
    # Alone in its row, "Timetable" or "Actual" is a title.
    groups = _GROUPS if has_data or sum(map(bool, upper)) < 2 else _GROUPS | _VERSIONS
    has_no_gaps = all(top for top, bottom in pairs if bottom)
    headers, group, is_stacked = [], "", False
    for top, bottom in pairs:
        group = top or group
        words = words_of(bottom)
        is_grouped = _is_group(group, groups) and are_known(words) and not words & FLIGHT
        is_second_line = not has_data and group and words and is_named(f"{group} {bottom}")
        if is_grouped or is_second_line:
            above, is_stacked = group, True
        elif not bottom or are_known(words_of(top)) or (has_no_gaps and words <= WHEN | {"type"}):
            above = top
        else:
            above = ""  # a title, which is no part of the header
            group = group if _is_group(group, groups) else ""
        headers.append(f"{above} {bottom}".strip())
    return headers if is_stacked else None


def with_sides(headers: list[str]) -> list[str]:
    """Turn two headers "Time" into "Dep Time" and "Arr Time", and likewise two of "Date"."""
    names, sided = [plain(header) for header in headers], list(headers)
    for word in ("date", "time"):
        if names.count(word) != 2:
            continue
        first, second = (place for place, name in enumerate(names) if name == word)
        later = [words_of(header) for header in headers[second + 1 :]]
        precedes_its_time = bool(later) and (later[0] == {"time"} or bool(later[0] & ARRIVAL))
        if (word == "time" or precedes_its_time) and not any(w & DEPARTURE for w in later):
            sided[first], sided[second] = f"Dep {headers[first]}", f"Arr {headers[second]}"
    return sided


def _is_group(header: str, groups: set[str]) -> bool:
    words = words_of(header)
    return are_known(words) and bool(words & groups)

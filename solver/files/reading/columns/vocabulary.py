"""The words that headers are made of, and what they say a column is."""

import re
import unicodedata
from functools import lru_cache

from solver.files.reading.values.zones import ZONE_LETTERS


def _set(words: str) -> set[str]:
    return set(words.split())


_TAKE_OFF = _set("takeoff tkof tkoff tko toff airborne stot etot atot ctot ttot")
_TOUCH_DOWN = _set("touchdown tdwn tdown tdn landing landed land lnd ldg lndg sldt eldt aldt")
DEPARTURE = _TAKE_OFF | _set(
    "dep dept dptr dpt depart departs departing departure from origin orig org ori source src "
    "start std etd atd out off adep sobt eobt aobt leaves depa depar leave pol"
)
ARRIVAL = _TOUCH_DOWN | _set(
    "arr arrv arv arrive arrives arriving arrival to destination dest dst des end sta eta ata "
    "in on ades sibt eibt aibt lands arri arriv pod"
)
PLACE = _set(
    "pol pod airport airports aerodrome station stn apt ap arpt port city iata icao code location"
)
WHEN = _set("date dt day time tm hour datetime timestamp")
UTC = _set("utc gmt z zulu")
LOCAL = _set("local lt loc lcl l")
FLIGHT = _set("flight flt flights leg fl")
NUMBER = _set("no nr num number nb nbr id n ident designator code name iata icao")
SCHEDULED = _set(
    "std sta sobt sibt scheduled sched sch schd sked skd crs planned plan filed published timetable"
)
ESTIMATED = _set("etd eta eobt eibt etot ctot eldt estimated est expected")
ACTUAL = _set("atd ata aobt aibt atot aldt actual act real")
GATE = _set("gate block blocks chocks")
RUNWAY = _TAKE_OFF | _TOUCH_DOWN | _set("take wheels runway")
CARRIER = _set("carrier airline mkt marketing reporting")
_FILLER = _set(
    "of the at and operating operation op service cd ts hh mm hhmm dd yy yyyy mmm ddmmmyy decimal"
)
_KNOWN = _FILLER.union(
    DEPARTURE,
    ARRIVAL,
    PLACE,
    WHEN,
    UTC,
    LOCAL,
    FLIGHT,
    NUMBER,
    SCHEDULED,
    ESTIMATED,
    ACTUAL,
    GATE,
    RUNWAY,
    CARRIER,
)
_LONGEST_RUN = 60
"""Letters in a header whose words are run together."""

# In "Est Dep" and "Dep Est", EST means estimated.
_ZONE_IN_HEADER = re.compile(
    rf"(?i)(?<![a-z])(?!est)(?:{ZONE_LETTERS})(?![a-z])"
    r"|(?:(?<=\()|(?<=st[ad][ _])|(?<=time[ _]))(?-i:EST)(?![a-z])"
)

_SPELLED_OUT = {
    r"(utc|gmt) ?[+-][\d:]+": r"\1",
    r"\bl/t\b": "lt",
    r"\bt[/.]o\b": "takeoff",
    r"(lift|tk)[-_ ]?off?(?![a-z])|wheels[-_ ]?up|\ba/b\b": " takeoff ",
    r"(touch|tch|wheels)[-_ ]?(down|dwn|dn)|\bt[-/. ]?(d|dwn|down)\b": " touchdown ",
    r"(\b[sea]t[da]|time)([lz])\b": r"\1 \2",
}
_HINT = re.compile(
    r"(?i)[(\[]([dmy]+[-/. ]?[dmy]+[-/. ]?[dmy]+|1-7|0-6"
    r"|[^()]*(\d ?=|\d\D{1,8}(sun|mon)|(sun|mon)\D{1,8}\d)[^()]*)[)\]]"
    r"|\b(\d ?= ?(sun|mon)|(sun|mon)(day)? ?= ?\d).*"
)

_DEP, _ARR = "(dep|dept|dptr|departure|std)", "(arr|arrv|arrival|sta)"
_OFFSET = (
    "(days?(offset|change|diff|difference|shift|plus|later|indicator|ind|adj|after)"
    "|date(variation|var|change|offset)|(plus|add|offset)days?|nextday|dc|dv)"
)
_DAYS = "(days?|weekdays?|dow|doop|dops?|frequency|freq|frq|pattern)"
_VALID = "(valid|validity|effective|eff|period|season|operating|operation|operates|op|ops|schedule)"
_DATE, _ZONE = "(date|dt|day)?", "(utc|gmt|z|lt|local)?"
NAMED = {
    "origin": r"(board|boarding|brd)(point|pt)",
    "destination": r"off(point|pt)",
    "via": r"via(airports?|stations?|points?)?\d?|(tech|fuel|intermediate|enroute)?stops?\d?"
    r"|transitstops?|stopovers?|transit|(no|number)ofstops",
    "departure_date": r"dof",
    "route": r"route|routing|sector|citypair|segment|od|fromto|origdest|origindestination|lane",
    "block": r"(scheduled|sched|planned|crs)?(block|blk|duration|elapsed|bt"
    r"|(flight|flt|flying)(?=time|hours|hrs|min|duration))"
    r"(time|duration)?(in)?(h|hours|hrs|min|mins|minutes)?(hhmm|hmm|decimal)?",
    "departure_day": rf"{_DEP}({_OFFSET}|offset)|{_OFFSET}{_DEP}|ddc|ddv",
    "arrival_day": rf"{_ARR}?({_OFFSET}|overnight)|{_ARR}offset|{_OFFSET}{_ARR}|adc|adv",
    "weekdays": rf"{_ZONE}(ops?|oper|operating|operation(al)?|flight|traffic|service|weekly"
    rf"|{_DEP})?"
    rf"{_DAYS}(of)?(the)?(operations?|operated|ops?|week|service|name|pattern)?{_ZONE}|operates",
    "every_weeks": r"(frequency|freq)rate|everyn?weeks|weekinterval",
    "valid_from": rf"{_VALID}{_DATE}(from|start|begin|since|fm){_DATE}{_ZONE}"
    rf"|(effective|eff){_DATE}|first(date|day|flight|operation){_DATE}|start(of)?{_VALID}",
    "valid_to": rf"{_VALID}{_DATE}(to|end|until|till|through|thru){_DATE}{_ZONE}"
    rf"|{_DATE}(until|till|thru){_DATE}|(disc|dis|discontinued?|expiry|expires|expiration){_DATE}"
    rf"|last(date|day|flight|operation){_DATE}|end(of)?{_VALID}",
    "period": rf"{_VALID}?(period|validity|dates)(ofoperation|ofvalidity)?|daterange|valid",
    "year": rf"(flight|{_DEP})?(year|yr|yyyy)",
    "month": rf"(flight|{_DEP})?(month|mth|mm)",
    "day": r"dayof(the)?month|dom|dd",
    "leg": r"(leg|sector|segment)(no|nr|num|number|seq|sequence)?|seq|sequence",
    "zone": rf"({_DEP}|{_ARR}|origin|dest|destination)?(tz|timezone|timemode|timebase|timeref"
    r"|(utc|gmt)(offset|diff|variation|var)|utclt|ltutc|utclocal)",
    "status": r"(flight|flt|leg|op|ops|schedule)?(status|state)|(is)?(cancell?ed|cnl|cxl)(flag)?",
    "must_fly": r"mustfly",
    "subcontracted": r"(already)?subcontracted",
    "subcontract_cost": r"subcontract(ing)?(cost|price)([a-z]{3})?",
}
"""By field, a pattern for whole headers in `plain` form, such as "validfrom".

The first field whose pattern matches, and whose cells fit too, is taken.
"""
PERIOD_IF_WEEKLY = {
    "valid_from": rf"{_DATE}(start|begin|from){_DATE}{_ZONE}",
    "valid_to": rf"{_DATE}(end|to){_DATE}{_ZONE}",
}
"""Beside days of operation, "Start date" and "End date" are a period, not one flight's ends."""
CARRIER_HEADER = (
    r"(iatacode)?(op|operating|mkt|marketing|reporting)?(unique)?(carrier|airline|operator|cxr|al)"
    r"(code|designator|iata)?"
)
ANOTHER_FLIGHT = r"prev|next|onward|connect|inbound|link|return|share|partner|old\b|original"
"""Marks a header whose flight number is not the row's own, such as "Next flight no"."""
ANOTHER_VERSION = r"new|revis|retim|chang|amend|resched"
"""Marks a header whose time or date may supersede the one read, such as "New STD"."""
NOT_ABOUT_THE_FLIGHT = (
    r"\b(creat|updat|modif|issu|print|export|import|load|enter|logg|extract|snapshot|version|as of"
    r"|book|cut|clos|accept|deadline|avail|deliver|pick|lat\b|toa\b|rcs\b|check|report|release"
    r"|duty|brief|sign|rest|ground|turn|taxi|delay|late|air ?time|elapsed|slot|curfew|week\b"
    r"|month|season|base|hub|home|alt|divert|next|prev|final|awb|ship|consign|customer|client|agent"
    r"|handl|crew|pilot|capt|carrier|airline|operat(or|ed by)|owner|product|commod|shc|curr|type"
    r"|class|fleet|equip|tail|reg|city|country|name|old\b|original|invoice|contract|paid|due"
    r"|timestamp|last (mod|chang|edit|upd)|pairing|lot\b|warning"
    r"|fdp\b|layover|tat\b|show|connect|stand\b|gate\b|fuel|payload|weight|distance|config|permit"
    r"|rotation|trip\b|temp\b|temperature|eet\b|div\d|first dep time|time blk)"
)
"""Marks a header whose times, dates or airports are not the flight's, such as "Crew base"."""


def plain(header: str) -> str:
    """Only the letters and digits, in lower case: "Dep. Time" is "deptime"."""
    return "".join(filter(str.isalnum, header.casefold()))


def without_hint(header: str) -> str:
    """The header without a hint on how to write its cells, such as (dd/mm/yyyy) or (1=Mon)."""
    return _HINT.sub("", header)


def words_of(header: str) -> set[str]:
    """The header's words in lower case. `DptrDate` and `depdate` are two words each."""
    header = _ZONE_IN_HEADER.sub("", unicodedata.normalize("NFKC", header))
    for short, full in _SPELLED_OUT.items():
        header = re.sub(short, full, header, flags=re.IGNORECASE)
    return {part for word in spaced(header).split() for part in _known_parts(word) or [word]}


@lru_cache(maxsize=4096)
def _known_parts(run: str) -> tuple[str, ...]:
    """The fewest known words that it is made of, if any: `deptime` is dep and time."""
    if len(run) > _LONGEST_RUN:
        return ()
    if len(run) > 1 and run in _KNOWN:
        return (run,)
    splits = (
        (run[:length], *rest)
        for length in range(2, len(run) - 1)
        if run[:length] in _KNOWN and (rest := _known_parts(run[length:]))
    )
    return min(splits, key=len, default=())


def spaced(header: str) -> str:
    """The header in lower case, with spaces between its words: "DepTime_UTC" is "dep time utc"."""
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header).lower()))


def are_known(words: set[str]) -> bool:
    return bool(words) and words <= _KNOWN


def is_named(header: str) -> bool:
    """Whether it is one of the whole headers in NAMED."""
    name = plain(without_hint(header))
    return any(re.fullmatch(pattern, name) for pattern in NAMED.values())


def zone_letters_in(header: str) -> str | None:
    found = _ZONE_IN_HEADER.search(header)
    return found[0] if found else None


def zone_named_in(header: str) -> str | None:
    """The zone in a header such as "STD (LT)", as a value of `ReadOptions.times`."""
    if offset := re.search(r"(?:utc|gmt) ?([+-]\d\d?(?::?\d\d)?)", header.lower()):
        return f"utc{offset[1]}"
    words = words_of(header)
    return "utc" if words & UTC else "local" if words & LOCAL else None


_ROAD = ("RFS", "TRK", "TRUCK", "BUS", "LMO")
_RAIL = ("TRN", "TRS", "TRAIN", "ICE", "TGV", "THS", "MTL")
_WATER = ("LCH", "HOV")

SURFACE_EQUIPMENT = frozenset((*_ROAD, *_RAIL, *_WATER))
"""Codes for trucks, trains and boats, which schedules give in place of an aircraft type."""

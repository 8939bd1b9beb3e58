"""Dates and times as people write them."""

import re
from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta, timezone
from zoneinfo import ZoneInfo

from django.utils.translation import gettext as _

from labapp.curves.files import Cell
from labapp.imports.reading.choices import DAY_FIRST, MONTH_FIRST, BadCell
from labapp.web.fields import YEARS

_MONTH_NAMES = (
    *("january januar jänner", "february februar", "march märz maerz mrz", "april", "may mai", "june juni"),
    *("july juli", "august", "september", "october oktober", "november", "december dezember"),
)
_MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in (3, 4, len(name))
}
_TIME = (
    r"(?P<hour>\d{1,2}):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)? ?(?:(?P<half>[ap])\.?m\.?|uhr)?"
    r" ?(?P<offset>z|utc|gmt|[+-]\d\d(?::?\d\d)?)?"
)
_DATE_AND_TIME = re.compile(rf"(?P<date>.+?)(?:(?:t|,? ){_TIME})?", re.ASCII)
_TIME_ALONE = re.compile(_TIME, re.ASCII)
_EITHER_ORDER = re.compile(r"(\d{1,2})([/-])(\d{1,2})\2(\d{4}|(?<=/)\d\d)(?!\d)", re.ASCII)
_YEAR = r"(?P<year>\d{4}|\d\d)"
_NAMED = r"(?P<month>[a-zä]{3,9})"
_DAY = r"(?P<day>\d{1,2})(?:st|nd|rd|th)?"
_ONE_ORDER = [
    re.compile(pattern, re.ASCII)
    for pattern in (
        r"(?P<year>\d{4})[-/.年](?P<month>\d{1,2})[-/.月](?P<day>\d{1,2})日?",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
        rf"(?P<day>\d{{1,2}})\. ?(?P<month>\d{{1,2}})\. ?{_YEAR}",
        rf"(?:[a-z]+, )?{_DAY}[-./ ]*{_NAMED}[-.,/ ]*{_YEAR}",
        rf"(?:[a-z]+, )?{_NAMED}[-./ ]*{_DAY}[-,/ ]+{_YEAR}",
    )
]
# Two digits stand for a year up to this one.
_LAST_SHORT_YEAR = 2069


def order_shown_by(cells: Iterable[Cell]) -> str:
    """The order of day and month, if some dates leave no doubt and none contradicts them."""
    orders = set()
    for cell in cells:
        if isinstance(cell, str) and (match := _EITHER_ORDER.match(cell)):
            first, second = int(match[1]), int(match[3])
            if (first > 12) != (second > 12):
                orders.add(DAY_FIRST if first > 12 else MONTH_FIRST)
    return orders.pop() if len(orders) == 1 else ""


def read_moment(cell: Cell, order: str) -> date:
    """A date, or a datetime where there is a time. That has a zone only if the cell gave one."""
    moment = _from_text(cell, order) if isinstance(cell, str) else cell
    if isinstance(moment, int | float) and not isinstance(moment, bool):
        moment = _from_text(f"{moment:.15g}", order)
    if not isinstance(moment, date) or moment.year not in YEARS:
        raise _no_date(cell)
    if not isinstance(moment, datetime):
        return moment
    moment = (moment + timedelta(milliseconds=500)).replace(microsecond=0)
    # A spreadsheet cannot tell a date from its midnight, and writes either.
    return moment.date() if moment.tzinfo is None and moment.time() == time() else moment


def read_time(cell: Cell) -> time:
    if isinstance(cell, time):
        return (datetime.combine(date.min, cell) + timedelta(milliseconds=500)).time().replace(microsecond=0)
    match = _TIME_ALONE.fullmatch(" ".join(str(cell).lower().split()))
    try:
        if match:
            return _time_of(match)
    except ValueError:
        pass
    raise BadCell(_("“%(typed)s” is not a time. Write it like 14:30.") % {"typed": cell})


def in_zone(moment: datetime, zone: ZoneInfo) -> datetime:
    if moment.tzinfo is None:
        early, late = moment.replace(tzinfo=zone), moment.replace(tzinfo=zone, fold=1)
        if early.utcoffset() != late.utcoffset():
            problem = _("The clocks changed at that hour. Add the offset from UTC: %(one)s or %(other)s.")
            raise BadCell(problem % {"one": early.isoformat(" "), "other": late.isoformat(" ")})
        moment = early
    return moment.astimezone(UTC)


def _from_text(typed: str, order: str) -> date:
    if re.fullmatch(r"[1-7]\d{4}([.,]\d+)?", typed):
        problem = _("%(typed)s looks like a spreadsheet's count of days. Format the column as a date, and save again.")
        raise BadCell(problem % {"typed": typed})
    match = _DATE_AND_TIME.fullmatch(" ".join(typed.lower().split())) if len(typed) < 80 else None
    try:
        if match:
            day = _date_of(match["date"], order)
            return datetime.combine(day, _time_of(match)) if match["hour"] else day
    except (ValueError, KeyError):
        pass
    raise _no_date(typed)


def _date_of(typed: str, order: str) -> date:
    if match := _EITHER_ORDER.fullmatch(typed):
        return _in_order(typed, _year(match[4]), int(match[1]), int(match[3]), order)
    for pattern in _ONE_ORDER:
        if match := pattern.fullmatch(typed):
            month = int(match["month"]) if match["month"].isdigit() else _MONTHS[match["month"]]
            return date(_year(match["year"]), month, int(match["day"]))
    raise ValueError(typed)


def _in_order(typed: str, year: int, first: int, second: int, order: str) -> date:
    if order == (DAY_FIRST if second > 12 else MONTH_FIRST) and min(first, second) <= 12 < max(first, second):
        raise BadCell(_("“%(typed)s” does not fit the order of day and month that was chosen.") % {"typed": typed})
    if order == DAY_FIRST or first > 12:
        return date(year, second, first)
    if order == MONTH_FIRST or second > 12 or first == second:
        return date(year, first, second)
    problem = _(
        "“%(typed)s” can be %(one)s or %(other)s, and the file does not show which. "
        "Choose the order under “How the file is read”, or write the year first."
    )
    raise BadCell(problem % {"typed": typed, "one": date(year, second, first), "other": date(year, first, second)})


def _year(digits: str) -> int:
    return int(digits) if len(digits) == 4 else _LAST_SHORT_YEAR - (_LAST_SHORT_YEAR - int(digits)) % 100


def _time_of(match: re.Match[str]) -> time:
    hour, zone = int(match["hour"]), None
    if match["half"]:
        if not 1 <= hour <= 12:
            raise ValueError(match[0])
        hour = hour % 12 + (12 if match["half"] == "p" else 0)
    if offset := match["offset"]:
        digits = "0000" if offset.isalpha() else offset[1:].replace(":", "").ljust(4, "0")
        ahead = timedelta(hours=int(digits[:2]), minutes=int(digits[2:]))
        zone = timezone(-ahead if offset[0] == "-" else ahead)
    return time(hour, int(match["minute"]), int(match["second"] or 0), tzinfo=zone)


def _no_date(cell: Cell) -> BadCell:
    return BadCell(_("“%(typed)s” is not a date. Write it like 2026-03-31, or 2026-03-31 14:30.") % {"typed": cell})

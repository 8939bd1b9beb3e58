"""Values that look like a slip of the decimal mark or of the unit. They are asked about, never refused."""

from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal

from django.utils.translation import gettext as _

from labapp.rules import Quantity
from labapp.rules.limits import as_quantity
from labapp.rules.targets import Target
from labapp.samples.models import FatigueRun, Test
from labapp.samples.queries.planning import targets_for
from labapp.web.voice import say

# Low enough to catch a factor of 10 on a value that is off anyway, and newtons taken for pounds (4.45).
SURPRISING_FACTOR = 4
_COUNTER_SLACK = Decimal("1.05")


def surprise(value: Quantity | int, target: Target) -> str | None:
    expected = target.expected
    if isinstance(value, bool) or expected is None or not expected.base:
        return None
    ratio = as_quantity(value).base / expected.base
    words = {"value": say(value), "expected": say(expected.rounded())}
    if ratio >= SURPRISING_FACTOR:
        question = _("%(value)s is right, though it is about %(factor)s times the expected %(expected)s.")
        return question % {**words, "factor": say(_roughly(ratio))}
    if ratio <= Decimal(1) / SURPRISING_FACTOR and not target.may_be_zero:
        return _("%(value)s is right, though it is far below the expected %(expected)s.") % words
    return None


def too_many_cycles(cycles: int, frequency_hz: Decimal, started_at: datetime, counted_at: datetime) -> str | None:
    possible = int(max(0, int((counted_at - started_at).total_seconds())) * frequency_hz)
    if cycles <= possible * _COUNTER_SLACK + 60 * frequency_hz:
        return None
    question = _("%(cycles)s cycles is right, though %(frequency)s Hz allows only about %(possible)s since the start.")
    return question % {"cycles": say(cycles), "frequency": say(frequency_hz.normalize()), "possible": say(possible)}


def surprises_in(test: Test) -> Iterator[str]:
    """Those of a saved entry, however it came in."""
    values = {key: getattr(test, key) for key in test.record_keys}
    readings = {
        symbol: [Quantity.from_stored(each) for each in written]
        for symbol, written in values.pop("readings", {}).items()
    }
    for target in targets_for(test.sample, test.kind, values | {"readings": readings}):
        for value in (*readings.get(target.field, []), values.get(target.field)):
            if isinstance(value, Quantity | int) and (words := surprise(value, target)):
                yield words
    if isinstance(test, FatigueRun) and test.setup and not test.recording_id:
        yield from filter(
            None, [too_many_cycles(test.cycles, test.setup.frequency_hz, test.performed_at, test.counted_at)]
        )


def _roughly(ratio: Decimal) -> int:
    return int(round(ratio, -ratio.adjusted()))

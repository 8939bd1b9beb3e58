"""What a person is asked to confirm, such as a slip of the decimal mark. Actions never refuse for these."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from labapp.rules import Quantity
from labapp.rules.limits import as_quantity
from labapp.rules.targets import Target
from labapp.samples.models import DimensionCheck, FatigueRun, Sample, TensileRun, Test, WearInspection
from labapp.samples.queries.files import other_uses
from labapp.samples.queries.planning import targets_for
from labapp.samples.queries.wear import longest_interval_days
from labapp.web.voice import say

# Low enough to catch a factor of 10 on a value that is off anyway, and newtons taken for pounds (4.45).
SURPRISING_FACTOR = 4
_COUNTER_SLACK = Decimal("1.05")


@dataclass(frozen=True)
class Question:
    key: str
    """Of the value, as the actions name it. For a dimension it is `readings.` and the symbol."""
    value: object
    """What is confirmed, so that a changed entry is asked about again."""
    words: str
    """A statement for the person to agree to."""


def questions_on_details(sample: Sample, minimum_on_record: Quantity | None = None) -> Iterator[Question]:
    minimum = sample.customer_minimum_strength
    if minimum and minimum != minimum_on_record:
        strength = _strength_target(sample)
        if strength.expected and minimum.base > strength.expected.base and (words := surprise(minimum, strength)):
            yield Question("customer_minimum_strength", minimum, words)


def questions_on_test(test: Test, on_record: Test | None = None) -> Iterator[Question]:
    """`on_record` is the entry that `test` corrects. What it holds already has been asked about."""
    from_the_file = test.recording.measured_keys if test.recording else ()
    yield from _on_unusual_values(test, on_record, left_out=from_the_file)
    if isinstance(test, FatigueRun):
        yield from _on_the_count(test, on_record)
    if isinstance(test, WearInspection):
        yield from _on_a_late_inspection(test, on_record)
    yield from _on_a_new_file(test, on_record)


def questions_on_progress(run: FatigueRun, on_record: FatigueRun) -> Iterator[Question]:
    yield from _on_the_count(run, None)
    yield from _on_a_new_file(run, on_record)


def surprises_in(test: Test) -> Iterator[str]:
    """The unusual values of a saved entry, however it came in."""
    yield from (question.words for question in _on_unusual_values(test))
    if isinstance(test, FatigueRun) and (words := _too_many_cycles(test)):
        yield words


def _on_unusual_values(test: Test, on_record: Test | None = None, left_out: tuple[str, ...] = ()) -> Iterator[Question]:
    known: dict[str, Any] = {key: getattr(test, key) for key in test.record_keys if key not in left_out}
    if isinstance(test, DimensionCheck):
        known["readings"] = test.quantities
    for target in targets_for(test.sample, test.kind, known):
        key = f"readings.{target.field}" if isinstance(test, DimensionCheck) else target.field
        settled = _values_for(target, on_record) if on_record else []
        values = [] if key in left_out else [each for each in _values_for(target, test) if each not in settled]
        if asked := {str(each): words for each in values if (words := surprise(each, target))}:
            yield Question(key, "; ".join(asked), " ".join(asked.values()))


def _values_for(target: Target, test: Test) -> list[Quantity | int]:
    if isinstance(test, DimensionCheck):
        return [Quantity.from_stored(each) for each in (test.readings or {}).get(target.field, ())]
    value = getattr(test, target.field, None)
    return [value] if isinstance(value, Quantity | int) else []


def _on_the_count(run: FatigueRun, on_record: Test | None) -> Iterator[Question]:
    if run.recording and run.recording.facts["collapsed"] and run.broken is False:
        words = _("It is whole, though the force collapses at the end of the machine's log.")
        yield Question("broken", run.recording.pk, words)
    if not (on_record and run.cycles == on_record.result) and (too_many := _too_many_cycles(run)):
        yield Question("cycles", run.cycles, too_many)


def _too_many_cycles(run: FatigueRun) -> str | None:
    if not (run.setup and run.cycles) or run.recording:
        return None
    frequency_hz = run.setup.frequency_hz
    possible = int(max(0, int((run.counted_at - run.performed_at).total_seconds())) * frequency_hz)
    if run.cycles <= possible * _COUNTER_SLACK + 60 * frequency_hz:
        return None
    words = _("%(cycles)s cycles is right, though %(frequency)s Hz allows only about %(possible)s since the start.")
    return words % {"cycles": say(run.cycles), "frequency": say(frequency_hz.normalize()), "possible": say(possible)}


def _on_a_late_inspection(test: WearInspection, on_record: Test | None) -> Iterator[Question]:
    due, most = test.next_due_date, longest_interval_days(test.sample)
    if isinstance(on_record, WearInspection) and (due, test.day) == (on_record.next_due_date, on_record.day):
        return
    if due and (days := (due - test.day).days) > most:
        words = _("The chain will be in operation on no more than %(most)d of these %(days)d days.")
        yield Question("next_due_date", f"{due}/{days}", words % {"most": most, "days": days})


def _on_a_new_file(test: Test, on_record: Test | None) -> Iterator[Question]:
    recording = test.recording
    if not recording or (on_record and on_record.recording_id == recording.pk):
        return
    # A unit that was answered wrongly looks just like a slip of the decimal mark.
    maximum = recording.force("maximum") if isinstance(test, TensileRun) else None
    if maximum and (words := surprise(maximum, _strength_target(test.sample))):
        yield Question("force", maximum, words)
    if others := other_uses(recording, on_record):
        words = _("This is the right file, though the same readings are attached to %(tests)s.")
        yield Question("recording", f"recording {recording.pk}", words % {"tests": ", ".join(others)})


def _strength_target(sample: Sample) -> Target:
    return next(target for target in targets_for(sample, "tensile") if target.field == "force")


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


def _roughly(ratio: Decimal) -> int:
    return int(round(ratio, -ratio.adjusted()))

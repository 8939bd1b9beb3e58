"""A test's form as a table on paper, to be filled in by hand."""

from dataclasses import dataclass
from typing import Any

from django import forms, template

from labapp.rules import Settings
from labapp.rules.targets import Target
from labapp.samples.forms.kinds import TEST_FORMS
from labapp.samples.queries.judging import Judgement
from labapp.samples.queries.planning import target_in_words, targets_for
from labapp.web.fields import NumberInput
from labapp.web.forms import Row
from labapp.web.voice import say

register = template.Library()

_COLUMNS = 3
_MOST_COLUMNS = 5


@dataclass(frozen=True)
class Line:
    """One thing to write down."""

    label: str
    hint: str
    unit: str
    choices: list[str]


@register.inclusion_tag("samples/parts/worksheet_section.html")
def worksheet_section(judgement: Judgement, kind: str) -> dict[str, Any]:
    """It asks what the form asks, in the same order, so that typing it up is a matter of reading down."""
    sample, form = judgement.sample, TEST_FORMS[kind](judgement=judgement)
    runs = Settings(**sample.settings).fatigue_specimens if kind == "fatigue" else _COLUMNS
    # What has no field of its own is a dimension, with a row of readings.
    dimensions = [target for target in targets_for(sample, kind) if target.field not in form.fields]
    rows = [*form.rows(), *(row for row in form.folded_rows() if row.hint)]
    return {
        "procedure": form.procedure,
        "lines": [*(_line(row) for row in rows if _is_written_down(row)), *map(_dimension, dimensions)],
        "columns": range(min(max(runs, _COLUMNS), _MOST_COLUMNS) if "specimen" in form.fields else 1),
    }


def _is_written_down(row: Row) -> bool:
    return row.field.name != "instruments" and not isinstance(row.field.field, forms.FileField)


def _line(row: Row) -> Line:
    field = row.field.field
    choices = [str(words) for _value, words in getattr(field, "choices", [])]
    unit = field.widget.unit if isinstance(field.widget, NumberInput) else ""
    # Which specimens are used up changes while the sheet is being filled in.
    return Line(str(row.field.label), "" if row.field.name == "specimen" else row.hint, unit, choices)


def _dimension(target: Target) -> Line:
    unit = target.expected.unit if target.expected else ""
    return Line(f"{say(target.what)} ({target.field})", target_in_words(target), unit, [])

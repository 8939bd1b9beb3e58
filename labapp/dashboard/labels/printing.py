"""Labels and the worksheet as PDFs."""

from base64 import b64encode
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import segno
from django import forms
from django.template.loader import render_to_string
from django.utils import timezone

from labapp.accounts.models import Lab
from labapp.certificates.rendering import render_pdf
from labapp.dashboard.labels.queries import Label
from labapp.dashboard.labels.stocks import Stock
from labapp.paths import STATIC
from labapp.rules import Settings
from labapp.rules.targets import Target
from labapp.samples.forms.kinds import TEST_FORMS
from labapp.samples.queries.judging import Judgement
from labapp.samples.queries.planning import target_in_words, targets_for
from labapp.samples.queries.presenting import item_facts
from labapp.samples.tables import item_label
from labapp.web.fields import NumberInput
from labapp.web.forms import Row
from labapp.web.voice import page_voice, say

_COLUMNS = 3
_MOST_COLUMNS = 5


def _qr_code(label: Label, site_address: str) -> str:
    return segno.make_qr(site_address + label.path, error="m").svg_data_uri(border=0, omitsize=True)


def _stylesheet(name: str, more: str = "") -> str:
    css = (STATIC / "css" / name).read_text("utf-8") + more
    return f"data:text/css;base64,{b64encode(css.encode()).decode()}"


def labels_pdf(labels: Sequence[Label], stock: Stock, skipped: int, site_address: str) -> bytes:
    """`skipped` labels are gone from the first sheet already."""
    placed = enumerate(labels, skipped)
    pages = [
        [(place % stock.per_page, label, _qr_code(label, site_address)) for place, label in page]
        for _number, page in groupby(placed, lambda each: each[0] // stock.per_page)
    ]
    context = {"pages": pages, "stylesheet": _stylesheet("print-labels.css", stock.css)}
    return render_pdf(render_to_string("dashboard/print/labels.html", context), stock.paper)[0]


@dataclass(frozen=True)
class Line:
    """One thing to write down."""

    label: str
    hint: str
    unit: str
    choices: list[str]


def worksheet_pdf(judgement: Judgement, lab: Lab, site_address: str) -> bytes:
    sample = judgement.sample
    context = {
        "lab": lab,
        "sample": sample,
        "item": item_label(sample),
        "facts": item_facts(judgement, page_voice()),
        "sections": [_section(judgement, kind) for kind in sample.scope],
        "qr_code": _qr_code(Label(sample), site_address),
        "printed_at": timezone.now(),
        "stylesheet": _stylesheet("print-worksheet.css"),
    }
    return render_pdf(render_to_string("dashboard/print/worksheet.html", context), lab.paper)[0]


def _section(judgement: Judgement, kind: str) -> dict[str, Any]:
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

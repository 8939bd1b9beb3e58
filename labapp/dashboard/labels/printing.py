"""Labels and the worksheet as PDFs."""

from base64 import b64encode
from collections.abc import Sequence
from itertools import groupby

import segno
from django.template.loader import render_to_string
from django.utils import timezone

from labapp.accounts.models import Lab
from labapp.certificates.rendering import render_pdf
from labapp.dashboard.labels.queries import Label
from labapp.dashboard.labels.stocks import Stock
from labapp.paths import STATIC
from labapp.samples.queries.judging import Judgement
from labapp.samples.queries.presenting import item_facts
from labapp.samples.tables import item_label
from labapp.web.voice import page_voice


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


def worksheet_pdf(judgement: Judgement, lab: Lab, site_address: str) -> bytes:
    sample = judgement.sample
    context = {
        "lab": lab,
        "sample": sample,
        "item": item_label(sample),
        "facts": item_facts(judgement, page_voice()),
        "judgement": judgement,
        "qr_code": _qr_code(Label(sample), site_address),
        "printed_at": timezone.now(),
        "stylesheet": _stylesheet("print-worksheet.css"),
    }
    return render_pdf(render_to_string("dashboard/print/worksheet.html", context), lab.paper)[0]

"""Answers with a PDF that is rendered on the spot, or says why it cannot be."""

import logging
from collections.abc import Callable

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from labapp.samples.models import Sample
from labapp.web.downloads import download

logger = logging.getLogger(__name__)


def printed(request: HttpRequest, sample: Sample, name: str, make_pdf: Callable[[], bytes]) -> HttpResponse:
    """A PDF that is made on demand and not kept, or the sample's page with a message."""
    try:
        pdf = make_pdf()
    except Exception:  # the renderer and its libraries can raise anything
        logger.exception("Could not make the %s of %s", name, sample)
        messages.error(request, _("The PDF could not be made. The server's log says why."))
        return redirect(sample)
    return download(pdf, f"{sample.number}-{name}.pdf", "application/pdf", inline=True)

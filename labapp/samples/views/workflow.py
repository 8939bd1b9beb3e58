"""A sample's moves between states: submitted, returned, reopened, cancelled."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from labapp.accounts.middleware import LabRequest
from labapp.samples import actions
from labapp.samples.forms.registration import VersionForm
from labapp.samples.views.common import about, sample_or_404
from labapp.web.access import WORKERS, Role, allow
from labapp.web.forms import LabForm, ReasonForm
from labapp.web.pages import form_page, posted


def _move(
    request: LabRequest, number: str, action: Callable[..., object], form_class: type[LabForm], done: str, **page: Any
) -> HttpResponse:
    sample = sample_or_404(number)

    def act(form: LabForm) -> str:
        action(actor=request.user, sample=sample, **form.values(), now=timezone.now())
        messages.success(request, done)
        return sample.get_absolute_url()

    form = form_class(**posted(request), initial={"version": sample.version})
    return form_page(request, form, act, **page, **about(sample, page["button"]))


@allow(*WORKERS)
def submit(request: LabRequest, number: str) -> HttpResponse:
    return _move(
        request,
        number,
        actions.submit_for_review,
        VersionForm,
        _("Submitted for review."),
        button=_("Submit for review"),
        intro=_("The sample is locked until a QA manager approves or returns it."),
    )


@allow(Role.QA_MANAGER)
def send_back(request: LabRequest, number: str) -> HttpResponse:
    return _move(
        request,
        number,
        actions.return_sample,
        ReasonForm,
        _("Returned to the bench."),
        button=_("Return the sample"),
        intro=_("Say what has to be done. The technician sees it at the top of the sample's page."),
    )


@allow(Role.QA_MANAGER)
def reopen(request: LabRequest, number: str) -> HttpResponse:
    return _move(
        request,
        number,
        actions.reopen_sample,
        ReasonForm,
        _("Reopened."),
        button=_("Reopen the sample"),
        intro=_(
            "The sample goes back to the bench. A certificate stays valid until a revision replaces it: "
            "withdraw it as well if nobody should rely on it meanwhile."
        ),
    )


@allow(*WORKERS)
def cancel(request: LabRequest, number: str) -> HttpResponse:
    return _move(
        request,
        number,
        actions.cancel_sample,
        ReasonForm,
        _("The job is cancelled."),
        button=_("Cancel the job"),
        intro=_("No new certificate is issued. All records are kept, and a QA manager can reopen the sample."),
        danger=True,
    )

from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from labapp.accounts.middleware import LabRequest
from labapp.audit import queries, work
from labapp.audit.actions import AUDITORS
from labapp.audit.forms import VerificationForm
from labapp.jobs.models import Job, State
from labapp.web.access import allow
from labapp.web.pages import form_page, posted

RECENT = 10


@allow(*AUDITORS)
def verification(request: LabRequest) -> HttpResponse:
    def act(form: VerificationForm) -> str:
        job = work.start_verification(actor=request.user, **form.values(), now=timezone.now())
        return reverse("audit:verification_job", args=[job.pk])

    return form_page(
        request,
        VerificationForm(**posted(request)),
        act,
        template="audit/verification.html",
        title=_("Verify the records"),
        intro=_(
            "Looks for anything that was changed behind the app's back: in the trail, in samples and tests, "
            "in certificates and in stored files. The lab can go on working meanwhile."
        ),
        button=_("Verify now"),
        running=work.running_verification(timezone.now()),
        recent=queries.recent_verifications(RECENT),
    )


@allow(*AUDITORS)
def verification_job(request: LabRequest, pk: UUID) -> HttpResponse:
    job = get_object_or_404(Job, pk=pk, kind=work.VERIFICATION.kind)
    if job.state == State.DONE:
        return redirect("audit:verified", job.entry_sequence)
    return render(request, "audit/verifying.html", {"job": job})


@allow(*AUDITORS)
def verified(request: LabRequest, sequence: int) -> HttpResponse:
    entry = get_object_or_404(queries.verification_entries(), pk=sequence)
    return render(request, "audit/verified.html", {"verification": queries.Verification(entry), "found": entry.new})

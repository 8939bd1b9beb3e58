from uuid import UUID

from django.http import Http404, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from labapp.accounts.middleware import LabRequest
from labapp.audit import downloading, queries
from labapp.audit.actions import AUDITORS
from labapp.audit.forms import PackForm
from labapp.audit.pack.selection import Selection
from labapp.jobs.models import Job, State
from labapp.trail.models import Entry
from labapp.web.access import allow
from labapp.web.downloads import offer_as
from labapp.web.errors import Refused
from labapp.web.pages import form_page, posted

RECENT = 10


@allow(*AUDITORS)
def pack(request: LabRequest) -> HttpResponse:
    def act(form: PackForm) -> str:
        selection = form.selection(request.lab.zone)
        if not selection.is_whole_lab and not selection.samples().exists():
            raise Refused(_("No sample matches. Widen the choice."))
        job = downloading.prepare_pack(actor=request.user, selection=selection, now=timezone.now())
        return reverse("audit:pack_job", args=[job.pk])

    return form_page(
        request,
        PackForm(**posted(request)),
        act,
        template="audit/pack.html",
        title=_("Audit pack"),
        intro=_(
            "One sealed ZIP with the records, certificates, machine files, calibration certificates and the trail. "
            "It can be read and checked without this server. Leave everything empty for the whole lab."
        ),
        button=_("Make the pack"),
        recent=queries.recent_packs(RECENT),
    )


def _own_job(request: LabRequest, pk: UUID) -> tuple[Job, Selection]:
    job = get_object_or_404(Job, pk=pk, kind=downloading.PACK, username=request.user.username)
    form = PackForm(job.asked)
    if not form.is_valid():
        raise Http404
    return job, form.selection(request.lab.zone)


@allow(*AUDITORS)
def pack_job(request: LabRequest, pk: UUID) -> HttpResponse:
    job, selection = _own_job(request, pk)
    entry = Entry.objects.filter(pk=job.entry_sequence or 0).first() if job.state == State.DONE else None
    return render(request, "audit/packing.html", {"job": job, "selection": selection, "entry": entry})


@allow(*AUDITORS)
@require_POST
def pack_download(request: LabRequest, pk: UUID) -> HttpResponseBase:
    job, selection = _own_job(request, pk)
    try:
        name, chunks = downloading.stream_pack(actor=request.user, job=job, selection=selection, now=timezone.now())
    except Refused:
        return redirect("audit:pack_job", job.pk)
    response = StreamingHttpResponse(chunks, content_type="application/zip")
    response["X-Accel-Buffering"] = "no"  # or nginx would collect it on its own disk first
    offer_as(response, name)
    return response

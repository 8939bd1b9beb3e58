from typing import Any

from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from labapp.accounts.middleware import LabRequest
from labapp.curves.files import MAX_UNPACKED_BYTES
from labapp.curves.files.limits import MEGABYTE
from labapp.imports import actions, blanks, queries
from labapp.imports.forms import ConfirmationForm, ReadingForm, UploadForm
from labapp.imports.models import BUSY, Import, Stage
from labapp.imports.reading.choices import Choices
from labapp.imports.reading.sheets import MOST_BYTES, MOST_ROWS
from labapp.imports.tables import ImportFilter, ImportTable, PreviewFilter, PreviewTable
from labapp.rules.outcomes import WORST_FIRST
from labapp.trail.listing import list_page
from labapp.web.access import READERS, Role, allow
from labapp.web.downloads import download
from labapp.web.exports import XLSX_TYPE
from labapp.web.forms import LabForm
from labapp.web.pages import form_page, posted


def _import_or_404(pk: int) -> Import:
    return get_object_or_404(Import.objects.select_related("uploaded_by", "worked_on_by", "job"), pk=pk)


@allow(*READERS)
def index(request: LabRequest) -> HttpResponseBase:
    rows = Import.objects.select_related("uploaded_by", "job").order_by("-pk")
    return list_page(
        request,
        rows if request.GET.get("stage") else rows.exclude(stage=Stage.DISCARDED),
        ImportTable,
        ImportFilter,
        name="imports",
        title=_("Imports"),
        empty=_("No spreadsheet has been imported yet. One can bring in a delivery, or years of history."),
        add=request.user.is_technician and (reverse("imports:upload"), _("Upload a spreadsheet")),
    )


@allow(Role.TECHNICIAN)
def upload(request: LabRequest) -> HttpResponse:
    def act(form: UploadForm) -> str:
        file = form.cleaned_data["file"]
        return actions.upload_spreadsheet(
            actor=request.user,
            content=file.read(),
            file_name=file.name,
            description=form.cleaned_data["description"],
            choices=form.chosen(),
            now=timezone.now(),
        ).get_absolute_url()

    return form_page(
        request,
        UploadForm(**posted(request)),
        act,
        template="imports/upload.html",
        slow=True,
        title=_("Upload a spreadsheet"),
        intro=_("You see how every row is read and judged before anything is stored."),
        button=_("Show the preview"),
        back=reverse("imports:index"),
        blanks=blanks.BLANKS,
        limits={"rows": MOST_ROWS, "size": MOST_BYTES // MEGABYTE, "unpacked": MAX_UNPACKED_BYTES // MEGABYTE},
    )


@allow(*READERS)
def column_help(request: LabRequest) -> HttpResponse:
    return render(request, "imports/columns.html", {"title": _("Columns"), "sections": blanks.column_help()})


@allow(*READERS)
def blank(request: LabRequest, name: str, file_format: str) -> HttpResponse:
    if name not in blanks.BLANKS or file_format not in ("csv", "xlsx"):
        raise Http404
    make, kind = (blanks.as_xlsx, XLSX_TYPE) if file_format == "xlsx" else (blanks.as_csv, "text/csv; charset=utf-8")
    return download(make(blanks.BLANKS[name]), f"chainlab-{name}.{file_format}", kind)


@allow(*READERS)
def one_import(request: LabRequest, pk: int) -> HttpResponseBase:
    source = _import_or_404(pk)
    stage = source.stage_at(timezone.now())
    context: dict[str, Any] = {"title": source.file_name, "source": source, "stage": stage, "is_busy": stage in BUSY}
    if stage not in (Stage.PREVIEW, Stage.STORED):
        return render(request, "imports/waiting.html", context | {"job": source.job})
    summary = queries.summary_of(source)
    return list_page(
        request,
        queries.rows_of(source),
        PreviewTable,
        PreviewFilter,
        name=f"import-{source.pk}",
        template="imports/preview.html",
        summary=summary,
        verdicts=[(each.value, summary.verdicts[each]) for each in WORST_FIRST if each in summary.verdicts],
        queried=source.rows.filter(is_queried=True).order_by("pk")[:5] if summary.queried_rows else [],
        same_file=queries.same_file_before(source),
        form=ConfirmationForm(summary=summary, initial={"digest": source.digest}),
        **context,
    )


@allow(*READERS)
def original(request: LabRequest, pk: int) -> HttpResponse:
    source = _import_or_404(pk)
    content = queries.content_of_import(source)
    if content is None:
        raise Http404
    return download(content, source.file_name)


@allow(Role.TECHNICIAN)
def reading(request: LabRequest, pk: int) -> HttpResponse:
    source = _import_or_404(pk)

    def act(form: ReadingForm) -> str:
        actions.check_again(actor=request.user, source=source, choices=form.chosen(), now=timezone.now())
        return source.get_absolute_url()

    form = ReadingForm(**posted(request), choices=Choices(**source.choices), summary=queries.summary_of(source))
    return _step(request, source, form, act, title=_("How the file is read"), button=_("Check the file again"))


@allow(Role.TECHNICIAN)
def confirm(request: LabRequest, pk: int) -> HttpResponse:
    source = _import_or_404(pk)

    def act(form: ConfirmationForm) -> str:
        seen, checked = form.cleaned_data["digest"], form.cleaned_data.get("questions_checked", False)
        actions.confirm_import(
            actor=request.user, source=source, digest=seen, questions_checked=checked, now=timezone.now()
        )
        return source.get_absolute_url()

    if request.method != "POST":
        return redirect(source)
    form = ConfirmationForm(**posted(request), summary=queries.summary_of(source))
    return _step(request, source, form, act, title=_("Confirm the import"), button=_("Confirm and import"))


@allow(Role.TECHNICIAN)
def discard(request: LabRequest, pk: int) -> HttpResponse:
    source = _import_or_404(pk)

    def act(form: LabForm) -> str:
        actions.discard_import(actor=request.user, source=source)
        return reverse("imports:index")

    words = {"title": _("Discard this upload"), "intro": _("Nothing of it is in the lab's records.")}
    return _step(request, source, LabForm(**posted(request)), act, button=_("Discard"), danger=True, **words)


def _step(request: LabRequest, source: Import, form: Any, act: Any, **context: Any) -> HttpResponse:
    return form_page(request, form, act, slow=True, quoted=source.file_name, back=source.get_absolute_url(), **context)

from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from labapp.imports.models import Import
from labapp.imports.reading import sheets
from labapp.jobs.models import Job
from labapp.samples.models import Sample
from labapp.trail.models import Entry
from tests.imports.sheets import ROUTINE, SAMPLE, TENSILE, as_csv, bring_in, upload

TO_READ = ("", "columns/", "templates/history.xlsx", "templates/tests.csv", "{pk}/", "{pk}/file/", "{pk}/?export=csv")
TO_WRITE = ("new/", "{pk}/reading/", "{pk}/confirm/", "{pk}/discard/")


@pytest.fixture
def client(bench, client_of):
    return client_of(bench.technician)


@pytest.mark.parametrize(
    ("person", "reads", "writes"),
    [("technician", True, True), ("reviewer", True, False), ("auditor", True, False), ("administrator", False, False)],
)
def test_who_may_read_and_who_may_import(bench, client_of, person, reads, writes):
    pk, client = upload(bench, ROUTINE).pk, client_of(getattr(bench, person))
    for path in TO_READ:
        assert client.get(f"/imports/{path.format(pk=pk)}").status_code == (200 if reads else 403), path
    assert ("Confirm and import" in client.get(f"/imports/{pk}/").text) == writes
    for path in TO_WRITE:
        for send in (client.get, client.post):
            assert send(f"/imports/{path.format(pk=pk)}").status_code in ((200, 302) if writes else (403,)), path


def test_an_auditor_finds_a_past_import_in_the_trail_and_gets_its_very_bytes(bench, client_of):
    source, client = bring_in(bench, ROUTINE), client_of(bench.auditor)
    response = client.get(f"/imports/{source.pk}/file/")
    assert (response.content, response["Content-Disposition"]) == (
        as_csv(ROUTINE),
        'attachment; filename="history.csv"',
    )
    sample = Sample.objects.get()
    assert sample.get_absolute_url() in client.get(source.get_absolute_url(), {"q": sample.number}).text
    assert source.sha256 in client.get(reverse("audit:entry", args=[Entry.objects.latest("sequence").pk])).text


@pytest.mark.parametrize(("content", "cause"), [(b"", "is empty"), (b"%PDF-1", "is PDF"), (b"x" * 2001, "larger than")])
def test_a_refused_file_keeps_the_forms_other_fields(client, monkeypatch, content, cause):
    monkeypatch.setattr(sheets, "MOST_BYTES", 2000)
    entered = {"file": SimpleUploadedFile("a.csv", content), "description": "From the cellar", "date_order": "day"}
    page = client.post("/imports/new/", entered).text
    assert all(words in page for words in (cause, 'value="From the cellar"', 'value="day" selected'))
    assert not Import.objects.exists()


def test_doubts_are_settled_without_uploading_again(bench, client):
    source = upload(bench, [SAMPLE | TENSILE | {"Date received": "02/03/2024", "Shelf": "7"}])
    page = client.get(source.get_absolute_url()).text
    assert all(words in page for words in ("“Shelf” holds data", "Row 2, column F · Date received:"))
    assert "Confirm and import" not in page
    page = client.post(
        f"/imports/{source.pk}/reading/", {"date_order": "day", "column_0": "leave_out"}, follow=True
    ).text
    assert all(words in page for words in ("Date received: 2024-03-02", "Shelf → left out", "Confirm and import"))


def test_the_box_must_be_ticked_without_the_browsers_help_too(bench, client):
    source = upload(bench, [SAMPLE | TENSILE | {"Force": "812 kN"}])
    address, seen = f"/imports/{source.pk}/confirm/", {"digest": source.digest}
    assert "tick the box" in client.post(address, seen).text
    assert "Points that were confirmed" in client.post(address, seen | {"questions_checked": "on"}, follow=True).text


def test_markup_in_a_file_stays_text(bench, client):
    bold = "<script>alert(1)</script>"
    source = upload(bench, [SAMPLE | TENSILE | {"Lot": bold, "Notes": bold, "Ending": bold, bold: bold}])
    for path in ("", "reading/"):
        page = client.get(source.get_absolute_url() + path).text
        assert (bold in page, "&lt;script&gt;" in page) == (False, True)


def test_progress_is_shown_with_and_without_javascript_until_the_work_falls_silent(bench, client):
    address = upload(bench, ROUTINE).get_absolute_url()
    Import.objects.update(stage="storing")
    Job.objects.update(state="running", stage="Rows", done=2, heard_at=timezone.now() - timedelta(seconds=170))
    assert all(words in client.get(address).text for words in ("Rows: 2 of 3", 'http-equiv="refresh"', "data-running"))
    Job.objects.update(heard_at=timezone.now() - timedelta(seconds=190))
    assert "data-running" not in client.get(address).text
    assert "The work was interrupted" in client.get(address).text


def test_progress_is_in_the_readers_language(bench, client):
    address = upload(bench, ROUTINE).get_absolute_url()
    Import.objects.update(stage="checking")
    Job.objects.update(state="running", done=0)
    assert "Reading and judging the rows: 0 of 3" in client.get(address).text
    assert "Reading and" not in client.get(address, headers={"Accept-Language": "de"}).text


@pytest.mark.parametrize(("seconds", "is_told"), [(5, False), (25, True)])
def test_a_long_wait_for_a_worker_is_explained(bench, client, monkeypatch, seconds, is_told):
    monkeypatch.setattr("labapp.imports.actions.ROWS_WHILE_WAITING", 0)
    address = upload(bench, ROUTINE).get_absolute_url()
    Job.objects.update(due_at=timezone.now() - timedelta(seconds=seconds))
    assert ("No worker is free" in client.get(address).text) == is_told


def test_a_preview_page_takes_the_same_few_queries_however_long_the_file(bench, client, django_assert_max_num_queries):
    source = bring_in(bench, [SAMPLE | {"Lot": str(lot)} for lot in range(120)])
    with django_assert_max_num_queries(12):
        assert "51 to 100 of 120" in client.get(source.get_absolute_url(), {"page": 2}).text

import io
from datetime import UTC, timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from labapp.audit import downloading
from labapp.audit.actions import verify_lab
from labapp.audit.pack.contents import PackContents
from labapp.audit.pack.selection import Selection
from labapp.audit.queries import last_verification
from labapp.files.storage import content_of
from labapp.jobs import progress
from labapp.jobs.models import SILENT_AT_MOST, Job
from labapp.trail.models import Entry
from tests.audit.packs import pack_of, problems_in
from tests.audit.tampering import sql
from tests.background import a_job, work_off


@pytest.fixture
def auditor(bench, client_of):
    return client_of(bench.auditor)


def page_of(job):
    return reverse(f"audit:{job.kind}_job", args=[job.pk])


def download(client, job):
    return client.post(reverse("audit:pack_download", args=[job.pk]))


def verify(client, *files):
    response = client.post(reverse("audit:verification"), {"witnesses": files})
    work_off()
    return client.get(response.url, follow=True) if response.status_code == 302 else response


def named(content, name):
    file = io.BytesIO(content)
    file.name = name
    return file


@pytest.mark.parametrize(
    ("role", "status"), [("auditor", 200), ("reviewer", 200), ("technician", 403), ("administrator", 403), (None, 302)]
)
def test_the_pages_are_for_auditors_and_qa_managers(bench, client, client_of, role, status):
    client = client_of(getattr(bench, role)) if role else client
    job = a_job("pack", getattr(bench, role or "auditor").username)
    verify_lab(actor=None, now=timezone.now())
    pages = [reverse(f"audit:{name}") for name in ("trail", "verification", "pack")]
    pages += [page_of(job), page_of(a_job("verification")), last_verification().get_absolute_url()]
    pages += [reverse("audit:entry", args=[last_verification().entry.pk])]
    assert [client.get(page).status_code for page in pages] == [status] * len(pages)
    assert download(client, job).status_code == status


def test_the_button_verifies_and_shows_what_it_found(auditor, sample):
    assert "No sign of tampering was found" in verify(auditor, named(pack_of(), "kept.zip")).text
    assert last_verification().entry.new["outside_files"] == ["kept.zip"]
    sql("UPDATE samples_sample SET lot = '<b>'")
    assert "lot is &quot;&lt;b&gt;&quot;" in verify(auditor).text
    assert "found problems" in auditor.get(reverse("audit:trail")).text


def test_a_kept_file_tells_against_the_lab_after_its_way_through_the_queue(auditor, certificate):
    kept = named(content_of(certificate.pdf_id), "kept.pdf")
    sql("DELETE FROM certificates_certificate")
    assert "kept.pdf is not among this lab" in verify(auditor, kept).text


def test_a_verification_that_crashes_is_not_taken_for_a_clean_one(auditor, monkeypatch):
    monkeypatch.setattr("labapp.audit.actions.check_rows", lambda *arguments: 1 / 0)
    assert "did not finish" in verify(auditor).text
    assert last_verification() is None


def test_a_verification_that_was_taken_for_dead_leaves_no_result(auditor, monkeypatch):
    monkeypatch.setattr("labapp.audit.actions.check_files", lambda *arguments: Job.objects.update(state="stopped"))
    assert "did not finish" in verify(auditor).text
    assert last_verification() is None


def test_a_file_that_is_no_evidence_is_refused_in_the_form(auditor):
    assert "100%.txt is neither a certificate" in verify(auditor, named(b"text", "100%.txt")).text
    assert not Job.objects.exists()


def test_one_verification_runs_at_a_time_unless_its_process_has_died(auditor):
    job = a_job("verification", state="running", stage="Trail entries", done=5, total=9)
    assert "Trail entries: 5 of 9" in auditor.get(page_of(job)).text
    assert "running already" in auditor.post(reverse("audit:verification"), {"form_key": "a"}).text
    Job.objects.update(heard_at=timezone.now() - SILENT_AT_MOST - timedelta(seconds=1))
    assert "did not finish" in auditor.get(page_of(job)).text
    assert auditor.post(reverse("audit:verification"), {"form_key": "a"}).status_code == 302


def test_a_pack_is_streamed_while_its_page_shows_progress(auditor, sample, monkeypatch):
    monkeypatch.setattr(downloading, "CHUNK", 1)
    monkeypatch.setattr(progress, "SECONDS_BETWEEN_REPORTS", 0)
    page = auditor.post(reverse("audit:pack"), {"customer": sample.customer.name}).url
    response, pieces, stages = download(auditor, Job.objects.get()), [], set()
    for piece in response.streaming_content:
        pieces.append(piece)
        stages.add(Job.objects.values_list("stage", "done").get())
    assert {("Samples", 0), ("Samples", 1)} <= stages
    assert response["Content-Disposition"].startswith('attachment; filename="audit-pack-')
    assert problems_in(b"".join(pieces)) == []
    assert Entry.objects.get(event="audit.pack_exported").new["sha256"] in auditor.get(page).text
    assert sample.customer.name in auditor.get(reverse("audit:pack")).text


def test_a_download_that_is_broken_off_is_in_the_trail_and_not_shown_as_done(bench, auditor, monkeypatch):
    monkeypatch.setattr(downloading, "CHUNK", 1)
    job = a_job("pack")
    _, chunks = downloading.stream_pack(actor=bench.auditor, job=job, selection=Selection(UTC), now=timezone.now())
    next(chunks)
    chunks.close()
    assert "broken off" in auditor.get(page_of(job)).text
    assert Entry.objects.filter(event__startswith="audit.").get().event == "audit.pack_requested"


def test_a_fault_halfway_is_shown(auditor, monkeypatch):
    monkeypatch.setattr(PackContents, "_trail", lambda *arguments: 1 / 0)
    job = a_job("pack")
    with pytest.raises(ZeroDivisionError):
        download(auditor, job).getvalue()
    assert "The pack was not finished" in auditor.get(page_of(job)).text


def test_a_choice_that_matches_nothing_is_refused_and_kept(auditor, sample):
    page = auditor.post(reverse("audit:pack"), {"last_date": "2001-01-01"}).text
    assert "No sample matches" in page
    assert 'value="2001-01-01"' in page


def test_nobody_downloads_in_anothers_name(auditor):
    assert download(auditor, a_job("pack", "qa")).status_code == 404

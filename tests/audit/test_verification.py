import threading

import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from labapp.audit.actions import verify_lab
from labapp.audit.pack import excerpt
from labapp.audit.queries import last_verification
from labapp.audit.reading import in_batches
from labapp.audit.verification import entries, rows
from labapp.certificates.actions import change_signing_key, withdraw_certificate
from labapp.demo.machine_files import export, upload
from labapp.files import storage
from labapp.samples import actions
from labapp.samples.models import Sample, Test
from labapp.trail.models import Entry
from tests.audit.packs import pack_of, problems_in
from tests.audit.tampering import problems, sql
from tests.imports import sheets


@pytest.mark.both_databases
def test_honest_work_of_every_kind_raises_no_alarm(bench, calibration, certificate, hire, monkeypatch):
    sample = certificate.sample
    change_signing_key(actor=bench.administrator, pkcs12=None, now=bench.tick())
    bench.move(actions.reopen_sample, bench.reviewer, sample, reason="One more specimen")
    sample.refresh_from_db()
    failed = bench.pull(sample, "90", specimen="B")
    actions.void_test(
        actor=hire("second", "qa_manager"), test=failed, reason="Another lot", version=0, now=bench.tick()
    )
    run = bench.pull(sample, specimen="C", recording=upload(bench, sample, export(85.0), "pull.csv"))
    bench.correct(run, "Miscounted", free_pitches=7)
    actions.attach_file(actor=bench.technician, test=run, content=b"%PDF-1.7", file_name="a.pdf", now=bench.tick())
    revision = bench.certify(sample, "One more specimen")
    withdraw_certificate(actor=bench.reviewer, certificate=revision, reason="Wrong lot", now=bench.tick())
    other = bench.register("LH 1234", "L-2", scope=["fatigue"])
    bench.count(bench.start_fatigue(other, "3 kN", "A")[0], 1000)
    bench.move(actions.cancel_sample, bench.reviewer, other, reason="Order withdrawn")
    monkeypatch.setattr(entries, "ENTRIES_A_BATCH", 7)
    monkeypatch.setattr(rows, "ROWS_A_BATCH", 2)
    monkeypatch.setattr(excerpt, "ENTRIES_A_FILE", 7)

    findings, entry = verify_lab(actor=bench.auditor, now=timezone.now())

    assert (findings.problems.listed, findings.notes.listed) == ([], [])
    assert findings.checked["entries"] == entry.sequence - 1
    assert (findings.checked["records"], findings.checked["certificates"]) == (2, 2)
    assert problems_in(pack_of()) == []


@pytest.mark.both_databases
def test_imports_raise_no_alarm_whether_confirmed_or_not(bench):
    sheets.bring_in(bench, sheets.ROUTINE[:2])
    sheets.bring_in(bench, sheets.ROUTINE)
    sheets.upload(bench, [row | {"Lot": "2"} for row in sheets.ROUTINE])
    assert (Test.objects.count(), problems()) == (3, [])


def test_the_result_is_noted_in_the_trail(bench, sample):
    assert last_verification() is None
    verify_lab(actor=bench.auditor, now=timezone.now())
    assert (last_verification().is_intact, last_verification().by) == (True, bench.auditor.full_name)
    sql("UPDATE samples_sample SET lot = 'L-2'")
    verify_lab(actor=None, now=timezone.now())
    assert (last_verification().is_intact, last_verification().problem_count) == (False, 1)


def test_a_technician_cannot_verify(bench):
    with pytest.raises(PermissionDenied):
        verify_lab(actor=bench.technician, now=timezone.now())


@pytest.mark.parametrize("size", [1, 2, 5, 6])
@pytest.mark.both_databases
def test_batches_hold_every_row_once(bench, size):
    batches = list(in_batches(Entry.objects.filter(pk__lte=5), size=size))
    assert [pk for batch in batches for pk in batch] == [1, 2, 3, 4, 5]
    assert max(map(len, batches)) == min(size, 5)


@pytest.mark.parametrize("work", [problems, pack_of])
def test_more_samples_take_no_more_queries(bench, calibration, certificate, work):
    with CaptureQueriesContext(connection) as few:
        work()
    for lot in "AB":
        bench.certify(bench.routine(bench.register("LH 1234", lot)))
    with CaptureQueriesContext(connection) as more:
        work()
    assert len(more) == len(few)


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("work", [problems, lambda: problems_in(pack_of())], ids=["verification", "pack"])
@pytest.mark.both_databases
def test_a_write_between_two_reads_raises_no_alarm_and_does_not_have_to_wait(bench, sample, work):
    bench.pull(sample)
    written = []

    def write():
        try:
            run = Test.objects.get().typed
            written.append(bench.correct(run, "Again", force=run.force.percent(80 if len(written) % 2 == 0 else 125)))
        finally:
            connection.close()

    def write_first(execute, statement, values, many, context):
        reads_the_sample = any(table in statement for table in ('"samples_test"', '"samples_sample"', '"trail_entry"'))
        if statement.startswith("SELECT") and reads_the_sample and " IN (" in statement:
            writer = threading.Thread(target=write)
            writer.start()
            writer.join()
        return execute(statement, values, many, context)

    with connection.execute_wrapper(write_first):
        assert work() == []
    assert {each.outcome for each in written} == {"pass", "fail"}
    assert Sample.objects.get().version > len(written)


def test_the_command_exits_with_0_then_with_1_and_names_the_row(run, sample):
    status, output, _ = run("verify")
    assert (status, output.splitlines()[-1]) == (0, "This lab: OK, no sign of tampering was found.")
    sql("UPDATE samples_sample SET lot = 'L-2'")
    status, output, _ = run("verify")
    assert status == 1
    assert f"PROBLEM: {sample} (samples_sample {sample.pk}) no longer matches its trail" in output


def test_the_command_compares_outside_files(run, certificate, tmp_path):
    (tmp_path / "kept.pdf").write_bytes(storage.content_of(certificate.pdf_id))
    (tmp_path / "kept.zip").write_bytes(pack_of())
    against = ("--against", tmp_path / "kept.pdf", "--against", tmp_path / "kept.zip")
    assert "Files from outside: 2\n" in run("verify", *against)[1]
    sql("DELETE FROM trail_entry WHERE event LIKE 'audit.%'")
    assert run("verify", *against)[0] == 1


def test_an_empty_database_is_not_called_intact(run, db):
    status, _, errors = run("verify")
    assert (status, "there is no lab" in errors) == (2, True)

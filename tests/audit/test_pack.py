import csv
import hashlib
import io
import json
import re
import zipfile
from datetime import timedelta
from urllib.parse import unquote

import bagit
import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from labapp.accounts.queries import the_lab
from labapp.audit.actions import export_pack
from labapp.audit.pack import contents, layout
from labapp.audit.pack.selection import Selection
from labapp.audit.reading import in_batches
from labapp.certificates.actions import withdraw_certificate
from labapp.demo.bench import MASTS
from labapp.demo.machine_files import export, upload
from labapp.files import storage
from labapp.samples import actions
from labapp.samples.queries.judging import judge
from labapp.trail.models import Entry
from tests.audit.packs import files_in, findings_in, pack_of, problems_in
from tests.audit.tampering import sql


def rows_of(files, table):
    return list(csv.DictReader(io.StringIO(files[layout.table(table)].decode("utf-8-sig"))))


def numbers_in(pack):
    return [row["Lab number"] for row in rows_of(files_in(pack), "samples")]


def attach(bench, test, content, name):
    actions.attach_file(actor=bench.technician, test=test, content=content, file_name=name, now=bench.tick())


@pytest.mark.parametrize("batch", [1, 200])
def test_a_pack_is_a_valid_bag_with_all_the_evidence_and_an_index_that_leads_to_it(
    bench, calibration, certificate, tmp_path, monkeypatch, batch
):
    monkeypatch.setattr(contents, "in_batches", lambda rows: in_batches(rows, size=batch))
    other, curve = bench.register("LH 1234", "L-2"), export(85.0)
    run = bench.pull(other, recording=upload(bench, other, curve, "Prüfung #1 100%.csv"))
    for content in (b"first", b"second"):
        attach(bench, run, content, "note.txt")
    pack = pack_of()

    zipfile.ZipFile(io.BytesIO(pack)).extractall(tmp_path)
    assert bagit.Bag(str(tmp_path)).validate()
    files = files_in(pack)
    assert json.loads(files[layout.record(other.number)]) == judge(other).document
    assert json.loads(files[layout.record(certificate.sample.number)]) == certificate.content["record"]
    assert json.loads(files[layout.result(other.number)])["tests"][0]["outcome"] == "pass"
    assert "tests" in json.loads(files[layout.SCHEMA])["properties"]
    originals = {curve, b"first", b"second", b"a calibration certificate", storage.content_of(certificate.pdf_id)}
    assert originals <= set(files.values())
    assert [len(rows_of(files, table)) for table in ("samples", "tests", "certificates", "calibrations")] == [
        2,
        5,
        1,
        1,
    ]
    assert len(rows_of(files, "trail")) == Entry.objects.count() - 1

    reached, pages = set(), [tmp_path / "index.html"]
    for page in pages:
        assert not re.search("https?:|<script", page.read_text())
        targets = {(page.parent / unquote(link)).resolve() for link in re.findall('href="([^"]*)"', page.read_text())}
        pages += [each for each in targets if each.suffix == ".html" and each not in pages]
        reached |= targets
    assert all(each.exists() for each in reached)
    assert {tmp_path / path for path in files if re.match("data/(samples|calibrations|tables)", path)} <= reached
    findings = findings_in(pack)
    assert (findings.problems.listed, findings.checked["records"], findings.checked["certificates"]) == ([], 2, 1)


def test_an_empty_lab_has_a_sound_pack(bench):
    assert problems_in(pack_of()) == []


def test_each_certificate_is_filed_under_its_status(bench, certificate):
    sample = certificate.sample
    bench.move(actions.reopen_sample, bench.reviewer, sample, reason="Again")
    second = bench.certify(sample, "Again")
    withdraw_certificate(actor=bench.reviewer, certificate=second, reason="Wrong lot", now=bench.tick())
    bench.move(actions.reopen_sample, bench.reviewer, sample, reason="Again")
    bench.certify(sample, "Again")
    files, statuses = files_in(pack_of()), ["superseded", "withdrawn", "valid"]
    assert [row["Status"].lower() for row in rows_of(files, "certificates")] == statuses
    for revision, status in enumerate(statuses, 1):
        assert layout.certificate(sample.number, status, f"{certificate.number}-r{revision}.pdf") in files


def test_one_customers_pack_shows_nothing_of_another_and_its_chain_still_checks(bench):
    mine = bench.register("LH 1234", "L-1")
    theirs = bench.register("LH 1034", "SECRET-LOT", MASTS)
    bench.certify(bench.routine(theirs))
    bench.certify(bench.routine(mine))
    pack_of(customer=theirs.customer)
    pack = pack_of(customer=mine.customer)
    everything = b"".join([*files_in(pack).values(), *map(str.encode, files_in(pack))])
    for secret in (MASTS, "SECRET-LOT", theirs.number, "Upright Road"):
        assert secret.encode() not in everything
    findings = findings_in(pack)
    assert findings.problems.listed == []
    assert findings.checked["entries"] == Entry.objects.filter(lab_number=mine.number).count() + 1
    assert findings.checked["withheld"] > Entry.objects.filter(lab_number=theirs.number).count()


def test_a_pack_can_be_of_one_standard(bench, sample):
    roller = bench.register("08B-1", "R-1", standard="ISO 606:2015")
    assert numbers_in(pack_of(standard=roller.standard)) == [roller.number]


def test_a_period_takes_in_samples_received_tested_or_certified_in_it_with_their_whole_trail(bench, sample):
    received = bench.now.date()
    bench.on_the_morning(20)
    bench.routine(sample)
    bench.on_the_morning(10)
    bench.certify(sample)
    for days, is_in in (
        (-1, False),
        (0, True),
        (1, False),
        (9, False),
        (10, True),
        (11, False),
        (20, True),
        (21, False),
    ):
        day = received + timedelta(days=days)
        assert Selection(the_lab().zone, day, day).samples().exists() is is_in
    pack = pack_of(first_date=bench.now.date())
    assert rows_of(files_in(pack), "trail")[0]["What"] == "Sample registered"
    assert problems_in(pack) == []


def test_a_periods_days_are_the_labs_own(bench, sample):
    bench.on_the_morning(20)
    day, zone = bench.now.date() - timedelta(days=2), the_lab().zone
    bench.look(sample, performed_at=bench.now.astimezone(zone).replace(hour=0, minute=0) - timedelta(days=1))
    assert not Selection(zone, day, day).samples().exists()
    assert Selection(zone, day + timedelta(days=1)).samples().exists()


def test_users_text_stays_text(bench):
    run = bench.pull(bench.register("LH 1234", "=<script>alert(1)</script>"))
    attach(bench, run, b"x", 'CON: "<b>' + "ü" * 240 + "..")
    files = files_in(pack_of())
    assert b"<script" not in files[layout.INDEX]
    assert b"<b>" not in files[layout.INDEX]
    assert rows_of(files, "samples")[0]["Lot"].startswith("'=")
    assert all(re.fullmatch(r"[\w./-]+\w", path) and len(path.encode()) < 200 for path in files)


def test_the_request_and_the_finished_pack_are_both_in_the_trail(bench, sample):
    selection = Selection(the_lab().zone, customer=sample.customer)
    export = export_pack(actor=bench.auditor, selection=selection, now=timezone.now())
    requested = Entry.objects.latest("pk")
    assert (requested.event, requested.actor) == ("audit.pack_requested", "auditor")
    assert requested.new == {"customer": sample.customer.name}
    pack = b"".join(export.chunks())
    assert Entry.objects.latest("pk").new["sha256"] == hashlib.sha256(pack).hexdigest()


def test_a_technician_cannot_export(bench):
    with pytest.raises(PermissionDenied):
        export_pack(actor=bench.technician, selection=Selection(the_lab().zone), now=timezone.now())


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("UPDATE files_storedfile SET content = 'other'", "no longer matched its SHA-256"),
        ("UPDATE samples_tensilerun SET force = '8x kN'", "could not be read from the database"),
        ("UPDATE samples_sample SET chain = 'XX 1'", "could not be judged when the pack was made"),
        ("UPDATE trail_entry SET reason = 'x' WHERE sequence = 3", "Trail entry 3 was changed"),
    ],
)
def test_the_seal_on_a_pack_does_not_cover_up_damage_in_the_lab(bench, calibration, sample, statement, words):
    bench.pull(sample)
    sql(statement)
    assert any(words in each for each in problems_in(pack_of()))


def test_the_command_writes_a_pack_and_shows_progress_on_standard_error(run, sample, tmp_path):
    status, output, errors = run("export", tmp_path / "a.zip", "--customer", sample.customer.name.upper())
    assert (status, "Samples: 1 of 1" in errors, "1 of 1" in output) == (0, True, False)
    assert [each.name for each in tmp_path.iterdir()] == ["a.zip"]
    assert run("verify", tmp_path / "a.zip")[0] == 0


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["a.pdf"], "must end in .zip"),
        (["old.zip"], "exists already"),
        (["absent/a.zip"], "cannot write"),
        (["a.zip", "--customer", "Nobody"], "No customer has this name"),
        (["a.zip", "--customer", ""], "--customer is empty"),
        (["a.zip", "--standard", "ISO 1"], "choose from"),
        (["a.zip", "--from", "01/02/2026"], "Enter a date like"),
        (["a.zip", "--until", "9999-12-31"], "Check the year"),
        (["a.zip", "--from", "2020-02-02", "--until", "2020-02-01"], "ends before it begins"),
        (["a.zip", "--until", "2001-01-01"], "no sample matches"),
    ],
)
def test_bad_input_gives_exit_2_and_no_file(run, sample, tmp_path, monkeypatch, arguments, words):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "old.zip").write_text("earlier")
    status, _, errors = run("export", *arguments)
    assert (status, words in errors, errors.count("\n")) == (2, True, 1)
    assert {each.name: each.read_text() for each in tmp_path.iterdir()} == {"old.zip": "earlier"}


def test_a_full_disk_halfway_leaves_the_earlier_file_as_it_was(run, sample, tmp_path, monkeypatch):
    def fill_the_disk(*arguments):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(contents.PackContents, "_trail", fill_the_disk)
    (tmp_path / "a.zip").write_text("earlier")
    status, _, errors = run("export", tmp_path / "a.zip", "--force")
    assert (status, "No space left" in errors) == (2, True)
    assert {each.name: each.read_text() for each in tmp_path.iterdir()} == {"a.zip": "earlier"}
    assert not Entry.objects.filter(event="audit.pack_exported").exists()

import errno
from datetime import timedelta

import pytest
from django.utils import timezone

from labapp.accounts.models import Lab
from labapp.demo.bench import quantity
from labapp.files.models import StoredFile
from labapp.files.storage import content_of
from labapp.imports import actions, work
from labapp.imports.models import Import, PreviewRow, WaitingFile
from labapp.imports.queries import summary_of
from labapp.imports.reading.choices import Choices
from labapp.jobs.upkeep import keep_up
from labapp.samples.actions import correct_sample, correct_test
from labapp.samples.models import Customer, Sample, Test
from labapp.trail.models import Entry
from labapp.web.access import Role
from labapp.web.errors import Refused, Stale
from tests.background import work_off
from tests.imports.sheets import ROUTINE, SAMPLE, TENSILE, as_csv, as_xlsx, bring_in, confirm, questions, upload


def records():
    return [model.objects.count() for model in (Sample, Test, Customer, StoredFile, Entry)]


def fates(source):
    return list(source.rows.order_by("line").values_list("fate", flat=True))


def test_nothing_is_in_the_records_until_it_is_confirmed_and_then_the_file_is_too(bench):
    before = records()
    source = upload(bench, ROUTINE)
    assert records() == before
    confirm(bench, source)
    entry, number = Entry.objects.get(event="import.stored"), Sample.objects.get().number
    assert content_of(entry.new["file"]) == as_csv(ROUTINE)
    assert (entry.actor, entry.new["lab_numbers"], entry.new["new_tests"]) == ("technician", number, 3)
    assert set(Entry.objects.filter(lab_number=number).values_list("reason")) == {(f"Imported from {source}",)}


@pytest.mark.parametrize("wrong", [{"Force": "81"}, {"Shelf": "7"}])
def test_one_error_keeps_the_whole_file_out(bench, wrong):
    with pytest.raises(Refused, match="has errors"):
        confirm(bench, upload(bench, [*ROUTINE, ROUTINE[2] | {"Lot": "2"} | wrong]))
    assert not Sample.objects.exists()


def test_unusual_values_must_be_ticked(bench):
    source = upload(bench, [SAMPLE | TENSILE | {"Force": "812 kN"}])
    with pytest.raises(Refused, match="tick the box"):
        confirm(bench, source, checked=False)
    assert confirm(bench, source).stage == "stored"


def test_a_double_click_uploads_once_and_stores_once(bench):
    first, second = upload(bench, ROUTINE), upload(bench, ROUTINE)
    assert first == second
    assert confirm(bench, first).stage == confirm(bench, second).stage == "stored"
    assert Test.objects.count() == 3


RESAVED = [row | {"Lot": 123, "Customer": "MÜLLER & SÖHNE", "Chain": "BL634"} for row in reversed(ROUTINE)]
RESAVED[0] |= {"Force": "81200 N"}


@pytest.mark.parametrize("again", [as_csv(ROUTINE), as_xlsx(Data=RESAVED)], ids=["the same", "saved otherwise"])
def test_the_same_content_again_brings_nothing(bench, again):
    bring_in(bench, ROUTINE)
    source = upload(bench, again)
    assert fates(source) == ["known"] * 3
    with pytest.raises(Refused, match="in the lab already"):
        confirm(bench, source)


def test_a_file_that_has_grown_brings_only_what_is_new(bench):
    bring_in(bench, ROUTINE[:2])
    source = bring_in(bench, [*ROUTINE, ROUTINE[0] | {"Lot": "2"}])
    assert fates(source) == ["known", "known", "new", "new"]
    assert [(each.verdict, each.tests.count()) for each in Sample.objects.order_by("pk")] == [
        ("pass", 3),
        ("incomplete", 1),
    ]


def test_rows_are_known_again_after_their_records_were_corrected(bench):
    bring_in(bench, ROUTINE)
    by = {"actor": bench.technician, "reason": "A slip", "now": timezone.now()}
    correct_test(test=Test.objects.get(kind="tensile"), values={"force": quantity("71.2 kN")}, version=0, **by)
    sample = Sample.objects.get()
    correct_sample(sample=sample, details={"lot": "00124"}, version=sample.version, **by)
    source = upload(bench, ROUTINE)
    assert fates(source) == ["known"] * 3
    assert "has “00124” here" in questions(source)[0][2]


@pytest.mark.parametrize(
    ("change", "fate", "asked"),
    [
        ({"Force": "71.2 kN"}, "new", "does not correct that one"),
        ({"Notes": "Added later"}, "known", "differs here"),
        ({"Condition": "used"}, "known", "has “Unused” here"),
        ({"Sample": "17"}, "new", "This is a further sample"),
    ],
)
def test_a_row_that_nearly_repeats_an_earlier_one_is_asked_about(bench, change, fate, asked):
    bring_in(bench, ROUTINE)
    source = upload(bench, [ROUTINE[2] | change])
    assert (fates(source), [asked in question for _, _, question in questions(source)]) == ([fate], [True])


def test_a_test_that_was_typed_in_is_not_imported_again(bench, sample):
    run = bench.pull(sample, force=quantity("81.20 kN"))
    row = TENSILE | {"Lab number": sample.number, "Tested on": run.performed_at.date().isoformat()}
    assert fates(upload(bench, [row, row])) == ["known", "new"]


def test_one_sample_named_in_two_ways_is_an_error(bench):
    bring_in(bench, ROUTINE[:1])
    assert fates(upload(bench, [ROUTINE[1], TENSILE | {"Lab number": Sample.objects.get().number}])) == ["new", "wrong"]


def test_of_two_people_with_the_same_file_the_second_gets_a_new_preview(bench, hire):
    colleague = hire("colleague", Role.TECHNICIAN)
    first, second = upload(bench, ROUTINE), upload(bench, ROUTINE, colleague)
    confirm(bench, first)
    confirm(bench, second, colleague)
    assert (second.stage, fates(second), Test.objects.count()) == ("preview", ["known"] * 3, 3)
    assert "nothing was stored" in second.notice


def test_so_too_when_the_first_gets_in_just_before_the_second_writes(bench, hire, monkeypatch):
    bring_in(bench, [SAMPLE | {"Lot": "makes the customer and the maker known"}])
    first, second = upload(bench, ROUTINE), upload(bench, ROUTINE, hire("colleague", Role.TECHNICIAN))
    write = work._write

    def overtaken(attempt, source, *more):
        if source == second:
            confirm(bench, first)
        write(attempt, source, *more)

    monkeypatch.setattr(work, "_write", overtaken)
    assert (confirm(bench, second).stage, Test.objects.count()) == ("preview", 3)


def test_a_verdict_that_changed_since_the_preview_is_shown_and_not_stored(bench):
    source = upload(bench, ROUTINE)
    seen = source.digest
    Lab.objects.update(require_instrument=True)
    confirm(bench, source)
    assert (source.stage, summary_of(source).verdicts, Sample.objects.count()) == ("preview", {"incomplete": 1}, 0)
    source.digest = seen
    with pytest.raises(Stale):
        confirm(bench, source)


def test_a_full_disk_at_the_last_moment_leaves_nothing_and_can_be_tried_again(bench, monkeypatch):
    def full(*entries):
        raise OSError(errno.ENOSPC, "No space left on device")

    source, before = upload(bench, ROUTINE), records()
    with monkeypatch.context() as patch:
        patch.setattr(work.trail, "append", full)
        confirm(bench, source)
    assert (source.stage, "disk" in source.notice, records()) == ("stopped", True, before)
    actions.check_again(actor=bench.technician, source=source, choices=Choices(), now=timezone.now())
    source.refresh_from_db()
    assert confirm(bench, source).stage == "stored"


def test_work_that_was_called_off_stores_nothing(bench, monkeypatch):
    source, write = upload(bench, ROUTINE), work._write

    def discarded_first(*arguments):
        actions.discard_import(actor=bench.technician, source=source)
        write(*arguments)

    monkeypatch.setattr(work, "_write", discarded_first)
    assert (confirm(bench, source).stage, Sample.objects.count()) == ("discarded", 0)
    assert (WaitingFile.objects.count(), PreviewRow.objects.count()) == (0, 0)


def test_what_was_imported_cannot_be_discarded(bench):
    with pytest.raises(Refused, match="imported already"):
        actions.discard_import(actor=bench.technician, source=bring_in(bench, ROUTINE))


@pytest.mark.parametrize(("days", "stage"), [(29, "preview"), (31, "discarded")])
def test_an_upload_that_nobody_confirms_is_dropped_after_thirty_days(bench, days, stage):
    stored, waiting = bring_in(bench, ROUTINE[:1]), upload(bench, ROUTINE)
    Import.objects.update(changed_at=timezone.now() - timedelta(days=days))
    keep_up(timezone.now() - timedelta(days=1))
    work_off()
    assert [Import.objects.get(pk=each.pk).stage for each in (stored, waiting)] == ["stored", stage]

"""What goes into a backup, in the test's own database."""

import io
import os
import tracemalloc
import uuid
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal

import pytest
from django.db import connection, models
from django.test.utils import isolate_apps
from django.utils import timezone

from labapp.audit import backup
from labapp.audit.backup_file import checked, table_member
from labapp.audit.backup_rows import load_rows, stored_fields, write_rows
from labapp.files import storage
from labapp.files.models import StoredFile
from labapp.rules import Quantity
from labapp.samples.models import Sample
from labapp.trail.models import Entry
from labapp.web.models import QuantityColumn
from tests.database import guards_lifted

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.both_databases]

AWKWARD = {
    "at": datetime(1999, 12, 31, 23, 59, 59, 999999, UTC),
    "day": date(2024, 2, 29),
    "hour": time(1, 2, 3, 4),
    "span": timedelta(days=-1, microseconds=1),
    "exact": Decimal("123456.700100"),
    "rough": 0.1 + 0.2,
    "large": 2**63 - 1,
    "flag": False,
    "text": 'two\r\nlines, "quotes", \\ and \u2028 \U0001f517',
    "tree": {"a": [1, 2**70, 0.1, None, True, "Ł\n"], "": {}},
    "first_bytes": bytes(range(256)) + b'\n["looks like a row"]\n',
    "second_bytes": b"",
    "key": uuid.UUID(int=7),
    "force": Quantity("75.60", "kN"),
}


@pytest.fixture
def model():
    with isolate_apps("labapp.web"):

        class Everything(models.Model):  # noqa: DJ008
            stamped_at = models.DateTimeField(auto_now=True)
            at = models.DateTimeField(null=True)
            day = models.DateField(null=True)
            hour = models.TimeField(null=True)
            span = models.DurationField(null=True)
            exact = models.DecimalField(null=True, max_digits=12, decimal_places=6)
            rough = models.FloatField(null=True)
            large = models.BigIntegerField(null=True)
            flag = models.BooleanField(null=True)
            text = models.TextField(blank=True)
            tree = models.JSONField(null=True)
            first_bytes = models.BinaryField(null=True)
            second_bytes = models.BinaryField(null=True)
            key = models.UUIDField(null=True)
            force = QuantityColumn(null=True)

            class Meta:
                app_label = "web"

        with connection.schema_editor() as editor:
            editor.create_model(Everything)
        yield Everything
        with connection.schema_editor() as editor:
            editor.delete_model(Everything)


def test_every_kind_of_value_comes_back_exactly(model):
    for values in (AWKWARD, {}, {"tree": models.Value(None, models.JSONField())}, {"tree": "null"}, AWKWARD):
        model.objects.create(**values)
    before, file = list(model.objects.order_by("pk").values()), io.BytesIO()

    assert write_rows(model, file.write) == 5
    model.objects.all().delete()
    load_rows(model, list(stored_fields(model)), io.BytesIO(file.getvalue()))

    after = list(model.objects.order_by("pk").values())
    assert after == before
    assert {name: after[0][name] for name in AWKWARD} == AWKWARD
    assert (str(after[0]["exact"]), str(after[0]["force"])) == ("123456.700100", "75.60 kN")
    assert model.objects.filter(tree__isnull=True).count() == 1


def test_a_backup_is_of_one_moment_and_keeps_no_writer_waiting(bench, sample, tmp_path, monkeypatch):
    entries = Entry.objects.count()

    def register():
        bench.register("LH 1234", "meanwhile")
        connection.close()

    def write_rows_while_the_lab_works(model, write):
        if model._meta.db_table in ("samples_sample", "trail_entry"):
            with ThreadPoolExecutor() as pool:
                pool.submit(register).result()
        return write_rows(model, write)

    monkeypatch.setattr(backup, "write_rows", write_rows_while_the_lab_works)
    tables = backup.write_backup(tmp_path / "lab.zip", now=timezone.now()).tables

    assert Sample.objects.count() == 3
    assert (tables["samples_sample"].rows, tables["trail_entry"].rows) == (1, entries)


def test_a_backup_holds_nobodys_session(bench, client_of, tmp_path):
    key = client_of(bench.technician).session.session_key
    backup.write_backup(tmp_path / "lab.zip", now=timezone.now())
    with checked(tmp_path / "lab.zip") as (archive, _manifest):
        assert not any(key.encode() in archive.read(name) for name in archive.namelist())


def test_memory_does_not_grow_with_the_lab(tmp_path):
    for _ in range(240):
        storage.store(os.urandom(250_000))
    tracemalloc.start()
    try:
        backup.write_backup(tmp_path / "lab.zip", now=timezone.now())
        with guards_lifted():
            StoredFile.objects.all()._raw_delete("default")
        with (
            checked(tmp_path / "lab.zip") as (archive, manifest),
            archive.open(table_member("files_storedfile")) as rows,
        ):
            load_rows(StoredFile, manifest.tables["files_storedfile"].columns, rows)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert StoredFile.objects.count() == 240
    assert peak < 240 * 250_000 / 2

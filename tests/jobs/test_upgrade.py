"""The jobs and imports that version 0.1.0 had under way."""

import gzip
import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

from tests.servers import ON_SQLITE, in_lab

RELEASED = Path(__file__).parents[1] / "stored_labs" / "0.1.0"
THEN = "2026-12-01 09:00:00"
READ = """
import json
from django.utils import timezone
from labapp.imports.models import Import
from labapp.jobs.models import Job
jobs = Job.objects.order_by("pk").values_list("kind", "state", "asked", "entry_sequence")
imports = [(each.stage_at(timezone.now()), f"{each.changed_at:%F %T}") for each in Import.objects.order_by("pk")]
print(json.dumps([list(jobs), imports]))
"""


def insert(database, table, **values):
    database.execute(
        f"INSERT INTO {table} ({', '.join(values)}) VALUES ({', '.join('?' * len(values))})", [*values.values()]
    )


def test_they_are_kept_and_what_was_running_shows_as_stopped(tmp_path):
    shutil.copytree(RELEASED / "throwaway-keys", tmp_path / "keys")
    (tmp_path / "chainlab.sqlite3").write_bytes(gzip.decompress((RELEASED / "chainlab.sqlite3.gz").read_bytes()))
    jobs = [
        ("verification", "done", 7),
        ("verification", "running", None),
        ("pack", "waiting", None),
        ("pack", "failed", None),
    ]
    job = {"username": "qa", "asked": '{"a": 1}', "stage": "", "done": 0, "total": 0, "heard_at": THEN, "problem": ""}
    upload = dict.fromkeys(("file_name", "sha256", "description", "language", "notice", "digest"), "")
    upload |= dict.fromkeys(("row_count", "uploaded_by_id", "worked_on_by_id", "attempt", "rows_done"), 1)
    upload |= {"choices": "{}", "summary": "{}", "uploaded_at": THEN, "heard_at": THEN}
    with closing(sqlite3.connect(tmp_path / "chainlab.sqlite3")) as database, database:
        for key, (kind, state, entry) in enumerate(jobs):
            insert(database, "audit_job", id=f"{key:032}", kind=kind, state=state, entry_sequence=entry, **job)
        for stage in ("stored", "preview", "storing"):
            insert(database, "imports_import", stage=stage, **upload)

    jobs_now, imports_now = json.loads(in_lab(tmp_path, READ, ON_SQLITE))

    assert [(kind, entry) for kind, _state, _asked, entry in jobs_now] == [(kind, entry) for kind, _then, entry in jobs]
    assert [(state, asked) for _kind, state, asked, _entry in jobs_now] == [
        (state, {"a": 1}) for state in ("done", "stopped", "waiting", "stopped")
    ]
    assert imports_now == [["stored", THEN], ["preview", THEN], ["stopped", THEN]]

"""Writing the whole lab to one file, while it works. It reads the tables as they are, so it needs no migration."""

import hashlib
import os
import re
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import IO

from django.conf import settings
from django.db import connection, models, transaction

from labapp import __version__, database_schema
from labapp.audit import backup_file
from labapp.audit.backup_file import BackupError, Manifest, Table
from labapp.audit.backup_rows import stored_fields, write_rows

# Who is signed in or locked out is no part of the lab's records, and a session key is as good as a password.
# The queue is filled again from the jobs that wait.
_PASSING = ("django_session", "axes_", "web_tally", "django_tasks_")
_PIECE = 1 << 20


def is_backed_up(table: str) -> bool:
    return not table.startswith(_PASSING)


def write_backup(path: Path, *, now: datetime) -> Manifest:
    """The file appears whole, read back and checked, or not at all."""
    with whole_or_absent(path) as draft:
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            with _snapshot():
                migrations = database_schema.applied()
                models_by_table = database_schema.tables_after(migrations)
                tables = {
                    name: _write_table(archive, model)
                    for name, model in sorted(models_by_table.items())
                    if is_backed_up(name)
                }
            if database_schema.applied() != migrations:
                raise BackupError("the lab was upgraded during the backup; take it again")
            manifest = Manifest(
                format=1,
                version=__version__,
                made_at=now,
                migrations=sorted(migrations),
                tables=tables,
                keys=_write_keys(archive),  # last, so that the key of every certificate in it is there
            )
            archive.writestr(backup_file.MANIFEST, manifest.model_dump_json(indent=1))
        draft.flush()
        with backup_file.checked(Path(draft.name)):
            return manifest


@contextmanager
def whole_or_absent(path: Path) -> Iterator[IO[bytes]]:
    """A file that only its owner can read, and that gets its name once it is on the disk."""
    draft = tempfile.NamedTemporaryFile(dir=path.parent, prefix=".draft-", delete=False)  # noqa: SIM115
    try:
        with draft:
            yield draft
            draft.flush()
            os.fsync(draft.fileno())
        Path(draft.name).replace(path)
    finally:
        Path(draft.name).unlink(missing_ok=True)
    if os.name == "posix":
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


@contextmanager
def _snapshot() -> Iterator[None]:
    """Every table as of one moment, with nobody kept waiting."""
    if connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
        return
    with connection.cursor() as cursor:
        cursor.execute("BEGIN DEFERRED")  # atomic() would take the write lock
        try:
            yield
        finally:
            connection.rollback()


def _write_table(archive: zipfile.ZipFile, model: type[models.Model]) -> Table:
    digest = hashlib.sha256()
    with archive.open(backup_file.table_member(model._meta.db_table), "w", force_zip64=True) as member:

        def write(content: bytes) -> None:
            digest.update(content)
            for start in range(0, len(content), _PIECE):
                member.write(content[start : start + _PIECE])

        rows = write_rows(model, write)
    return Table(columns=list(stored_fields(model)), rows=rows, sha256=digest.hexdigest())


def _write_keys(archive: zipfile.ZipFile) -> dict[str, str]:
    keys = {}
    for file in sorted(settings.KEYS_FOLDER.iterdir()):
        if file.is_file() and re.match(backup_file.KEY_NAME, file.name):
            content = file.read_bytes()
            archive.writestr(backup_file.key_member(file.name), content)
            keys[file.name] = hashlib.sha256(content).hexdigest()
    return keys

"""Imports in processes of their own, against the real database."""

import signal
import subprocess
import sys
from pathlib import Path

import pytest
from django.db import connection
from django.utils import timezone

from labapp.files.models import StoredFile
from labapp.imports import actions
from labapp.imports.models import ImportedSample
from labapp.imports.reading.choices import Choices
from labapp.jobs.models import SILENT_AT_MOST
from labapp.samples.models import Counter, Customer, Sample, Specimen, Test
from labapp.trail.models import Entry
from labapp.web.access import Role
from tests.imports.sheets import ROUTINE, confirm, upload

pytestmark = pytest.mark.django_db(transaction=True)

HISTORY = [row | {"Lot": f"L{lot}"} for lot in range(20) for row in ROUTINE]
KILLED = """
import os, signal, sys, django
django.setup()
from django.db import transaction
from labapp.imports import work
from labapp.jobs import worker
from labapp.samples.actions.bulk_rows import PreparedEntries

def die(*arguments):
    os.kill(os.getpid(), signal.SIGKILL)

append = work.trail.append
{patch}
worker.main(*sys.argv[1:])
"""
MOMENTS = {
    "between the rows and their trail": "PreparedEntries.write = die",
    "just before the commit": "work.trail.append = lambda entry: (append(entry), die())",
    "just after the commit": "work.trail.append = lambda entry: (append(entry), transaction.on_commit(die))",
}


def records():
    return [model.objects.count() for model in (Sample, Test, Specimen, Customer, Counter, StoredFile, ImportedSample)]


def confirmed_but_not_started(bench, monkeypatch, source, actor=None):
    with monkeypatch.context() as patch:
        patch.setattr(actions, "ROWS_WHILE_WAITING", 0)
        confirm(bench, source, actor)
    return [f"worker-{source.pk}", str(connection.settings_dict["NAME"])]


def python(*arguments):
    return subprocess.Popen([sys.executable, *arguments], cwd=Path(__file__).parents[2])


@pytest.mark.parametrize(
    "moment", [pytest.param(each, marks=[pytest.mark.both_databases] * ("before" in each)) for each in MOMENTS]
)
def test_killed_during_an_import_there_is_all_of_it_or_none(bench, monkeypatch, moment):
    source, entries = upload(bench, HISTORY), Entry.objects.count()
    arguments = confirmed_but_not_started(bench, monkeypatch, source)
    assert python("-c", KILLED.format(patch=MOMENTS[moment]), *arguments).wait() == -signal.SIGKILL

    source.refresh_from_db()
    if moment != "just after the commit":
        assert (records(), Entry.objects.count()) == ([0] * 7, entries)
        later = timezone.now() + SILENT_AT_MOST
        assert source.stage_at(later) == "stopped"
        actions.check_again(actor=bench.technician, source=source, choices=Choices(), now=later)
        source.refresh_from_db()
        confirm(bench, source)
    assert (source.stage, records()) == ("stored", [20, 60, 20, 1, 1, 1, 20])
    assert source.job.state == "done"
    assert Entry.objects.count() == entries + 1 + 20 + 60 + 1
    assert Sample.objects.earliest("pk").number.endswith("-00001")


@pytest.mark.both_databases
def test_two_people_who_confirm_the_same_rows_at_once_store_them_once(bench, hire, monkeypatch):
    people = (bench.technician, hire("colleague", Role.TECHNICIAN))
    sources = [upload(bench, HISTORY, person) for person in people]
    attempts = [confirmed_but_not_started(bench, monkeypatch, *each) for each in zip(sources, people, strict=True)]
    running = [python("-m", "labapp.jobs.worker", *arguments) for arguments in attempts]
    assert [process.wait() for process in running] == [0, 0]
    for source in sources:
        source.refresh_from_db()
    assert sorted(source.stage for source in sources) == ["preview", "stored"]
    assert records() == [20, 60, 20, 1, 1, 1, 20]

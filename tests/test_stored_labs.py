"""Whatever a released version has written, this one must open."""

import gzip
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.deployment.small_lab import ask
from tests.servers import ON_SQLITE, chainlab, environment, in_lab

ROOT = Path(__file__).parent.parent
RELEASED = sorted(path.parent for path in ROOT.glob("tests/stored_labs/*/records.json"))

READ_EVERY_SAMPLE = """
from django.test import Client
from labapp.samples.models import Sample
client = Client(headers={"Host": "localhost"})
client.post("/sign-in/", {"username": "qa", "password": "chainlab-demo"})
print(*{client.get(sample.get_absolute_url()).status_code for sample in Sample.objects.all()})
"""
TODAY = pytest.param(None, id="today", marks=pytest.mark.full_run)


@pytest.fixture(scope="module", params=[*RELEASED, TODAY], ids=lambda folder: folder.name)
def stored(request, tmp_path_factory):
    if request.param:
        return request.param
    folder = tmp_path_factory.mktemp("stored") / "lab"
    script = [sys.executable, ROOT / "scripts" / "store-lab", folder]
    subprocess.run(script, env=environment(folder, **ON_SQLITE), check=True)
    return folder


def assert_holds_the_records(lab, stored, env=None):
    expected, found = json.loads((stored / "records.json").read_text()), ask(lab, "records()", env)
    sequence, last_hash = expected.pop("trail")
    assert {name: found[name] for name in expected} == expected
    assert len(expected["samples"]) >= 3
    hash_then = f"from labapp.trail.models import Entry; print(Entry.objects.get(pk={sequence}).hash)"
    assert in_lab(lab, hash_then + READ_EVERY_SAMPLE, env).split() == [last_hash, "200"]
    verified = chainlab(lab, "verify", "--against", stored / "certificate.pdf", env=env)
    assert verified.returncode == 0, verified.stdout + verified.stderr


def test_its_database_opens(stored, tmp_path):
    shutil.copytree(stored / "throwaway-keys", tmp_path / "keys")
    (tmp_path / "chainlab.sqlite3").write_bytes(gzip.decompress((stored / "chainlab.sqlite3.gz").read_bytes()))
    assert_holds_the_records(tmp_path, stored, ON_SQLITE)


@pytest.mark.parametrize(
    "stored",
    [
        *(pytest.param(each, marks=pytest.mark.both_databases, id=each.name) for each in RELEASED),
        TODAY,
    ],
    indirect=True,
)
def test_its_backup_is_restored(stored, tmp_path):
    restored = chainlab(tmp_path, "restore", stored / "backup.zip")
    assert restored.returncode == 0, restored.stderr
    assert_holds_the_records(tmp_path, stored)


@pytest.mark.parametrize("name", ["certificate.pdf", "audit-pack.zip"])
def test_what_it_sealed_verifies(stored, tmp_path, name):
    verified = chainlab(tmp_path, "verify", stored / name, "--trust", stored / "signers.pem", env=ON_SQLITE)
    assert verified.returncode == 0, verified.stdout + verified.stderr


def test_its_record_document_is_judged_as_before(stored, tmp_path):
    judged = chainlab(tmp_path, "evaluate", stored / "record.json", env=ON_SQLITE)
    assert json.loads(judged.stdout)["verdict"] == "pass"

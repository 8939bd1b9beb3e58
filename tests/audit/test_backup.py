"""The commands `backup` and `restore`, between real labs."""

import hashlib
import json
import resource
import shutil
import stat
import zipfile

import pytest

from labapp.audit.backup_file import MANIFEST, BackupError, checked
from tests.deployment.small_lab import ask
from tests.labs import small_lab
from tests.servers import ON_SQLITE, POSTGRESQL, chainlab, in_lab, refusal, succeeds

REGISTER = """
from django.utils import timezone
from labapp.accounts.models import User
from labapp.demo.bench import Bench
people = [User.objects.get(username=name) for name in ("technician", "qa", "admin", "auditor")]
bench = Bench("http://lab.test", timezone.now(), timezone.now(), *people)
print(bench.certify(bench.routine(bench.register("LH 1234", "afterwards"))).sample.number)
"""


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    """On SQLite always, so that on PostgreSQL each restore is a move."""
    return shutil.copytree(small_lab(), tmp_path_factory.mktemp("original") / "lab")


@pytest.fixture(scope="module")
def backup(original, tmp_path_factory):
    file = tmp_path_factory.mktemp("backups") / "lab.zip"
    succeeds(original, "backup", file, env=ON_SQLITE)
    return file


def keys_of(lab):
    return {file.name: (file.read_bytes(), stat.S_IMODE(file.stat().st_mode)) for file in (lab / "keys").iterdir()}


def assert_same_lab(copy, original, env=None, restores=1, but=None):
    before, after = ask(original, "every_row()", ON_SQLITE), ask(copy, "every_row()", env)
    if but:
        assert len(before.pop(but)) == len(after.pop(but)) > 0
    added = set(after["trail.Entry"]) - set(before["trail.Entry"])
    assert ["lab.restored" in row for row in added] == [True] * restores
    assert after | {"trail.Entry": sorted(set(after["trail.Entry"]) - added)} == before
    assert keys_of(copy) == keys_of(original)


def altered(backup, file, members=None, *, mend_hashes=False, **manifest_changes):
    with zipfile.ZipFile(backup) as source, zipfile.ZipFile(file, "w") as target:
        contents = {name: source.read(name) for name in source.namelist()}
        manifest = json.loads(contents[MANIFEST])
        for name, change in (members or {}).items():
            contents[f"tables/{name}.rows"] = changed = change(contents[f"tables/{name}.rows"])
            if mend_hashes:
                manifest["tables"][name]["sha256"] = hashlib.sha256(changed).hexdigest()
        manifest |= {name: change(manifest[name]) for name, change in manifest_changes.items()}
        for name, content in (contents | {MANIFEST: json.dumps(manifest)}).items():
            target.writestr(name, content)
    return file


def test_a_restored_lab_is_the_same_verifies_and_goes_on_working(original, backup, tmp_path):
    succeeds(tmp_path, "restore", backup)

    assert_same_lab(tmp_path, original)
    assert in_lab(tmp_path, REGISTER).endswith("-00004")
    assert "no sign of tampering" in succeeds(tmp_path, "verify")
    assert "not empty" in refusal(tmp_path, "restore", backup)
    assert len(ask(tmp_path, "records()")["samples"]) == 4


@pytest.mark.skipif(not POSTGRESQL, reason="it is part of the run on PostgreSQL")
@pytest.mark.both_databases
def test_a_lab_moves_to_postgresql_and_back(original, backup, tmp_path):
    succeeds(tmp_path / "there", "restore", backup)
    succeeds(tmp_path / "there", "backup", tmp_path / "there.zip")
    succeeds(tmp_path / "back", "restore", tmp_path / "there.zip", env=ON_SQLITE)

    assert not (tmp_path / "there" / "chainlab.sqlite3").exists()
    assert_same_lab(tmp_path / "back", original, ON_SQLITE, restores=2)
    succeeds(tmp_path / "back", "verify", env=ON_SQLITE)


def test_an_upgrade_is_backed_up_first_and_that_older_backup_restores(original, tmp_path):
    old, new = shutil.copytree(original, tmp_path / "old"), tmp_path / "new"
    succeeds(old, "migrate", "otp_totp", "0002", env=ON_SQLITE)

    for _start in range(2):
        succeeds(old, "migrate", env=ON_SQLITE)

    (automatic,) = (old / "backups").iterdir()
    with checked(automatic) as (_archive, manifest):
        assert "created_at" not in manifest.tables["otp_totp_totpdevice"].columns
    succeeds(new, "migrate")  # an empty lab that has been started once is ahead of the backup
    succeeds(new, "restore", automatic)
    assert_same_lab(new, old, but="otp_totp.TOTPDevice")  # that migration stamps its rows with the time
    succeeds(new, "verify")


def test_nothing_is_upgraded_if_the_backup_fails(original, tmp_path):
    old = shutil.copytree(original, tmp_path / "old")
    succeeds(old, "migrate", "otp_totp", "0002", env=ON_SQLITE)
    (old / "backups").touch()
    assert "backups" in refusal(old, "migrate", env=ON_SQLITE)
    assert "[ ] 0003" in succeeds(old, "showmigrations", "otp_totp", env=ON_SQLITE)


@pytest.mark.both_databases
def test_a_restore_that_fails_halfway_leaves_nothing_and_can_be_run_again(backup, tmp_path):
    lab = tmp_path / "lab"
    succeeds(lab, "migrate")
    before = ask(lab, "every_row()"), keys_of(lab)
    twice = altered(backup, tmp_path / "bad.zip", {"samples_sample": lambda rows: rows + rows}, mend_hashes=True)

    assert "nothing was restored" in refusal(lab, "restore", twice)

    assert (ask(lab, "every_row()"), keys_of(lab)) == before
    succeeds(lab, "restore", backup)


def test_a_newer_versions_backup_is_refused(backup, tmp_path):
    changes = {"migrations": lambda all_: [*all_, ["samples", "9999_later"]], "version": lambda _: "9.0"}
    assert "newer ChainLab (9.0)" in refusal(tmp_path, "restore", altered(backup, tmp_path / "new.zip", **changes))


def test_a_backup_that_lacks_a_table_is_refused(backup, tmp_path):
    def without_trail(tables):
        return {name: table for name, table in tables.items() if name != "trail_entry"}

    assert "damaged" in refusal(tmp_path, "restore", altered(backup, tmp_path / "less.zip", tables=without_trail))


def test_another_labs_key_is_never_overwritten(backup, tmp_path):
    (tmp_path / "keys").mkdir()
    (tmp_path / "keys" / "seal-0001.pem").write_text("another lab's")
    assert "another lab's key" in refusal(tmp_path, "restore", backup)
    assert (tmp_path / "keys" / "seal-0001.pem").read_text() == "another lab's"


@pytest.mark.parametrize(
    ("damage", "problem"),
    [
        ({"members": {"samples_sample": lambda rows: rows.replace(b"L-2", b"L-9")}}, "not as it was written"),
        ({"format": lambda _: 2}, "newer ChainLab"),
        ({"keys": lambda keys: {"../outside": "0"}}, "manifest cannot be read"),
        ({"keys": lambda keys: {**keys, "seal-0002.pem": "0"}}, "damaged or incomplete"),
    ],
)
def test_an_altered_file_does_not_pass_the_check(backup, tmp_path, damage, problem):
    with pytest.raises(BackupError, match=problem), checked(altered(backup, tmp_path / "bad.zip", **damage)):
        pass


def test_a_file_that_is_cut_short_or_missing_is_refused_before_anything_is_made(backup, tmp_path):
    (tmp_path / "cut.zip").write_bytes(backup.read_bytes()[:-100])
    assert "damaged or incomplete" in refusal(tmp_path / "lab", "restore", tmp_path / "cut.zip")
    assert "No such file" in refusal(tmp_path / "lab", "restore", tmp_path / "none.zip")
    assert not (tmp_path / "lab" / "chainlab.sqlite3").exists()


def test_only_its_owner_can_read_a_backup(backup):
    assert stat.S_IMODE(backup.stat().st_mode) == 0o600


def test_a_backup_that_runs_out_of_room_leaves_the_last_one_whole(original, backup, tmp_path):
    file = shutil.copy(backup, tmp_path)

    def with_little_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (backup.stat().st_size // 2,) * 2)

    done = chainlab(original, "backup", file, env=ON_SQLITE, preexec_fn=with_little_room)

    assert (done.returncode, "cannot write the backup" in done.stderr) == (2, True)
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [backup.read_bytes()]


def test_a_backup_replaces_no_other_file_and_is_dated_in_a_folder(original, tmp_path):
    assert "not a ChainLab backup" in refusal(original, "backup", original / "chainlab.sqlite3", env=ON_SQLITE)
    succeeds(original, "backup", tmp_path, env=ON_SQLITE)
    assert len(list(tmp_path.glob("chainlab-2*Z.zip"))) == 1


def test_a_mistyped_data_folder_does_not_pass_for_a_backup(tmp_path):
    assert "there is no lab" in refusal(tmp_path / "lab", "backup", tmp_path / "lab.zip")
    assert not (tmp_path / "lab.zip").exists()

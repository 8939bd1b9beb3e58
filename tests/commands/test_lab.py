"""Opening a lab, and `chainlab password`."""

import io
import stat
from concurrent.futures import ThreadPoolExecutor

import pytest
from django_otp.plugins.otp_totp.models import TOTPDevice

from labapp import cli, database_schema
from labapp.accounts import lockout
from labapp.accounts.models import User
from labapp.commands import password
from labapp.demo.bench import PASSWORD
from labapp.trail.models import Entry
from tests.servers import ON_SQLITE, POSTGRESQL, environment, in_lab, refusal

COUNT_MIGRATIONS = """
from django.db.migrations.recorder import MigrationRecorder
print(MigrationRecorder.Migration.objects.count())
"""
AS_IF_UPGRADED = """
from django.db.migrations.recorder import MigrationRecorder
MigrationRecorder.Migration.objects.create(app="samples", name="9999_later")
"""


@pytest.mark.both_databases
def test_commands_that_start_together_migrate_once_and_a_newer_database_is_refused(tmp_path):
    lab = tmp_path / "lab"
    environment(lab)  # makes its database
    with ThreadPoolExecutor() as pool:
        counts = list(pool.map(in_lab, [lab] * 3, [COUNT_MIGRATIONS] * 3))
    assert counts == [str(len(database_schema.known()))] * 3
    assert not (lab / "backups").exists()
    if POSTGRESQL:
        assert [file.name for file in lab.iterdir()] == ["keys"]
    else:
        assert stat.S_IMODE((lab / "chainlab.sqlite3").stat().st_mode) == 0o600

    in_lab(lab, AS_IF_UPGRADED)
    assert "newer ChainLab" in refusal(lab, "password", "admin")


def test_a_database_that_cannot_be_opened_is_named_in_one_line(tmp_path):
    (tmp_path / "chainlab.sqlite3").write_text("not a database, but long enough to be taken for one" * 9)
    assert "file is not a database" in refusal(tmp_path, "migrate", env=ON_SQLITE)
    no_server = {"DATABASE_URL": f"postgresql://lab:s3cret@/lab?host={tmp_path}"}
    problem = refusal(tmp_path, "migrate", env=no_server)
    assert ("PostgreSQL database lab" in problem, "s3cret" in problem) == (True, False)


@pytest.mark.parametrize(("name", "advice"), [("changepassword", "chainlab password"), ("nonsense", "choose from")])
def test_a_command_that_is_not_offered_says_what_is(capsys, name, advice):
    assert cli.main([name]) == 2
    assert advice in capsys.readouterr().err


@pytest.fixture
def set_password(bench, monkeypatch):
    def set_password(typed, *arguments):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(typed)))
        return cli.main(["password", *arguments])

    return set_password


def test_password_lets_a_locked_out_administrator_back_in(bench, set_password, capsys):
    TOTPDevice.objects.create(user=bench.administrator, name="authenticator")
    for _ in range(5):
        lockout.count_failure("admin")

    assert set_password(" new pässword \r\n".encode(), "Admin") == 0

    assert User.objects.get(username="admin").check_password(" new pässword ")
    assert not lockout.is_locked_out("admin")
    assert list(Entry.objects.filter(actor="").order_by("sequence").values_list("event", flat=True)) == [
        "person.password_changed",
        "person.lockout_lifted",
    ]
    assert "--reset-two-step" in capsys.readouterr().out
    assert set_password(b"another new password", "admin", "--reset-two-step") == 0
    assert not TOTPDevice.objects.exists()


@pytest.mark.parametrize(
    ("typed", "username", "problem"),
    [(b"short", "admin", "too short"), (b"\xff" * 20, "admin", "could not be read"), (b"", "nobody", "nobody has")],
)
def test_password_refuses(set_password, capsys, typed, username, problem):
    assert set_password(typed, username) == 2
    assert problem in capsys.readouterr().err
    assert User.objects.get(username="admin").check_password(PASSWORD)


def test_password_asks_twice_at_a_terminal(bench, monkeypatch, capsys):
    answers = iter(["one good password", "a different password"])
    monkeypatch.setattr("sys.stdin.isatty", lambda: True)
    monkeypatch.setattr(password, "getpass", lambda prompt: next(answers))
    assert cli.main(["password", "admin"]) == 2
    assert "differ" in capsys.readouterr().err

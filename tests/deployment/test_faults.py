"""A full disk, a locked database and a lost one, each in the middle of a request."""

import errno
from contextlib import closing, contextmanager

import pytest
from django.db import OperationalError, ProgrammingError, connection, connections, transaction
from django.test import Client

from labapp.samples.models import Sample
from labapp.trail.models import Entry
from labapp.web.faults import fault_in_words
from tests.pages import form_on, words_on

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.both_databases]

REASON = "The customer has called it off. " * 60


def execute(statement):
    with connection.cursor() as cursor:
        cursor.execute(statement)


@contextmanager
def full_disk():
    def fail_to_write_the_trail(run, statement, parameters, many, context):
        if statement.startswith('INSERT INTO "trail_entry"'):
            if connection.vendor == "postgresql":
                run("DO $$ BEGIN RAISE disk_full; END $$", None, False, context)
            run("PRAGMA max_page_count = 1", None, False, context)  # as many as it has now
            run("CREATE TABLE ballast AS SELECT zeroblob(200000000)", None, False, context)
        return run(statement, parameters, many, context)

    with connection.execute_wrapper(fail_to_write_the_trail):
        yield
    connection.close()


@contextmanager
def locked_database():
    on_postgresql = connection.vendor == "postgresql"
    with closing(connections.create_connection("default")) as other, other.cursor() as cursor:
        cursor.execute("BEGIN; LOCK TABLE trail_entry IN EXCLUSIVE MODE" if on_postgresql else "BEGIN IMMEDIATE")
        execute("SET lock_timeout = 20" if on_postgresql else "PRAGMA busy_timeout = 20")
        yield
    connection.close()


@contextmanager
def lost_database():
    connection.close()
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(connection.settings_dict, "NAME", "no-such-folder/no-such-database")
        yield


@pytest.fixture
def reviewer(bench):
    client = Client(enforce_csrf_checks=True, raise_request_exception=False, headers={"Origin": "http://testserver"})
    client.force_login(bench.reviewer)
    return client


@pytest.mark.parametrize(
    ("fault", "message"),
    [(full_disk, "disk is full"), (locked_database, "busy for too long"), (lost_database, "cannot be reached")],
)
def test_a_form_comes_back_with_the_cause_and_can_be_sent_again(sample, reviewer, fault, message, caplog):
    address, entries = f"/samples/{sample.number}/cancel/", Entry.objects.count()
    typed = form_on(reviewer.get(address)) | {"reason": REASON}

    with fault():
        answer = reviewer.post(address, typed)

    assert (answer.status_code, form_on(answer)["reason"]) == (503, [REASON])
    assert message in words_on(answer)
    assert "Traceback" in caplog.text
    assert (Sample.objects.get().state, Entry.objects.count()) == (sample.state, entries)
    assert reviewer.post(address, form_on(answer)).status_code == 302
    assert Sample.objects.get().state == "cancelled"


def test_the_records_can_be_read_while_nothing_can_be_written(sample, reviewer):
    with locked_database():
        assert reviewer.get(sample.get_absolute_url()).status_code == 200


def test_a_password_is_not_on_the_page_about_a_fault(reviewer):
    typed = form_on(reviewer.get("/password/")) | {"own_password": "words to keep secret"}
    with lost_database():
        answer = reviewer.post("/password/", typed)
    assert (answer.status_code, b"keep secret" in answer.content) == (503, False)


def test_the_health_route_follows_the_database(reviewer):
    client = Client(raise_request_exception=False)
    assert client.get("/health/").json() == {"status": "ok"}
    with lost_database():
        health, page = client.get("/health/"), reviewer.get("/samples/")
    assert (health.status_code, page.status_code) == (503, 503)
    assert "cannot be reached" in health.json()["detail"]
    assert client.get("/health/").status_code == 200


def test_a_fault_of_the_program_is_not_blamed_on_the_server():
    with pytest.raises((OperationalError, ProgrammingError)) as raised, transaction.atomic():
        execute("SELECT nothing FROM nowhere")
    assert fault_in_words(raised.value) == fault_in_words(OSError(errno.ENOENT, "")) == fault_in_words(KeyError()) == ""
    assert "disk is full" in fault_in_words(OSError(errno.ENOSPC, ""))

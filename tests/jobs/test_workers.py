"""Real workers, as `chainlab serve`, `chainlab worker` and a program of its own start them."""

import os
import signal
import subprocess
import sys
import threading
from contextlib import contextmanager
from datetime import timedelta

import pytest
from django.db import OperationalError
from django.utils import timezone

from labapp.audit.work import start_verification
from labapp.imports import actions
from labapp.jobs import supervisor
from labapp.jobs.models import Job
from labapp.jobs.running import enqueue, new_job
from labapp.samples.models import Sample
from tests.faults.moments import HALTED, IN_AN_IMPORT
from tests.faults.serving import Browser, environment_of_this_lab, serving_this_lab
from tests.imports.sheets import ROUTINE, confirm, upload
from tests.servers import CHAINLAB, environment, refusal, wait_until

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def confirmed(bench, monkeypatch):
    """An import that waits for a worker."""
    source = upload(bench, ROUTINE)
    with monkeypatch.context() as patch:
        patch.setattr(actions, "ROWS_WHILE_WAITING", 0)
        return confirm(bench, source)


def state_of(job):
    return Job.objects.get(pk=job.pk).state


def halted_worker(output):
    wait_until(lambda: HALTED in output())
    return int(output().partition(HALTED)[2].split()[0])


@contextmanager
def working(folder, **more):
    log = folder / "worker.log"
    with log.open("w") as output:
        env = environment(folder, **environment_of_this_lab(), **more)
        process = subprocess.Popen([*CHAINLAB, "worker"], env=env, stdout=output, stderr=output)
    try:
        yield log.read_text
    finally:
        process.terminate()
        assert process.wait() == 0, log.read_text()


@pytest.mark.both_databases
def test_the_server_does_two_jobs_at_once_and_notices_a_killed_worker(bench, confirmed, tmp_path):
    with serving_this_lab(tmp_path, HALT_AT=IN_AN_IMPORT) as server:
        worker = halted_worker(lambda: server.output)
        verification = start_verification(actor=bench.auditor, witnesses=[], now=timezone.now())
        wait_until(lambda: state_of(verification) == "done")
        result = Browser(server, bench.auditor).get(f"/trail/verify/{verification.pk}/").headers["Location"]
        assert "No sign of tampering" in Browser(server, bench.auditor).get(result).text
        assert state_of(confirmed.job) == "running"

        os.kill(worker, signal.SIGKILL)

        wait_until(lambda: state_of(confirmed.job) == "stopped")
        page = Browser(server, bench.technician).get(confirmed.get_absolute_url()).text
        assert ("The work was interrupted" in page, "Try again" in page, Sample.objects.count()) == (True, True, 0)


def test_a_server_may_leave_the_work_to_a_worker_which_stops_its_job_when_it_is_stopped(confirmed, tmp_path):
    with serving_this_lab(tmp_path, "--no-background"), working(tmp_path, HALT_AT=IN_AN_IMPORT) as output:
        worker = halted_worker(output)

    assert (state_of(confirmed.job), Sample.objects.count()) == ("stopped", 0)
    with pytest.raises(ProcessLookupError):
        os.kill(worker, 0)


def test_a_worker_needs_a_lab(tmp_path):
    assert "there is no lab" in refusal(tmp_path / "mistyped", "worker")


@pytest.mark.both_databases
def test_a_program_with_no_server_gets_its_long_import_done(bench, settings, monkeypatch):
    settings.WORK_IS_SUPERVISED = False
    monkeypatch.setattr(actions, "ROWS_WHILE_WAITING", 0)
    before = set(threading.enumerate())

    source = upload(bench, ROUTINE)
    for thread in set(threading.enumerate()) - before:
        thread.join()

    source.refresh_from_db()
    assert (source.stage, bool(source.job.worker)) == ("preview", True)


@pytest.mark.parametrize(
    ("started_ago", "heard_ago", "stage"),
    [(3600, 170, "storing"), (3600, 190, "stopped"), (170, None, "storing"), (190, None, "storing")],
)
def test_a_worker_that_hangs_is_ended(confirmed, started_ago, heard_ago, stage):
    watch, now = supervisor.Supervisor(), timezone.now()
    process = subprocess.Popen(["cat"], stdin=subprocess.PIPE)
    watch.workers["quiet"] = supervisor.Worker(process, now - timedelta(seconds=started_ago))
    if heard_ago:
        running = {"state": "running", "worker": "quiet", "heard_at": now - timedelta(seconds=heard_ago)}
        Job.objects.filter(pk=confirmed.job_id).update(**running)
        supervisor.DBTaskResult.objects.all().delete()

    watch.look()

    process.communicate()
    confirmed.refresh_from_db()
    is_ended = (heard_ago or started_ago) > 180
    assert (process.returncode, confirmed.stage) == (-signal.SIGKILL if is_ended else 0, stage)


def test_a_worker_that_cannot_start_is_tried_again_after_a_pause(monkeypatch, caplog):
    enqueue(new_job("verification", actor=None, asked={}, now=timezone.now()))
    monkeypatch.setattr(sys, "executable", "false")
    watch = supervisor.Supervisor()

    watch.look()
    (worker,) = watch.workers.values()
    worker.process.wait()
    watch.look()
    assert (watch.workers, "A worker ended with status 1" in caplog.text) == ({}, True)

    watch._may_start_at = 0
    watch.look()
    assert len(watch.workers) == 1
    watch.end_workers()


def test_a_database_that_is_away_does_not_end_the_watch(monkeypatch, caplog):
    rounds = []

    def keep_up(now):
        rounds.append(now)
        if len(rounds) == 1:
            raise OperationalError("the connection is lost")

    monkeypatch.setattr(supervisor, "keep_up", keep_up)
    monkeypatch.setattr(supervisor, "SECONDS_AFTER_A_FAULT", 0)
    supervisor.Supervisor().run(until_idle=True)
    assert (len(rounds), "the connection is lost" in caplog.text) == (2, True)

"""A job's life, on kinds of work that are made up here."""

import errno
from datetime import timedelta

import pytest
from django.db import transaction
from django.utils import timezone, translation
from django_tasks_db.models import DBTaskResult

from labapp.jobs import kinds
from labapp.jobs.kinds import Work, declare, every_kind
from labapp.jobs.models import SILENT_AT_MOST, Job
from labapp.jobs.running import call_off, carry_out, enqueue, new_job
from labapp.jobs.upkeep import KEPT_FOR, keep_up
from labapp.samples.models import Counter
from labapp.web.errors import Refused
from tests.background import a_job, work_off

pytestmark = [pytest.mark.django_db, pytest.mark.both_databases]

MINUTE, HOUR, MOMENT = timedelta(minutes=1), timedelta(hours=1), timedelta(seconds=1)


@pytest.fixture(autouse=True)
def _no_other_kinds(monkeypatch):
    every_kind()
    for kind in list(kinds._DECLARED):
        monkeypatch.delitem(kinds._DECLARED, kind)
    yield
    kinds._DECLARED.clear()


@pytest.fixture
def clock(monkeypatch):
    class Clock:
        now = timezone.now()

        def pass_by(self, time):
            self.now += time
            keep_up(self.now)
            work_off()

    clock = Clock()
    monkeypatch.setattr(timezone, "now", lambda: clock.now)
    return clock


def queued(run, **more):
    work = declare(Work(kind="made_up", run=run, **more))
    enqueue(job := new_job(work.kind, actor=None, asked={"lot": "A-1"}, now=timezone.now()))
    return job


def standing():
    return list(Job.objects.order_by("due_at").values_list("state", "attempt"))


def failing(error):
    def run(attempt):
        raise error

    return run


def test_a_job_runs_once_in_the_language_of_whoever_asked_even_if_it_is_queued_twice():
    seen = []
    with translation.override("de"):
        enqueue(queued(lambda attempt: seen.append((attempt.job.asked, translation.get_language()))))
    assert standing() == [("waiting", 0)]

    work_off()

    assert (seen, standing()) == ([({"lot": "A-1"}, "de")], [("done", 1)])


def test_an_action_that_is_rolled_back_queues_nothing():
    with transaction.atomic():
        queued(failing(AssertionError()))
        transaction.set_rollback(True)
    assert (standing(), DBTaskResult.objects.count()) == ([], 0)


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (ZeroDivisionError("a secret"), "The server's log says what"),
        (OSError(errno.ENOSPC, "No space"), "disk is full"),
        (Refused("No such address."), "No such address."),
    ],
)
def test_a_failure_stops_it_and_says_why(error, words):
    stopped = []
    queued(failing(error), when_stopped=stopped.append)

    work_off()

    (job,) = stopped
    assert (standing(), words in job.problem, "secret" in job.problem) == ([("stopped", 1)], True, False)


def test_it_is_tried_again_after_each_pause_and_then_stops(clock):
    stopped = []
    queued(failing(OSError()), retry_after=(MINUTE, HOUR), when_stopped=stopped.append)

    for time, expected in ((MOMENT, 1), (MINUTE - MOMENT, 1), (MOMENT, 2), (HOUR - MOMENT, 2)):
        clock.pass_by(time)
        assert (standing(), stopped) == ([("waiting", expected)], [])
    clock.pass_by(MOMENT)
    assert (standing(), len(stopped)) == ([("stopped", 3)], 1)


def test_a_later_attempt_may_succeed(clock):
    queued(lambda attempt: 1 / (attempt.job.attempt - 1), retry_after=(MINUTE, MINUTE))
    clock.pass_by(MINUTE)
    clock.pass_by(MINUTE)
    assert standing() == [("done", 2)]


def test_a_refusal_is_not_tried_again():
    queued(failing(Refused("No such address.")), retry_after=(MINUTE,))
    work_off()
    assert standing() == [("stopped", 1)]


@pytest.mark.parametrize(("retry_after", "expected"), [((), "stopped"), ((MINUTE,), "waiting")])
def test_work_that_falls_silent_is_taken_for_dead_and_can_write_nothing_more(clock, retry_after, expected):
    seen = []

    def frozen(attempt):
        for time in (SILENT_AT_MOST, MOMENT):
            clock.pass_by(time)
            seen.extend(standing())
        with attempt.writing():
            Counter.objects.create(year=2000)

    carry_out(queued(frozen, retry_after=retry_after).pk)

    assert (seen, standing(), Counter.objects.count()) == ([("running", 1), (expected, 1)], [(expected, 1)], 0)


def test_an_earlier_attempt_cannot_write_while_a_later_one_runs():
    def overtaken(attempt):
        Job.objects.update(attempt=2)
        with attempt.writing():
            Counter.objects.create(year=2000)

    queued(overtaken)
    work_off()
    assert (standing(), Counter.objects.count()) == ([("running", 2)], 0)


def test_a_job_that_is_called_off_never_starts():
    call_off(queued(failing(AssertionError())))
    work_off()
    assert standing() == [("stopped", 0)]


def test_a_waiting_job_that_the_queue_has_lost_is_queued_again_once(clock):
    queued(lambda attempt: None)
    DBTaskResult.objects.all().delete()
    for _round in range(2):
        keep_up(clock.now)
    assert DBTaskResult.objects.count() == 1
    work_off()
    assert standing() == [("done", 1)]


def test_work_that_recurs_is_due_once_each_time_and_made_up_once_after_a_long_sleep(clock):
    times, start = [], clock.now
    declare(Work(kind="hourly", run=lambda attempt: times.append(clock.now - start), next_due=lambda now: now + HOUR))

    for time in (0 * HOUR, HOUR - MOMENT, MOMENT, 0 * HOUR, 5 * HOUR, 0 * HOUR):
        clock.pass_by(time)

    assert times == [HOUR, 6 * HOUR]
    assert standing() == [("done", 1), ("done", 1), ("waiting", 0)]


def test_work_that_recurs_goes_on_after_a_failure(clock):
    declare(Work(kind="hourly", run=failing(OSError()), next_due=lambda now: now + HOUR))
    for time in (0 * HOUR, HOUR, 0 * HOUR):
        clock.pass_by(time)
    assert standing() == [("stopped", 1), ("waiting", 0)]


def test_jobs_are_forgotten_after_a_week_unless_they_wait_for_a_worker(clock):
    queued(lambda attempt: None)
    work_off()
    a_job("pack")
    later = a_job("made_up", due_at=clock.now + 2 * KEPT_FOR)

    clock.pass_by(KEPT_FOR)
    assert Job.objects.count() == 3
    clock.pass_by(MOMENT)
    assert (list(Job.objects.all()), DBTaskResult.objects.count()) == ([later], 1)

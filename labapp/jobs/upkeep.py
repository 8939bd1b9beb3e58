"""What the queue does not do itself: it notices no dead worker, repeats nothing, and forgets nothing.

Each step reads before it writes, so that an idle lab's write lock is left alone. Several hosts may do them at once.
"""

from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import QuerySet
from django_tasks import TaskResultStatus
from django_tasks_db.models import DBTaskResult

from labapp.jobs.kinds import every_kind
from labapp.jobs.models import SILENT_AT_MOST, Job, State
from labapp.jobs.running import enqueue, new_job, note_failure
from labapp.trail import actions as trail

KEPT_FOR = timedelta(days=7)


def keep_up(now: datetime) -> None:
    jobs = Job.objects.filter(kind__in=every_kind())
    _stop_the_silent(jobs, now)
    _queue_the_lost(jobs)
    _schedule_what_recurs(now)
    _forget_the_old(now)


def _stop_the_silent(jobs: QuerySet[Job], now: datetime) -> None:
    silent = jobs.filter(state=State.RUNNING, heard_at__lt=now - SILENT_AT_MOST)
    if silent.exists():
        with transaction.atomic():
            trail.take_turn()
            for job in silent:  # those that are still silent, after the wait for the turn
                note_failure(job)


def _queue_the_lost(jobs: QuerySet[Job]) -> None:
    """A worker may die between taking a task and starting its job, and a backup does not hold the queue."""
    waiting = list(jobs.filter(state=State.WAITING))
    tasks = DBTaskResult.objects.filter(status=TaskResultStatus.READY).values_list("args_kwargs", flat=True)
    queued = {each["args"][0] for each in tasks}
    for job in waiting:
        if str(job.pk) not in queued:
            enqueue(job)


def _schedule_what_recurs(now: datetime) -> None:
    for work in every_kind().values():
        unfinished = Job.objects.filter(kind=work.kind, state__in=(State.WAITING, State.RUNNING))
        if work.next_due and not unfinished.exists():
            with transaction.atomic():
                trail.take_turn()
                if not unfinished.exists():
                    enqueue(new_job(work.kind, actor=None, asked={}, now=work.next_due(now)))


def _forget_the_old(now: datetime) -> None:
    old_jobs = Job.objects.filter(heard_at__lt=now - KEPT_FOR).exclude(kind__in=every_kind(), state=State.WAITING)
    for old in (old_jobs, DBTaskResult.objects.filter(started_at__lt=now - KEPT_FOR)):
        if old.exists():
            with transaction.atomic():
                trail.take_turn()
                old.delete()

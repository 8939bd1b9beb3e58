"""A job's life: queued, carried out once, and done, tried again or stopped."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import Any
from uuid import UUID

from django.conf import settings
from django.db import transaction
from django.db.models import F
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django_tasks import TaskContext, task

from labapp.accounts.models import Lab, User
from labapp.jobs.kinds import every_kind
from labapp.jobs.models import Job, State
from labapp.jobs.progress import Attempt, CalledOff
from labapp.trail import actions as trail
from labapp.web.errors import Refused
from labapp.web.faults import fault_in_words
from labapp.web.numbers import lab_number_format

logger = logging.getLogger(__name__)


def new_job(kind: str, *, actor: User | None, asked: dict[str, Any], now: datetime) -> Job:
    """It waits for `enqueue`, or for the request to `carry_out` what is not worth a worker."""
    language = translation.get_language() or settings.LANGUAGE_CODE
    username = actor.username if actor else ""
    return Job.objects.create(kind=kind, username=username, language=language, asked=asked, due_at=now, heard_at=now)


def enqueue(job: Job) -> None:
    """The queue is in the lab's database, so this is committed or rolled back with the action that asks."""
    run_job.using(run_after=job.due_at).enqueue(str(job.pk))


@task(takes_context=True)
def run_job(context: TaskContext, pk: str) -> None:
    carry_out(pk, worker=context.task_result.worker_ids[-1])


def carry_out(pk: UUID | str, *, worker: str = "") -> None:
    """Does nothing unless the job is waiting, so it may be queued twice."""
    with transaction.atomic():
        start = {"state": State.RUNNING, "attempt": F("attempt") + 1, "worker": worker, "heard_at": timezone.now()}
        if not Job.objects.filter(pk=pk, state=State.WAITING).update(**start):
            return
        job = Job.objects.get(pk=pk)
    attempt = Attempt(job)
    with _as_in_a_request(job):
        try:
            every_kind()[job.kind].run(attempt)
            attempt.finish()
        except CalledOff:
            pass  # or it has finished within its own transaction
        except Refused as refusal:
            note_failure(job, str(refusal), is_final=True)
        except Exception as error:
            logger.exception("The job %s failed", job)
            note_failure(job, failure_in_words(error))


def failure_in_words(error: Exception) -> str:
    return fault_in_words(error) or _("Something went wrong. The server's log says what.")


@contextmanager
def _as_in_a_request(job: Job) -> Iterator[None]:
    lab = Lab.objects.first() or Lab()
    token = lab_number_format.set(lab.number_format)
    try:
        with translation.override(job.language), timezone.override(lab.zone):
            yield
    finally:
        lab_number_format.reset(token)


@transaction.atomic
def note_failure(job: Job, problem: str = "", *, is_final: bool = False) -> None:
    """Of the attempt that `job` was read in. It is too late once that has ended in any other way."""
    trail.take_turn()
    if not Job.objects.select_for_update().filter(pk=job.pk, attempt=job.attempt, state=State.RUNNING):
        return
    work, now = every_kind().get(job.kind), timezone.now()
    pauses = work.retry_after[job.attempt - 1 :] if work and not is_final else ()
    job.state, job.due_at = (State.WAITING, now + pauses[0]) if pauses else (State.STOPPED, job.due_at)
    job.problem, job.heard_at = problem, now
    job.save(update_fields=["state", "due_at", "problem", "heard_at"])
    if pauses:
        enqueue(job)
    elif work and work.when_stopped:
        work.when_stopped(job)


def call_off(job: Job) -> None:
    """Whatever is still at work on it can write nothing more."""
    trail.take_turn()
    unfinished = Job.objects.filter(pk=job.pk, state__in=(State.WAITING, State.RUNNING))
    unfinished.update(state=State.STOPPED, heard_at=timezone.now())

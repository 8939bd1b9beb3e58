"""How work tells its `Job` how far it is."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import transaction
from django.utils import timezone

from labapp.jobs.models import Job, State
from labapp.text import Text
from labapp.trail import actions as trail

SECONDS_BETWEEN_REPORTS = 1.0


class CalledOff(Exception):
    """The job is no longer this attempt's: a person ended it, or it was taken for dead."""


class Reporter:
    def __init__(self, job: Job) -> None:
        self.job, self._due = job, 0.0

    def report(self, stage: Text, done: int, total: int) -> None:
        """It may be called for every row."""
        if time.monotonic() >= self._due:
            self.announce(stage, done, total)

    def announce(self, stage: Text | None, done: int, total: int) -> None:
        """At once, ahead of a step that reports nothing."""
        self._save(
            state=State.RUNNING, stage=stage.template if stage else "", done=min(done, total), total=total, problem=""
        )
        self._due = time.monotonic() + SECONDS_BETWEEN_REPORTS if total else 0.0

    def finish(self, entry_sequence: int | None = None) -> None:
        self._save(state=State.DONE, entry_sequence=entry_sequence)

    def _save(self, **values: Any) -> None:
        Job.objects.filter(pk=self.job.pk).update(heard_at=timezone.now(), **values)


class Download(Reporter):
    """For work that a browser draws out of a request. It may begin anew at any time, and nobody calls it off."""

    def stop(self, problem: str) -> None:
        self._save(state=State.STOPPED, problem=problem)


class Attempt(Reporter):
    """One try at a job. Each of its methods raises `CalledOff` once the job is no longer its own."""

    @contextmanager
    def writing(self) -> Iterator[None]:
        """A transaction that begins only while the job is its own. With `finish` inside, it is all or nothing."""
        with transaction.atomic():
            trail.take_turn()
            self._save()
            yield

    def _save(self, **values: Any) -> None:
        own = Job.objects.filter(pk=self.job.pk, attempt=self.job.attempt, state=State.RUNNING)
        if not own.update(heard_at=timezone.now(), **values):
            raise CalledOff

"""Starts a worker when work is due, notices its death, and ends one that hangs.

A worker is a process of its own that ends when the queue is empty. So pages stay quick beside it, the memory of a large
import is given back, and an idle lab pays for nothing but a look at the queue.
"""

import logging
import os
import subprocess
import sys
import threading
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import NamedTuple

from django.conf import settings
from django.db import close_old_connections, connection, transaction
from django.db.models import QuerySet
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from labapp.jobs.models import SILENT_AT_MOST, Job, State
from labapp.jobs.running import enqueue, note_failure
from labapp.jobs.upkeep import keep_up

logger = logging.getLogger(__name__)

MOST_WORKERS = 3
SECONDS_BETWEEN_LOOKS = 0.5
SECONDS_BETWEEN_ROUNDS = 15.0
SECONDS_AFTER_A_FAULT = 5.0


class Worker(NamedTuple):
    process: subprocess.Popen[bytes]
    started_at: datetime


class Supervisor:
    def __init__(self) -> None:
        self.workers: dict[str, Worker] = {}
        self.is_stopping = threading.Event()
        self._round_due = self._may_start_at = 0.0

    def run(self, *, until_idle: bool = False) -> None:
        try:
            while not self.is_stopping.is_set():
                try:
                    close_old_connections()
                    self.look()
                    if until_idle and not self.workers and not DBTaskResult.objects.ready().exists():
                        break
                except Exception:
                    # A full disk or a database that is away must not end the watch.
                    logger.exception("Could not look after the background work")
                    connection.close()
                    self.is_stopping.wait(SECONDS_AFTER_A_FAULT)
                self.is_stopping.wait(SECONDS_BETWEEN_LOOKS)
        finally:
            self.end_workers()
            connection.close()

    def look(self) -> None:
        self._note_ended_workers()
        if time.monotonic() >= self._round_due:
            self._end_silent_workers(timezone.now())
            keep_up(timezone.now())
            self._round_due = time.monotonic() + SECONDS_BETWEEN_ROUNDS
        may_start = len(self.workers) < MOST_WORKERS and time.monotonic() >= self._may_start_at
        if may_start and DBTaskResult.objects.ready().exists() and self._running().count() == len(self.workers):
            self._start_worker()

    def end_workers(self) -> None:
        """Their work is all or nothing, so there is no need to wait for it."""
        for process, _started_at in self.workers.values():
            process.kill()
            process.wait()
        self._note_ended_workers()

    def _running(self) -> QuerySet[Job]:
        return Job.objects.filter(state=State.RUNNING, worker__in=self.workers)

    def _start_worker(self) -> None:
        name = uuid.uuid4().hex
        command = [sys.executable, "-P", "-m", "labapp.jobs.worker", name, str(connection.settings_dict["NAME"])]
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, env=environment)
        self.workers[name] = Worker(process, timezone.now())

    def _end_silent_workers(self, now: datetime) -> None:
        """It may be holding the write lock, which only its end lets go."""
        for name, (process, started_at) in self.workers.items():
            has_spoken = Job.objects.filter(worker=name, heard_at__gte=now - SILENT_AT_MOST)
            if now - started_at > SILENT_AT_MOST and not has_spoken.exists():
                process.kill()

    def _note_ended_workers(self) -> None:
        for name, (process, _started_at) in list(self.workers.items()):
            if process.poll() is None:
                continue
            for job in self._running().filter(worker=name):
                note_failure(job)
            del self.workers[name]
            self._round_due = 0.0
            if process.returncode and not self.is_stopping.is_set():
                logger.error("A worker ended with status %s", process.returncode)
                self._may_start_at = time.monotonic() + SECONDS_AFTER_A_FAULT


@contextmanager
def supervising() -> Iterator[None]:
    """Beside whatever else this process does."""
    supervisor = Supervisor()
    thread = threading.Thread(target=supervisor.run, daemon=True)
    thread.start()
    try:
        yield
    finally:
        supervisor.is_stopping.set()
        thread.join()


def start_in_the_background(job: Job) -> None:
    """Queues it. A program or a server that was not started by `chainlab serve` sees to a worker itself."""
    enqueue(job)
    if not settings.WORK_IS_SUPERVISED:
        watch = threading.Thread(target=Supervisor().run, kwargs={"until_idle": True}, daemon=True)
        transaction.on_commit(watch.start)

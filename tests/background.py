"""Background work, done when a test says so."""

from unittest.mock import patch

from django.core.management import call_command
from django.utils import timezone

from labapp.jobs.models import Job


def work_off():
    """What is due, by the real worker's loop in this process."""
    loop = "django_tasks_db.management.commands.db_worker"
    # Either would outlast the test: its connection has its transaction, and the signals are pytest's.
    with patch(f"{loop}.close_old_connections"), patch(f"{loop}.Worker.configure_signals"):
        call_command("db_worker", batch=True, startup_delay=False, worker_id="test", verbosity=0)


def a_job(kind, username="auditor", **values):
    now = timezone.now()
    usual = {"kind": kind, "username": username, "language": "en", "due_at": now, "heard_at": now}
    return Job.objects.create(**usual | values)

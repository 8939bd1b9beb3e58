import uuid
from datetime import datetime, timedelta

from django.db import models
from django.db.models import Q
from django.utils import timezone

# Longer than running work can be silent: it may wait a minute for its turn, and reports nothing while it writes.
SILENT_AT_MOST = timedelta(minutes=3)
_USUAL_WAIT = timedelta(seconds=15)


class State(models.TextChoices):
    WAITING = "waiting"
    RUNNING = "running"
    DONE = "done"
    STOPPED = "stopped"


class Job(models.Model):
    """One piece of work, kept here so that any process can tell how it stands. It is no part of the lab's records."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    kind = models.CharField(max_length=40)
    username = models.CharField(max_length=150, blank=True)
    """Of whoever asked for it. Empty for work that recurs."""
    language = models.CharField(max_length=10)
    asked = models.JSONField(default=dict)
    due_at = models.DateTimeField()

    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    attempt = models.PositiveIntegerField(default=0)
    """Counts the starts. An earlier attempt that is still alive can write nothing."""
    worker = models.CharField(max_length=64, blank=True)
    """Empty where a request does the work itself."""
    stage = models.TextField(blank=True)
    """In English, to be put into each reader's language."""
    done = models.PositiveBigIntegerField(default=0)
    total = models.PositiveBigIntegerField(default=0)
    heard_at = models.DateTimeField()
    problem = models.TextField(blank=True)
    entry_sequence = models.BigIntegerField(null=True)
    """Of the trail's entry that holds its result."""

    class Meta:
        indexes = [models.Index(fields=["state", "kind"], name="jobs_by_state_and_kind")]

    def __str__(self) -> str:
        return f"{self.kind} {self.pk}"

    def has_stopped_by(self, now: datetime) -> bool:
        """Work that died with its server had no chance to say so."""
        return self.state == State.STOPPED or (self.state == State.RUNNING and now - self.heard_at > SILENT_AT_MOST)

    @property
    def has_stopped(self) -> bool:
        return self.has_stopped_by(timezone.now())

    @property
    def is_over(self) -> bool:
        return self.state == State.DONE or self.has_stopped

    @property
    def waits_long(self) -> bool:
        return self.state == State.WAITING and timezone.now() - self.due_at > _USUAL_WAIT


def under_way(now: datetime) -> Q:
    return Q(state=State.WAITING) | Q(state=State.RUNNING, heard_at__gte=now - SILENT_AT_MOST)

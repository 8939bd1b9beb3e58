from datetime import datetime

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from labapp.accounts.models import User
from labapp.files.models import StoredFile
from labapp.jobs.models import Job
from labapp.samples.models import Sample


class Stage(models.TextChoices):
    CHECKING = "checking", _("Being checked")
    PREVIEW = "preview", _("Not confirmed yet")
    STORING = "storing", _("Being stored")
    STORED = "stored", _("Imported")
    STOPPED = "stopped", _("Interrupted")
    DISCARDED = "discarded", _("Discarded")


BUSY = (Stage.CHECKING, Stage.STORING)
CLOSED = (Stage.STORED, Stage.DISCARDED)


class Import(models.Model):
    """One uploaded spreadsheet. It is no part of the lab's records until it is stored."""

    file_name = models.CharField(_("file name"), max_length=255)
    sha256 = models.CharField(max_length=64, db_index=True)
    file = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+", verbose_name=_("file (SHA-256)"))
    description = models.CharField(_("description"), max_length=200, blank=True)
    choices = models.JSONField(_("how the file is read"))
    language = models.CharField(max_length=10)
    """Of the preview."""
    row_count = models.PositiveIntegerField(_("rows"))
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("uploaded by"))
    uploaded_at = models.DateTimeField()

    stage = models.CharField(max_length=10, choices=Stage)
    changed_at = models.DateTimeField()
    """When it came to this stage."""
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    """The latest work on it."""
    worked_on_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    """Who started that work; in the end, who confirmed the import."""
    notice = models.TextField(blank=True)
    summary = models.JSONField(default=dict)
    digest = models.CharField(max_length=64, blank=True)
    """Of all that the preview shows."""

    def __str__(self) -> str:
        return f"{self.file_name} (#{self.pk})"

    def get_absolute_url(self) -> str:
        return reverse("imports:import", args=[self.pk])

    def stage_at(self, now: datetime) -> Stage:
        has_stopped = self.stage in BUSY and (not self.job or self.job.has_stopped_by(now))
        return Stage.STOPPED if has_stopped else Stage(self.stage)


class WaitingFile(models.Model):
    """Apart from the lab's stored files, since those can never be removed."""

    source = models.OneToOneField(Import, models.CASCADE, primary_key=True, related_name="+")
    content = models.BinaryField()

    def __str__(self) -> str:
        return str(self.pk)


class Fate(models.TextChoices):
    NEW = "new", _("New")
    KNOWN = "known", _("Already in the lab")
    WRONG = "wrong", _("Has an error")


class PreviewRow(models.Model):
    """One row in words. It stays after the import, as the record of what was confirmed."""

    source = models.ForeignKey(Import, models.CASCADE, related_name="rows", db_index=False)
    position = models.PositiveIntegerField()
    """Of its sample among those of the file."""
    sheet = models.TextField(blank=True)
    line = models.PositiveIntegerField()
    fate = models.CharField(max_length=5, choices=Fate)
    lab_number = models.TextField(blank=True)
    """Of a sample that was in the lab before."""
    sample = models.TextField(blank=True)
    details = models.TextField(blank=True)
    """In the sample's first row only."""
    verdict = models.CharField(max_length=20, blank=True)
    is_fitness = models.BooleanField(default=False)
    """Its outcomes read "fit" and "replace"."""
    test = models.TextField(blank=True)
    reading = models.TextField(blank=True)
    outcome = models.CharField(max_length=20, blank=True)
    explanation = models.TextField(blank=True)
    problems = models.JSONField(default=list)
    questions = models.JSONField(default=list)
    is_queried = models.BooleanField(default=False)

    class Meta:
        indexes = [models.Index(fields=["source", "id"])]

    def __str__(self) -> str:
        return f"{self.line} ({self.sheet})" if self.sheet else str(self.line)


class ImportedSample(models.Model):
    """What an import brought to a sample, by which its rows are known again even after a correction."""

    source = models.ForeignKey(Import, models.PROTECT, related_name="samples", db_index=False)
    position = models.PositiveIntegerField()
    sample = models.ForeignKey(Sample, models.PROTECT, related_name="imports")
    fingerprint = models.CharField(max_length=64, unique=True, null=True)  # noqa: DJ001 - empty ones must not collide
    """Only where this import registered the sample."""
    tests = models.JSONField()
    """Their fingerprints, by their numbers."""

    class Meta:
        constraints = [models.UniqueConstraint(fields=["source", "position"], name="sample_is_imported_once")]

    def __str__(self) -> str:
        return str(self.sample)

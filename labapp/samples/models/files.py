"""Testing machines' files, and what was read from them."""

from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from labapp.accounts.models import User
from labapp.files.models import StoredFile
from labapp.rules import Quantity
from labapp.samples.models.samples import Sample
from labapp.web.voice import in_this_language


class Upload(models.Model):
    """A testing machine's file, byte for byte."""

    sample = models.ForeignKey(Sample, models.PROTECT, related_name="uploads")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+", verbose_name=_("file (SHA-256)"))
    file_name = models.CharField(_("file name"), max_length=255)
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("uploaded by"))
    uploaded_at = models.DateTimeField()

    untracked = ("uploaded_at",)

    def __str__(self) -> str:
        return self.file_name


class Recording(models.Model):
    """One curve or cycle log as it was read from an upload, so that pages never read the file again."""

    class Kind(models.TextChoices):
        CURVE = "tensile", _("Tensile curve")
        CYCLES = "fatigue", _("Cycle log")

    upload = models.ForeignKey(Upload, models.PROTECT, related_name="recordings", verbose_name=_("file"))
    position = models.PositiveIntegerField(_("place in the file"))
    name = models.CharField(_("name in the file"), max_length=200, blank=True)
    kind = models.CharField(_("kind"), max_length=12, choices=Kind)
    answers = models.JSONField(_("answers"), default=dict, blank=True)
    """What a person said of the file's columns and units."""
    facts = models.JSONField(_("values read"))
    notes = models.JSONField(default=dict, blank=True)
    """The reader's remarks, in each language."""
    plot = models.JSONField()
    fingerprint = models.CharField(max_length=64, db_index=True)

    untracked = ("notes", "plot")

    def __str__(self) -> str:
        return f"{self.upload.file_name} [{self.pk}]"

    def force(self, key: str) -> Quantity | None:
        return Quantity.from_stored(self.facts[key]) if self.facts.get(key) else None

    @property
    def measured_keys(self) -> tuple[str, ...]:
        """The values of a test that come from it, and so are not typed."""
        if self.kind == Recording.Kind.CYCLES:
            return tuple(key for key in ("min_force", "max_force") if self.facts.get(key))
        return ("force", *(("loading_seconds", "crosshead_mm_per_min") if "seconds" in self.facts else ()))

    @property
    def points(self) -> list[dict[str, Any]]:
        """Where a curve's result may be taken. The first is the one that counts unless a reason is given."""
        return list(self.facts.get("points", []))

    @property
    def remarks(self) -> list[str]:
        return list(in_this_language(self.notes))


class Layout(models.Model):
    """The answers given for one arrangement of columns, to be used for the next file like it."""

    key = models.CharField(max_length=64, unique=True)
    answers = models.JSONField(_("answers"))

    def __str__(self) -> str:
        return self.key[:12]

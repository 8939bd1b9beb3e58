from dataclasses import dataclass
from datetime import datetime

from django.db.models import QuerySet
from django.urls import reverse

from labapp.audit import events
from labapp.audit.findings import CHECKED
from labapp.text import Text
from labapp.trail.models import Entry


@dataclass(frozen=True)
class Verification:
    """As the trail has it."""

    entry: Entry

    @property
    def at(self) -> datetime:
        return self.entry.at

    @property
    def by(self) -> str:
        """Empty for the command line."""
        return self.entry.actor_name

    @property
    def is_intact(self) -> bool:
        return self.entry.new.get("intact") is True

    @property
    def problem_count(self) -> int:
        return int(self.entry.new.get("problem_count", 0))

    @property
    def checked(self) -> list[tuple[Text, int]]:
        counts = self.entry.new.get("checked", {})
        return [(label, counts[key]) for key, label in CHECKED.items() if key in counts]

    def get_absolute_url(self) -> str:
        return reverse("audit:verified", args=[self.entry.sequence])


def verification_entries() -> QuerySet[Entry]:
    return Entry.objects.filter(event=events.VERIFIED.key).order_by("-sequence")


def recent_verifications(most: int) -> list[Verification]:
    return [Verification(entry) for entry in verification_entries()[:most]]


def last_verification() -> Verification | None:
    return next(iter(recent_verifications(1)), None)


def recent_packs(most: int) -> list[Entry]:
    return list(Entry.objects.filter(event=events.PACK_EXPORTED.key).order_by("-sequence")[:most])

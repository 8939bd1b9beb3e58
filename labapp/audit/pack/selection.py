"""Which samples go into an audit pack."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, tzinfo
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _

from labapp.certificates.models import Certificate
from labapp.samples.models import Customer, Sample, Test
from labapp.trail.snapshots import plain


@dataclass(frozen=True)
class Selection:
    """Which samples a pack holds. Each part that is given narrows it."""

    zone: tzinfo
    first_date: date | None = None
    last_date: date | None = None
    customer: Customer | None = None
    standard: str = ""

    @property
    def is_whole_lab(self) -> bool:
        return not self.asked

    @property
    def asked(self) -> dict[str, Any]:
        """As `PackForm` takes it."""
        names = ("first_date", "last_date", "customer", "standard")
        return {name: plain(value) for name in names if (value := getattr(self, name))}

    def samples(self) -> QuerySet[Sample]:
        """A sample is in a period if it was received, tested or certified in it."""
        samples = Sample.objects.all()
        if self.customer:
            samples = samples.filter(customer=self.customer)
        if self.standard:
            samples = samples.filter(standard=self.standard)
        if self.first_date or self.last_date:
            samples = samples.filter(
                Q(received_date__range=(self.first_date or date.min, self.last_date or date.max))
                | Exists(Test.objects.filter(self.in_period("performed_at"), sample=OuterRef("pk")))
                | Exists(Certificate.objects.filter(self.in_period("issued_at"), sample=OuterRef("pk")))
            )
        return samples

    def in_period(self, column: str) -> Q:
        limits = {"gte": self.first_date, "lt": self.last_date and self.last_date + timedelta(days=1)}
        midnights = {how: datetime.combine(day, time.min, self.zone) for how, day in limits.items() if day}
        return Q(**{f"{column}__{how}": midnight for how, midnight in midnights.items()})

    def __str__(self) -> str:
        parts = [
            self.customer and _("customer %(name)s") % {"name": self.customer},
            self.standard,
            self.first_date and _("from %(date)s") % {"date": self.first_date},
            self.last_date and _("until %(date)s") % {"date": self.last_date},
        ]
        return ", ".join(part for part in parts if part) or _("the whole lab")

"""The inspection of a chain in service."""

from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from labapp.rules import Measure
from labapp.rules.procedures.wear import Wear
from labapp.samples.checks.entries import MOST_PINS, usual_due_date
from labapp.samples.forms.base import TestForm
from labapp.samples.models import Test, WearInspection
from labapp.web.fields import CountField, DayField, QuantityField, YesNoField
from labapp.web.voice import say

NO_SYMPTOM = "none"


class WearForm(TestForm):
    kind = "wear"
    page_template = "samples/wear_form.html"
    own_fields = ("next_due_date",)

    over_sheave = YesNoField(label=_("Measured where it runs over the sheave?"))
    pins = CountField(label=_("Pins in the span"), most=MOST_PINS)
    force = QuantityField(Measure.FORCE, label=_("Measuring force"))
    span = QuantityField(Measure.LENGTH, label=_("Span"))
    unworn_plate_height = QuantityField(
        Measure.LENGTH,
        label=_("Height of an unworn plate"),
        required=False,
        help_text=_("One that never runs over the sheave."),
    )
    plate_height = QuantityField(Measure.LENGTH, label=_("Height of a worn plate"), required=False)
    symptoms = forms.MultipleChoiceField(
        label=_("Symptoms seen"),
        widget=forms.CheckboxSelectMultiple({"class": "checklist"}),
        error_messages={"required": _("Tick what you saw, or “None of these”.")},
    )
    next_due_date = DayField(label=_("Next inspection due"), required=False)

    def add_fields(self) -> None:
        assert isinstance(self.procedure, Wear)
        self.wear = self.procedure
        symptoms: Any = self.fields["symptoms"]
        listed = [(key, say(what)) for key, what in self.wear.symptoms.items()]
        symptoms.choices = [(NO_SYMPTOM, gettext("None of these")), *listed]
        self.fields["next_due_date"].help_text = gettext(
            "The limit is %(days)d days of operation. Choose an earlier date for a chain that is wearing fast."
        ) % {"days": self.wear.longest_interval_days}

    def starting_values(self) -> dict[str, Any]:
        return {"pins": self.wear.pins}

    def values_of(self, test: Test) -> dict[str, Any]:
        assert isinstance(test, WearInspection)
        return super().values_of(test) | {"symptoms": test.symptoms or [NO_SYMPTOM]}

    def _show_targets(self, known: dict[str, Any]) -> None:
        super()._show_targets(known)
        at = known.get("performed_at") or (self.test.performed_at if self.test else timezone.now())
        self.hints["next_due_date"] = gettext("%(date)s if left empty") % {"date": usual_due_date(self.sample, at)}

    def clean_symptoms(self) -> list[str]:
        ticked = self.cleaned_data["symptoms"]
        seen = [key for key in self.wear.symptoms if key in ticked]
        if seen and NO_SYMPTOM in ticked:
            raise forms.ValidationError(_("“None of these” is ticked together with a symptom. Untick one."))
        return seen

"""What the forms of all kinds of test share."""

from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from labapp.rules import DecisionRule, Measure
from labapp.rules.targets import Target
from labapp.samples.checks.entries import examine_test
from labapp.samples.forms.examined import ExaminedForm
from labapp.samples.forms.instruments import InstrumentsField
from labapp.samples.models import Test
from labapp.samples.queries.judging import Judgement
from labapp.samples.queries.planning import specimen_choices, target_in_words, targets_for
from labapp.web.fields import InstantField, LongTextField, NumberField, QuantityField, SuggestingInput
from labapp.web.forms import reason_field, version_field

_ALWAYS_OFFERED = ("form_key", "performed_at", "instruments", "notes", "coverage_factor")


def specimen_field(**kwargs: Any) -> forms.CharField:
    return forms.CharField(label=_("Specimen"), max_length=40, widget=SuggestingInput({"class": "short"}), **kwargs)


def uncertainty_field(measure: Measure) -> QuantityField:
    return QuantityField(
        measure,
        label=_("Expanded uncertainty U"),
        required=False,
        help_text=_("Only for a fuller figure than the instrument's calibration. The larger of the two counts."),
    )


class TestForm(ExaminedForm):
    """A kind's form declares every field that any standard asks for. Those that this sample's does not are dropped."""

    __test__ = False  # for pytest

    kind: str
    page_template = "samples/test_form.html"
    own_fields: tuple[str, ...] = ()
    """Offered whatever the standard."""

    instruments = InstrumentsField()
    performed_at = InstantField(label=_("Time of the test"), required=False, help_text=_("Leave it empty for now."))
    coverage_factor = NumberField(label=_("Coverage factor k of that U"), required=False, initial=2)
    notes = LongTextField(label=_("Notes"), required=False, help_text=_("Printed on the certificate."))

    def __init__(self, *args: Any, judgement: Judgement, test: Test | None = None, **kwargs: Any) -> None:
        """With a `test`, it is the form that corrects it."""
        super().__init__(*args, **kwargs)
        self.judgement, self.sample, self.test = judgement, judgement.sample, test
        self.subject = judgement.result.subject
        self.procedure = self.subject.procedures[self.kind]
        offered = {*self.procedure.needs, *self.procedure.offers, *self.own_fields, *_ALWAYS_OFFERED}
        self.fields = {name: field for name, field in self.fields.items() if name in offered}
        if "uncertainty" not in self.fields:
            del self.fields["coverage_factor"]
        self.add_fields()
        self._use_the_samples_units()
        self.initial = {**(self.values_of(test) if test else self.starting_values()), **self.initial}
        self._arrange()
        self._show_targets(self.initial)

    def add_fields(self) -> None:
        """For fields that depend on the item."""

    def starting_values(self) -> dict[str, Any]:
        return {"specimen": specimen_choices(self.judgement)[0][0]}

    def values_of(self, test: Test) -> dict[str, Any]:
        values = {name: getattr(test, name) for name in self.fields if hasattr(test, name)}
        related = {"instruments": [each.pk for each in test.instruments.all()], "recording": test.recording_id}
        return values | related | {"version": test.version}

    def entered(self) -> dict[str, Any]:
        """What the action takes."""
        return self.values("version", "reason")

    def _use_the_samples_units(self) -> None:
        units = {Measure.FORCE: self.subject.force_unit, Measure.LENGTH: self.subject.length_unit}
        for field in self.fields.values():
            if isinstance(field, QuantityField):
                field.widget.unit = units.get(field.measure, field.widget.unit)

    def _arrange(self) -> None:
        instruments = self.fields["instruments"]
        assert isinstance(instruments, InstrumentsField)
        instruments.offer(self.kind, self.initial.get("instruments", []))
        if instruments.choices and not self.is_bound and not self.test:
            self.initial["instruments"] = instruments.last_used(self.kind)
        if not instruments.choices:
            del self.fields["instruments"]
        needs_uncertainty = self.sample.decision_rule != DecisionRule.SIMPLE
        uncertainty = ("uncertainty", "angle_uncertainty", "coverage_factor")
        self.folded = (*self.folded, *(() if needs_uncertainty else uncertainty), "performed_at", "notes")
        self.order_fields([name for name in self.fields if name not in (*_ALWAYS_OFFERED, *uncertainty)])
        self.fields |= {name: self.fields.pop(name) for name in (*uncertainty, "instruments") if name in self.fields}
        if self.test:
            self.folded = ()
            self.fields["performed_at"].help_text = ""
            self.fields["version"] = version_field()
            self.fields["reason"] = reason_field(_("Reason for the correction"), _("The old values stay visible."))
        if "specimen" in self.fields:
            fresh, used_up = specimen_choices(self.judgement)
            self.fields["specimen"].widget.suggestions = [(name, "") for name in fresh]
            if used_up and not self.test:
                self.hints["specimen"] = gettext("Used up: %(names)s") % {"names": ", ".join(used_up)}

    def targets(self, known: dict[str, Any]) -> list[Target]:
        return targets_for(self.sample, self.kind, known)

    def _show_targets(self, known: dict[str, Any]) -> None:
        for target in self.targets(known):
            if target.field in self.fields and (words := target_in_words(target)):
                self.hints[target.field] = words
                if isinstance(field := self.fields[target.field], QuantityField) and target.expected:
                    field.widget.unit = target.expected.unit

    def live_hints(self) -> list[tuple[str, str]]:
        """Hints follow what is typed: the length window depends on the pitches chosen."""
        return list(self.hints.items())

    def clean(self) -> None:
        self._show_targets(dict(self.cleaned_data))
        self.show(examine_test(self.sample, self.kind, self.entered(), timezone.now(), self.test))

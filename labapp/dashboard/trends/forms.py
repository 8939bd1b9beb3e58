from datetime import date
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from labapp.dashboard.trends.results import Selection, year_up_to
from labapp.rules import STANDARDS
from labapp.samples.models import Customer, Maker
from labapp.samples.models.parties import Named, key_of
from labapp.samples.queries.parties import recent_names
from labapp.samples.queries.searching import chains_called
from labapp.web.fields import DayField, SuggestingInput
from labapp.web.forms import LabForm


def _day_field(label: Any) -> DayField:
    sensible = [MinValueValidator(date(1901, 1, 1)), MaxValueValidator(date(2999, 12, 31))]
    return DayField(label=label, required=False, validators=sensible)


class SelectionForm(LabForm):
    form_key = None  # type: ignore[assignment]  # it changes nothing, and its values go into the address

    chain = forms.CharField(label=_("Chain"), required=False, max_length=30)
    maker = forms.CharField(label=_("Maker"), required=False, max_length=200, widget=SuggestingInput)
    customer = forms.CharField(label=_("Customer"), required=False, max_length=200, widget=SuggestingInput)
    standard = forms.ChoiceField(
        label=_("Standard"), required=False, choices=[("", _("Any")), *((name, name) for name in STANDARDS)]
    )
    first_date = _day_field(_("From"))
    last_date = _day_field(_("Until"))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, model in (("customer", Customer), ("maker", Maker)):
            self.fields[name].widget.suggestions = [(each, "") for each in recent_names(model)]

    def clean_chain(self) -> set[str]:
        typed = self.cleaned_data["chain"]
        chains = chains_called(typed) if typed else set()
        if typed and not chains:
            raise forms.ValidationError(_("No standard has this chain."))
        return chains

    def clean_maker(self) -> Named | None:
        return self._named(Maker, "maker", gettext("No maker has this name."))

    def clean_customer(self) -> Named | None:
        return self._named(Customer, "customer", gettext("No customer has this name."))

    def _named(self, model: type[Maker | Customer], field: str, problem: str) -> Named | None:
        typed = self.cleaned_data[field]
        found = model.objects.filter(key=key_of(typed)).first() if typed else None
        if typed and not found:
            raise forms.ValidationError(problem)
        return found

    def clean(self) -> None:
        chosen = self.cleaned_data
        chosen["last_date"] = chosen.get("last_date") or timezone.localdate()
        chosen["first_date"] = chosen.get("first_date") or year_up_to(chosen["last_date"])
        if chosen["first_date"] > chosen["last_date"]:
            self.add_error("first_date", _("The period ends before it begins."))

    def selection(self) -> Selection:
        chosen = self.cleaned_data
        lookups = {"chain__in": chosen["chain"]} | {name: chosen[name] for name in ("maker", "customer", "standard")}
        given = {lookup: value for lookup, value in lookups.items() if value}
        return Selection(chosen["first_date"], chosen["last_date"], given)

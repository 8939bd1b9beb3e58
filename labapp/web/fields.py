"""Form fields that take values as people type them, and ask rather than guess."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from labapp.rules.quantities import MAX_DIGITS, Measure, Quantity, units_of
from labapp.web.numbers import lab_number_format, readings_of
from labapp.web.voice import page_voice, say

MOST_OF_A_COUNT = 10**6
YEARS = range(1901, 3000)
"""Any other is a slip."""

_UNIT_SPELLINGS = {"lb": "lbf", "lbs": "lbf", "kp": "kgf", "inch": "in", '"': "in", "″": "in", "°": "deg"}
_NUMBER_AND_UNIT = re.compile(r"(.*?)([^\W\d_]+|[\"″°])?", re.DOTALL)


class Ambiguous(ValidationError):
    def __init__(self, typed: str, readings: list[Decimal]) -> None:
        super().__init__(gettext("“%(typed)s” can be read in two ways. Which is meant?") % {"typed": typed})
        self.readings = readings


def read_number(typed: str, *, meant: str = "", whole: bool = False) -> Decimal:
    """`meant` is the answer to an earlier `Ambiguous`."""
    typed = typed.strip()
    if len(re.sub(r"\D", "", typed)) >= MAX_DIGITS:
        raise ValidationError(_("This number has too many digits."))
    if typed.startswith(("-", "−")):
        raise ValidationError(_("Enter the value without a minus sign."))
    readings = readings_of(typed, lab_number_format.get(), whole=whole)
    if not readings:
        problem = _("“%(typed)s” is not a whole number.") if whole else _("“%(typed)s” is not a number.")
        raise ValidationError(problem % {"typed": typed})
    if len(readings) > 1:
        chosen = [reading for reading in readings if str(reading) == meant]
        if not chosen:
            raise Ambiguous(typed, readings)
        return chosen[0]
    return readings[0]


def read_quantity(typed: str, measure: Measure, unit: str, *, meant: str = "") -> Quantity:
    """A unit typed after the number wins over `unit`."""
    match = _NUMBER_AND_UNIT.fullmatch(typed.strip())
    assert match
    units = units_of(measure)
    value = read_number(match[1] or typed, meant=meant)
    spelling = (match[2] or unit).lower()
    known = {each.lower(): each for each in units}.get(_UNIT_SPELLINGS.get(spelling, spelling))
    if known is None:
        raise ValidationError(gettext("Give the unit as one of %(units)s.") % {"units": ", ".join(units)})
    return Quantity(value, known)


def as_typed(number: Decimal | int) -> str:
    return replace(page_voice(), group_mark="").number(number)


@dataclass(frozen=True)
class Typed:
    number: str
    unit: str = ""
    meant: str = ""

    def __bool__(self) -> bool:
        return bool(self.number)


class NumberInput(forms.TextInput):
    """A text box, since browsers drop or reinterpret what they cannot read in a number box."""

    template_name = "web/widgets/number.html"

    def __init__(self, units: list[str] | None = None, unit: str = "") -> None:
        super().__init__({"inputmode": "decimal", "autocomplete": "off", "class": "number"})
        self.units, self.unit = units or [], unit

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> Typed:
        return Typed(*(str(data.get(key, "")).strip() for key in (name, f"{name}_unit", f"{name}_meant")))

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        if isinstance(value, Quantity):
            value = Typed(as_typed(value.value), value.unit)
        elif not isinstance(value, Typed):
            value = Typed("" if value is None else as_typed(value))
        context = super().get_context(name, value.number, attrs)
        context["widget"] |= {"units": self.units, "unit": value.unit or self.unit, "meant": value.meant}
        return context


class NumberField(forms.Field):
    """A decimal. `shown` is what the form held when it was opened: left alone, it is not asked about again."""

    shown: Quantity | Decimal | int | None = None
    whole = False

    def __init__(self, *, unit: str = "", **kwargs: Any) -> None:
        kwargs.setdefault("widget", NumberInput(unit=unit))
        super().__init__(**kwargs)

    def to_python(self, value: Any) -> Any:
        return self.read(value) if value else None

    def read(self, typed: Typed) -> Any:
        return read_number(typed.number, meant=self._meant(typed), whole=self.whole)

    def _meant(self, typed: Typed) -> str:
        shown = self.shown.value if isinstance(self.shown, Quantity) else self.shown
        return str(shown) if shown is not None and typed.number == as_typed(shown) else typed.meant


class CountField(NumberField):
    whole = True

    def __init__(self, *, most: int = MOST_OF_A_COUNT, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.widget.attrs["inputmode"] = "numeric"
        self.most = most

    def read(self, typed: Typed) -> int:
        count = int(super().read(typed))
        if count > self.most:
            raise ValidationError(gettext("This can be at most %(most)s.") % {"most": say(self.most)})
        return count


class QuantityField(NumberField):
    def __init__(self, measure: Measure, **kwargs: Any) -> None:
        self.measure = measure
        usual = {Measure.FORCE: "kN", Measure.LENGTH: "mm", Measure.ANGLE: "deg"}[measure]
        super().__init__(widget=NumberInput(units_of(measure), usual), **kwargs)

    def read(self, typed: Typed) -> Quantity:
        return read_quantity(typed.number, self.measure, typed.unit, meant=self._meant(typed))


class YesNoField(forms.TypedChoiceField):
    """Two buttons, neither chosen: an answer is given, never assumed."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(
            choices=[("True", _("Yes")), ("False", _("No"))],
            coerce=lambda answer: answer == "True",
            empty_value=None,
            widget=forms.RadioSelect(attrs={"class": "segments", "data-yes-no": True}),
            error_messages={"required": _("Answer yes or no.")},
            **kwargs,
        )


class DayField(forms.DateField):
    """ISO dates only, which is what a browser's date picker sends: 01/02/2026 could be two days."""

    input_formats = ["%Y-%m-%d"]

    def __init__(self, **kwargs: Any) -> None:
        kwargs.setdefault("error_messages", {"invalid": _("Enter a date like 2026-03-31.")})
        super().__init__(widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"), **kwargs)


class InstantField(forms.DateTimeField):
    shown: datetime | None = None
    input_formats = ["%Y-%m-%dT%H:%M"]

    def __init__(self, **kwargs: Any) -> None:
        widget = forms.DateTimeInput({"type": "datetime-local", "step": 1}, "%Y-%m-%dT%H:%M:%S")
        super().__init__(widget=widget, error_messages={"invalid": _("Enter both a date and a time.")}, **kwargs)

    def to_python(self, value: Any) -> datetime | None:
        # The hour that a change of clocks repeats cannot be told from its twin once it is in a form.
        if self.shown and value and timezone.localtime(self.shown).isoformat()[:19] in (value, f"{value}:00"):
            return self.shown
        instant = super().to_python(value)
        if instant and instant.year not in YEARS:
            raise ValidationError(self.error_messages["invalid"])
        return instant


class LongTextField(forms.CharField):
    def __init__(self, *, rows: int = 2, max_length: int = 2000, **kwargs: Any) -> None:
        super().__init__(widget=forms.Textarea({"rows": rows}), max_length=max_length, **kwargs)

    def to_python(self, value: Any) -> str | None:
        return super().to_python(value.replace("\r\n", "\n") if isinstance(value, str) else value)


class SuggestingInput(forms.TextInput):
    template_name = "web/widgets/suggesting.html"
    suggestions: Sequence[tuple[str, object]] = ()

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        context = super().get_context(name, value, {**(attrs or {}), "list": f"{name}-list", "autocomplete": "off"})
        context["widget"]["suggestions"] = self.suggestions
        return context

from typing import Any

from django.db import models
from django.db.models import Q

from labapp.rules.quantities import Measure, Quantity, units_of


class SpentForm(models.Model):
    """A submission that has been carried out, so that the same one again does nothing."""

    digest = models.CharField(max_length=64, primary_key=True)
    led_to = models.TextField()
    spent_at = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return self.digest


class QuantityColumn(models.Field):
    """Stored as written ("75.60 kN"): SQLite would turn a decimal column into floats."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{**kwargs, "max_length": 40})

    def get_internal_type(self) -> str:
        return "CharField"

    def from_db_value(self, value: str | None, expression: object, connection: object) -> Quantity | None:
        return self.to_python(value)

    def to_python(self, value: Quantity | str | None) -> Quantity | None:
        if isinstance(value, str):
            return Quantity.from_stored(value) if value else None
        return value

    def get_prep_value(self, value: Quantity | str | None) -> str | None:
        return None if value is None else str(value)


def holds(measure: Measure, column: str, table: str) -> models.CheckConstraint:
    """The column is empty, or a number that is not negative with a unit of this measure."""
    has_unit = Q(*[(f"{column}__endswith", f" {unit}") for unit in units_of(measure)], _connector=Q.OR)
    starts_with_digit = Q(*[(f"{column}__startswith", digit) for digit in "0123456789"], _connector=Q.OR)
    return models.CheckConstraint(
        condition=Q(**{f"{column}__isnull": True}) | has_unit & starts_with_digit, name=f"{table}_{column}_is_{measure}"
    )

"""Exact measured values, kept in the unit in which they were given."""

import re
from decimal import ROUND_HALF_EVEN, Context, Decimal
from enum import StrEnum
from typing import NamedTuple

from labapp.text import PLAIN, Voice

MAX_DIGITS = 24
# Wide enough that no sum or product of accepted values is ever rounded.
EXACT = Context(prec=90)


class Measure(StrEnum):
    FORCE = "force"
    LENGTH = "length"
    ANGLE = "angle"
    NUMBER = "number"


class Unit(NamedTuple):
    measure: Measure
    in_base_units: Decimal
    usual_places: int


UNITS = {
    "N": Unit(Measure.FORCE, Decimal(1), 1),
    "daN": Unit(Measure.FORCE, Decimal(10), 2),
    "kN": Unit(Measure.FORCE, Decimal(1000), 3),
    "lbf": Unit(Measure.FORCE, Decimal("4.4482216152605"), 1),
    "kgf": Unit(Measure.FORCE, Decimal("9.80665"), 1),
    "mm": Unit(Measure.LENGTH, Decimal(1), 3),
    "in": Unit(Measure.LENGTH, Decimal("25.4"), 4),
    "deg": Unit(Measure.ANGLE, Decimal(1), 2),
    # These appear in findings only; a record document gives such values as bare numbers.
    "": Unit(Measure.NUMBER, Decimal(1), 0),
    "%": Unit(Measure.NUMBER, Decimal(1), 2),
    "s": Unit(Measure.NUMBER, Decimal(1), 1),
    "mm/min": Unit(Measure.NUMBER, Decimal(1), 1),
}

_WRITTEN = re.compile(r"\s*(-?)([0-9]+(?:\.[0-9]+)?|\.[0-9]+)\s*([A-Za-z]+)\s*")


def units_of(measure: Measure) -> list[str]:
    return [name for name, unit in UNITS.items() if unit.measure is measure]


class Quantity:
    """`base` is the same amount in N, mm or degrees. Equal means written alike; compare amounts by `base`."""

    __slots__ = ("base", "unit", "value")

    def __init__(self, value: Decimal | int | str, unit: str = "") -> None:
        self.value = Decimal(value)
        self.unit = unit
        self.base = EXACT.multiply(self.value, UNITS[unit].in_base_units)

    @classmethod
    def parse(cls, written: object, measure: Measure) -> "Quantity":
        match = _WRITTEN.fullmatch(written) if isinstance(written, str) else None
        if not match or match[3] not in UNITS or UNITS[match[3]].measure is not measure:
            raise ValueError(
                f"{written!r} is no {measure}: write a number and one of {', '.join(units_of(measure))} in one string"
            )
        if match[1]:
            raise ValueError(f"{written!r} is negative")
        if len(match[2]) > MAX_DIGITS:
            raise ValueError(f"{written!r} has more than {MAX_DIGITS} digits")
        return cls(match[2], match[3])

    @classmethod
    def from_stored(cls, written: str) -> "Quantity":
        """The reverse of `str`. What comes from outside goes through `parse`."""
        return cls(*written.split(" "))

    @classmethod
    def from_base(cls, base: Decimal, unit: str) -> "Quantity":
        quantity = cls.__new__(cls)
        quantity.value, quantity.unit = EXACT.divide(base, UNITS[unit].in_base_units).normalize(EXACT), unit
        quantity.base = base  # the division may not end, and the amount must stay exact
        return quantity

    @property
    def measure(self) -> Measure:
        return UNITS[self.unit].measure

    def to(self, unit: str) -> "Quantity":
        return self if unit == self.unit else Quantity.from_base(self.base, unit)

    def rounded(self, places: int | None = None, rounding: str = ROUND_HALF_EVEN) -> "Quantity":
        """For print only. A value with no more places than asked for stays as it was written."""
        step = Decimal(1).scaleb(-(UNITS[self.unit].usual_places if places is None else places))
        value = self.value.quantize(step, rounding, EXACT)
        return self if value == self.value else Quantity(value, self.unit)

    def percent(self, share: Decimal | int | str) -> "Quantity":
        return self * EXACT.divide(Decimal(share), 100)

    def __mul__(self, factor: Decimal | int) -> "Quantity":
        return Quantity.from_base(EXACT.multiply(self.base, factor), self.unit)

    def __truediv__(self, divisor: Decimal | int) -> "Quantity":
        return Quantity.from_base(EXACT.divide(self.base, divisor), self.unit)

    def __add__(self, other: "Quantity") -> "Quantity":
        return Quantity.from_base(EXACT.add(self.base, other.base), self.unit)

    def __sub__(self, other: "Quantity") -> "Quantity":
        return Quantity.from_base(EXACT.subtract(self.base, other.base), self.unit)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Quantity) and str(self) == str(other)

    def __hash__(self) -> int:
        return hash(str(self))

    def say(self, voice: Voice) -> str:
        number = voice.number(self.value)
        return f"{number}{voice.unit_gap}{self.unit}" if self.unit else number

    def __str__(self) -> str:
        return self.say(PLAIN)

    def __repr__(self) -> str:
        return f"Quantity({str(self)!r})"

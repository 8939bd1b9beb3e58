"""The kinds of value that requests share."""

from datetime import date, datetime
from decimal import Decimal
from typing import Annotated, Any, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    PlainSerializer,
    StringConstraints,
    WithJsonSchema,
    create_model,
)

from labapp.rules import record
from labapp.samples.checks.entries import MOST_CYCLES
from labapp.web.fields import MOST_OF_A_COUNT, YEARS

_Date = TypeVar("_Date", date, datetime)


def _storable(text: str) -> str:
    if "\0" in text:
        raise ValueError("Null characters are not allowed")
    return text.replace("\r\n", "\n")


def _of_our_age(when: _Date) -> _Date:
    if when.year not in YEARS:
        raise ValueError(f"The year must be from {YEARS[0]} to {YEARS[-1]}")
    return when


Text = Annotated[str, StringConstraints(strip_whitespace=True, max_length=2000), AfterValidator(_storable)]
Line = Annotated[str, StringConstraints(strip_whitespace=True, max_length=200), AfterValidator(_storable)]
Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200), AfterValidator(_storable)]
Reason = Annotated[
    str, StringConstraints(strip_whitespace=True, min_length=1, max_length=2000), AfterValidator(_storable)
]
Instant = Annotated[record.Instant, AfterValidator(_of_our_age)]
# In one form, whether pydantic or ninja writes the answer.
Moment = Annotated[
    datetime, PlainSerializer(datetime.isoformat), WithJsonSchema({"type": "string", "format": "date-time"})
]
Day = Annotated[record.Day, AfterValidator(_of_our_age)]
Count = Annotated[int, Field(strict=True, ge=0, le=MOST_OF_A_COUNT)]
Cycles = Annotated[int, Field(strict=True, ge=0, le=MOST_CYCLES)]
Id = Annotated[int, Field(strict=True, ge=1, le=10**15)]
Version = Annotated[int, Field(strict=True, ge=0, le=10**9, description="As last read. An older one gives 409.")]
Amount = Annotated[Decimal, Field(ge=0, lt=10**8, decimal_places=2)]
CoverageFactor = Annotated[Decimal, Field(ge=1, lt=10, decimal_places=2, description="Of the `uncertainty` given")]
Codes = Annotated[list[Name], Field(max_length=50, description="The codes of the instruments used")]
Confirmed = Annotated[
    list[Name], Field(max_length=100, description="The fields of `needs_confirmation` errors that are right as sent")
]


class Request(BaseModel):
    model_config = ConfigDict(extra="forbid")

    def given(self, *left_out: str) -> dict[str, Any]:
        """Only the keys that were sent."""
        return {key: value for key, value in self if key in self.model_fields_set and key not in left_out}


class Versioned(Request):
    version: Version


class Reasoned(Versioned):
    reason: Reason


def correction_of(model: type[Request], name: str) -> Any:
    """The same keys, all but `kind` optional, with a version and a reason."""
    fields: dict[str, Any] = {}
    for key, field in model.model_fields.items():
        # A factory keeps the schema from showing a default: a key that is left out keeps its value.
        optional = Field(default_factory=lambda: None, description=field.description)
        fields[key] = (field.rebuild_annotation(), ... if key == "kind" else optional)
    return create_model(name, __base__=Reasoned, **fields)

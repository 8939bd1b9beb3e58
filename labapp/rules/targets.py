"""What a test should aim for, before anything is measured."""

from dataclasses import dataclass

from labapp.rules.limits import Limit
from labapp.rules.quantities import Quantity
from labapp.text import Text


@dataclass(frozen=True)
class Target:
    """A line of the test plan, and the hint beside a form's field."""

    field: str
    what: Text
    limit: Limit | None = None
    nominal: Quantity | None = None
    note: Text | None = None
    clause: str = ""
    may_be_zero: bool = False
    """A run-out, or a count of cycles so far: being far below what is expected is no sign of a slip."""

    @property
    def labelled(self) -> Text:
        """A dimension's name with its symbol, unless its key is only that name again."""
        is_symbol = len(self.field) <= 3 or self.field == "alpha"
        return Text("%(what)s (%(symbol)s)", what=self.what, symbol=self.field) if is_symbol else self.what

    @property
    def expected(self) -> Quantity | None:
        """About what a reading should come to."""
        return self.nominal or (self.limit.middle if self.limit else None)

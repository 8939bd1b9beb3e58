"""Annexes C, E and F. They give estimates and advice; verdicts use the tables."""

from collections.abc import Iterator
from decimal import Decimal

from labapp.rules.errors import RecordError
from labapp.rules.findings import Finding, advises
from labapp.rules.limits import at_least, at_most
from labapp.rules.quantities import Quantity
from labapp.rules.record import TensileTest
from labapp.rules.standards.iso606.data import RollerChain, find_chain
from labapp.rules.tables import cell
from labapp.rules.targets import Target
from labapp.text import Text

_CROSSHEAD, _CROSSHEAD_LIMIT = Text("Crosshead speed"), at_most(Quantity("50.8", "mm/min"))
_LOADING, _LOADING_LIMIT = Text("Time under load"), at_least(Quantity(25, "s"))
_REPEAT_UNDER_SECONDS = 20
RATE_TARGETS = (
    Target("loading_seconds", _LOADING, _LOADING_LIMIT, note=Text("advice: 25 s to 50 s"), clause="Annex E"),
    Target("crosshead_mm_per_min", _CROSSHEAD, _CROSSHEAD_LIMIT, note=Text("advice"), clause="Annex E"),
)

# Duplex and triplex over simplex.
_METHOD_1 = ("1.50", "1.92")
_METHOD_1_EXCEPTIONS = {
    "06B": ("1.31", "1.57"),
    "08B": ("1.33", "1.62"),
    "10B": ("1.48", "1.87"),
    "16B": ("1.47", "1.90"),
    "20B": ("1.48", "1.90"),
}
_METHOD_2 = ("1.34", "2.01")


def dynamic_strength(chain: RollerChain) -> Quantity:
    """Annex C, for one strand."""
    _tabled_strength(chain)
    p = chain.pitch.base
    stress = 139 if chain.row["fatigue_free_pitches"] == "3" else 134
    if chain.size == "41":
        newtons = 115 * Decimal("12.01") * p ** (Decimal("-0.0008") * p)
    elif chain.size.endswith("B"):
        d1, d2, h2 = (cell(chain.row, f"{symbol}_max_mm").base for symbol in ("d1", "d2", "h2"))
        bush_diameter = d2 * (d1 / d2) ** Decimal("0.475")
        area = 2 * _inner_plate_thickness(chain) * (Decimal("0.99") * h2 - bush_diameter)
        newtons = stress * area * p ** (Decimal("-0.0009") * p)
    else:
        newtons = stress * Decimal("0.118") * p ** (2 - Decimal("0.0008") * p)
        if chain.is_heavy:
            standard = find_chain(chain.size.rstrip("HE"))
            newtons *= (_inner_plate_thickness(chain) / _inner_plate_thickness(standard)).sqrt()
    return Quantity(newtons, "N")


def _inner_plate_thickness(chain: RollerChain) -> Decimal:
    return (cell(chain.row, "b2_max_mm") - cell(chain.row, "b1_min_mm")).base / Decimal("2.11")


def advise_on_rate(test: TensileTest) -> Iterator[Finding]:
    """Annex E. Its two methods are alternatives, and loading more slowly does no harm."""
    seconds, speed = test.loading_seconds, test.crosshead_mm_per_min
    too_brief = seconds is not None and seconds < _REPEAT_UNDER_SECONDS
    remedy = Text("Load the next specimen more slowly.")
    if too_brief:
        remedy = Text("Under 20 s the force is in doubt. Repeat more slowly on a fresh specimen.")
    findings = [
        advises("Annex E", target.what, Quantity(value, limit.unit), limit, remedy=remedy, field=target.field)
        for target, value in zip(RATE_TARGETS, (seconds, speed), strict=True)
        if value is not None and (limit := target.limit)
    ]
    followed = [finding for finding in findings if finding.met]
    yield from followed if followed and not too_brief else findings


def multiplex_strengths(chain: RollerChain) -> tuple[Quantity, Quantity]:
    """Annex F: the approximations of its two methods."""
    simplex = _tabled_strength(chain)
    if chain.strands == 1:
        raise RecordError("chain", Text("Name a duplex or triplex chain, such as 16B-2."))
    first = _METHOD_1_EXCEPTIONS.get(chain.size, _METHOD_1)
    return simplex * Decimal(first[chain.strands - 2]), simplex * Decimal(_METHOD_2[chain.strands - 2])


def _tabled_strength(chain: RollerChain) -> Quantity:
    if chain.simplex_dynamic_strength is None:
        raise RecordError("chain", Text("The standard gives this chain no dynamic strength."))
    return chain.simplex_dynamic_strength

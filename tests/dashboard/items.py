"""A sample of each kind of item, with every test ordered."""

from labapp.rules import STANDARDS, item_type

EVERY_ITEM = [(name, item.key) for name, standard in STANDARDS.items() for item in standard.items]
_CHAINS = {"ISO 4347:2015": "LH 1234", "ISO 606:2015": "16B-1", "ASME B29.8-2010": "BL 634", "ISO 4348:1978": "C 13 S"}


def register_item(bench, standard, item):
    kind = item_type(standard, item)
    options = {each.key: each.choices[0][0] if each.choices else 25 for each in kind.options if each.required}
    details = {"options": options, "scope": kind.kinds, "condition": "used" if "wear" in kind.kinds else "unused"}
    return bench.register(_CHAINS[standard], "L-1", standard=standard, item=item, **details)

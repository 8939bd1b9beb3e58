"""A standard's chains, and what each of its items asks of one."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Any

from labapp.rules import STANDARDS, RecordError, Settings, Subject, equivalents, parse_item, subject_of
from labapp.rules.designations import squeezed
from labapp.rules.procedures.base import Procedure
from labapp.rules.record import Item
from labapp.rules.subject import ItemType, Option, Standard
from labapp.rules.targets import Target
from labapp.trail.snapshots import plain


@dataclass(frozen=True)
class Listed:
    designation: str
    description: list[object]
    spellings: frozenset[str]
    """Squeezed, with its other numbers."""


def options_of(standard: Standard) -> list[Option]:
    return list({option.key: option for kind in standard.items for option in kind.options}.values())


def item_of(standard: Standard, kind: ItemType, chain: str, chosen: Mapping[str, Any]) -> Item:
    """`chosen` may hold other items' options too. A choice that has to be made starts at its first value."""
    given = {each.key: each.choices[0][0] for each in kind.options if each.required and each.choices}
    given |= {each.key: plain(chosen[each.key]) for each in kind.options if chosen.get(each.key) not in (None, "")}
    return parse_item({"standard": standard.name, "item": kind.key, "chain": chain, **given})


def subjects_of(standard: Standard, chain: str, chosen: Mapping[str, Any]) -> Iterator[Subject]:
    """For each item that this much is enough to describe."""
    for kind in standard.items:
        with suppress(RecordError):
            yield subject_of(item_of(standard, kind, chain, chosen))


@cache
def chains_of(name: str) -> list[Listed]:
    standard = STANDARDS[name]
    found: dict[str, dict[str, list[object]]] = {}
    for spelling, description in dict(each for kind in standard.items for each in kind.designations()).items():
        designation = next(subjects_of(standard, spelling, {})).designation
        found.setdefault(designation, {})[spelling] = description
    return [
        Listed(designation, spelt.get(designation, []), frozenset(map(squeezed, [designation, *spelt])))
        for designation, spelt in found.items()
    ]


def chains_matching(name: str, typed: str) -> list[Listed]:
    wanted = squeezed(typed)
    return [each for each in chains_of(name) if any(wanted in spelling for spelling in each.spellings)]


@dataclass
class Section:
    """One item's part of a chain's page: its subject, or why there is none."""

    kind: ItemType
    subject: Subject | None = None
    problem: RecordError | None = None
    tests: tuple[tuple[Procedure[Any], list[Target]], ...] = ()
    elsewhere: tuple[tuple[str, Subject], ...] = ()


def section_for(
    standard: Standard, kind: ItemType, chain: str, chosen: Mapping[str, Any], settings: Settings
) -> Section:
    try:
        item = item_of(standard, kind, chain, chosen)
        subject = subject_of(item)
    except RecordError as problem:
        return Section(kind, problem=problem)
    tests = tuple((each, list(each.targets(settings, {}))) for each in subject.procedures.values())
    return Section(kind, subject, tests=tests, elsewhere=tuple(equivalents(item)))

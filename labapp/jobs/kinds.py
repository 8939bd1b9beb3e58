"""The kinds of work. A package declares its own in a module `work`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cache

from django.utils.module_loading import autodiscover_modules

from labapp.jobs.models import Job
from labapp.jobs.progress import Attempt


@dataclass(frozen=True, kw_only=True)
class Work:
    kind: str
    run: Callable[[Attempt], None]
    """It must report within every `SILENT_AT_MOST`, or it is taken for dead.

    It ends the job for good by raising `Refused`. After any other error, or its death, it may be tried again.
    """
    retry_after: tuple[timedelta, ...] = ()
    """The pause before each further attempt. Without any, a person decides."""
    next_due: Callable[[datetime], datetime] | None = None
    """For work that recurs: the first time after the given one. A time that the lab slept through is made up once."""
    when_stopped: Callable[[Job], None] | None = None
    """Runs in the transaction in which the job stops for good."""


_DECLARED: dict[str, Work] = {}


def declare(work: Work) -> Work:
    _DECLARED[work.kind] = work
    return work


@cache
def every_kind() -> Mapping[str, Work]:
    autodiscover_modules("work")
    return _DECLARED

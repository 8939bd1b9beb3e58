"""Verifying the lab for a browser. A large one takes longer than a browser waits."""

from collections.abc import Sequence
from datetime import datetime

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from pydantic import TypeAdapter

from labapp.accounts.models import User
from labapp.audit import actions
from labapp.audit.verification.outside import Witness
from labapp.jobs.kinds import Work, declare
from labapp.jobs.models import Job, under_way
from labapp.jobs.progress import Attempt
from labapp.jobs.running import new_job
from labapp.jobs.supervisor import start_in_the_background
from labapp.trail import actions as trail
from labapp.web.access import require_role
from labapp.web.errors import Refused
from labapp.web.voice import say

_WITNESSES = TypeAdapter(list[Witness])


@transaction.atomic
def start_verification(*, actor: User, witnesses: Sequence[Witness], now: datetime) -> Job:
    require_role(actor, *actions.AUDITORS)
    trail.take_turn()
    if running_verification(now):
        raise Refused(_("A verification is running already. Wait for its result."))
    asked = {"witnesses": _WITNESSES.dump_python(list(witnesses), mode="json")}
    job = new_job(VERIFICATION.kind, actor=actor, asked=asked, now=now)
    start_in_the_background(job)
    return job


def running_verification(now: datetime) -> Job | None:
    return Job.objects.filter(under_way(now), kind=VERIFICATION.kind).first()


def _verify(attempt: Attempt) -> None:
    findings, entry = actions.verify_lab(
        actor=User.objects.get(username=attempt.job.username),
        witnesses=_WITNESSES.validate_python(attempt.job.asked["witnesses"]),
        progress=attempt.report,
        when_noted=lambda entry: attempt.finish(entry.sequence),
        now=timezone.now(),
    )
    if not entry:
        raise Refused(" ".join(map(say, findings.problems.sentences())))


VERIFICATION = declare(Work(kind="verification", run=_verify))

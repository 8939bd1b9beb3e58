"""A sample's moves between states: submitted, returned, reopened, cancelled."""

from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from labapp.accounts.models import User
from labapp.rules import Outcome
from labapp.samples import events
from labapp.samples.actions.change import UNISSUED, Cause, conclude, take
from labapp.samples.models import Sample, State
from labapp.samples.queries.judging import Judgement
from labapp.trail.snapshots import snapshot
from labapp.web.access import WORKERS, Role, require_role
from labapp.web.errors import Refused
from labapp.web.writing import check_fields, require_reason, require_version


@transaction.atomic
def submit_for_review(*, actor: User, sample: Sample, version: int, now: datetime) -> Sample:
    require_role(actor, *WORKERS)
    sample = take(sample)
    require_version(sample.version, version)
    judgement = move(sample, State.SUBMITTED, Cause(events.SUBMITTED, actor, now))
    if judgement.result.verdict is Outcome.INCOMPLETE:
        raise Refused(_("The sample is incomplete. Log what is missing, or change the tests ordered."))
    return sample


@transaction.atomic
def return_sample(*, actor: User, sample: Sample, reason: str, version: int, now: datetime) -> Sample:
    require_role(actor, Role.QA_MANAGER)
    sample = take(sample, [State.SUBMITTED])
    require_version(sample.version, version)
    move(sample, State.RETURNED, Cause(events.RETURNED, actor, now, require_reason(reason)))
    return sample


@transaction.atomic
def reopen_sample(*, actor: User, sample: Sample, reason: str, version: int, now: datetime) -> Sample:
    """An issued certificate stays as it is until a revision replaces it, or it is withdrawn."""
    require_role(actor, Role.QA_MANAGER)
    sample = take(sample, [State.ISSUED, State.WITHDRAWN, State.CANCELLED])
    require_version(sample.version, version)
    move(sample, State.RETURNED, Cause(events.REOPENED, actor, now, require_reason(reason)))
    return sample


@transaction.atomic
def cancel_sample(*, actor: User, sample: Sample, reason: str, version: int, now: datetime) -> Sample:
    """A technician may take back a registration; once there are results, it takes a QA manager."""
    require_role(actor, *WORKERS)
    sample = take(sample, UNISSUED)
    if sample.tests.exists():
        require_role(actor, Role.QA_MANAGER)
    require_version(sample.version, version)
    if sample.certificates.filter(withdrawal=None, replaced_by=None).exists():
        raise Refused(_("This sample has a valid certificate. Withdraw it first, or issue a revision."))
    move(sample, State.CANCELLED, Cause(events.CANCELLED, actor, now, require_reason(reason)))
    return sample


def move(sample: Sample, state: State, cause: Cause) -> Judgement:
    before = snapshot(sample)
    sample.state, sample.state_reason, sample.state_changed_at = state, cause.reason, cause.now
    check_fields(sample)
    return conclude(sample, cause, sample, before)

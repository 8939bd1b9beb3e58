"""What a person does to an import. Those that start slow work must be called outside any transaction."""

import hashlib
from dataclasses import asdict
from datetime import datetime, timedelta

from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext as _

from labapp.accounts.models import User
from labapp.imports.discarding import KEEP_UNCONFIRMED_FOR as KEEP_UNCONFIRMED_FOR
from labapp.imports.discarding import discard
from labapp.imports.models import BUSY, CLOSED, Import, Stage, WaitingFile
from labapp.imports.queries import content_of_import, summary_of
from labapp.imports.reading.choices import Choices
from labapp.imports.reading.sheets import open_spreadsheet
from labapp.imports.work import IMPORT
from labapp.jobs.models import Job
from labapp.jobs.running import call_off, carry_out, new_job
from labapp.jobs.supervisor import start_in_the_background
from labapp.trail import actions as trail
from labapp.web.access import Role, require_role
from labapp.web.downloads import kept_file_name
from labapp.web.errors import Refused, Stale

ROWS_WHILE_WAITING = 300
"""So few are not worth a worker."""
_DOUBLE_CLICK = timedelta(minutes=1)


def upload_spreadsheet(
    *, actor: User, content: bytes, file_name: str, description: str, choices: Choices, now: datetime
) -> Import:
    """Makes a preview, and nothing else."""
    require_role(actor, Role.TECHNICIAN)
    row_count = open_spreadsheet(content, choices).row_count
    upload = {"sha256": hashlib.sha256(content).hexdigest(), "file_name": kept_file_name(file_name)}
    with transaction.atomic():
        trail.take_turn()
        twins = Import.objects.filter(**upload, uploaded_by=actor, uploaded_at__gt=now - _DOUBLE_CLICK)
        for twin in twins.filter(description=description).exclude(stage__in=(*CLOSED, Stage.STOPPED)):
            if twin.choices == asdict(choices):
                return twin
        source = Import(**upload, description=description, row_count=row_count, uploaded_by=actor, uploaded_at=now)
        source.choices, source.language = asdict(choices), translation.get_language()
        job = _hand_over(source, Stage.CHECKING, actor, now)
        WaitingFile.objects.create(source=source, content=content)
    _do_if_short(source, job)
    return source


def check_again(*, actor: User, source: Import, choices: Choices, now: datetime) -> None:
    require_role(actor, Role.TECHNICIAN)
    content = content_of_import(source)
    row_count = open_spreadsheet(content, choices).row_count if content else 0
    with transaction.atomic():
        source = _take(source)
        if source.stage_at(now) in BUSY:
            if source.choices == asdict(choices):
                return
            if source.stage == Stage.STORING:
                raise Refused(_("This import has been confirmed, and is being stored."))
        source.choices, source.language, source.row_count = asdict(choices), translation.get_language(), row_count
        job = _hand_over(source, Stage.CHECKING, actor, now)
    _do_if_short(source, job)


def confirm_import(*, actor: User, source: Import, digest: str, questions_checked: bool, now: datetime) -> None:
    """`digest` is that of the preview which the person saw. Sent twice, it does nothing more."""
    require_role(actor, Role.TECHNICIAN)
    with transaction.atomic():
        trail.take_turn()
        if Import.objects.filter(pk=source.pk, digest=digest, stage__in=(Stage.STORING, Stage.STORED)).exists():
            return
        source = _take(source)
        summary = summary_of(source)
        if source.stage != Stage.PREVIEW or source.digest != digest:
            raise Stale(_("The preview has changed since you opened it, so nothing was stored. Go back and read it."))
        if summary.is_wrong:
            raise Refused(_("The file has errors. Mend them and upload it again."))
        if not summary.brings_something:
            raise Refused(_("Everything in this file is in the lab already."))
        if summary.has_questions and not questions_checked:
            raise Refused(_("Check the points to confirm, then tick the box."), "questions_checked")
        job = _hand_over(source, Stage.STORING, actor, now)
    _do_if_short(source, job)


@transaction.atomic
def discard_import(*, actor: User, source: Import) -> None:
    """Also calls off work that is under way."""
    require_role(actor, Role.TECHNICIAN)
    trail.take_turn()
    if not Import.objects.filter(pk=source.pk, stage=Stage.DISCARDED).exists():
        discard(_take(source))


def _take(source: Import) -> Import:
    trail.take_turn()
    source = Import.objects.select_for_update().get(pk=source.pk)
    if source.stage == Stage.STORED:
        raise Refused(_("This file has been imported already."))
    if source.stage == Stage.DISCARDED:
        raise Refused(_("This upload has been discarded. Upload the file again."))
    return source


def _hand_over(source: Import, stage: Stage, actor: User, now: datetime) -> Job:
    if source.job:
        call_off(source.job)
    job = new_job(IMPORT.kind, actor=actor, asked={}, now=now)
    source.stage, source.job, source.worked_on_by, source.changed_at, source.notice = stage, job, actor, now, ""
    source.save()
    if source.row_count > ROWS_WHILE_WAITING:
        start_in_the_background(job)
    return job


def _do_if_short(source: Import, job: Job) -> None:
    if source.row_count <= ROWS_WHILE_WAITING:
        carry_out(job.pk)

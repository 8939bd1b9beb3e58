"""Throwing an upload away: at a person's word, or because nobody has confirmed it."""

from datetime import datetime, timedelta

from labapp.imports.models import CLOSED, Import, PreviewRow, Stage, WaitingFile
from labapp.jobs.running import call_off

KEEP_UNCONFIRMED_FOR = timedelta(days=30)


def discard(source: Import) -> None:
    if source.job:
        call_off(source.job)
    source.stage, source.summary, source.notice = Stage.DISCARDED, {}, ""
    source.save()
    WaitingFile.objects.filter(source=source).delete()
    PreviewRow.objects.filter(source=source).delete()


def oldest_forgotten(now: datetime) -> Import | None:
    return Import.objects.exclude(stage__in=CLOSED).filter(changed_at__lt=now - KEEP_UNCONFIRMED_FOR).first()

"""An audit pack for a browser. It is made as it is sent, so no worker has it and no process keeps a file."""

import logging
from collections.abc import Iterator
from datetime import datetime

from django.utils import timezone, translation
from django.utils.translation import gettext as _

from labapp.accounts.models import User
from labapp.audit import actions
from labapp.audit.pack.archive import CHUNK
from labapp.audit.pack.selection import Selection
from labapp.jobs.models import Job
from labapp.jobs.progress import Download
from labapp.jobs.running import failure_in_words, new_job
from labapp.web.access import require_role
from labapp.web.errors import Refused

logger = logging.getLogger(__name__)

PACK = "pack"


def prepare_pack(*, actor: User, selection: Selection, now: datetime) -> Job:
    require_role(actor, *actions.AUDITORS)
    return new_job(PACK, actor=actor, asked=selection.asked, now=now)


def stream_pack(*, actor: User, job: Job, selection: Selection, now: datetime) -> tuple[str, Iterator[bytes]]:
    """The file's name and its bytes."""
    reporter = Download(job)
    try:
        export = actions.export_pack(actor=actor, selection=selection, progress=reporter.report, now=now)
    except Refused as refusal:
        reporter.stop(str(refusal))
        raise
    reporter.announce(None, 0, 0)
    language, zone = translation.get_language(), timezone.get_current_timezone()

    def stream() -> Iterator[bytes]:
        chunks, is_whole = export.chunks(), False
        try:
            while not is_whole:
                # The middleware has returned by now, and the thread may serve others between two pieces.
                with translation.override(language), timezone.override(zone):
                    piece, is_whole = _next_piece(chunks)
                    if export.entry:
                        reporter.finish(export.entry.sequence)
                yield piece
        except GeneratorExit:
            if not is_whole:
                with translation.override(language):
                    reporter.stop(_("The download was broken off."))
            raise
        except Exception as error:
            logger.exception("The job %s failed", job)
            with translation.override(language):
                reporter.stop(failure_in_words(error))
            raise

    return export.file_name, stream()


def _next_piece(chunks: Iterator[bytes]) -> tuple[bytes, bool]:
    """Enough to be worth sending, and whether it is the last."""
    piece = bytearray()
    for chunk in chunks:
        piece += chunk
        if len(piece) >= CHUNK:
            return bytes(piece), False
    return bytes(piece), True

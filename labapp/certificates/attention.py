"""What a reviewer must not overlook."""

import json
from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from labapp.certificates.queries import Review
from labapp.certificates.rendering import unprintable_characters, unprintable_message
from labapp.rules import Outcome, explain_finding
from labapp.rules.findings import Role
from labapp.samples.checks.questions import surprises_in
from labapp.samples.models import Recording, Sample
from labapp.samples.queries.files import other_uses, set_aside, unused_recordings
from labapp.trail.snapshots import snapshot
from labapp.web.badges import status_label
from labapp.web.voice import page_voice, say


def warnings_of(review: Review) -> list[str]:
    """Each could be a wrong pass."""
    return [*review.history.notes(), *_about_tests(review), *_about_files(review), *_about_the_lot(review)]


def _about_tests(review: Review) -> Iterator[str]:
    for test, judged in review.judgement.entries:
        if judged.misses_a_limit_uncounted:
            yield _("%(test)s misses a limit but does not count: it is “%(outcome)s”. Check why.") % {
                "test": test.title,
                "outcome": status_label(judged.outcome),
            }
        elif judged.outcome is Outcome.INCOMPLETE:
            yield _("%(test)s is not finished.") % {"test": test.title}
        for statement in surprises_in(test) if judged.counts else ():
            yield _("%(test)s has an unusual value. The technician states: %(statement)s") % {
                "test": test.title,
                "statement": statement,
            }
        for finding in judged.findings:
            if finding.role is Role.ADVICE and not finding.met and finding.field == "curve":
                yield f"{test.title}: {explain_finding(finding, judged.outcome, page_voice())['message']}"
    customer = review.judgement.result.customer
    if customer and customer.outcome is not Outcome.PASS:
        yield _("The customer's own minimum strength has the outcome “%(outcome)s”.") % {
            "outcome": status_label(customer.outcome)
        }


def _about_files(review: Review) -> Iterator[str]:
    for test in review.judgement.tests:
        if test.recording and not test.void_reason:
            if others := other_uses(test.recording, test):
                yield _("%(test)s has the same readings as %(others)s.") % {
                    "test": test.title,
                    "others": ", ".join(others),
                }
            if test.kind == "fatigue" and (remarks := test.recording.remarks[1:]):
                yield f"{test.title}: {' '.join(remarks)}"
            if falls := set_aside(test.recording):
                words = _("%(test)s: look at the curve. These were not taken for a summit: %(falls)s.")
                yield words % {"test": test.title, "falls": "; ".join(falls[:5])}
    yield from map(_left_out, unused_recordings(review.sample))


def _left_out(recording: Recording) -> str:
    file = recording.upload.file_name
    if recording.kind == Recording.Kind.CURVE:
        words = _("A curve in %(file)s, with a result of %(force)s, was uploaded but belongs to no test.")
        return words % {"file": file, "force": say(recording.force("first_summit") or recording.force("maximum"))}
    if recording.facts["collapsed"]:
        words = _("The log %(file)s, which collapses after %(cycles)s cycles at %(force)s, belongs to no test.")
    else:
        words = _("The log %(file)s, of %(cycles)s cycles at %(force)s, belongs to no test.")
    return words % {"file": file, "cycles": say(recording.facts["cycles"]), "force": say(recording.force("max_force"))}


def _about_the_lot(review: Review) -> Iterator[str]:
    """Registering a lot afresh must not be a way round its failure."""
    sample = review.sample
    failed = Sample.objects.filter(maker=sample.maker_id, verdict__in=[Outcome.FAIL, Outcome.CONDITIONAL_FAIL])
    lots = failed.exclude(pk=sample.pk).order_by("pk").values_list("number", "lot")
    numbers = [number for number, lot in lots.iterator() if _bare(lot) == _bare(sample.lot)][:5]
    if not review.judgement.result.verdict.is_failure and numbers:
        yield _("The same lot failed as sample %(numbers)s.") % {"numbers": ", ".join(numbers)}


def _bare(lot: str) -> str:
    return "".join(filter(str.isalnum, lot.casefold()))


def remarks_of(review: Review, reviewer_name: str) -> Iterator[str]:
    if count := len(review.history.corrections):
        yield ngettext("There is %(count)d correction.", "There are %(count)d corrections.", count) % {"count": count}
    if not review.sample.customer.address:
        yield _("The customer has no address on record, so the certificate prints none.")
    people_wrote = [
        review.judgement.document,
        snapshot(review.lab),
        review.sample.customer.address,
        review.sample.notes,
        review.history.testers,
        warnings_of(review),
        reviewer_name,
    ]
    if missing := unprintable_characters(json.dumps(people_wrote, ensure_ascii=False)):
        yield unprintable_message(missing)

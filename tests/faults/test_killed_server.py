import time
from concurrent.futures import ThreadPoolExecutor

import pytest
import requests

from labapp.certificates.models import Certificate
from labapp.samples.models import Sample
from tests.faults.approving import approval_on, problems_in_the_lab, records, review_of
from tests.faults.moments import AFTER_THE_COMMIT, BEFORE_THE_COMMIT, HALTED
from tests.faults.serving import Browser, serving_this_lab
from tests.pdfs import text_of

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.real_pdf]


@pytest.mark.parametrize(
    "moment",
    [
        *(pytest.param(moment, marks=pytest.mark.full_run) for moment in BEFORE_THE_COMMIT[:-1]),
        pytest.param(BEFORE_THE_COMMIT[-1], marks=pytest.mark.both_databases),
        AFTER_THE_COMMIT,
    ],
)
def test_killed_during_an_issue_there_is_all_of_it_or_none(bench, submitted, reviewer, tmp_path, moment):
    with ThreadPoolExecutor(1) as thread, serving_this_lab(tmp_path, HALT_AT=moment) as server:
        browser = Browser(server, bench.reviewer)
        approval, before = approval_on(browser.get(review_of(submitted))), records()
        answer = thread.submit(browser.post, review_of(submitted), approval)
        while HALTED not in server.output:
            assert not answer.done(), server.output
            time.sleep(0.02)
        server.kill()
        assert isinstance(answer.exception(), requests.ConnectionError)

    if moment == AFTER_THE_COMMIT:
        assert (Sample.objects.get().state, Certificate.objects.count()) == ("issued", 1)
    else:
        assert records() == before
    assert problems_in_the_lab() == []

    # The reviewer cannot know which it was, and sends the same form again.
    led_to = reviewer.post(review_of(submitted), approval).url
    certificate = Certificate.objects.get()
    assert (led_to, certificate.revision, Sample.objects.get().state) == (certificate.get_absolute_url(), 1, "issued")
    assert certificate.number in text_of(reviewer.get(f"{led_to}pdf/").content)
    assert problems_in_the_lab() == []

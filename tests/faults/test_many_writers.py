import threading
import time
from functools import partial

import pytest
from django.utils import timezone

from labapp.demo.bench import quantity
from labapp.samples import actions
from labapp.samples.models import Customer, Sample, TensileRun, Test
from labapp.web.errors import Refused, Stale
from tests.faults.approving import problems_in_the_lab, sign_in
from tests.faults.racing import PATIENCE_SECONDS, at_once, overlapping
from tests.faults.serving import Browser, serving_this_lab
from tests.pages import form_on, words_on

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.both_databases]

WRITERS = 20
REGISTER = "/samples/new/"
DELIVERY = {"tested": "ISO 4347:2015/chain", "shown_for": "", "chain": "LH 1234", "condition": "unused"}
DELIVERY |= {"customer": "A new customer", "maker": "A new maker", "scope": "tensile"}
PULL = {"free_pitches": "5", "fixtures_free": "True", "ended": "failure", "at_fixture": "False"}


def pull_on(sample_address):
    return f"{sample_address}log/tensile/"


def check_that_twenty_lose_nothing(browser_of, hire, shared):
    """All register at once, then all log on one sample at once, then each on their own. Gives every answer."""
    together, answers = threading.Barrier(WRITERS, timeout=PATIENCE_SECONDS), []

    def send(browser, address, typed):
        form = form_on(browser.get(address)) | typed
        together.wait()
        answers.append(answer := browser.post(address, form))
        assert answer.status_code == 302, words_on(answer)
        return answer.headers["Location"]

    def work(browser, name, force):
        try:
            own = send(browser, REGISTER, DELIVERY | {"lot": name})
            for sample in (shared.get_absolute_url(), own):
                send(browser, pull_on(sample), PULL | {"specimen": name, "force": force})
        except threading.BrokenBarrierError:
            pass  # another writer has failed, and says why
        except BaseException:
            together.abort()
            raise

    forces = {f"writer{each}": f"{80 + each}.5 kN" for each in range(WRITERS)}
    at_once([partial(work, browser_of(hire(name, "technician")), name, force) for name, force in forces.items()])

    registered = Sample.objects.exclude(pk=shared.pk)
    assert sorted(registered.values_list("lot", flat=True)) == sorted(forces)
    serials = sorted(int(each.number.rpartition("-")[2]) for each in registered)
    first = 2 if registered[0].number.rpartition("-")[0] == shared.number.rpartition("-")[0] else 1  # a new year
    assert serials == list(range(first, first + WRITERS))
    assert Customer.objects.filter(name=DELIVERY["customer"]).count() == 1
    logged = [
        (run.sample.lot, run.logged_by.username, run.specimen.name, str(run.force)) for run in TensileRun.objects.all()
    ]
    assert sorted(logged) == sorted((lot, name, name, forces[name]) for name in forces for lot in (shared.lot, name))
    assert sorted(shared.tests.values_list("number", flat=True)) == list(range(1, WRITERS + 1))
    assert problems_in_the_lab() == []
    return answers


@pytest.mark.full_run
def test_twenty_writers_in_threads_lose_nothing(sample, hire):
    check_that_twenty_lose_nothing(sign_in, hire, sample)


def test_twenty_writers_across_server_processes_lose_nothing(bench, sample, hire, tmp_path):
    with serving_this_lab(tmp_path, "--workers", "2") as server:
        visitor = Browser(server, bench.technician)
        processes, deadline = set(), time.monotonic() + PATIENCE_SECONDS
        while len(processes) < 2:
            assert time.monotonic() < deadline, "The second process never answered"
            processes.add(visitor.get("/health/").headers["Server-Process"])
            time.sleep(0.05)
        answers = check_that_twenty_lose_nothing(partial(Browser, server), hire, sample)
    assert {answer.headers["Server-Process"] for answer in answers} == processes
    assert "Traceback" not in server.output


def test_a_registration_on_the_heels_of_another_gets_the_next_number(bench, sample):
    first, second = overlapping(*(partial(bench.register, "LH 1234", lot) for lot in ("L-2", "L-3")))
    assert [each.number[-5:] for each in (sample, first, second)] == ["00001", "00002", "00003"]


def test_a_pass_logged_on_the_heels_of_a_failure_does_not_hide_it(bench, sample):
    bench.routine(sample)
    overlapping(partial(bench.pull, sample, "90", specimen="B"), partial(bench.pull, sample, specimen="C"))
    assert (Sample.objects.get().verdict, Test.objects.count()) == ("fail", 6)
    assert problems_in_the_lab() == []


@pytest.mark.parametrize("what", ["sample", "test"])
def test_one_form_sent_twice_at_the_same_instant_makes_one_record(bench, sample, what):
    address, typed, rows = {
        "sample": (REGISTER, DELIVERY | {"lot": "Twin"}, Sample.objects.filter(lot="Twin")),
        "test": (pull_on(sample.get_absolute_url()), PULL | {"force": "81.5"}, Test.objects.all()),
    }[what]
    clicks = [sign_in(bench.technician) for _ in range(2)]
    form = form_on(clicks[0].get(address)) | typed

    answers = overlapping(*(partial(each.post, address, form) for each in clicks))

    assert [answer.url for answer in answers] == [rows.get().get_absolute_url()] * 2


def test_of_two_corrections_at_once_one_wins_and_the_other_is_told_and_keeps_its_words(bench, sample, hire):
    bench.pull(sample)
    address = f"{sample.get_absolute_url()}tests/1/correct/"

    def correction(person, force):
        browser = sign_in(person)
        return partial(
            browser.post, address, form_on(browser.get(address)) | {"force": force, "reason": f"Was {force}"}
        )

    won, told = overlapping(correction(bench.technician, "81.5"), correction(hire("other", "technician"), "82.5"))

    assert (won.status_code, TensileRun.objects.get().force) == (302, quantity("81.5 kN"))
    assert "Somebody changed this after you opened the form" in words_on(told)
    assert (form_on(told)["force"], form_on(told)["reason"]) == (["82.5"], ["Was 82.5"])
    assert problems_in_the_lab() == []


def test_a_correction_on_the_heels_of_another_does_not_overwrite_it(bench, sample):
    test = bench.pull(sample)
    _won, told = overlapping(*(partial(bench.correct, test, "Misread", notes=notes) for notes in ("first", "second")))
    assert (type(told), Test.objects.get().notes) == (Stale, "first")


@pytest.mark.parametrize("is_logged_first", [True, False])
def test_no_test_slips_unseen_into_a_sample_that_is_being_submitted(bench, sample, is_logged_first):
    seen = Sample.objects.get(pk=bench.routine(sample).pk)
    log = partial(bench.pull, sample, "90", specimen="B")
    submit = partial(
        actions.submit_for_review, actor=bench.technician, sample=seen, version=seen.version, now=timezone.now()
    )

    _done, refused = overlapping(log, submit) if is_logged_first else overlapping(submit, log)

    assert isinstance(refused, Refused)
    expected = ("testing", "fail") if is_logged_first else ("submitted", "pass")
    assert Sample.objects.values_list("state", "verdict").get() == expected
    assert problems_in_the_lab() == []

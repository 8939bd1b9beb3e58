from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Barrier

import pytest
from django.db import connection
from django.db.models import F

from labapp.api.models import KeptAnswer
from labapp.demo.machine_files import export
from labapp.samples.models import Attachment, Test
from tests.api.machine import PRELOAD, PULL, SET_UP, Machine, errors, ok


def test_a_retry_gets_the_first_answer_even_when_the_sample_has_moved_on(bench, api, sample, at):
    first = api.upload(f"{at}/curves", export(81.2), key="k", **SET_UP | {"specimen": "B"})
    bench.submit(bench.routine(sample))
    retry = api.upload(f"{at}/curves", export(81.2), key="k", **SET_UP | {"specimen": "B"})
    assert (retry.status_code, retry.content, retry["Idempotent-Replayed"]) == (201, first.content, "true")
    assert "Idempotent-Replayed" not in first


def test_the_order_of_keys_and_a_new_token_make_no_other_request(bench, api, at):
    ok(api.post(f"{at}/tests", PULL, key="k"))
    ok(Machine.of(bench.technician, bench.tick()).post(f"{at}/tests", dict(reversed(PULL.items())), key="k"))
    assert Test.objects.count() == 1


def test_a_key_serves_one_request_only(bench, api, at):
    ok(api.post(f"{at}/tests", PRELOAD, key="k"))
    ok(api.upload(f"{at}/curves", export(81.2), key="curve", **SET_UP))
    for response in (
        api.post(f"{at}/tests", PRELOAD | {"force": "23.5 kN"}, key="k"),
        api.post(f"/samples/{bench.register('LH 1234', 'L-2').number}/tests", PRELOAD, key="k"),
        api.upload(f"{at}/curves", export(81.3), key="curve", **SET_UP),
    ):
        assert errors(response) == {"Idempotency-Key": "key_reused"}
    assert Test.objects.count() == 2


def test_other_people_other_keys_and_no_key_each_log_anew(bench, api, at, hire):
    ok(Machine.of(hire("second", "technician"), bench.tick()).post(f"{at}/tests", PRELOAD, key="k"))
    for key in ("k", "l" * 200, None, None):
        ok(api.post(f"{at}/tests", PRELOAD, key=key))
    assert Test.objects.count() == 5


def test_a_refusal_does_not_use_the_key_up(api, at):
    slip = PULL | {"force": "812 kN"}
    assert errors(api.post(f"{at}/tests", slip, key="k"))
    assert ok(api.post(f"{at}/tests", slip | {"confirm": ["force"]}, key="k"))


@pytest.mark.parametrize("key", ["", "k" * 201, "ä", "a\0"])
@pytest.mark.both_databases
def test_a_key_that_cannot_be_kept_is_refused(api, at, key):
    assert errors(api.post(f"{at}/tests", PRELOAD, key=key)) == {"Idempotency-Key": "invalid"}


@pytest.mark.parametrize(("days", "kept"), [(29, {"old", "new"}), (31, {"new"})])
def test_answers_are_kept_for_thirty_days(api, at, days, kept):
    ok(api.post(f"{at}/tests", PRELOAD, key="old"))
    KeptAnswer.objects.update(answered_at=F("answered_at") - timedelta(days=days))
    ok(api.post(f"{at}/tests", PRELOAD, key="new"))
    assert set(KeptAnswer.objects.values_list("key", flat=True)) == kept


@pytest.mark.both_databases
def test_no_test_is_logged_whose_answer_could_not_be_kept(api, at, monkeypatch):
    def full_disk(*args, **kwargs):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(KeptAnswer, "save", full_disk)
    assert errors(api.post(f"{at}/tests", PRELOAD, key="k"), 503) == {None: "unavailable"}
    assert not Test.objects.exists()


@pytest.mark.django_db(transaction=True)
@pytest.mark.both_databases
def test_retries_that_race_are_carried_out_once(api, at):
    def race(request):
        def at_the_signal(_number):
            try:
                signal.wait()
                return request()
            finally:
                connection.close()

        signal = Barrier(6)
        with ThreadPoolExecutor(signal.parties) as pool:
            answers = list(pool.map(at_the_signal, range(signal.parties)))
        assert {(each.status_code, each.content) for each in answers} == {(201, answers[0].content)}
        assert sum("Idempotent-Replayed" not in each for each in answers) == 1

    race(lambda: api.post(f"{at}/tests", PRELOAD, key="typed"))
    race(lambda: api.upload(f"{at}/curves", export(81.2), key="curve", **SET_UP))
    race(lambda: api.upload(f"{at}/tests/1/attachments", b"Report", key="attachment"))
    assert (Test.objects.count(), Attachment.objects.count()) == (2, 1)

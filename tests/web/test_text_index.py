import pytest
from django.db import connection

from labapp.certificates.models import Certificate
from labapp.certificates.tables import CertificateFilter
from labapp.samples.models import Sample, Test
from labapp.samples.queries.searching import matching_samples
from labapp.web.text_index import is_indexed

pytestmark = pytest.mark.both_databases

LOT = 'Nº 7/B "x" 50%_*a OR b'


def lots_found(typed):
    return sorted(Sample.objects.filter(matching_samples(typed)).values_list("lot", flat=True))


@pytest.mark.parametrize("model", [Sample, Certificate])
def test_the_index_outlasts_every_migration(db, model):
    assert is_indexed(model._meta.db_table)


def test_a_sample_is_found_by_every_part_of_its_lot_in_either_case(bench):
    bench.register("LH 1234", LOT)
    parts = {LOT[start : start + length] for length in (1, 2, 3, 4, len(LOT)) for start in range(len(LOT))}
    assert [part for part in parts if lots_found(part.swapcase()) != [LOT]] == []


@pytest.mark.parametrize("typed", ["5%a", "7_B", "7/B x", "50% OR zz", "x*y", "lot: 7/B", '"""', "LH 1234 Nº"])
def test_what_is_typed_is_no_pattern(bench, typed):
    bench.register("LH 1234", LOT)
    assert lots_found(typed) == []


def test_a_changed_lot_is_found_by_its_new_name_only(sample):
    Sample.objects.filter(pk=sample.pk).update(lot="K-4711")
    assert (lots_found("4711"), lots_found("L-1")) == (["K-4711"], [])


def test_a_sample_that_matches_in_several_ways_is_listed_once(bench):
    sample = bench.register("LH 1234", "Lift 1")
    bench.look(sample)
    assert lots_found("lift") == ["Lift 1"]
    assert Test.objects.filter(matching_samples("lift", "sample__")).count() == 1


def test_a_search_is_right_without_the_index(bench):
    with connection.cursor() as cursor:
        is_sqlite = connection.vendor == "sqlite"
        cursor.execute("DROP TRIGGER samples_sample_text_insert" if is_sqlite else "DROP INDEX samples_sample_text")
    bench.register("LH 1234", "K-4711")
    assert not is_indexed("samples_sample")
    assert lots_found("471") == ["K-4711"]


def test_a_certificate_is_found_as_it_was_printed_and_by_its_sample_today(bench, sample):
    certificate = bench.certify(bench.routine(sample))
    Sample.objects.filter(pk=sample.pk).update(lot="K-4711")
    for typed, found in {str(certificate): 1, "l-1": 1, "4711": 1, "lift tr": 1, "L-2": 0}.items():
        assert CertificateFilter({"q": typed}, Certificate.objects.all()).qs.count() == found, typed

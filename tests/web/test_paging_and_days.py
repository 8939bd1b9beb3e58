from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest
from django.utils import timezone

from labapp.samples.models import Maker, Test
from labapp.samples.tables import TestFilter
from labapp.web.paging import Page

pytestmark = pytest.mark.both_databases


@pytest.mark.parametrize(
    ("rows", "typed", "expected"),
    [
        (0, "3", (1, 0, False, 0, True)),
        (50, "", (1, 50, False, 50, True)),
        (51, "1", (1, 50, True, 51, True)),
        (51, "2", (2, 1, False, 51, True)),
        (51, "3", (1, 50, True, 51, True)),
        (1000, "1", (1, 50, True, 1000, True)),
        (1001, "1", (1, 50, True, 1000, False)),
        (1050, "21", (21, 50, False, 1050, True)),
        (1051, "21", (21, 50, True, 1050, False)),
    ],
)
def test_a_page_has_its_rows_in_order_and_counts_only_so_far(db, rows, typed, expected):
    Maker.objects.bulk_create(Maker(key=f"{rows - each:04}") for each in range(rows))
    page = Page.of(Maker.objects.order_by("key"), typed)
    assert (page.number, len(page.object_list), page.has_next, page.total, page.total_is_exact) == expected
    assert [int(each.key) for each in page.object_list] == list(range(page.first, page.last + 1))


@pytest.mark.parametrize(
    ("utc", "found"),
    [((28, 22, 59, 59), 0), ((28, 23, 0, 0), 1), ((29, 21, 59, 59, 999_999), 1), ((29, 22, 0, 0), 0)],
)
def test_a_day_runs_from_the_labs_midnight_to_the_next_even_when_the_clocks_change(bench, sample, utc, found):
    bench.look(sample)
    Test.objects.update(performed_at=datetime(2026, 3, *utc, tzinfo=UTC))
    with timezone.override(ZoneInfo("Europe/Berlin")):
        that_day = TestFilter({"tested_from": "2026-03-29", "tested_until": "2026-03-29"}, Test.objects.all())
        assert that_day.qs.count() == found
        assert TestFilter({"tested_from": "0001-01-01", "tested_until": "9999-12-31"}, Test.objects.all()).qs.exists()

import csv
import io
import re
import zipfile

import pytest
from python_calamine import CalamineWorkbook

from labapp.trail.models import Entry
from labapp.web import paging
from labapp.web.downloads import download
from tests.pages import words_on

AWKWARD = ["=1+1", "+SUM(A1)", "-2", "@cmd", '<b>bold</b> & "quoted"', "<r><t>xml</t></r>", "two\nlines", "Łódź"]


@pytest.fixture
def auditor(bench, client_of):
    return client_of(bench.auditor)


def exported(client, address):
    content = b"".join(client.get(address).streaming_content)
    if "xlsx" in address:
        return CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0).to_python()
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def lab_numbers(response):
    return re.findall(r'">(\d{4}-\d{5})</a>', response.content.decode())


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
@pytest.mark.both_databases
def test_an_export_has_the_rows_that_the_filter_leaves_in_its_order(bench, auditor, file_format):
    for lot, force in (("b", "90"), ("c", "112"), ("a", "95")):
        bench.routine(bench.register("LH 1234", lot), force)

    headings, *rows = exported(auditor, f"/samples/?verdict=fail&sort=lot&export={file_format}")

    assert [row[headings.index("Lot")] for row in rows] == ["a", "b"]
    assert Entry.objects.last().new == {"format": file_format, "verdict": "fail"}


@pytest.mark.parametrize("name", ["tests", "certificates", "trail", "customers", "people"])
@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_every_list_exports(bench, sample, auditor, name, file_format):
    bench.routine(sample)
    if name == "certificates":
        bench.certify(sample)

    headings, *rows = exported(auditor, f"/{name}/?export={file_format}")

    assert rows
    assert all(len(row) == len(headings) for row in rows)


def test_typed_text_stays_text_on_the_page_and_in_both_exports(bench, auditor):
    for lot in AWKWARD:
        bench.register("LH 1234", lot)

    assert "<b>bold" not in auditor.get("/samples/").content.decode()
    headings, *rows = exported(auditor, "/samples/?export=csv&sort=number")
    assert [row[headings.index("Lot")] for row in rows] == [*(f"'{lot}" for lot in AWKWARD[:4]), *AWKWARD[4:]]
    headings, *rows = exported(auditor, "/samples/?export=xlsx&sort=number")
    assert [row[headings.index("Lot")].strip() for row in rows] == AWKWARD
    workbook = zipfile.ZipFile(io.BytesIO(b"".join(auditor.get("/samples/?export=xlsx").streaming_content)))
    assert b"<f>" not in workbook.read("xl/worksheets/sheet1.xml")


def test_a_download_name_cannot_break_out_of_its_header():
    header = download(b"", '../=a"\r\nSet-Cookie: x.csv')["Content-Disposition"]
    assert header == 'attachment; filename="__a___Set-Cookie_ x.csv"'


@pytest.mark.parametrize("typed", ["bl-634", "LH1234", "LOT-7", "sample mast", "00002", "fictional"])
@pytest.mark.both_databases
def test_search_finds_a_sample_by_what_people_know_of_it(bench, auditor, typed):
    bench.register("LH 1646", "other")
    wanted = bench.register("LH 1234", "lot-7", "Sample Mast Works", maker="Fictional Forge")
    assert lab_numbers(auditor.get("/samples/", {"q": typed})) == [wanted.number]


def test_a_filter_that_cannot_be_read_shows_nothing_and_says_why(sample, auditor):
    response = auditor.get("/samples/?received_from=01/02/2026&export=csv")
    assert "Enter a date like" in words_on(response)
    assert lab_numbers(response) == []


@pytest.mark.parametrize("name", ["samples", "tests", "certificates", "trail", "customers", "people"])
@pytest.mark.both_databases
def test_every_heading_sorts_and_nonsense_is_ignored(bench, sample, auditor, name):
    bench.certify(bench.routine(sample)) if name == "certificates" else bench.routine(sample)
    orders = re.findall(r'href="\?sort=-?(\w+)"', auditor.get(f"/{name}/").content.decode())
    assert orders
    for order in [*orders, "-" + orders[0], "no_such_column", "-", "a,,b"]:
        assert auditor.get(f"/{name}/", {"sort": order, "page": "x"}).status_code == 200


@pytest.mark.both_databases
def test_paging_through_equal_values_shows_each_row_once(bench, auditor, monkeypatch):
    monkeypatch.setattr(paging, "PER_PAGE", 2)
    monkeypatch.setattr(paging, "COUNT_UP_TO", 4)
    numbers = [bench.register("LH 1234", "same").number for _ in range(5)]

    pages = [auditor.get("/samples/", {"sort": "lot", "page": page}) for page in (1, 2, 3)]

    assert [number for page in pages for number in lab_numbers(page)] == numbers
    assert "1 to 2 of more than 4" in words_on(pages[0])
    assert "5 to 5 of 5" in words_on(pages[2])

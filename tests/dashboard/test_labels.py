import io
import re

import pytest
from pypdf import PdfReader

from labapp.accounts.models import Lab
from labapp.dashboard.labels import printing
from labapp.dashboard.labels.queries import Label, label_of
from labapp.dashboard.labels.stocks import STOCKS
from labapp.demo.bench import MASTS
from labapp.samples.queries.planning import target_in_words, targets_for
from tests.dashboard.items import EVERY_ITEM, register_item
from tests.pdfs import pages_of, text_of


@pytest.fixture
def client(bench, client_of):
    return client_of(bench.technician)


@pytest.fixture
def print_labels(client, sample):
    return lambda **chosen: client.get(f"/samples/{sample.number}/labels/", {"letters": 1, "stock": "A4"} | chosen)


@pytest.fixture
def scan(client, sample):
    return lambda specimen: client.get(label_of(sample, specimen).path).text


def main_button(page):
    return re.search(r'class="button primary" href="([^"]+)"', page)[1]


@pytest.mark.parametrize(
    ("person", "status"), [("technician", 200), ("reviewer", 200), ("auditor", 200), ("administrator", 403)]
)
def test_those_who_read_records_may_print_and_scan(bench, sample, client_of, person, status):
    client, base = client_of(getattr(bench, person)), sample.get_absolute_url()

    for address in (f"{base}labels/", f"{base}worksheet.pdf", label_of(sample, "A").path):
        assert client.get(address).status_code == status


def test_a_phone_that_is_not_signed_in_comes_back_to_the_label(sample, client):
    client.logout()

    assert client.get(Label(sample).path).url == f"/sign-in/?next={Label(sample).path}"


@pytest.mark.parametrize("key", STOCKS)
@pytest.mark.real_pdf
def test_labels_fit_their_stock_however_long_the_names(bench, client, key):
    sample, stock = bench.register("LH 1234", "Lot <b>" + "W" * 90), STOCKS[key]
    bench.pull(sample, specimen="W" * 39 + "7")

    pdf = client.get(f"/samples/{sample.number}/labels/", {"letters": 1, "stock": key}).content

    pages = PdfReader(io.BytesIO(pdf)).pages
    assert len(pages) == (1 if stock.per_page > 1 else 3)
    assert [float(side) * 25.4 / 72 for side in pages[0].mediabox[2:]] == pytest.approx(stock.page, abs=0.1)
    assert text_of(pdf).count(sample.number) == 3
    assert "W" * 39 + "7" in text_of(pdf).replace(" ", "")
    assert "Lot <b>" in text_of(pdf)


@pytest.mark.real_pdf
def test_each_code_leads_to_what_its_label_names(client, sample, print_labels, monkeypatch):
    Lab.objects.update(public_address="https://lab.example.org/")
    encoded, make_qr = [], printing.segno.make_qr
    monkeypatch.setattr(printing.segno, "make_qr", lambda text, **how: encoded.append(text) or make_qr(text, **how))

    labels = pages_of(print_labels(letters=2, stock="62x29").content)

    whole, *specimens = (each.removeprefix("https://lab.example.org") for each in encoded)
    assert client.get(whole).url == sample.get_absolute_url()
    for name, label, path in zip("AB", labels[1:], specimens, strict=True):
        assert f"Specimen {name}" in label
        assert f"Specimen {name}</h1>" in client.get(path).text


@pytest.mark.real_pdf
def test_a_begun_sheet_is_used_up_first(print_labels, sample):
    assert [page.count(sample.number) for page in pages_of(print_labels(skipped=20).content)] == [1, 1]
    assert "A sheet has only 21." in print_labels(skipped=21).text


@pytest.mark.real_pdf
def test_the_lots_of_one_delivery_print_together(bench, print_labels):
    same, other = bench.register("LH 1234", "L-2"), bench.register("LH 1234", "L-3", MASTS)

    assert "Lot L-2" in text_of(print_labels(others=same.number).content)
    assert "not one of the available choices" in print_labels(others=other.number).text


def test_the_form_offers_a_label_for_each_specimen_needed_on_the_stock_used_last(bench, client, print_labels):
    print_labels(stock="57x32")
    sample = bench.register("LH 1234", "L-2", scope=["length", "tensile", "fatigue"])

    assert client.get(f"/samples/{sample.number}/labels/").context["form"].initial == {"letters": 4, "stock": "57x32"}


def test_a_specimens_label_leads_to_its_own_tests_and_its_next_one(bench, sample, scan, client):
    bench.look(sample)
    bench.preload(sample)
    bench.measure(sample, specimen="b")

    assert "#3 Length" in scan("B")
    assert "#3 Length" not in scan("A")
    assert "#2 Preload" in scan("A")
    form = client.get(main_button(scan("B"))).context["form"]
    assert (form.kind, form["specimen"].value()) == ("tensile", "B")


def test_a_piece_that_was_not_preloaded_is_preloaded_before_it_is_measured(bench, sample, scan):
    bench.look(sample)
    bench.preload(sample, specimen="A")

    assert main_button(scan("A")).endswith("/log/length/?specimen=A")
    assert main_button(scan("B")).endswith("/log/preload/?specimen=B")


def test_a_used_up_specimen_is_offered_no_test(bench, sample, scan):
    bench.pull(sample, at_fixture=True)

    assert "used up" in scan("A")
    assert "/log/" not in scan("A")
    assert "used up" not in scan("B")


def test_a_specimen_in_the_fatigue_machine_leads_to_its_count(bench, sample, scan):
    bench.start_fatigue(sample, "3 kN", "BC")

    assert main_button(scan("C")).endswith("/tests/2/cycles/")


def test_nothing_is_offered_on_a_locked_sample_or_to_a_reader(bench, sample, scan, client_of):
    assert "/log/" not in client_of(bench.auditor).get(label_of(sample, "B").path).text

    bench.submit(bench.routine(sample))
    assert "/log/" not in scan("B")


def test_a_label_keeps_its_specimen_when_more_are_named(bench, sample, client):
    bench.pull(sample, specimen="Zed")
    path = label_of(sample, "Zed").path
    bench.pull(sample, specimen="Abe")

    assert "Specimen Zed</h1>" in client.get(path).text


def test_a_code_that_names_nothing_is_not_found(sample, client):
    for path in (Label(sample, piece=100).path, Label(sample).path[:-1], "/s/nothing"):
        assert client.get(path).status_code == 404


@pytest.mark.parametrize(("standard", "item"), EVERY_ITEM)
@pytest.mark.real_pdf
def test_the_worksheet_has_every_limit_of_the_test_plan(bench, client, standard, item):
    sample = register_item(bench, standard, item)

    printed = "".join(text_of(client.get(f"/samples/{sample.number}/worksheet.pdf").content).split())

    limits = [target_in_words(each) for kind in sample.scope for each in targets_for(sample, kind) if each.limit]
    assert limits
    assert [limit for limit in limits if "".join(limit.split()) not in printed] == []
    assert printed.count("Date,timeandinitials") == len(sample.scope)

from urllib.parse import unquote_plus

import pytest

from labapp.dashboard.labels.codes import Code
from labapp.demo.bench import CONVEYORS
from labapp.samples import actions

pytestmark = pytest.mark.both_databases


@pytest.fixture
def find(bench, client_of):
    client = client_of(bench.auditor)
    return lambda typed, **more: client.get("/search/", {"find": typed}, **more)


@pytest.mark.parametrize(
    ("person", "status"), [("technician", 200), ("reviewer", 200), ("auditor", 200), ("administrator", 403)]
)
def test_those_who_read_records_may_search(bench, client_of, person, status):
    assert client_of(getattr(bench, person)).get("/search/").status_code == status


@pytest.mark.parametrize("typed", ["{year}-00001", " {year}-1 ", "{year}ß00001", "{year}/00001", "l-1"])
def test_a_lab_number_or_a_lot_opens_its_sample(bench, sample, find, typed):
    bench.register("LH 1234", "L-10")

    assert find(typed.format(year=sample.number[:4])).url == sample.get_absolute_url()


def test_a_lot_with_several_samples_lists_them(bench, sample, find, panel):
    again = bench.register("LH 1244", "L-1")

    listed = panel(find("L-1"), "samples")

    assert sample.number in listed
    assert again.number in listed


def test_a_lot_that_looks_like_a_short_lab_number_offers_both(bench, sample, find, panel):
    lookalike = bench.register("LH 1234", f"{sample.number[:4]}-1")

    listed = panel(find(lookalike.lot), "samples")

    assert sample.number in listed
    assert lookalike.number in listed


def test_a_whole_lab_number_wins_over_a_lot(bench, sample, find):
    bench.register("LH 1234", sample.number)

    assert find(sample.number).url == sample.get_absolute_url()


@pytest.mark.parametrize(
    ("typed", "listed"),
    [("bl634", "LH 1234"), ("lh-1234", "LH 1234"), ("c13s", "C 13 S"), ("model  conveyors", CONVEYORS)],
)
def test_a_chain_in_any_spelling_or_a_customer_opens_their_samples(bench, sample, find, typed, listed):
    bench.register("C 13 S", "T-1", CONVEYORS, standard="ISO 4348:1978", options={"material": "carbon steel"})

    assert unquote_plus(find(typed).url) == f"/samples/?q={listed}"


def test_bl_1234_is_another_chain_than_lh_1234(sample, find):
    assert "Nothing matches" in find("BL 1234").text


def test_a_certificate_is_found_by_number_revision_file_name_or_qr_code(bench, sample, find, panel):
    first = bench.certify(bench.routine(sample))
    bench.move(actions.reopen_sample, bench.reviewer, sample, reason="Another look.")
    second = bench.certify(sample, "Looked again.")

    for typed, certificate in (
        (first.number.lower(), second),
        (str(first), first),
        (first.file_name, first),
        (f"http://lab.test/check/{first.public_token}/", first),
    ):
        assert find(typed).url == certificate.get_absolute_url()
    assert str(second) in panel(find(f"{first.number}/7"), "certificates")


def test_part_of_a_name_lists_what_matches(sample, find, panel):
    response = find("lift tr")

    assert sample.number in panel(response, "samples")
    assert sample.customer.name in panel(response, "customers")


def test_what_is_printed_on_a_specimens_label_opens_it(bench, sample, find):
    bench.pull(sample, specimen="Piece 7/2")

    assert "Specimen B</h1>" in find(f"{sample.number}/b", follow=True).text
    assert "Specimen Piece 7/2</h1>" in find(f"{sample.number} piece 7/2", follow=True).text


def test_a_scanned_address_opens_its_page_on_this_server(sample, find):
    code = Code(sample.number, 2)

    assert find(f"httpÖ--old.example.test-s-{code}").url == f"/s/{code}"


@pytest.mark.parametrize("scanned", [str(Code("1999-00001")), str(Code("1999-00001"))[:-3]], ids=["unknown", "cut"])
def test_a_label_that_leads_nowhere_says_so(sample, find, scanned):
    assert "This label was misread, or is not one of this lab" in find(scanned).text


@pytest.mark.parametrize("typed", ["%", "_", "<b>", "a\0b", "9" * 5000, "2026-99999999", "C-2026-1/9999", "²⁰²⁶-¹¹"])
def test_odd_text_finds_nothing_and_stays_text(sample, find, typed):
    response = find(typed)

    assert "Nothing matches" in response.text
    assert "<b>" not in response.text

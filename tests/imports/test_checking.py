import csv
import io
from datetime import UTC, date, datetime

import pytest

from labapp.demo.bench import LIFT_TRUCKS, quantity
from labapp.equipment.models import Instrument
from labapp.imports import blanks
from labapp.imports.checking import sample_check
from labapp.imports.queries import summary_of
from labapp.imports.reading.columns import COLUMNS
from labapp.imports.reading.vocabulary import meaning_of
from labapp.rules import STANDARDS, Quantity, Settings, parse_item, subject_of
from labapp.samples.models import ClearedFailure, Sample, Test
from labapp.samples.queries.judging import judge
from labapp.samples.queries.judging import tests_of as entries_of
from tests.imports.sheets import (
    LENGTH,
    PRELOAD,
    ROUTINE,
    SAMPLE,
    TENSILE,
    as_xlsx,
    bring_in,
    problems,
    questions,
    upload,
)

FATIGUE = {"Test": "fatigue", "Tested on": "2024-03-04 08:00", "Specimen": "F", "Free pitches": "5", "Broken": "no"}
FATIGUE |= {"Fmin": "2 kN", "Fmax": "13 kN", "Cycles": "3000000", "Cycles counted on": "2024-03-08"}
IN_SERVICE = SAMPLE | {"Standard": "B29.8", "Item": "chain in service", "Chain": "BL-634", "Tests ordered": ""}
IN_SERVICE |= {"Condition": "used"}
WEAR = {"Test": "wear", "Tested on": "2024-03-04", "Pins": "25", "Span": "460 mm", "Measuring force": "756 N"}
WEAR |= {"Over the sheave": "yes", "Symptoms": "none"}


def test_the_preview_shows_each_reading_and_outcome_and_each_samples_verdict(bench):
    weak = {"Lot": "2", "Force": "70 kN"}
    source = upload(bench, [ROUTINE[0], ROUTINE[2] | weak, *ROUTINE[1:]])
    rows = list(source.rows.order_by("pk"))
    assert [(row.line, row.outcome, row.verdict) for row in rows] == [
        *((line, "pass", "pass") for line in (2, 4, 5)),
        (3, "fail", "fail"),
    ]
    assert "Customer: Müller & Söhne · Maker: Made-up Chains · Lot: 00123" in rows[0].details
    assert rows[2].reading.startswith("Tested on: 2024-03-14 10:30 · Specimen: A · Force: 81.2\xa0kN")
    assert "75.6\xa0kN" in rows[3].explanation
    assert summary_of(source).verdicts == {"pass": 1, "fail": 1}


def test_what_is_stored_is_what_the_file_said(bench):
    bring_in(bench, [*ROUTINE[:2], ROUTINE[2] | {"Notes": "=1+1"}, SAMPLE | {"Notes": "In a crate"}])
    sample = Sample.objects.get()
    preload, length, run = entries_of(sample)
    assert (sample.lot, sample.received_date, sample.notes) == ("00123", date(2024, 3, 2), "In a crate")
    assert (preload.declared, length.force, length.lubricated) == (False, quantity("756 N"), False)
    assert (run.force, run.notes) == (quantity("81.2 kN"), "=1+1")
    assert run.performed_at == datetime(2024, 3, 14, 9, 30, tzinfo=UTC)
    assert sample.verdict == judge(sample).result.verdict == "pass"


def rows_for(standard, item):
    """A sample with one test of each kind, at about the values that its standard expects."""
    options = {each.key: each.choices[0][0] if each.choices else 21 for each in item.options if each.required}
    keys = {"standard": standard, "item": item.key, "chain": item.designations()[3][0], **options}
    sample = {key: SAMPLE[key] for key in ("Customer", "Maker", "Lot", "Date received", "Condition")}
    sample |= {COLUMNS[key].heading: str(value) for key, value in keys.items()}
    sample["Condition"] = "used" if "wear" in item.kinds else "unused"
    answers = dict.fromkeys(("maker_marked", "number_marked", "teeth_marked", "supported", "fixtures_free"), "yes")
    answers |= dict.fromkeys(("cranked_links", "lubricated", "at_fixture", "broken", "declared"), "no")
    answers |= {"over_sheave": "yes", "ended": "failure", "symptoms": "none", "counted_at": "2024-03-09"}
    for kind, procedure in subject_of(parse_item(keys)).procedures.items():
        aims = {each.field: each.expected for each in procedure.targets(Settings(), {}) if each.expected}
        known = answers | {key: str(Quantity.rounded(aim)) for key, aim in aims.items()} | {"specimen": kind}
        asked = [*procedure.needs, *{"preload": ["declared"], "fatigue": ["counted_at"]}.get(kind, [])]
        cells = {f"Dimension {symbol}": known[symbol] for symbol in aims} if kind == "dimensions" else {}
        cells |= {COLUMNS[key].heading: known[key] for key in asked if key != "readings"}
        yield sample | {"Test": kind, "Tested on": "2024-03-04"} | cells


def test_every_kind_of_test_on_every_item_of_every_standard_comes_in(bench):
    items = [(name, item) for name, standard in STANDARDS.items() for item in standard.items]
    source = bring_in(bench, [row for name, item in items for row in rows_for(name, item)])
    stored = Test.objects.order_by("pk").values_list("sample__standard", "sample__item", "kind")
    assert list(stored) == [(name, item.key, kind) for name, item in items for kind in item.kinds]
    previewed = list(source.rows.order_by("pk").values_list("outcome", "verdict"))
    judged = [judge(sample).result for sample in Sample.objects.order_by("pk")]
    assert previewed == [(test.outcome, result.verdict) for result in judged for test in result.tests]


@pytest.mark.parametrize(
    ("row", "blank"),
    [
        *((SAMPLE, key) for key in ("Standard", "Chain", "Customer", "Lot", "Date received", "Condition")),
        *((SAMPLE | PRELOAD, key) for key in PRELOAD),
        *((SAMPLE | LENGTH, key) for key in ("Pitches", "Measuring force", "Lubricated")),
        *((SAMPLE | TENSILE, key) for key in ("Specimen", "At a fixture", "Ending")),
        *((SAMPLE | FATIGUE, key) for key in ("Cycles", "Broken", "Cycles counted on")),
        (SAMPLE | FATIGUE | {"Broken": "yes"}, "At a fixture"),
        (IN_SERVICE | WEAR, "Symptoms"),
    ],
)
def test_a_blank_is_never_zero_or_no_or_now(bench, row, blank):
    assert [(line, column) for line, column, _ in problems(upload(bench, [row | {blank: ""}]))] == [(2, blank)]


@pytest.mark.parametrize(
    ("row", "column", "cause"),
    [
        (SAMPLE | {"Chain": "LH 1235"}, "Chain", "The nearest are"),
        (SAMPLE | {"Item": "sprocket"}, "Item", "does not cover"),
        (SAMPLE | {"Standard": "ISO 4348", "Chain": "C12S", "Tests ordered": ""}, "Material", "needs a value"),
        (SAMPLE | {"Date received": "2999-01-01"}, "Date received", "in the future"),
        (SAMPLE | {"Lot": "x" * 101}, "Lot", "at most 100"),
        (SAMPLE | WEAR, "Test", "has no wear test"),
        (SAMPLE | PRELOAD | {"Length": "1 mm"}, "Length", "a row of its own"),
        (SAMPLE | PRELOAD | {"Tested on": "2024-03-01"}, "Tested on", "before the sample was received"),
        (SAMPLE | PRELOAD | {"Tested on": "2024-10-27 02:30"}, "Tested on", "2024-10-27 02:30:00+02:00 or"),
        (SAMPLE | TENSILE | {"Time": "11:00"}, "Tested on", "gives another"),
        (SAMPLE | PRELOAD | {"Instruments": "F9"}, "Instruments", "no instrument with the code “F9”"),
        (SAMPLE | TENSILE | {"Ending": "stopped", "At a fixture": "yes"}, "At a fixture", "did not fail"),
        (SAMPLE | TENSILE | {"Uncertainty": "1 mm"}, "Uncertainty", "is no force"),
        (SAMPLE | {"Test": "dimensions", "Date": "2024-03-04", "Dim q": "1 mm"}, "Dim q", "no such dimension"),
        (IN_SERVICE | WEAR | {"Symptoms": "rusty"}, "Symptoms", "not one of"),
        (PRELOAD | {"Lab number": "1999-00001"}, "Lab number", "has no sample"),
        (PRELOAD, "Lab number", "Give the lab number"),
    ],
)
def test_errors_name_their_row_and_column(bench, row, column, cause):
    ((line, named, problem),) = problems(upload(bench, [row]))
    assert (line, named, cause in problem) == (2, column, True), problem


def test_a_sample_with_an_error_shows_no_verdict(bench):
    source = upload(bench, [*ROUTINE, ROUTINE[2] | {"Specimen": "B", "Force": "70"}])
    assert set(source.rows.values_list("verdict", "outcome")) == {("", "")}


def test_the_nought_that_a_spreadsheet_drops_from_a_chain_is_found_and_from_a_lot_asked_about(bench):
    source = bring_in(bench, as_xlsx(Data=[SAMPLE | {"Standard": "ISO 606", "Chain": 81, "Lot": 123}]))
    assert Sample.objects.get().chain == "081"
    assert "00123 would come in as 123" in summary_of(source).questions[0]


def test_a_lot_that_looks_like_a_date_and_a_formulas_error_are_asked_about(bench):
    assert "“03-Jan” looks as if" in summary_of(upload(bench, [SAMPLE | {"Lot": "03-Jan"}])).questions[0]
    source = upload(bench, as_xlsx(Data=[SAMPLE | PRELOAD | {"Uncertainty": "#DIV/0!"}]))
    assert summary_of(source).questions == ["Cells that show a formula's error are read as empty: M2."]


def test_symptoms_go_by_key_or_by_name(bench):
    bring_in(bench, [IN_SERVICE | WEAR | {"Symptoms": "Worn sides of the outer plates, or worn pin ends; PITTING"}])
    assert Test.objects.get().typed.symptoms == ["worn_edges", "pitting"]
    assert (Sample.objects.get().verdict, Sample.objects.get().options) == ("fail", {"units": "si"})


def test_instruments_go_by_their_codes_and_bear_on_the_outcome(bench):
    Instrument.objects.create(code="F-1", name="Never calibrated", serial="1", measures="force")
    bring_in(bench, [SAMPLE | TENSILE | {"Instruments": "f-1"}])
    assert list(Test.objects.values_list("instruments__code", "outcome")) == [("F-1", "invalid")]


def test_a_day_without_a_time_follows_the_entries_of_that_day(bench):
    bring_in(bench, [SAMPLE | PRELOAD | {"Time": "15:00"}, SAMPLE | LENGTH])
    assert list(Test.objects.order_by("number").values_list("outcome", flat=True)) == ["pass", "pass"]


def test_rows_belong_together_by_their_mark_their_details_or_their_place(bench):
    marked = [SAMPLE | {"Sample": "a"}, SAMPLE | {"Sample": "b"}, {"Sample": "A"} | PRELOAD, LENGTH]
    source = bring_in(bench, [*marked, SAMPLE | PRELOAD, SAMPLE | TENSILE | {"Chain": "BL 634"}])
    assert [sample.tests.count() for sample in Sample.objects.order_by("pk")] == [2, 0, 2]
    assert "belong to the sample of the row above" in summary_of(source).questions[0]


@pytest.mark.parametrize("other", [{"Condition": "used"}, {"Lot": "123"}])
def test_rows_of_one_sample_must_agree(bench, other):
    ((line, column, problem),) = problems(upload(bench, [ROUTINE[0], ROUTINE[1] | other]))
    assert (line, column in other, "Row 2 gives another value" in problem) == (3, True, True)


def test_tests_are_added_by_lab_number_but_not_to_a_locked_or_different_sample(bench, sample):
    row = TENSILE | {"Lab number": sample.number, "Tested on": bench.today.date().isoformat(), "Force": "70 kN"}
    assert "has “L-1” here" in problems(upload(bench, [row | {"Lot": "L-2"}]))[0][2]
    bring_in(bench, [row | {"Lot": "l-1", "Chain": "bl634"}])
    bench.submit(sample)
    assert (sample.verdict, Sample.objects.count()) == ("fail", 1)
    assert "locked for review" in problems(upload(bench, [row | {"Specimen": "B"}]))[0][2]


@pytest.mark.parametrize(
    ("rows", "asked"),
    [
        ([SAMPLE | TENSILE | {"Force": "812 kN"}], "about 10 times"),
        ([SAMPLE | LENGTH | {"Measuring force": "756 kN"}], "about 1000 times"),
        ([SAMPLE | {"Test": "dimensions", "Date": "2024-03-04", "Dimension D2 (mm)": "7.9; 0.79"}], "far below"),
        ([SAMPLE | PRELOAD, SAMPLE | PRELOAD], "repeats row 2"),
        ([SAMPLE, SAMPLE], "registered once"),
        ([ROUTINE[0], ROUTINE[2] | {"Maker": "Made up Chains"}], "row 2 has the same chain"),
        ([SAMPLE | {"Customer": LIFT_TRUCKS, "Address": "Elsewhere"}], "12 Fork Lane"),
    ],
)
def test_what_is_unusual_is_asked_about(bench, sample, rows, asked):
    ((_line, _column, question),) = questions(upload(bench, rows))
    assert asked in question


def test_an_ordinary_file_raises_no_question(bench):
    assert not summary_of(upload(bench, ROUTINE)).has_questions


def test_a_row_that_clears_a_failure_says_so_and_the_reviewer_is_told(bench):
    bring_in(bench, [ROUTINE[0], ROUTINE[1] | {"Length": "640 mm"}])
    source = bring_in(bench, [ROUTINE[2] | {"Tested on": "2024-03-03"}])
    assert "a failure no longer counts" in questions(source)[0][2]
    assert list(ClearedFailure.objects.values_list("test__kind", "was", "became")) == [("length", "fail", "invalid")]


def test_an_unknown_column_with_data_holds_the_import_up_until_it_is_settled(bench):
    rows = [SAMPLE | TENSILE | {"Force": "", "Peak (kN)": "81.2", "Operator": "XY", "Shelf": "7", "": "?", "Empty": ""}]
    assert summary_of(upload(bench, rows)).unsettled == ["Peak (kN)", "Operator", "Shelf", "T"]
    uses = {"Peak (kN)": "force", "Operator": "into_notes", "Shelf": "leave_out", "T": "leave_out"}
    source = upload(bench, rows, columns=uses)
    assert not summary_of(source).is_wrong
    assert "Notes: Operator: XY · Force: 81.2\xa0kN" in source.rows.get().reading


def test_a_sheet_that_is_not_read_is_named(bench):
    source = upload(bench, as_xlsx(Data=ROUTINE, Old=ROUTINE, Sums=[{"a": 1}], hidden=["Old"]))
    assert [each.split("“")[1].split("”")[0] for each in summary_of(source).questions] == ["Old", "Sums"]


def test_a_sample_takes_only_so_many_tests(bench, monkeypatch):
    monkeypatch.setattr(sample_check, "MOST_TESTS_A_SAMPLE", 2)
    assert [line for line, _, _ in problems(upload(bench, ROUTINE))] == [4]


@pytest.mark.parametrize("make", [blanks.as_csv, blanks.as_xlsx])
@pytest.mark.parametrize("name", blanks.BLANKS)
def test_a_templates_examples_cannot_be_imported(bench, name, make):
    source = upload(bench, make(blanks.BLANKS[name]))
    assert ["made-up examples" in problem for _, _, problem in problems(source)] == [True] * source.row_count
    assert (summary_of(source).unknown, summary_of(source).questions) == ({}, [])


def test_the_examples_are_sound_but_for_their_mark(bench):
    text = blanks.as_csv(blanks.BLANKS["history"]).decode("utf-8-sig").replace("EXAMPLE: ", "")
    source = bring_in(bench, list(csv.DictReader(io.StringIO(text))))
    assert (set(Test.objects.values_list("outcome", flat=True)), questions(source)) == ({"pass"}, [])


def test_every_heading_means_its_own_column():
    for column in COLUMNS.values():
        for heading in filter(None, [column.heading, *column.also.split("|")]):
            assert meaning_of(heading).column is column, heading

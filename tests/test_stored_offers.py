"""A program that was written against a released version must keep working."""

import json
from pathlib import Path

import pytest

from tests.offers import PYTHON, arguments_of, as_text, breaks, for_callers, offers

TESTS = Path(__file__).parent
RELEASES = sorted(path.parent.name for path in TESTS.glob("stored_labs/*/records.json"))


def offered_by(release):
    return json.loads((TESTS / "stored_offers" / f"{release}.json").read_text())


@pytest.mark.parametrize("release", RELEASES)
def test_all_that_it_offered_is_still_there_and_asks_for_nothing_more(release):
    released = offered_by(release)
    in_python = {name: arguments_of(name.removeprefix(PYTHON)) for name in released if name.startswith(PYTHON)}

    assert list(breaks(released, for_callers() | in_python)) == []


def test_todays_offers_can_be_stored_and_are_of_every_kind():
    today = json.loads(as_text(offers()))

    assert "route /samples/new/ (samples:register)" in today
    assert today["api POST /api/v1/samples/{number}/tests takes(preload)"]["force"] == "required"
    assert today["api GET /api/v1/samples 200 gives items"]["verdict"] == "optional"
    assert today["api GET /api/v1/samples"]["limit"] == "optional"
    assert today["command restore"] == {"argument 1": "required"}
    assert today["command serve"]["--port"] == "optional"
    assert "setting CHAINLAB_HOSTS" in today
    assert today["python labapp.rules:evaluate"] == {"record": "required at 1"}
    assert today["python labapp.samples.actions:record_test"]["values"] == "required"
    assert "python labapp.samples.actions.bulk:Batch.store" in today
    assert "python labapp.rules.validation:checks" in today
    assert "python labapp.web.pages:form_page" in today


def test_a_name_that_cannot_be_imported_has_no_arguments():
    assert arguments_of("labapp.rules:no_such_name") is None
    assert arguments_of("labapp.no_such_module:evaluate") is None


@pytest.mark.parametrize(
    ("today", "expected"),
    [
        ({"a": "required at 1", "b": "optional"}, []),
        ({"a": "optional at 1", "b": "optional at 2", "c": "optional"}, []),
        (None, ["f is gone"]),
        ({"a": "required at 1"}, ["f has lost b"]),
        ({"a": "required at 1", "b": "required"}, ["f now requires b"]),
        ({"a": "required at 1", "b": "optional", "c": "required"}, ["f now requires c"]),
        ({"a": "required", "b": "optional"}, ["f has moved a"]),
        ({"c": "optional at 1", "a": "optional at 2", "b": "optional"}, ["f has moved a"]),
    ],
)
def test_what_counts_as_a_break(today, expected):
    assert list(breaks({"f": {"a": "required at 1", "b": "optional"}}, {"f": today})) == expected

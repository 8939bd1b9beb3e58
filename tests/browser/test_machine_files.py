import hashlib

import pytest

from labapp.demo.machine_files import export

pytestmark = pytest.mark.real_pdf


def test_a_dropped_file_ends_as_a_curve_in_the_pdf(bench, visitor):
    sample, content = bench.register("LH 1234", "L-1", scope=["tensile"]), export(81.25)
    visitor.sign_in("technician")
    visitor.go(sample.get_absolute_url())
    visitor.press("Log a tensile run")
    visitor.fill({"Free pitches": "5"})

    dragged = visitor.page.evaluate_handle(
        "text => { const data = new DataTransfer(); data.items.add(new File([text], 'pull 7.csv')); return data }",
        content.decode(),
    )
    with visitor.page.expect_navigation():
        visitor.page.dispatch_event("#form", "drop", {"dataTransfer": dragged})
    visitor.sees("81.250 kN, the first summit")
    visitor.fill({"Fixtures free to move?": "Yes", "Did it fail next to a fixture?": "No"})
    visitor.sees("81.250 kN meets the limit")
    with visitor.page.expect_navigation():
        visitor.field("Free pitches").press("Enter")
    assert visitor.download("pull 7.csv") == content
    visitor.press("Submit for review")

    issued = visitor.approve_and_read(sample.number)
    for words in ("Machine records", "Extension", "Fu", "pull 7.csv", hashlib.sha256(content).hexdigest()):
        assert words in issued

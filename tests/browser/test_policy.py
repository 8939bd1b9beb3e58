"""What the content security policy must not break."""

from playwright.sync_api import expect

from labapp.demo import machine_files
from tests.browser.conftest import WHOLE_CHROMIUMS

CHROMIUMS = WHOLE_CHROMIUMS  # the headless shell has no PDF viewer


def test_charts_and_the_pdf_viewer_work_under_the_policy(visitor, bench, sample):
    """The `page` fixture fails on any report of the policy."""
    bench.routine(sample)
    bench.pull(sample, specimen="B", recording=machine_files.upload(bench, sample, machine_files.export(84.7), "b.csv"))
    certificate = bench.certify(sample)
    visitor.sign_in("auditor")
    visitor.go(sample.get_absolute_url())
    expect(visitor.page.locator("main svg[role=img]").first).to_be_visible()

    with visitor.page.expect_event("framenavigated", lambda frame: frame.url.startswith("chrome-extension:")):
        visitor.go(f"{certificate.get_absolute_url()}pdf/?view")

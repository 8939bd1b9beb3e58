"""Time-outs, signing out and the content security policy, as a browser meets them."""

import time

import pytest
from django_otp.oath import totp
from django_otp.plugins.otp_totp.models import TOTPDevice
from playwright.sync_api import expect

from labapp.accounts import sessions
from labapp.demo.bench import PASSWORD
from labapp.samples.models import Preload
from tests.browser.visitor import Visitor


@pytest.fixture
def pass_time(monkeypatch):
    """On the server. A page has a clock of its own."""
    passed = []
    monkeypatch.setattr(sessions, "clock", lambda: int(time.time()) + sum(passed) * 60)
    return passed.append


def open_preload_form(visitor, sample):
    visitor.sign_in("technician")
    visitor.go(f"/samples/{sample.number}/log/preload/")
    visitor.page.wait_for_load_state("networkidle")


def answer(dialog, label, typed):
    dialog.get_by_label(label).fill(typed)
    dialog.get_by_label(label).press("Enter")


def test_an_idle_page_is_covered_and_comes_back_as_it_was(visitor, bench, sample, pass_time):
    page, dialog = visitor.page, visitor.page.get_by_role("dialog")
    page.clock.install()
    open_preload_form(visitor, sample)
    visitor.fill({"Preload": "23,5"})
    visitor.sees("23.5 kN meets")
    device = TOTPDevice.objects.create(user=bench.technician, name="authenticator")

    pass_time(31)
    page.clock.fast_forward("31:00")

    expect(dialog).to_contain_text("what you typed are kept")
    page.keyboard.press("Escape")
    answer(dialog, "Password", "mistyped")
    expect(dialog).to_contain_text("is wrong")
    answer(dialog, "Password", PASSWORD)
    answer(dialog, "Code from your app", f"{totp(device.bin_key):06}")
    expect(dialog).to_have_count(0)
    visitor.press("Save")
    assert str(Preload.objects.get().force) == "23.5 kN"


def test_a_preview_that_meets_the_end_of_every_cookie_catches_up_after_signing_in(visitor, sample):
    open_preload_form(visitor, sample)
    visitor.page.context.clear_cookies()

    visitor.fill({"Preload": "23,5"})

    expect(visitor.page.get_by_role("dialog")).to_be_visible()
    expect(visitor.page.locator("#preview")).not_to_contain_text("Sign in")
    answer(visitor.page.get_by_role("dialog"), "Password", PASSWORD)
    visitor.sees("23.5 kN meets")


def test_typing_a_long_form_keeps_a_person_signed_in(visitor, pass_time):
    page = visitor.page
    page.clock.install()
    visitor.sign_in("admin")
    visitor.go("/lab/")
    for _ in range(2):
        visitor.field("Address").press("a")
        pass_time(20)
        with page.expect_response("**/session/") as reported:
            page.clock.fast_forward("20:00")
        reported.value.finished()
    visitor.press("Save")
    visitor.sees("Saved.")


def test_without_javascript_the_form_is_handed_back(visitor, sample, pass_time):
    plain = Visitor(visitor.page.context.browser.new_context(java_script_enabled=False).new_page(), visitor.address)
    open_preload_form(plain, sample)
    plain.fill({"Preload": "23,5"})
    pass_time(31)

    plain.press("Save")
    plain.sees("It is kept")
    plain.fill({"User name": "technician", "Password": PASSWORD})
    plain.press("Sign in")
    plain.press("Send it now")

    assert str(Preload.objects.get().force) == "23.5 kN"


def test_too_large_a_file_is_not_sent_and_the_form_stays(visitor, settings, tmp_path):
    settings.MOST_REQUEST_BYTES = 2 * 1024 * 1024
    (tmp_path / "large.png").write_bytes(bytes(settings.MOST_REQUEST_BYTES + 1))
    visitor.sign_in("admin")
    visitor.go("/lab/")
    visitor.fill({"Name of the lab": "Renamed"})
    visitor.field("Logo").set_input_files(tmp_path / "large.png")

    visitor.page.get_by_role("button", name="Save").click()

    expect(visitor.field("Logo")).to_have_js_property("validationMessage", "At most 2 MB can be sent here at once.")
    visitor.field("Logo").set_input_files([])
    visitor.press("Save")
    expect(visitor.field("Name of the lab")).to_have_value("Renamed")


def test_the_back_button_shows_nothing_after_signing_out(visitor, sample):
    visitor.sign_in("auditor")
    visitor.go("/samples/")
    visitor.sees(sample.number)
    visitor.page.get_by_text("Demo Auditor").click()
    visitor.press("Sign out")

    visitor.page.go_back()

    visitor.sees("Sign in")
    assert sample.number not in visitor.page.content()

"""axe-core on every page, and no page wider than a tablet. WALK_PICTURES names a folder for screenshots."""

import os
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe

from tests.every_page import EVERYONE, furnish, in_any_lab

DESKTOP, TABLET = {"width": 1360, "height": 850}, {"width": 800, "height": 1100}
SEEN_BY_EACH_ROLE = ("dashboard:home", "samples:sample", "certificates:review", "accounts:lab")

pytestmark = pytest.mark.skipif("DATABASE_URL" in os.environ, reason="pages look the same on either database")


SERIOUS_VIOLATIONS = """async () => {
    const lesser = axe._audit.rules.filter(rule => ["minor", "moderate"].includes(rule.impact));
    const rules = Object.fromEntries(lesser.map(rule => [rule.id, {enabled: false}]));
    const {violations} = await axe.run({rules, resultTypes: ["violations"], reporter: "no-passes"});
    return violations.map(each => `${each.id} at ${each.nodes[0].target}`);
}"""


@pytest.fixture(autouse=True)
def _axe_on_each_page(page):
    page.add_init_script(Axe().axe_script)


def faults_on(page, label):
    faults = [f"{label}: {violation}" for violation in page.evaluate(SERIOUS_VIOLATIONS)]
    for size in (TABLET, DESKTOP):
        page.set_viewport_size(size)
        if page.evaluate("document.documentElement.scrollWidth") > size["width"]:
            faults.append(f"{label}: wider than {size['width']} px")
        if folder := os.environ.get("WALK_PICTURES"):
            name = "".join(each if each.isalnum() else "-" for each in label)[:70]
            page.screenshot(path=Path(folder, str(size["width"]), f"{name}.png"), full_page=True)
    return faults


def walk(visitor, bench, client_of, addresses, label):
    faults = []
    for role in EVERYONE:
        person = getattr(bench, role)
        visitor.sign_in(person.username)
        for name, path, roles in addresses:
            if role == roles[0] or (role in roles and name in SEEN_BY_EACH_ROLE):
                answer = client_of(person).get(path)
                if answer.status_code == 200 and answer["Content-Type"].startswith("text/html"):
                    visitor.go(path)
                    faults += faults_on(visitor.page, f"{label} {role} {path}")
    return faults


def test_a_fault_is_found(visitor):
    visitor.go("/sign-in/")
    visitor.page.evaluate("document.querySelector('main').innerHTML += '<input id=bare size=200>'")
    visitor.page.evaluate("document.querySelector('#bare').style = 'min-width: 900px; position: absolute; left: 0'")
    assert faults_on(visitor.page, "spoilt") == ["spoilt: label at #bare", "spoilt: wider than 800 px"]


def test_in_an_empty_lab(visitor, bench, client_of):
    assert walk(visitor, bench, client_of, in_any_lab(), "empty") == []


def test_in_a_lab_with_one_of_everything(visitor, bench, client_of):
    assert walk(visitor, bench, client_of, furnish(bench), "full") == []


def test_sign_in_error_pages_and_a_refused_form(visitor, sample):
    faults = []
    for path in ("/sign-in/", "/check/unknown/", "/set-up/spent/"):
        visitor.go(path)
        faults += faults_on(visitor.page, f"other {path}")
    visitor.sign_in("technician")
    for path in ("/no-such-page/", "/people/new/"):
        visitor.go(path)
        faults += faults_on(visitor.page, f"other {path}")
    visitor.go(f"/samples/{sample.number}/log/tensile/")
    visitor.fill({"Force": "8120", "Free pitches": "five"})
    visitor.press("Save")
    assert faults + faults_on(visitor.page, "other refused") == []

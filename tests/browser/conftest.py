import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.visitor import Visitor

PATIENCE_MS = 60_000
HEADLESS_SHELL = "chromium-headless-shell"
WHOLE_CHROMIUMS = ("chromium", "chromium-browser", "google-chrome")
# With no graphics card to imitate, and no new frame for each page, Chromium does a third less work.
LIGHTER = ["--disable-gpu", "--disable-software-rasterizer", "--disable-features=RenderDocument,PaintHolding"]


def pytest_collection_modifyitems(items):
    for item in items:
        if "page" in item.fixturenames:
            item.add_marker(pytest.mark.browser)


@pytest.fixture(scope="module")
def browser(request):
    """Not for longer: while it is open, Playwright runs an event loop in this thread, which Django notices.

    A module that needs more than the headless shell has names its own `CHROMIUMS`.
    """
    names = getattr(request.module, "CHROMIUMS", (HEADLESS_SHELL, *WHOLE_CHROMIUMS))
    if not (chromium := next(filter(None, map(shutil.which, names)), None)):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    expect.set_options(timeout=PATIENCE_MS)
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        browser = playwright.chromium.launch(executable_path=chromium, args=LIGHTER)
        yield browser
        browser.close()


@pytest.fixture
def page(browser):
    """With no cookie or cache of an earlier test. A script error on any page fails the test."""
    problems = []
    page = browser.new_context(viewport={"width": 1360, "height": 900}, locale="en-GB").new_page()
    page.set_default_timeout(PATIENCE_MS)
    page.on("pageerror", lambda error: problems.append(str(error)))
    page.on("console", lambda line: "Content Security Policy" in line.text and problems.append(line.text))
    yield page
    for context in browser.contexts:
        context.close()
    assert problems == []


@pytest.fixture
def visitor(live_server, bench, page):
    """Somebody at the `bench` fixture's lab."""
    return Visitor(page, live_server.url)

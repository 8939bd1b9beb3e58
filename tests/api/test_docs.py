import os
import re
import subprocess
import sys
from pathlib import Path
from typing import get_args

import pytest
from playwright.sync_api import expect

from labapp.api.problems import Code
from labapp.demo.bench import PASSWORD
from labapp.demo.machine_files import export
from labapp.samples.models import TensileRun
from tests.api.machine import ok
from tests.browser.conftest import browser, page, visitor  # noqa: F401

MANUAL = (Path(__file__).parents[2] / "docs" / "api.md").read_text(encoding="utf-8")


def block(language):
    (code,) = re.findall(rf"```{language}\n(.*?)```", MANUAL, re.DOTALL)[:1]
    return code


def test_the_manuals_ten_line_script_posts_a_curve_once(live_server, api, sample, tmp_path):
    def run(specimen):
        lab = {"CHAINLAB_SERVER": live_server.url, "CHAINLAB_TOKEN": api.token, "no_proxy": "*"}
        command = [sys.executable, "-c", block("python"), sample.number, specimen, "pull-A.csv"]
        return subprocess.run(command, cwd=tmp_path, env=os.environ | lab, capture_output=True, text=True)

    assert len(block("python").splitlines()) <= 10
    (tmp_path / "pull-A.csv").write_bytes(export(81.2))
    for done in (run("A"), run("A")):
        assert (done.returncode, done.stdout) == (0, block("console").splitlines(keepends=True)[-1]), done.stderr
    twice = run("B")
    assert (twice.returncode, "the same readings" in twice.stderr) == (1, True)
    assert TensileRun.objects.get().recording.upload.file_name == "pull-A.csv"


def test_the_manual_explains_every_error_code():
    assert [code for code in get_args(Code) if f"`{code}`" not in MANUAL] == []


def test_the_schema_is_open_and_refers_only_to_what_it_holds(db, client):
    response = client.get("/api/v1/openapi.json")
    referred_to = set(re.findall(r"#/components/schemas/([^\"]+)", response.content.decode()))
    assert {"Problem", "NewTensile", "Record"} <= referred_to <= ok(response)["components"]["schemas"].keys()
    assert client.get("/api/v1/").url == "/api/v1/docs"


@pytest.mark.browser
def test_a_new_token_works_in_the_reference_with_no_other_host_and_a_strict_policy(visitor):  # noqa: F811
    tab, fetched = visitor.page, []
    visitor.sign_in("technician")
    visitor.go("/tokens/")
    visitor.press("Make a token")
    visitor.fill({"Name": "Bench 1", "Your password": PASSWORD})
    visitor.press("Make the token")
    tab.get_by_role("button", name="Copy").click()
    visitor.sees("Copied")

    tab.on("request", lambda request: fetched.append(request.url))
    assert "unsafe" not in visitor.go("/api/v1/docs").headers["content-security-policy"]
    tab.get_by_role("button", name="Authorize", exact=True).click()
    tab.locator(".modal-ux input").press("ControlOrMeta+V")
    tab.get_by_role("button", name="Apply credentials").click()
    tab.get_by_role("button", name="Close", exact=True).click()
    tab.get_by_text("Learn whose token this is").click()
    tab.get_by_role("button", name="Try it out").click()
    tab.get_by_role("button", name="Execute").click()
    expect(tab.locator(".live-responses-table")).to_contain_text("Demo Technician")
    assert [url for url in fetched if not url.startswith((visitor.address, "data:"))] == []

"""The product as it runs outside the checkout. Its dependencies are those of the test run, so nothing is fetched."""

import os
import re
import subprocess
import sys
from http.cookiejar import CookieJar
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

import pytest
from django.urls import reverse

from labapp.demo.bench import PASSWORD
from tests.labs import copy_of_the_demo
from tests.pdfs import text_of
from tests.servers import serving

CHECKOUT = Path(__file__).parent.parent

pytestmark = pytest.mark.skipif("DATABASE_URL" in os.environ, reason="the demo is always on SQLite")


def python(*arguments, **options):
    return subprocess.run([sys.executable, *map(str, arguments)], check=True, capture_output=True, text=True, **options)


def a_wheel(folder):
    python("-m", "build", "--wheel", "--no-isolation", "--outdir", folder, CHECKOUT)
    return next(folder.glob("*.whl"))


def a_git_address(folder):
    if not (CHECKOUT / ".git").exists():
        pytest.skip("this copy is no git checkout")
    return f"git+{CHECKOUT.as_uri()}"


@pytest.mark.parametrize(
    ("source", "makes_the_demo"), [(a_wheel, False), pytest.param(a_git_address, True, marks=pytest.mark.full_run)]
)
def test_the_demo_runs_with_its_pages_styles_tables_and_words(source, makes_the_demo, tmp_path):
    if not makes_the_demo:
        copy_of_the_demo(tmp_path / "data" / "demo")
    target = tmp_path / "installed"
    python(
        "-m", "pip", "install", "--no-deps", "--no-build-isolation", "--no-index", "--target", target, source(tmp_path)
    )
    env = {"PYTHONPATH": str(target)}
    assets = python("-c", "from labapp import paths; print(paths.TEMPLATES)", env=os.environ | env, cwd=tmp_path).stdout
    assert Path(assets.strip()).is_relative_to(target)

    with serving(tmp_path / "data", "--demo", command=[sys.executable, target / "bin" / "chainlab"], env=env) as server:
        opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(CookieJar()))

        def get(path, data=None, language="en"):
            return opener.open(Request(server.address + path, data, {"Accept-Language": language})).read()

        token = re.search(rb'name="csrfmiddlewaretoken" value="(\w+)"', get("/sign-in/"))[1]
        get(
            "/sign-in/", urlencode({"username": "auditor", "password": PASSWORD, "csrfmiddlewaretoken": token}).encode()
        )

        assert PASSWORD in server.output
        assert b"--accent" in get("/static/css/base.css")
        assert b"ISO 606:2015" in get("/standards/")
        assert b"Muster" in get("/samples/", language="de")
        certificate = re.search(rb'href="(/certificates/C-[^"]+)"', get("/certificates/"))[1].decode()
        assert "ChainLab" in text_of(get(f"{certificate}pdf/"))
        sample = re.search(rb'href="/samples/(\d[^/"]+)/"', get("/samples/?state=submitted"))[1].decode()
        assert sample in text_of(get(reverse("certificates:draft", args=[sample])))
    assert not list(target.rglob("*.sqlite3"))

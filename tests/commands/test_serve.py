"""`chainlab serve` and `chainlab demo`, as real processes."""

import re
import shutil
import socket
from http.client import HTTPConnection
from http.cookies import SimpleCookie
from urllib.parse import urlencode

import pytest

from tests.labs import copy_of_the_demo, migrated, what_demo_printed
from tests.servers import ON_SQLITE, environment, free_port, in_lab, refusal, serving, succeeds

SET_UP = """
from django.utils import timezone
from labapp.demo.bench import Bench
bench = Bench.set_up("http://lab.test", timezone.now(), is_demo=False)
bench.certify(bench.routine(bench.register("LH 1234", "L-1")))
"""
THROUGH_THE_PROXY = {"Host": "lab.example.org", "X-Forwarded-Proto": "https", "X-Forwarded-For": "192.0.2.7"}


def ask(server, path, headers=(), form=None):
    connection = HTTPConnection(server.address.removeprefix("http://"))
    kind = {"Content-Type": "application/x-www-form-urlencoded"}
    connection.request("POST" if form else "GET", path, form and urlencode(form), kind | dict(headers))
    answer = connection.getresponse()
    answer.text, answer.cookies = answer.read().decode(), SimpleCookie()
    for line in answer.headers.get_all("Set-Cookie", []):
        answer.cookies.load(line)
    connection.close()
    return answer


def sending(cookies):
    return {"Cookie": "; ".join(f"{name}={cookie.coded_value}" for name, cookie in cookies.items())}


def sign_in(server, headers=()):
    page = ask(server, "/sign-in/", headers)
    token = re.search(r'name="csrfmiddlewaretoken" value="(.*?)"', page.text)[1]
    form = {"username": "qa", "password": "chainlab-demo", "csrfmiddlewaretoken": token}
    answer = ask(server, "/sign-in/", dict(headers) | sending(page.cookies), form)
    assert answer.status == 302
    return answer.cookies


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    folder = tmp_path_factory.mktemp("served") / "lab"
    in_lab(migrated(folder), SET_UP)
    return folder


def test_an_empty_lab_starts_with_its_link_and_without_debugging(tmp_path):
    with serving(tmp_path / "lab", env={"DEBUG": "1", "CHAINLAB_HOSTS": "bench"}) as server:
        link = re.search(r"/set-up/\S+", server.output)[0]
        assert "Set up your lab" in ask(server, link, {"Host": "bench:8000"}).text
        assert "CHAINLAB_HOSTS=other" in ask(server, link, {"Host": "other:8000"}).text
        assert "There is no such page" in ask(server, "/nothing/").text
        assert ask(server, "/health/").status == 200
    with serving(tmp_path / "lab") as again:
        assert link in again.output  # it comes from the secret key


def test_a_busy_port_is_refused(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "already in use" in refusal(tmp_path, "serve", "--port", taken.getsockname()[1])


@pytest.mark.parametrize(
    ("arguments", "problem"),
    [
        (["--port", "65536"], "from 1 to 65535"),
        (["--workers", "0"], "at least 1"),
        (["--demo", "--host", "0.0.0.0"], "this machine only"),
    ],
)
def test_bad_options_are_refused_before_anything_is_made(tmp_path, arguments, problem):
    assert problem in refusal(tmp_path / "lab", "serve", *arguments, env=ON_SQLITE)
    assert not (tmp_path / "lab").exists()


def test_behind_a_tls_proxy(lab):
    with serving(lab, env={"CHAINLAB_URL": "https://lab.example.org", "CHAINLAB_LOG": "info"}) as server:
        cookies = sign_in(server, THROUGH_THE_PROXY | {"Origin": "https://lab.example.org"})
        page = ask(server, "/samples/", THROUGH_THE_PROXY | sending(cookies))

        assert (page.status, "max-age=31536000" in page.headers["Strict-Transport-Security"]) == (200, True)
        assert [cookie["secure"] for cookie in cookies.values()] == [True] * 3
        assert ask(server, "/samples/").headers["Location"] == "https://lab.example.org/samples/"
        assert ask(server, "/health/").status == 200
        assert "ChainLab is at https://lab.example.org/" in server.output
        assert "192.0.2.7 GET /samples/ 200" in server.output


@pytest.mark.both_databases
def test_a_second_host_needs_only_the_keys(lab, tmp_path):
    if not (database := environment(lab).get("DATABASE_URL")):
        pytest.skip("it is part of the run on PostgreSQL")
    shutil.copytree(lab / "keys", tmp_path / "second" / "keys")
    with serving(lab) as first, serving(tmp_path / "second", env={"DATABASE_URL": database}) as second:
        assert "L-1" in ask(second, "/samples/", sending(sign_in(first))).text
        assert "Warning" not in second.output
    with serving(tmp_path / "forgetful", env={"DATABASE_URL": database}) as forgetful:
        assert "the key that sealed the latest certificate is not in" in forgetful.output


def test_the_demo_keeps_apart_from_the_real_lab(lab):
    copy_of_the_demo(lab / "demo")
    with serving(lab) as real, serving(lab, "--demo") as demo:
        real_cookies, demo_cookies = sign_in(real), sign_in(demo)
        in_one_browser = sending({**real_cookies, **demo_cookies})
        real_page, demo_page = (ask(server, "/samples/", in_one_browser) for server in (real, demo))

    assert not real_cookies.keys() & demo_cookies.keys()
    assert [(page.status, "Demo: all names" in page.text) for page in (real_page, demo_page)] == [
        (200, False),
        (200, True),
    ]
    assert "chainlab-demo" in demo.output
    assert f"Data folder: {lab / 'demo'}" in demo.output
    assert in_lab(lab, "from labapp.samples.models import Sample; print(Sample.objects.count())") == "1"

    proxied = {"CHAINLAB_URL": "https://lab.example.org", **ON_SQLITE}
    assert "not served through a proxy" in refusal(lab / "demo", "serve", "--port", free_port(), env=proxied)


def test_demo_fills_an_empty_folder_and_no_other(lab, tmp_path):
    assert "holds a lab already" in refusal(lab, "demo")
    assert "Sign in with the password" in what_demo_printed()
    assert "no sign of tampering" in succeeds(copy_of_the_demo(tmp_path / "demo"), "verify", env=ON_SQLITE)

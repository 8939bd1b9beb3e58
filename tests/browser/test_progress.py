"""The page of a job, which follows it by itself."""

import pytest
from playwright.sync_api import expect

from labapp.jobs.models import Job
from tests.background import a_job


@pytest.fixture
def watching(visitor):
    job = a_job("verification", state="running", stage="Trail entries", done=5, total=9)
    visitor.sign_in("auditor")
    visitor.go(f"/trail/verify/{job.pk}/")
    return visitor


def test_it_shows_how_far_the_job_is_and_then_that_it_has_stopped(watching):
    watching.sees("Trail entries: 5 of 9")
    Job.objects.update(done=7)
    watching.sees("Trail entries: 7 of 9")
    Job.objects.update(state="stopped")
    watching.sees("The verification did not finish")


def test_it_moves_on_by_itself_when_it_is_sent_elsewhere(watching):
    watching.page.context.clear_cookies()
    expect(watching.field("Password")).to_be_visible()


def test_it_does_not_take_a_person_away_from_a_link_that_they_have_followed(watching):
    page, links = watching.page, []
    page.route("**/trail/", lambda route: links.append(route))
    with page.expect_request("**/trail/"):
        page.get_by_role("main").get_by_role("link", name="Audit trail").click(no_wait_after=True)
    page.context.clear_cookies()

    for _each in range(2):  # it asks again only if it has not left after the first answer
        with page.context.expect_event("requestfinished", lambda request: "/sign-in/" in request.url) as asked:
            pass
        assert not asked.value.is_navigation_request()
    links[0].fulfill(body="<main>The trail</main>", content_type="text/html")

    watching.sees("The trail")

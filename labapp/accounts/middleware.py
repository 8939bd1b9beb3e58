from collections.abc import Callable

from django.http import HttpRequest, HttpResponseBase
from django.utils import timezone
from django_htmx.middleware import HtmxDetails

from labapp.accounts.models import Lab, User
from labapp.web.numbers import lab_number_format


class LabRequest(HttpRequest):
    """What a view gets, once the middleware has run."""

    user: User
    lab: Lab
    htmx: HtmxDetails


def lab_middleware(get_response: Callable[[HttpRequest], HttpResponseBase]) -> Callable[[LabRequest], HttpResponseBase]:
    """Every page is in the lab's time zone and number format."""

    def middleware(request: LabRequest) -> HttpResponseBase:
        request.lab = Lab.objects.first() or Lab()
        token = lab_number_format.set(request.lab.number_format)
        try:
            with timezone.override(request.lab.zone):
                return get_response(request)
        finally:
            lab_number_format.reset(token)

    return middleware

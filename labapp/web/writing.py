"""Checks that actions share."""

from collections.abc import Iterable

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _

from labapp.web.errors import Refused, Stale


def require_reason(reason: str, field: str = "reason") -> str:
    if not reason.strip():
        raise Refused(_("Give a reason."), field)
    return reason.strip()


def raise_first(refusals: Iterable[Refused]) -> None:
    for refusal in refusals:
        raise refusal


def require_version(current: int, seen: int) -> None:
    if current != seen:
        raise Stale(
            _("Somebody changed this after you opened the form, so nothing was saved. Open it again to see the change.")
        )


def check_fields(instance: models.Model) -> None:
    """The model's own field checks, for values that did not come through a form."""
    relations = [field.name for field in instance._meta.fields if field.is_relation]
    try:
        instance.clean_fields(exclude=relations)
    except ValidationError as error:
        field, messages = next(iter(error.message_dict.items()))
        raise Refused(messages[0], field) from None
    for column in instance._meta.fields:
        if not column.is_relation and isinstance(value := getattr(instance, column.name), str) and "\0" in value:
            raise Refused(_("Null characters are not allowed."), column.name)

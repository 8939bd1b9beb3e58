"""Customers and makers, which come to be known by being named on a sample."""

from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from labapp.accounts.models import User
from labapp.samples import events
from labapp.samples.models import Customer, Maker
from labapp.samples.models.parties import Named, key_of
from labapp.trail import actions as trail
from labapp.trail.queries import version_of
from labapp.trail.snapshots import snapshot
from labapp.web.access import WORKERS, require_role
from labapp.web.errors import Refused
from labapp.web.writing import check_fields, require_version


@transaction.atomic
def change_customer(
    *, actor: User, customer: Customer, address: str, language: str, version: int, now: datetime
) -> None:
    require_role(actor, *WORKERS)
    trail.take_turn()
    customer = Customer.objects.get(pk=customer.pk)
    require_version(version_of(customer), version)
    _change(customer, actor, now, address=address, language=language)


def _change(customer: Customer, actor: User, now: datetime, **values: str) -> None:
    before = snapshot(customer)
    for name, value in values.items():
        setattr(customer, name, value)
    if snapshot(customer) != before:
        check_fields(customer)
        customer.save()
        trail.append(trail.draft_change(events.CUSTOMER_CHANGED, customer, before, actor=actor, now=now))


def customer_named(name: str, address: str, *, actor: User, now: datetime) -> Customer:
    """An address that is given becomes the customer's."""
    customer = Customer.objects.filter(key=key_of(name)).first()
    if customer is None:
        customer = Customer(address=address)
        save_named(customer, name, "customer")
        trail.append(trail.draft_change(events.CUSTOMER_ADDED, customer, actor=actor, now=now))
    elif address:
        _change(customer, actor, now, address=address)
    return customer


def maker_named(name: str) -> Maker:
    maker = Maker.objects.filter(key=key_of(name)).first()
    if maker is None:
        maker = Maker()
        save_named(maker, name, "maker")
    return maker


def save_named(row: Named, name: str, field: str) -> None:
    row.name, row.key = " ".join(name.split()), key_of(name)
    if not row.key:
        raise Refused(_("This field is required."), field)
    try:
        check_fields(row)
    except Refused as refusal:
        raise Refused(refusal, field) from None
    row.save()

"""The three ways by which an entry comes in. Each takes the API's keys, and gives what it has to say by key."""

from dataclasses import dataclass
from datetime import datetime

from django.test import Client

from labapp.imports.reading.columns import COLUMNS
from tests.api.machine import Machine
from tests.imports import sheets
from tests.pages import form_on, send_again

MISSING, REFUSED, ASKED = "missing", "refused", "asked"
_ACTIONS_NAMES = {"at": "performed_at", "until": "counted_at"}
_API_NAMES = {name: key for key, name in _ACTIONS_NAMES.items()}


@dataclass
class Pages:
    client: Client

    def register(self, details, *, confirm):
        typed = {key: value for key, value in details.items() if key not in ("standard", "item")}
        typed["tested"] = f"{details['standard']}/{details.get('item', 'chain')}"
        form = form_on(self.client.get("/samples/new/")) | {"tested": typed["tested"], "change_item": "1"}
        return self._send(self.client.post("/samples/new/", form), typed, confirm)

    def log(self, sample, values, *, confirm):
        typed = {_ACTIONS_NAMES.get(key, key): value for key, value in values.items() if key != "kind"}
        typed |= {f"reading_{symbol}": row for symbol, row in typed.pop("readings", {}).items()}
        if typed.get("symptoms") == []:
            typed["symptoms"] = ["none"]
        page = self.client.get(f"{sample.get_absolute_url()}log/{values['kind']}/")
        # What the form starts with would stand in for a value that the entry leaves out.
        cleared = dict.fromkeys(("specimen", "pitches", "pins", "cycles"), "")
        return self._send(page, cleared | typed, confirm)

    def _send(self, page, typed, confirm):
        answer = send_again(self.client, page, **{name: _as_typed(value) for name, value in typed.items()})
        if confirm and answer.status_code == 200:
            ticks = {f"{name}_confirmed": each.value for name, each in answer.context["form"].confirmations.items()}
            answer = send_again(self.client, answer, **ticks)
        if answer.status_code == 302:
            return {}
        form = answer.context["form"]
        return {_API_NAMES.get(name, name).replace("reading_", "readings."): _said(form, name) for name in form.errors}


def _as_typed(value):
    if isinstance(value, datetime):
        return value.replace(tzinfo=None).isoformat()
    return value if isinstance(value, list) else str(value)


def _said(form, name):
    if name in form.confirmations:
        return ASKED
    is_missing = name in form.fields and form.errors[name] == [form.fields[name].error_messages["required"]]
    return MISSING if is_missing else REFUSED


@dataclass
class Api:
    machine: Machine

    def register(self, details, *, confirm):
        return self._send("/samples", details, confirm)

    def log(self, sample, values, *, confirm):
        return self._send(f"/samples/{sample.number}/tests", values, confirm)

    def _send(self, path, values, confirm):
        body = {key: value.isoformat() if isinstance(value, datetime) else value for key, value in values.items()}
        answer = self.machine.post(path, body)
        if confirm and answer.status_code == 422:
            answer = self.machine.post(path, body | {"confirm": [each["field"] for each in answer.json()["errors"]]})
        said = {"missing": MISSING, "invalid": REFUSED, "needs_confirmation": ASKED}
        return {each["field"]: said[each["code"]] for each in answer.json().get("errors", [])}


@dataclass
class Importer:
    bench: object

    def register(self, details, *, confirm):
        return self._send(details, confirm)

    def log(self, sample, values, *, confirm):
        return self._send({"lab_number": sample.number, **values}, confirm)

    def _send(self, values, confirm):
        keys = {column.heading: _API_NAMES.get(key, key) for key, column in COLUMNS.items()} | {
            "Measuring force": "force"
        }
        row = {}
        for key, value in values.items():
            if key == "readings":
                keys |= {f"Dimension {symbol}": f"readings.{symbol}" for symbol in value}
                row |= {f"Dimension {symbol}": "; ".join(readings) for symbol, readings in value.items()}
            else:
                row[COLUMNS[_ACTIONS_NAMES.get(key, key)].heading] = _as_cell(value)
        source = sheets.upload(self.bench, [row])
        if problems := sheets.problems(source):
            return {keys[column]: MISSING if "needs a value" in words else REFUSED for _row, column, words in problems}
        if (questions := sheets.questions(source)) and not confirm:
            return {keys[column]: ASKED for _row, column, _words in questions}
        assert sheets.confirm(self.bench, source).stage == "stored"
        return {}


def _as_cell(value):
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return "; ".join(value) or "none"
    return value.isoformat(" ") if isinstance(value, datetime) else value

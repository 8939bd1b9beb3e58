"""The real server, on the database and the keys of the test that starts it."""

from urllib.parse import urlsplit

import requests
from django.conf import settings
from django.db import connection

from tests.faults.approving import sign_in
from tests.faults.racing import PATIENCE_SECONDS
from tests.servers import POSTGRESQL, serving


def environment_of_this_lab():
    database = str(connection.settings_dict["NAME"])
    return {
        "CHAINLAB_DATA": str(settings.DATA_FOLDER),
        "DATABASE_URL": POSTGRESQL and urlsplit(POSTGRESQL)._replace(path=database).geturl(),
        "DJANGO_SETTINGS_MODULE": "tests.faults.server_settings",
        "TEST_DATABASE": database,
    }


def serving_this_lab(folder, *arguments, **more):
    return serving(folder / "server", *arguments, env=environment_of_this_lab() | more)


class Browser:
    """Every request is a new connection, which any of the server's processes may take."""

    def __init__(self, server, person):
        self.address = server.address
        self.cookies = {name: cookie.value for name, cookie in sign_in(person).cookies.items()}

    def get(self, path):
        return self._ask("GET", path)

    def post(self, path, data):
        return self._ask("POST", path, data=data)

    def _ask(self, method, path, **more):
        with requests.Session() as session:
            session.trust_env = False  # no proxy
            answer = session.request(
                method,
                self.address + path,
                cookies=self.cookies,
                allow_redirects=False,
                timeout=PATIENCE_SECONDS,
                **more,
            )
        self.cookies |= answer.cookies.get_dict()
        return answer

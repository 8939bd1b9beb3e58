import ipaddress
import os
import socket
import threading
import time
from argparse import ArgumentParser, Namespace
from contextlib import nullcontext, suppress

from labapp import paths
from labapp.commands import BadInput
from labapp.commands.lab import open_lab, use_demo_folder, warn_of_missing_key, where_the_lab_is
from labapp.environment import SUPERVISED

WEASYPRINT_PACKAGES = "libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-inter fonts-dejavu-core"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--demo", action="store_true", help="a lab of made-up data, in a folder of its own")
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (127.0.0.1)")
    parser.add_argument("--port", type=int, default=8000, help="(8000)")
    parser.add_argument("--workers", type=int, default=2, help="server processes (2)")
    parser.add_argument("--no-background", action="store_true", help="leave background work to `chainlab worker`")


def run(arguments: Namespace) -> int:
    if arguments.workers < 1:
        raise BadInput("--workers must be at least 1")
    if arguments.demo:
        _require_loopback(arguments.host)
        use_demo_folder()
    host = _free_address(arguments.host, arguments.port)
    _allow_own_names(arguments.host, host)
    _require_renderer()
    os.environ[SUPERVISED] = "1"
    open_lab()
    warn_of_missing_key()
    greeting = _greeting(arguments, _address_to_show(host, arguments.port))
    threading.Thread(target=_print_once_listening, args=(greeting, host, arguments.port), daemon=True).start()
    from labapp.jobs.supervisor import supervising

    with nullcontext() if arguments.no_background else supervising():
        _serve(host, arguments.port, arguments.workers)
    return 0


def _print_once_listening(greeting: str, host: str, port: int) -> None:
    """A link that is printed gets opened at once."""
    address = ipaddress.ip_address(host)
    own = ("::1" if address.version == 6 else "127.0.0.1") if address.is_unspecified else host
    while True:
        with suppress(OSError), socket.create_connection((own, port), timeout=1):
            break
        time.sleep(0.1)
    print(greeting, flush=True)


def _greeting(arguments: Namespace, address: str) -> str:
    from django.conf import settings
    from django.db import connection
    from django.urls import reverse

    from labapp import demo
    from labapp.accounts.queries import set_up_token, the_lab

    listening, address = address, settings.TLS_ORIGIN or address
    if arguments.demo and set_up_token():
        print("Making the demo lab ...", flush=True)
        demo.build(address)
    lines = [f"ChainLab is at {address}/", f"Data folder: {paths.data_folder()}"]
    if connection.vendor == "postgresql":
        lines.append(f"Records: {where_the_lab_is()}")
    if settings.TLS_ORIGIN:
        lines.append(f"The proxy forwards to {listening}")
    lines.append("")
    if token := set_up_token():
        lines += ["Set up the lab at this link. It works once:", address + reverse("accounts:set_up", args=[token]), ""]
    elif the_lab().is_demo:
        _require_loopback(arguments.host)
        if settings.TLS_ORIGIN:
            raise BadInput("the demo's passwords are public, so it is not served through a proxy; unset CHAINLAB_URL")
        lines += [demo.sign_ins(), ""]
    return "\n".join([*lines, "Stop it with Ctrl+C."])


def _allow_own_names(given: str, address: str) -> None:
    """Through the environment, which the server's processes inherit."""
    names = [os.environ.get("CHAINLAB_HOSTS", "")]
    if ":" not in given and given.isascii():
        names.append(given)
    if not ipaddress.ip_address(address).is_loopback:
        names.append(socket.getfqdn())
    os.environ["CHAINLAB_HOSTS"] = " ".join(names)


def _require_loopback(host: str) -> None:
    if not ipaddress.ip_address(_resolved(host, 0)[1]).is_loopback:
        raise BadInput("the demo's passwords are public, so it listens on this machine only; leave out --host")


def _resolved(host: str, port: int) -> tuple[socket.AddressFamily, str]:
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError):
        raise BadInput(f"--host {host} is not an address of this machine") from None
    family, *_, address = min(found, key=lambda each: each[0] != socket.AF_INET)
    return family, str(address[0])


def _free_address(host: str, port: int) -> str:
    # The server would quietly share a busy port with another of its kind, and split the requests with it.
    if not 0 < port < 65536:
        raise BadInput("--port must be from 1 to 65535")
    family, address = _resolved(host, port)
    try:
        socket.create_server((address, port), family=family).close()
    except OSError as error:
        cause = (error.strerror or "").partition(" (")[0].lower()
        raise BadInput(f"cannot listen on {host} port {port}: {cause}; choose another with --port or --host") from None
    return address


def _address_to_show(host: str, port: int) -> str:
    address = ipaddress.ip_address(host)
    name = socket.gethostname() if address.is_unspecified else f"[{host}]" if address.version == 6 else host
    return f"http://{name}:{port}"


def _require_renderer() -> None:
    """Better to hear of it now than when the first certificate is due."""
    try:
        import weasyprint  # noqa: F401
    except OSError:
        raise BadInput(
            f"WeasyPrint's libraries are missing; on Debian: sudo apt-get install {WEASYPRINT_PACKAGES}"
        ) from None


def _serve(host: str, port: int, workers: int) -> None:
    import multiprocessing

    from django.db import connections
    from granian import Granian
    from granian.constants import Interfaces
    from granian.log import LogLevels

    connections.close_all()
    # A forked worker would inherit Pango's threads in a state from which they never wake.
    multiprocessing.set_start_method("spawn", force=True)
    Granian(
        "labapp.wsgi:application",
        address=host,
        port=port,
        interface=Interfaces.WSGI,
        workers=workers,
        blocking_threads=4,
        backpressure=256,
        respawn_failed_workers=True,
        workers_kill_timeout=10,
        log_level=LogLevels.error,
    ).serve()

"""The web server, and the work that goes on beside it."""

import gc
import logging
import os
import signal
import socket
import sys
import threading
import time
from collections.abc import Callable, Sequence
from datetime import timedelta
from typing import NoReturn

import waitress
from django.conf import settings
from django.core.handlers.wsgi import WSGIHandler
from django.core.management import call_command
from django.db import close_old_connections
from django.urls import reverse
from django.utils.translation import gettext as _

from core.errors import UserError
from core.jobs import sweeper, workers

logger = logging.getLogger(__name__)

HOUR = 3600
SWEEPS_PER_LEASE = 20


def claim_port(host: str, port: int) -> socket.socket:
    """Bound but not yet listening, so that a second server stops before it has touched any data."""
    try:
        if not 0 <= port < 2**16:
            raise OSError(_("a port is a number from 0 to 65535"))
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
        family, kind, protocol, _name, address = min(found, key=lambda entry: entry[0] != socket.AF_INET)
        listener = socket.socket(family, kind, protocol)
        # On Windows SO_REUSEADDR would let two servers share the port.
        listener.setsockopt(socket.SOL_SOCKET, getattr(socket, "SO_EXCLUSIVEADDRUSE", socket.SO_REUSEADDR), 1)
        listener.bind(address)
    except (OSError, UnicodeError) as error:
        message = _(
            "Cannot listen on %(host)s, port %(port)s: %(cause)s. Is Zveno running already? Try another --port."
        )
        cause = getattr(error, "strerror", None) or error
        raise UserError(message % {"host": host, "port": port, "cause": cause}) from error
    return listener


def address_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return settings.PUBLIC_URL or f"http://{f'[{host}]' if ':' in host else host}:{port}"


def warm_up() -> None:
    reverse("accounts:sign-in")  # loads every view now, rather than during somebody's first request
    # What is loaded stays for good, and each full collection would hold up a request for 80 ms to look it over.
    gc.collect()
    gc.freeze()


def run(listener: socket.socket, on_ready: Callable[[], None], hourly: Sequence[Callable[[], None]] = ()) -> NoReturn:
    """Serve until told to stop."""
    application = WSGIHandler()
    warm_up()
    if not settings.REDIS_URL:
        workers.start_inside_server()
        _guarded(lambda: sweeper.release_silent_jobs(timedelta(0)))  # their worker was the previous server
    _repeat(sweeper.sweep, max(0.5, settings.JOB_LEASE_SECONDS / SWEEPS_PER_LEASE), first_wait=0)
    for chore in (lambda: call_command("clearsessions"), *hourly):
        _repeat(chore, HOUR, first_wait=HOUR)
    proxy = {"trusted_proxy": settings.TRUSTED_PROXY, "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto"}
    server = waitress.create_server(
        application,
        sockets=[listener],
        threads=settings.SERVER_THREADS,
        ident="Zveno",
        connection_limit=400,
        **(proxy if settings.TRUSTED_PROXY else {}),
    )
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    on_ready()
    server.run()  # on Ctrl+C or SystemExit it lets requests under way finish, and returns
    # Python would wait for a running job. It has stored nothing yet, and the next start takes it up again.
    os._exit(0)


def _repeat(chore: Callable[[], object], seconds: float, first_wait: float) -> None:
    def loop() -> None:
        time.sleep(first_wait)
        while True:
            _guarded(chore)
            time.sleep(seconds)

    threading.Thread(target=loop, daemon=True).start()


def _guarded(chore: Callable[[], object]) -> None:
    try:
        chore()
    except Exception:
        logger.exception("Background upkeep failed and will be tried again")
    finally:
        close_old_connections()

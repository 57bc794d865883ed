from ipaddress import ip_address
from typing import Any

from django.conf import settings
from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from core.errors import UserError
from core.system import home, seeding, server
from core.system.management.base import InstallationCommand


class Command(InstallationCommand):
    help = _("Serve a demonstration plant, from a database of its own, to this computer only.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help=_("a loopback address"))
        parser.add_argument("--port", type=int, default=8000, help=_("the port to listen on (default 8000)"))
        parser.add_argument("--fresh", action="store_true", help=_("forget what was done in it, and build it anew"))

    def handle(self, *args: Any, host: str, port: int, fresh: bool, **options: Any) -> None:
        if not _is_loopback(host):
            raise UserError(
                _("The demonstration signs anyone in without a password, so it listens on loopback (127.0.0.1) only.")
            )
        listener = server.claim_port(host, port)
        settings.ALLOWED_HOSTS.append(host)
        seeding.ensure_built(self.say, fresh=fresh)
        ready = _("The demonstration is ready at %(address)s (Ctrl+C stops it)")
        with home.lock(settings.ZVENO_HOME, "in-use", shared=True):
            seeding.refresh()
            server.run(listener, lambda: self.say(ready % {"address": server.address_of(listener)}), [seeding.refresh])


def _is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"

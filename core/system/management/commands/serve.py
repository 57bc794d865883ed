from typing import Any

from django.conf import settings
from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from core.accounts.services import new_first_start_path
from core.jobs import broker
from core.system import home, installation, server
from core.system.management.base import InstallationCommand
from core.system.wording import REDIS_AWAY


class Command(InstallationCommand):
    help = _("Serve your own plants.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help=_("the address to listen on; 0.0.0.0 for all"))
        parser.add_argument("--port", type=int, default=8000, help=_("the port to listen on (default 8000)"))

    def handle(self, *args: Any, host: str, port: int, **options: Any) -> None:
        listener = server.claim_port(host, port)
        address = server.address_of(listener)
        installation.open_home()
        with home.lock(settings.ZVENO_HOME, "in-use", shared=True):
            installation.migrate()
            self.say(_("The data folder is %(folder)s") % {"folder": settings.ZVENO_HOME})
            if settings.REDIS_URL and broker.waiting_messages() is None:
                self.stderr.write(str(REDIS_AWAY))  # pages and setpoints do without it, so this stops nothing
            if path := new_first_start_path():
                self.say(_("Create the administrator with this link, which works once:") + f"\n\n    {address}{path}\n")
            server.run(
                listener, lambda: self.say(_("Zveno is ready at %(address)s (Ctrl+C stops it)") % {"address": address})
            )

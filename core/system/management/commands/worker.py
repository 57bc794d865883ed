import os
import time
from typing import Any

from django.conf import settings
from django.core.management.base import CommandParser
from django.urls import reverse
from django.utils.translation import gettext as _

from core.errors import UserError
from core.jobs import broker, workers
from core.system import home, installation
from core.system.management.base import InstallationCommand
from core.system.wording import REDIS_AWAY


class Command(InstallationCommand):
    help = _("Run background jobs from Redis.")

    def add_arguments(self, parser: CommandParser) -> None:
        default = min(os.cpu_count() or 1, 4)
        parser.add_argument("--concurrency", type=int, default=default, metavar="N", help=_("how many jobs at a time"))
        parser.add_argument("--check", action="store_true", help=_("only test that the database and Redis answer"))

    def handle(self, *args: Any, concurrency: int, check: bool, **options: Any) -> None:
        if not settings.REDIS_URL:
            raise UserError(
                _("A worker needs REDIS_URL. Without it `serve` runs the jobs itself, and needs no worker.")
            )
        if concurrency < 1:
            raise UserError(_("--concurrency must be at least 1."))
        if check:
            installation.require_current_data()
            if broker.waiting_messages() is None:
                raise UserError(str(REDIS_AWAY))
            return
        installation.open_home()
        with home.lock(settings.ZVENO_HOME, "in-use", shared=True):
            installation.connect()
            if not installation.is_up_to_date():
                self.say(_("Waiting for `serve` to bring the database up to date…"))
            while not installation.is_up_to_date():
                time.sleep(1)
            reverse("accounts:sign-in")  # jobs link to their results: load the views once, before the children fork
            self.say(_("The worker is ready (Ctrl+C stops it)"))
            workers.work(concurrency)

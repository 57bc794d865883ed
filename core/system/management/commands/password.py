from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from core.accounts import services
from core.system import installation
from core.system.management.base import InstallationCommand


class Command(InstallationCommand):
    help = _("Reset a user's password and print the new one.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("user", metavar="USER")

    def handle(self, *args: Any, **options: Any) -> None:
        installation.require_current_data()
        self.say(services.reset_password(services.find_user(options["user"])))

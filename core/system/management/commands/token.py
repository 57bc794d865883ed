from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from core.accounts import services
from core.plants import tokens
from core.system import installation, seeding
from core.system.management.base import InstallationCommand


class Command(InstallationCommand):
    help = _("Print a new API token for a user.")

    def create_parser(self, prog_name: str, subcommand: str, **kwargs: Any) -> CommandParser:
        # `--demo` chooses the settings before any parser runs, so it cannot be abbreviated.
        return super().create_parser(prog_name, subcommand, allow_abbrev=False, **kwargs)

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("user", metavar="USER")
        parser.add_argument("--demo", action="store_true", help=_("for the demonstration"))
        parser.add_argument("--plant", metavar="CODE", help=_("by default, the user's first plant"))
        parser.add_argument("--read-only", action="store_true", help=_("a token that can change nothing"))

    def handle(self, *args: Any, **options: Any) -> None:
        if options["demo"]:
            seeding.ensure_built(self.stderr.write)
        installation.require_current_data()
        user = services.find_user(options["user"])
        code = options["plant"] or ("demo" if options["demo"] else None)
        plant = services.choose_plant(user, code)
        if not code and len(services.plants_of(user)) > 1:
            self.stderr.write(
                _("This token is for the plant %(plant)s. Choose another with --plant.") % {"plant": plant.code}
            )
        self.say(tokens.issue(user, plant, name=_("Command line"), read_only=options["read_only"]))

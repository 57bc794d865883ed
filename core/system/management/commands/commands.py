from typing import Any

from django.core.management import get_commands, load_command_class
from django.core.management.base import BaseCommand
from django.utils.translation import gettext as _

from core.commands import FileCommand
from core.discovery import PACKAGES


class Command(BaseCommand):
    help = _("List the commands.")
    requires_system_checks: list[str] = []

    def handle(self, *args: Any, **options: Any) -> None:
        ours = {
            name: load_command_class(app, name)
            for name, app in sorted(get_commands().items())
            if app.partition(".")[0] in PACKAGES and name != "commands"
        }
        self.stdout.write(_("Usage: zveno COMMAND [options], or python3 run.py COMMAND [options]"))
        for heading, on_files in ((_("Running Zveno:"), False), (_("A file in, an answer out:"), True)):
            self.stdout.write(f"\n{heading}")
            for name, command in ours.items():
                if isinstance(command, FileCommand) == on_files:
                    self.stdout.write(f"  {name:<14}{command.help}")
        self.stdout.write("\n" + _("COMMAND --help lists a command's options."))

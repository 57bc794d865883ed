"""The base of the commands that work on an installation."""

import sys
from typing import Any

from django.core.management.base import BaseCommand

from core.commands import BAD_INPUT, FileCommand
from core.errors import UserError
from core.system.checks import check_variables
from core.system.faults import outage_behind
from core.system.wording import OUTAGES


class InstallationCommand(BaseCommand):
    """Wrong settings, a `UserError` or an outage end it with one plain message and exit code 2."""

    requires_system_checks: list[str] = []
    suppressed_base_arguments = FileCommand.suppressed_base_arguments

    def execute(self, *args: Any, **options: Any) -> None:
        try:
            if wrong := check_variables():
                raise UserError("\n".join(f"{problem.msg} {problem.hint}" for problem in wrong))
            super().execute(*args, **options)
        except Exception as error:
            outage = outage_behind(error)
            if not isinstance(error, UserError) and outage is None:
                raise
            self.stderr.write(str(error if isinstance(error, UserError) or outage is None else OUTAGES[outage]))
            sys.exit(BAD_INPUT)

    def say(self, text: str) -> None:
        """At once, also when the output goes to a file or a service manager."""
        self.stdout.write(text)
        self.stdout.flush()

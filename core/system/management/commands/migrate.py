from typing import Any

from django.core.management.commands import migrate
from django.utils.translation import gettext as _

from core.system import installation
from core.system.management.base import InstallationCommand


class Command(InstallationCommand, migrate.Command):
    """Django's own, but it first makes the data folder."""

    help = _("Bring the database up to date. `serve` does this by itself.")

    def handle(self, *args: Any, **options: Any) -> None:
        installation.open_home()
        super().handle(*args, **options)

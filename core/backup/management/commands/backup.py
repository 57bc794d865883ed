from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from core.backup.saving import back_up
from core.formats import number
from core.system import installation
from core.system.management.base import InstallationCommand


class Command(InstallationCommand):
    help = _("Copy all the data, with the uploaded files, into one file. The server may be running.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        installation.require_data()
        installation.refuse_later_version()
        manifest = back_up(file)
        counts = {"file": file, "rows": number(manifest.rows), "files": number(len(manifest.files))}
        self.say(_("The backup is in %(file)s. Rows: %(rows)s. Uploaded files: %(files)s.") % counts)

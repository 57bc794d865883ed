from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from core.backup.restoring import restore
from core.formats import moment, number
from core.system.management.base import InstallationCommand


class Command(InstallationCommand):
    help = _("Replace all the data with a backup's. Stop the server first.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        restored = restore(file)
        manifest = restored.manifest
        facts = {"when": moment(manifest.made_at), "rows": number(manifest.rows), "files": number(len(manifest.files))}
        self.say(_("Restored the backup of %(when)s UTC. Rows: %(rows)s. Uploaded files: %(files)s.") % facts)
        if restored.previous:
            self.say(_("The data that it replaced is kept in %(place)s") % {"place": restored.previous})

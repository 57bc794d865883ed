import subprocess
import sys
from importlib.util import find_spec
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand
from django.utils.translation import gettext as _

from core.commands import BAD_INPUT


class Command(BaseCommand):
    help = _("Run the tests. Further arguments go to pytest.")

    def run_from_argv(self, argv: list[str]) -> Any:
        if not (settings.ASSETS / "tests").is_dir() or find_spec("pytest") is None:
            self.stderr.write(_("The tests come with the source code. There, run: python3 run.py test"))
            sys.exit(BAD_INPUT)
        command = [sys.executable, "-m", "pytest", "--ds=tests.settings", *argv[2:]]
        sys.exit(subprocess.call(command, cwd=settings.ASSETS))

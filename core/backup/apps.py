from typing import Any

from django.apps import AppConfig, apps
from django.db import connection
from django.db.models.signals import pre_migrate
from django.utils.translation import gettext as _


class BackupConfig(AppConfig):
    name = "core.backup"

    def ready(self) -> None:
        # The signal is sent once for each app that has models; any one of them will do.
        pre_migrate.connect(back_up_before_migrating, sender=apps.get_app_config("plants"))


def back_up_before_migrating(plan: list[Any], stdout: Any, **kwargs: Any) -> None:
    from core.backup import saving, tables

    if plan and connection.vendor == "sqlite" and tables.applied_migrations():
        path = saving.keep_safety_copy("before-upgrade")
        stdout.write(_("The database is about to be upgraded. A backup of it is in %(file)s") % {"file": path})

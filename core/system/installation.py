"""Getting the data folder and the database ready for use."""

import sqlite3
from pathlib import Path
from tempfile import TemporaryFile

from django.conf import settings
from django.core.management import call_command
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.utils.translation import gettext as _

from core.errors import UserError
from core.system import home
from core.system.faults import Outage, outage_behind


def open_home() -> None:
    try:
        home.prepare(settings.ZVENO_HOME)
        TemporaryFile(dir=settings.ZVENO_HOME).close()
    except (OSError, sqlite3.Error) as error:
        if outage_behind(error) is Outage.DISK_FULL:
            raise
        message = _("The data folder %(folder)s cannot be written (%(cause)s). Set ZVENO_HOME to one that can.")
        raise UserError(message % {"folder": settings.ZVENO_HOME, "cause": error}) from error
    # On a first start the settings were read before there was a key.
    if settings.SECRET_KEY_IS_TEMPORARY:
        settings.SECRET_KEY = home.read_secret_key(settings.ZVENO_HOME)


def connect() -> None:
    try:
        connection.introspection.table_names()
    except DatabaseError as error:
        if outage_behind(error) is Outage.DISK_FULL:
            raise
        if getattr(error.__cause__, "sqlite_errorname", "").startswith(("SQLITE_NOTADB", "SQLITE_CORRUPT")):
            message = _("The database file %(file)s is damaged. Bring back a backup with `restore`.")
            raise UserError(message % {"file": connection.settings_dict["NAME"]}) from error
        message = _("The database cannot be opened: %(cause)s. Check DATABASE_URL, and that the database is running.")
        raise UserError(message % {"cause": " ".join(str(error).split())}) from error


def refuse_later_version() -> None:
    loader = MigrationLoader(connection)
    replaced = {key for migration in loader.replacements.values() for key in migration.replaces}
    if set(loader.applied_migrations) - set(loader.disk_migrations or ()) - replaced:
        raise UserError(_("This database was written by a later version of Zveno. Install that version or a newer."))


def is_up_to_date() -> bool:
    refuse_later_version()
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())


def migrate() -> None:
    connect()
    with home.lock(settings.ZVENO_HOME, "migrate"):
        if not is_up_to_date():
            call_command("migrate", interactive=False, verbosity=0)


def require_data() -> None:
    """For the commands that make no sense before the first start. They must not leave an empty database behind."""
    if connection.vendor != "sqlite" or Path(connection.settings_dict["NAME"]).exists():
        connect()
        if "django_migrations" in connection.introspection.table_names():
            return
    message = _(
        "There is no Zveno data in %(place)s. Run `serve` first, or set ZVENO_HOME and DATABASE_URL as it has them."
    )
    raise UserError(message % {"place": connection.settings_dict["NAME"]})


def require_current_data() -> None:
    require_data()
    if not is_up_to_date():
        raise UserError(_("The database is from an earlier version. Run `serve` first: it brings it up to date."))

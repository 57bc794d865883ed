"""What people are told of an outage, on a page, by REST and at the command line."""

from django.utils.translation import gettext_lazy as _

from core.system.faults import Outage

OUTAGES = {
    Outage.DISK_FULL: _("The server's disk is full. Nothing was changed. Tell the administrator, then try again."),
    Outage.DATABASE_BUSY: _("The database is busy with other work, such as a large import. Try again in a minute."),
    Outage.DATABASE_AWAY: _("The database cannot be reached. Zveno will carry on by itself as soon as it is back."),
}
REDIS_AWAY = _("Redis cannot be reached at REDIS_URL. Jobs will wait until it is back.")

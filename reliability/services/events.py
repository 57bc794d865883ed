"""Recording, closing, correcting and deleting events by hand."""

import datetime as dt
from collections.abc import Mapping
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from core import formats
from core.errors import Conflict, UserError
from core.names import name_key, tidy
from core.plants import audit
from core.plants.models import Equipment, Plant
from core.plants.services.plants import lock
from reliability.labels import MEANING_LABELS
from reliability.log import FIRST_YEAR, LAST_YEAR, MOST_HOURS
from reliability.models import Event
from reliability.services.records import Record
from reliability.states import DERATINGS, meaning_of

# Why a version of an event was written.
BY_HAND, BY_IMPORT, BY_UNDO = "hand", "import", "undo"


class BadEvent(UserError):
    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field


def add_event(plant: Plant, user: User | None, values: Mapping[str, Any]) -> Event:
    """`values` are fields of `Event`. With a start and no end, `hours` gives the end."""
    with transaction.atomic():
        lock(plant)
        event = Event(plant=plant, **values)
        _check(event)
        same = {
            name: getattr(event, name) for name in ("equipment", "state", "start", "end", "mw_available", "mw_lost")
        }
        if event.start and any(twin.attributes == event.attributes for twin in Event.objects.filter(**same)):
            raise Conflict(_("This very event is already in the log."))
        save_with_history(event, user, BY_HAND)
        audit.record(plant, user, gettext_noop("Event added"), event, after=_for_audit(event))
    return event


def correct_event(event: Event, user: User | None, values: Mapping[str, Any], version: int | None) -> Event:
    """`version` is the one that the user saw; if it is no longer the latest, nothing is saved."""
    with transaction.atomic():
        stored, changed = _latest(event, version), _latest(event, version)
        if changed.start and not values.keys().isdisjoint({"start", "end", "hours"}):
            changed.hours = None
            changed.end = None if values.get("hours") and "end" not in values else changed.end
        for name, value in values.items():
            setattr(changed, name, value)
        _check(changed)
        before, after = Record.of(stored), Record.of(changed)
        if before == after:
            return stored
        if stored.upload_id:
            imported = Record.from_json(stored.as_imported) if stored.as_imported else before
            changed.as_imported = None if imported == after else imported.to_json()
        keep_first_version(stored)
        changed.version += 1
        save_with_history(changed, user, BY_HAND)
        closed = stored.start and not stored.end and changed.end
        action = gettext_noop("Event closed") if closed else gettext_noop("Event corrected")
        audit.record(event.plant, user, action, changed, before=_for_audit(stored), after=_for_audit(changed))
    return changed


def close_event(event: Event, user: User | None, end: dt.datetime, version: int | None) -> Event:
    with transaction.atomic():
        if not _latest(event, version).is_open:
            raise Conflict(_("This event is not open."))
        return correct_event(event, user, {"end": end}, version)


def take_back_corrections(event: Event, user: User | None, version: int | None) -> Event:
    """Make an imported event what its file said."""
    with transaction.atomic():
        stored = _latest(event, version)
        if not stored.as_imported:
            return stored
        return correct_event(stored, user, Record.from_json(stored.as_imported).fields(), version)


def delete_event(event: Event, user: User | None, version: int | None) -> None:
    with transaction.atomic():
        stored = _latest(event, version)
        keep_first_version(stored)
        audit.record(event.plant, user, gettext_noop("Event deleted"), stored, before=_for_audit(stored))
        _sign(stored, user, BY_HAND).delete()


def save_with_history(event: Event, user: User | None, reason: str) -> None:
    _sign(event, user, reason).save()


def keep_first_version(event: Event) -> None:
    """An import writes no history for the events it adds, so their first version is kept when it is about to go."""
    if not event.history.exists():
        upload = event.upload
        Event.history.bulk_history_create(
            [event],
            default_user=upload and upload.imported_by,
            default_date=upload and upload.imported_at,
            default_change_reason=BY_IMPORT,
        )


def described(event: Any) -> dict[str, Any]:
    """All but the attributes of an event, or of a past version of one, under English names to be translated."""
    zone = event.plant.zone
    try:
        machine = str(event.equipment)
    except Equipment.DoesNotExist:  # a past version may name one that has since been removed
        machine = formats.UNDEFINED

    return {
        gettext_noop("Equipment"): machine,
        gettext_noop("State"): str(MEANING_LABELS[meaning_of(event.state, event.derated)]),
        gettext_noop("Start"): event.start and event.start.astimezone(zone),
        gettext_noop("End"): event.end and event.end.astimezone(zone),
        gettext_noop("Duration, h"): event.hours and round(event.hours, 3),
        gettext_noop("Available, MW"): event.mw_available,
        gettext_noop("Lost, MW"): event.mw_lost,
        gettext_noop("Capacity, MW"): event.capacity_mw,
        gettext_noop("Request number"): event.external_id or None,
        gettext_noop("Revision"): event.revision,
    }


def _for_audit(event: Event) -> dict[str, Any]:
    attributes = "; ".join(f"{name}: {text}" for name, text in sorted(event.attributes.items()))
    return {
        name: f"{value:%Y-%m-%d %H:%M:%S}".removesuffix(":00") if isinstance(value, dt.datetime) else value
        for name, value in described(event).items()
    } | {gettext_noop("Attributes"): attributes or None}


def _sign(event: Any, user: User | None, reason: str) -> Event:
    event._history_user, event._change_reason = user, reason
    return event


def _latest(event: Event, version: int | None) -> Event:
    lock(event.plant)
    stored = Event.objects.filter(pk=event.pk).first()
    if stored is None:
        raise Conflict(_("Somebody else has just deleted this event."))
    if version is not None and stored.version != version:
        last = stored.history.first()
        who = last.history_user if last and last.history_user else None
        raise Conflict(
            _("This event was changed after you opened it (%(who)s, %(when)s), so nothing was saved.")
            % {
                "who": who.get_full_name() or who.get_username() if who else formats.UNDEFINED,
                "when": formats.moment(last and last.history_date, event.plant.zone),
            }
        )
    return stored


def _check(event: Event) -> None:
    """Refuse what the database would, in words; and put the event in its stored form."""
    if event.equipment.plant_id != event.plant_id:
        raise BadEvent("equipment", _("This plant has no such equipment."))
    if event.derated and event.state not in DERATINGS.values():
        raise BadEvent("state", _("A derating is forced, maintenance or planned."))
    _check_times(event)
    for name in ("mw_available", "mw_lost"):
        if (getattr(event, name) or 0) < 0:
            raise BadEvent(name, _("Megawatts cannot be negative."))
    if event.capacity_mw is not None and event.capacity_mw <= 0:
        raise BadEvent("capacity_mw", _("The capacity must be above zero."))
    attributes = {tidy(name): tidy(text) for name, text in event.attributes.items() if tidy(text)}
    if "" in attributes or len({name_key(name) for name in attributes}) < len(attributes):
        raise BadEvent("attributes", _("Each attribute needs a name of its own."))
    event.attributes, event.external_id = attributes, tidy(event.external_id)


def _check_times(event: Event) -> None:
    for name in ("start", "end"):
        moment = getattr(event, name)
        if moment and not FIRST_YEAR <= moment.year <= LAST_YEAR:
            raise BadEvent(
                name, _("The year must be from %(first)s to %(last)s.") % {"first": FIRST_YEAR, "last": LAST_YEAR}
            )
    if event.hours is not None and not 0 < event.hours <= MOST_HOURS:
        raise BadEvent("hours", _("The duration must be above zero and under a hundred years."))
    if event.start is None and (event.end or event.hours is None):
        raise BadEvent("start", _("Give the start or, if the dates are not known, only the duration."))
    event.fill_hours()
    if event.start and event.end and event.end <= event.start:
        raise BadEvent("end", _("The end must come after the start."))

"""Changing a unit's limits and fuel curve, and the supervisor's overrides."""

import datetime as dt
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from core.errors import Conflict, UserError
from core.formats import megawatts
from core.plants import audit
from core.plants.models import Equipment, Plant
from core.plants.services.plants import lock
from loaddispatch.models import Override, UnitSettings
from loaddispatch.services.fleet import name_of, units_at
from reliability.models import Event

SETTINGS = {
    "min_mw": gettext_noop("Minimum load, MW"),
    "max_mw": gettext_noop("Maximum load, MW"),
    "ramp_mw_per_min": gettext_noop("Ramp rate, MW/min"),
    "score": gettext_noop("Own score"),
    "coefficients": gettext_noop("Fuel curve coefficients"),
    "points": gettext_noop("Measured points"),
    "scale_curve": gettext_noop("Scale the curve by actual over nominal specific fuel use"),
}
_OVERRIDE = {
    "start": gettext_noop("From"),
    "end": gettext_noop("Until"),
    "running": gettext_noop("In operation"),
    "min_mw": SETTINGS["min_mw"],
    "max_mw": SETTINGS["max_mw"],
    "pinned_mw": gettext_noop("Pinned load, MW"),
    "reason": gettext_noop("Reason"),
}


def values_of(settings: UnitSettings) -> dict[str, Any]:
    return {name: getattr(settings, name) for name in SETTINGS}


def check_settings(unit: Equipment, values: dict[str, Any]) -> None:
    _check_limits(values["min_mw"], values["max_mw"] or unit.capacity_mw)
    curve = UnitSettings(**values).curve
    most = values["max_mw"] or unit.capacity_mw
    if curve and most and curve.fuel(most) <= max(curve.fuel(values["min_mw"] or 0), 0):
        raise UserError(
            _(
                "By this curve the unit burns no more at its maximum load than at its minimum. "
                "Give fuel per hour, not per kilowatt-hour."
            )
        )


@transaction.atomic
def save_settings(unit: Equipment, user: User, changes: dict[str, Any], version: int | None = None) -> UnitSettings:
    """`version` is the one that the user was looking at."""
    lock(unit.plant)
    settings = UnitSettings.objects.filter(unit=unit).first() or UnitSettings(unit=unit)
    if version is not None and version != settings.version:
        raise Conflict(_("Somebody has changed this unit's settings since you opened them. Open them again."))
    before = values_of(settings)
    check_settings(unit, before | changes)
    if before | changes != before:
        for name, value in changes.items():
            setattr(settings, name, value)
        settings.version += 1
        settings.save()
        audit.record(
            unit.plant,
            user,
            gettext_noop("Changed a unit's load settings"),
            unit,
            before={SETTINGS[name]: before[name] for name in changes},
            after={SETTINGS[name]: value for name, value in changes.items()},
        )
    return settings


@transaction.atomic
def add_override(override: Override, user: User) -> Override:
    unit = override.unit
    lock(unit.plant)
    now = timezone.now().replace(microsecond=0)
    override.start = max((override.start or now).astimezone(dt.UTC), now)
    if all(getattr(override, name) is None for name in ("running", "min_mw", "max_mw", "pinned_mw")):
        raise UserError(_("Choose a state, give a limit or pin a load: this override would change nothing."))
    if override.end and override.end.astimezone(dt.UTC) <= override.start:
        raise UserError(_("The override must end in the future, and after it begins."))
    _check_limits(override.min_mw, override.max_mw)
    known = Event.objects.filter(Q(equipment=unit) | Q(equipment__parent=unit)).touching(override.start, override.end)
    override.overruled = [list(row) for row in known.values_list("pk", "version")]
    override.author = name_of(user)
    override.save()
    _check_takes_effect(override)
    audit.record(unit.plant, user, gettext_noop("Set an override"), unit, after=_audited(override))
    return override


@transaction.atomic
def lift_override(override: Override, user: User) -> None:
    """One that has begun ends now, so that the past stays as it was."""
    lock(override.unit.plant)
    now, lasting = timezone.now(), lasting_overrides(override.unit.plant).filter(pk=override.pk)
    if not (lasting.filter(start__lt=now).update(end=now) or lasting.delete()[0]):
        raise Conflict(_("This override has already ended."))
    audit.record(
        override.unit.plant, user, gettext_noop("Lifted an override"), override.unit, before=_audited(override)
    )


def lasting_overrides(plant: Plant) -> QuerySet[Override]:
    return Override.objects.filter(Q(end=None) | Q(end__gt=timezone.now()), unit__plant=plant).select_related("unit")


def _check_limits(least: float | None, most: float | None) -> None:
    if least is not None and most is not None and least > most:
        text = _("The minimum load, %(least)s, is above the maximum, %(most)s.")
        raise UserError(text % {"least": megawatts(least, 3), "most": megawatts(most, 3)})


def _check_takes_effect(override: Override) -> None:
    """Limits silently clip whatever lies outside them, so a figure that would be clipped is refused."""
    state = next((each for each in units_at(override.unit.plant, override.start) if each.unit == override.unit), None)
    if state is None:
        raise UserError(_("This unit is not in service at that time."))
    if not state.running and override.running is not False:
        raise UserError(
            _(
                "This unit is not running at that time, or has no maximum load. "
                "Choose its state as well, and give the maximum if it is missing."
            )
        )
    if override.pinned_mw is None:
        _check_limits(override.min_mw, state.max_mw)
    elif abs(state.max_mw - override.pinned_mw) > 0.051:
        text = _("%(pinned)s is outside the unit's limits; the nearest is %(nearest)s. Override the limit as well.")
        raise UserError(text % {"pinned": megawatts(override.pinned_mw), "nearest": megawatts(state.max_mw)})


def _audited(override: Override) -> dict[str, Any]:
    return {label: getattr(override, name) for name, label in _OVERRIDE.items() if getattr(override, name) != ""}

"""Adding, changing and removing equipment."""

from collections.abc import Sequence
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from core.errors import Conflict, UserError
from core.names import name_key, tidy
from core.plants import audit
from core.plants.equipment import Directory
from core.plants.models import Alias, Equipment, Kind
from core.plants.services.plants import lock
from core.results import fingerprint

# A monthly table belongs to one kind, so only these two can turn into each other.
INTERCHANGEABLE = (Kind.UNIT, Kind.OTHER)


def _facts(item: Equipment) -> dict[str, Any]:
    return {
        gettext_noop("Name"): item.name,
        gettext_noop("Kind"): item.kind,
        gettext_noop("Part of unit"): item.parent.name if item.parent else None,
        gettext_noop("Capacity, MW"): item.capacity_mw,
        gettext_noop("In service from"): item.in_service_from,
        gettext_noop("Retired on"): item.retired_on,
        gettext_noop("Nameplate"): "; ".join(f"{k}: {v}" for k, v in sorted(item.attributes.items())) or None,
        gettext_noop("Other spellings"): "; ".join(item.aliases.values_list("spelling", flat=True)) or None,
    }


def version_of(item: Equipment) -> str:
    return fingerprint(_facts(item))


@transaction.atomic
def save_equipment(
    item: Equipment, by: User, *, spellings: Sequence[str] | None = None, version: str = "", with_parts: bool = False
) -> Equipment:
    """`version` is what the editor saw. `with_parts` gives a new unit a boiler and a turbine of the same name."""
    lock(item.plant)
    stored = Equipment.objects.filter(pk=item.pk).first()
    if item.pk and (stored is None or (version and version != version_of(stored))):
        raise Conflict(_("Somebody has changed this since you opened it. Open it again to see their changes."))
    _check(item, stored, spellings or ())
    before = _facts(stored) if stored else {}
    item.save()
    if spellings is not None:
        item.aliases.all().delete()
        distinct = {name_key(text): tidy(text) for text in spellings if name_key(text) != item.key}
        Alias.objects.bulk_create(Alias(equipment=item, spelling=text) for text in distinct.values())
    action = gettext_noop("Changed equipment") if stored else gettext_noop("Added equipment")
    audit.record(item.plant, by, action, item, before=before, after=_facts(item))
    if with_parts and item.kind == Kind.UNIT:
        for kind in (Kind.BOILER, Kind.TURBINE):
            save_equipment(Equipment(plant=item.plant, kind=kind, name=item.name, parent=item), by)
    return item


def _check(item: Equipment, stored: Equipment | None, spellings: Sequence[str]) -> None:
    if not name_key(item.name):
        raise UserError(_("Give it a name."))
    kinds = {item.kind, (stored or item).kind}
    if len(kinds) > 1 and (kinds != set(INTERCHANGEABLE) or item.parts.exists()):
        raise UserError(_("A boiler, a turbine, or a unit that has parts cannot become another kind."))
    if item.parent and (item.parent.kind != Kind.UNIT or item.parent.plant_id != item.plant_id or item.parent == item):
        raise UserError(_("Equipment can only be part of another unit of the same plant."))
    directory = Directory(item.plant)
    for name in (item.name, *spellings):
        other = directory.find(name, [item.kind])
        if other and other.pk != item.pk:
            raise UserError(_("The name “%(name)s” already stands for %(other)s.") % {"name": name, "other": other})
    try:
        item.validate_constraints(exclude={"key"})
    except ValidationError as error:
        raise UserError(" ".join(error.messages)) from None


@transaction.atomic
def remove_equipment(item: Equipment, by: User) -> None:
    """Only what was entered by mistake can go: anything with records is retired instead."""
    lock(item.plant)
    for piece in (*item.parts.all(), item):
        if _has_records(piece):
            raise UserError(
                _("%(name)s has records or an operator, so it cannot be removed. Give it a date of retirement instead.")
                % {"name": piece}
            )
        audit.record(item.plant, by, gettext_noop("Removed equipment"), piece, before=_facts(piece))
        piece.delete()


def _has_records(item: Equipment) -> bool:
    return any(
        relation.related_model._base_manager.filter(**{relation.field.name: item}).exists()
        for relation in Equipment._meta.related_objects
        if relation.related_model is not Alias
    )

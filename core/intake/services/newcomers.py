"""Names in a file that the plant does not know yet: created, or joined to a known name once and for all."""

import re
from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from core.errors import UserError
from core.formats import number
from core.intake.choices import CREATE, JOIN, SAME_AS
from core.intake.importing import ImportContext, Importer
from core.intake.preview import NewName
from core.intake.problems import shorten
from core.names import name_key, tidy
from core.plants import audit
from core.plants.equipment import ANY_KIND, Directory
from core.plants.models import Alias, Equipment, Kind, Plant
from core.plants.models.plant import natural_order
from core.plants.services.equipment import remove_equipment

MAX_NEW_NAMES = 5000
LONGEST_NAME = 200


def kinds_for(importer: Importer, kind: str) -> tuple[str, ...]:
    return ANY_KIND if importer.any_kind_of_equipment else (kind,)


def apply_joins(context: ImportContext, choices: Mapping[str, str]) -> None:
    known = {f"{JOIN}{pk}": item for pk, item in context.directory.by_id.items()}
    context.joined = {name_key(name): known[choice] for name, choice in choices.items() if choice in known}


def new_names(
    importer: Importer, context: ImportContext, named: Mapping[str, str], choices: Mapping[str, str]
) -> list[NewName]:
    """The unknown names, each with the user's choice if it still holds, or else with the default."""
    unknown = {
        name: kind for name, kind in named.items() if not context.directory.find(name, kinds_for(importer, kind))
    }
    if len(unknown) > MAX_NEW_NAMES:
        message = _(
            "The file names %(count)s objects that the plant lacks: the limit is %(limit)s. Is the column right?"
        )
        raise UserError(message % {"count": number(len(unknown)), "limit": number(MAX_NEW_NAMES)})
    if long := next((name for name in unknown if len(name) > LONGEST_NAME), None):
        raise UserError(
            _("“%(name)s” is too long for the name of equipment. Is the column right?") % {"name": shorten(long)}
        )
    chosen = {name_key(name): choice for name, choice in choices.items()}
    by_number = {(item.kind, _number_in(item.name)): item for item in context.directory.by_id.values()}
    result = []
    for name in sorted(unknown, key=natural_order):
        kind, choice = unknown[name], chosen.get(name_key(name), "")
        kinds = kinds_for(importer, kind)
        target = choice.removeprefix(SAME_AS)
        holds = context.find(name, kinds) is not None or (
            importer.creates_equipment
            and (
                choice in [CREATE + each for each in kinds]
                or (target in unknown and target != name and not chosen.get(name_key(target), "").startswith(SAME_AS))
            )
        )
        default = CREATE + kind if importer.creates_equipment else ""
        alike = by_number.get((kind, _number_in(name))) if _number_in(name) else None
        result.append(NewName(name, kind, choice if holds else default, str(alike or "")))
    return result


def create(importer: Importer, context: ImportContext, names: list[NewName]) -> dict[str, list[int]]:
    """Store the new equipment and spellings. Returns their ids, for an undo."""
    plant = context.plant
    made = {
        new.name: Equipment(plant=plant, name=new.name, kind=new.choice.removeprefix(CREATE)).fill_keys()
        for new in names
        if new.choice.startswith(CREATE)
    }
    for item in made.values():
        if item.kind in (Kind.BOILER, Kind.TURBINE):
            item.parent = context.directory.find(item.name, [Kind.UNIT])
    Equipment.objects.bulk_create(made.values())
    aliases = []
    for new in names:
        if new.name not in made:
            meant = new.choice.removeprefix(SAME_AS) if new.choice.startswith(SAME_AS) else new.name
            target = made.get(meant) or context.find(meant, kinds_for(importer, new.kind))
            assert target is not None
            aliases.append(Alias(equipment=target, spelling=tidy(new.name)))
    Alias.objects.bulk_create(aliases)
    if made:
        audit.record(plant, context.user, gettext_noop("Added equipment"), ", ".join(map(str, made.values())))
    for alias in aliases:
        after = {gettext_noop("Other spellings"): alias.spelling}
        audit.record(plant, context.user, gettext_noop("Changed equipment"), alias.equipment, after=after)
    context.directory = Directory(plant)
    return {"equipment": [item.pk for item in made.values()], "aliases": [alias.pk for alias in aliases]}


def take_back(plant: Plant, created: Mapping[str, list[int]], user: Any) -> list[str]:
    """Remove what `create` stored. Returns the names of equipment that has since got records, and so stays."""
    Alias.objects.filter(equipment__plant=plant, pk__in=created["aliases"]).delete()
    kept = []
    for item in plant.equipment.filter(pk__in=created["equipment"]):
        try:
            if item.parts.exists() or item.attributes or item.capacity_mw:
                kept.append(str(item))
            else:
                remove_equipment(item, user)
        except UserError:
            kept.append(str(item))
    return kept


def _number_in(name: str) -> str:
    """The 2 of КА-2 or of Unit 2."""
    match = re.fullmatch(r"[^\W\d_]{0,12}[\s№#.-]*0*(\d+)", name)
    return match[1] if match else ""

"""Setting up a plant."""

from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext_noop

from core.plants import audit
from core.plants.models import Grant, Plant, Role


def _facts(plant: Plant) -> dict[str, Any]:
    return {gettext_noop("Name"): plant.name, gettext_noop("Time zone"): plant.timezone}


@transaction.atomic
def create_plant(plant: Plant, by: User) -> Plant:
    """Whoever sets a plant up can at once add its people and bring in its log."""
    plant.save()
    Grant.objects.bulk_create(Grant(user=by, plant=plant, role=role) for role in (Role.ENGINEER, Role.ADMIN))
    audit.record(plant, by, gettext_noop("Added a plant"), plant, after=_facts(plant))
    return plant


@transaction.atomic
def change_plant(plant: Plant, by: User) -> None:
    before = _facts(Plant.objects.get(pk=plant.pk))
    plant.save(update_fields=["name", "timezone"])
    audit.record(plant, by, gettext_noop("Changed the plant's settings"), plant, before=before, after=_facts(plant))


def lock(plant: Plant) -> None:
    """Inside a transaction: others who change this plant's lists wait until it ends."""
    Plant.objects.select_for_update(no_key=True).get(pk=plant.pk)

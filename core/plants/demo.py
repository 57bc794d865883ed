"""The example plants, with their equipment and an account for each role."""

import datetime as dt

from django.contrib.auth.models import User
from django.utils.translation import gettext_noop

from core.plants.models import Equipment, Grant, Kind, Origin, Plant, Role

ACCOUNTS = {
    "chief": Role.CHIEF,
    "engineer": Role.ENGINEER,
    "shop": Role.SHOP,
    "repairs": Role.REPAIRS,
    "shift": Role.SHIFT,
    "boiler1": Role.BOILER,
    "turbine1": Role.TURBINE,
    "admin": Role.ADMIN,
    "scada": Role.CLIENT,
}
IN_BOTH_PLANTS = {Role.CHIEF, Role.ENGINEER, Role.ADMIN}
MADE_YEARS_IN_SERVICE = (1981, 1982, 1983, 1984, 1985, 1987, 1988, 1990)


def create_plants() -> tuple[Plant, Plant]:
    """The made plant and the published one, each with eight 300 MW units."""
    made = Plant.objects.create(
        code="demo", name=gettext_noop("Demonstration plant"), timezone="Asia/Baku", origin=Origin.MADE
    )
    published = Plant.objects.create(
        code="published", name=gettext_noop("Published example"), timezone="Asia/Baku", origin=Origin.PUBLISHED
    )
    for number, year in enumerate(MADE_YEARS_IN_SERVICE, start=1):
        nameplate = {
            gettext_noop("year in service"): str(year),
            gettext_noop("fuel"): gettext_noop("gas") if number % 4 else gettext_noop("oil"),
        }
        _add_unit(made, str(number), in_service_from=dt.date(year, 1, 1), attributes=nameplate)
        _add_unit(published, str(number))
    for username, role in ACCOUNTS.items():
        user = User.objects.create_user(username, is_superuser=role == Role.ADMIN)
        machine = made.equipment.filter(kind=role, name="1").first()
        Grant.objects.create(user=user, plant=made, role=role, equipment=machine)
        if role in IN_BOTH_PLANTS:
            Grant.objects.create(user=user, plant=published, role=role)
    return made, published


def _add_unit(plant: Plant, name: str, **nameplate: object) -> None:
    unit = Equipment.objects.create(plant=plant, name=name, capacity_mw=300, **nameplate)
    for kind in (Kind.BOILER, Kind.TURBINE):
        Equipment.objects.create(plant=plant, kind=kind, name=name, parent=unit)

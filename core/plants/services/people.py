"""People, their roles and their passwords."""

from axes.utils import reset as lift_lockout
from django.contrib.auth.models import User
from django.db import transaction
from django.utils.crypto import get_random_string
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from core.errors import UserError
from core.plants import audit, tokens
from core.plants.models import Equipment, Grant, Plant, Role
from core.plants.services.plants import lock

# It is read off a screen and typed, so no l, 1, O or 0.
PASSWORD_LETTERS = "abcdefghijkmnpqrstuvwxyz23456789"


def new_password(user: User) -> str:
    """Give the user a random password, which ends their sessions, and lift any lockout."""
    password = "-".join(get_random_string(4, PASSWORD_LETTERS) for _group in range(4))
    user.set_password(password)
    user.save(update_fields=["password"])
    lift_lockout(username=user.username)
    return password


@transaction.atomic
def grant_role(
    plant: Plant, username: str, role: str, by: User, *, full_name: str = "", machine: Equipment | None = None
) -> tuple[Grant, str | None]:
    """Give a role, making the account if it is new. Returns the grant, and a new person's first password."""
    lock(plant)
    if role in (Role.BOILER, Role.TURBINE):
        if machine is None or machine.kind != role or machine.plant_id != plant.pk:
            raise UserError(_("Choose a boiler for a boiler operator, and a turbine for a turbine operator."))
    elif machine is not None:
        raise UserError(_("Only operators have a machine of their own."))
    user = User.objects.filter(username__iexact=username).first()
    password = None
    if user is None:
        user = User.objects.create_user(username, first_name=full_name)
        password = None if role == Role.CLIENT else new_password(user)
    elif full_name and full_name != user.get_full_name():
        # Two people with one sign-in name would share each other's rights.
        raise UserError(
            _(
                "The sign-in name %(user)s is taken. Choose another; "
                "if it is the same person, leave the full name empty."
            )
            % {"user": user}
        )
    grant, is_new = Grant.objects.get_or_create(user=user, plant=plant, role=role, equipment=machine)
    if not is_new:
        raise UserError(_("%(user)s already has this role.") % {"user": user})
    audit.record(plant, by, gettext_noop("Gave a role"), f"{user}: {grant}")
    return grant, password


@transaction.atomic
def withdraw_role(grant: Grant, by: User) -> None:
    """With a person's last role go their tokens, so that these do not wake up if a role is given later."""
    plant = grant.plant
    lock(plant)
    others = plant.grants.exclude(pk=grant.pk)
    if grant.role == Role.ADMIN and not others.filter(role=Role.ADMIN).exists():
        raise UserError(_("A plant needs an administrator. Give that role to someone else first."))
    if not others.filter(user=grant.user).exists():
        for token in plant.tokens.filter(user=grant.user, revoked_at=None):
            tokens.revoke(token, by)
    audit.record(plant, by, gettext_noop("Withdrew a role"), f"{grant.user}: {grant}")
    grant.delete()


@transaction.atomic
def reset_password(plant: Plant, user: User, by: User) -> str:
    """A password opens all of a person's plants, so it takes an administrator of all of them to reset it."""
    elsewhere = user.grants.exclude(plant__in=by.grants.filter(role=Role.ADMIN).values("plant")).exists()
    if not by.is_superuser and (user.is_superuser or elsewhere):
        raise UserError(
            _("%(user)s has rights beyond your plants. Ask the administrator of the installation.") % {"user": user}
        )
    audit.record(plant, by, gettext_noop("Reset a password"), user)
    return new_password(user)

"""The first administrator, passwords, and finding people from the command line."""

import secrets
import unicodedata
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from core.accounts.models import FirstStartLink
from core.errors import Conflict, UserError
from core.plants import audit
from core.plants.models import Plant
from core.plants.services.people import new_password
from core.plants.tokens import digest_of


@transaction.atomic
def new_first_start_path() -> str:
    """A link for an installation that has no administrator, or else nothing. Earlier links stop working."""
    FirstStartLink.objects.all().delete()
    if User.objects.filter(is_superuser=True, is_active=True).exists():
        return ""
    secret = secrets.token_urlsafe(24)
    FirstStartLink.objects.create(digest=digest_of(secret))
    return reverse("accounts:first-start", args=[secret])


def first_start_link(secret: str) -> QuerySet[FirstStartLink]:
    return FirstStartLink.objects.filter(digest=digest_of(secret))


@transaction.atomic
def create_administrator(secret: str, user: User) -> None:
    """Of two people who use the link at once, only one deletes its row."""
    deleted, _kinds = first_start_link(secret).delete()
    if not deleted:
        raise Conflict(_("This link has been used already."))
    user.is_superuser = True
    user.save()
    audit.record(None, user, gettext_noop("Created the first administrator"), user)


@transaction.atomic
def reset_password(user: User) -> str:
    """From the command line, where nobody is signed in."""
    record_in_own_plants(user, None, gettext_noop("Reset a password"))
    return new_password(user)


def record_in_own_plants(user: User, by: User | None, action: str) -> None:
    plants: list[Plant | None] = [*plants_of(user)]
    for plant in plants or [None]:
        audit.record(plant, by, action, user)


def attempted_name(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    """The name as the sign-in form reads it, so that other spellings of it earn no further tries."""
    typed = (credentials or {}).get("username") or request.POST.get("username", "")
    return unicodedata.normalize("NFKC", typed.strip()).replace("\0", "")[:150]


def find_user(username: str) -> User:
    user = User.objects.filter(username=username).first()
    if user is None:
        raise UserError(_("There is no user called %(user)s.") % {"user": username})
    if not user.is_active:
        raise UserError(_("The account of %(user)s is switched off.") % {"user": username})
    return user


def choose_plant(user: User, code: str | None) -> Plant:
    """The user's plant with this code, or else the one where they first got a role."""
    for plant in plants_of(user):
        if code in (None, plant.code):
            return plant
    if code:
        raise UserError(_("%(user)s has no role in the plant %(plant)s.") % {"user": user, "plant": code})
    raise UserError(_("%(user)s has no role in any plant.") % {"user": user})


def plants_of(user: User) -> list[Plant]:
    return list(dict.fromkeys(grant.plant for grant in user.grants.select_related("plant").order_by("pk")))

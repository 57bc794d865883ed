"""Tokens for the REST interface."""

import hashlib
import secrets
from typing import TypeVar

from django.contrib.auth.models import User
from django.db import models, transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from core.errors import UserError
from core.plants import audit
from core.plants.models import Grant, Plant, Role, Token

Row = TypeVar("Row", bound=models.Model)


def digest_of(secret: str) -> str:
    # Our secrets are long and random, so a slow password hash would add nothing.
    return hashlib.sha256(secret.encode()).hexdigest()


@transaction.atomic
def issue(user: User, plant: Plant, *, name: str = "", read_only: bool = False, by: User | None = None) -> str:
    """Make a token and return its secret, which cannot be read again. A client's token is always read-only."""
    roles = set(plant.grants.filter(user=user).values_list("role", flat=True))
    if not roles:
        raise UserError(_("%(user)s has no role in the plant %(plant)s.") % {"user": user, "plant": plant.code})
    secret = f"zv_{secrets.token_urlsafe(30)}"
    token = Token.objects.create(
        user=user,
        plant=plant,
        name=name,
        digest=digest_of(secret),
        prefix=secret[:9],
        read_only=read_only or roles == {Role.CLIENT},
    )
    audit.record(plant, by, gettext_noop("Issued a token"), f"{user}: {token}")
    return secret


@transaction.atomic
def revoke(token: Token, by: User) -> None:
    if Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now()):
        audit.record(token.plant, by, gettext_noop("Revoked a token"), f"{token.user}: {token}")


def find(secret: str) -> Token | None:
    """The token in force that has this secret."""
    token = next(iter(_rows(Token, "digest", digest_of(secret))), None)
    if token is None or token.revoked_at is not None:
        return None
    [token.user], [token.plant] = _rows(User, "id", token.user_id), _rows(Plant, "id", token.plant_id)
    return token if token.user.is_active else None


def grants_of(token: Token) -> list[Grant]:
    return [grant for grant in _rows(Grant, "user_id", token.user_id) if grant.plant_id == token.plant_id]


def _rows(model: type[Row], column: str, value: str | int) -> list[Row]:
    # Every poll for setpoints passes here, and building these queries through the ORM took half of its time.
    return list(model._default_manager.raw(f"SELECT * FROM {model._meta.db_table} WHERE {column} = %s", [value]))

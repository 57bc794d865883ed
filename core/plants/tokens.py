"""Tokens for the REST interface."""

import hashlib
import secrets

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from core.errors import UserError
from core.plants import audit
from core.plants.models import Plant, Role, Token


def _digest(secret: str) -> str:
    # The secret is 240 random bits, so a slow password hash would add nothing.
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
        digest=_digest(secret),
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
    try:
        token = Token.objects.select_related("user", "plant").get(digest=_digest(secret))
    except Token.DoesNotExist:
        return None
    return token if token.revoked_at is None and token.user.is_active else None

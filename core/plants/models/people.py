"""Who works at a plant, and the tokens of their programs."""

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.plants.models.plant import Equipment, Plant


class Role(models.TextChoices):
    CHIEF = "chief", _("Chief engineer")
    ENGINEER = "engineer", _("Reliability engineer")
    SHOP = "shop", _("Head of the boiler and turbine shop")
    REPAIRS = "repairs", _("Repair manager")
    SHIFT = "shift", _("Shift supervisor")
    BOILER = "boiler", _("Boiler operator")
    TURBINE = "turbine", _("Turbine operator")
    ADMIN = "admin", _("Administrator")
    CLIENT = "client", _("Read-only client")


class Grant(models.Model):
    """One role of one person in one plant. An operator's grant names their machine."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="grants")
    plant = models.ForeignKey(Plant, models.CASCADE, related_name="grants")
    role = models.CharField(_("Role"), max_length=16, choices=Role)
    equipment = models.ForeignKey(
        Equipment, models.RESTRICT, null=True, blank=True, related_name="grants", verbose_name=_("Own machine")
    )

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["user", "plant", "role"], condition=models.Q(equipment=None), name="role_granted_once"
            ),
            models.UniqueConstraint(fields=["user", "role", "equipment"], name="machine_granted_once"),
        ]

    def __str__(self) -> str:
        return f"{self.get_role_display()} ({self.equipment})" if self.equipment else self.get_role_display()


class Token(models.Model):
    """Acts as its user, in its plant alone. Only the secret's digest is kept."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="tokens")
    plant = models.ForeignKey(Plant, models.CASCADE, related_name="tokens")
    name = models.CharField(_("What it is for"), max_length=100, blank=True)
    digest = models.CharField(max_length=64, unique=True)
    prefix = models.CharField(max_length=12)
    read_only = models.BooleanField(_("Read-only"), default=False)
    created_at = models.DateTimeField(default=timezone.now)
    revoked_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.prefix}… {self.name}".strip()

    @property
    def rights(self) -> str:
        return str(_("Read-only") if self.read_only else _("Read and write"))

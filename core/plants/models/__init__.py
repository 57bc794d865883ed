from core.plants.models.audit import AuditEntry
from core.plants.models.people import Grant, Role, Token
from core.plants.models.plant import Alias, Equipment, Kind, Origin, Plant

__all__ = ["Alias", "AuditEntry", "Equipment", "Grant", "Kind", "Origin", "Plant", "Role", "Token"]

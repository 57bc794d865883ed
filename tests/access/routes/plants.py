from core.plants import tokens
from tests.access.table import MEMBERS, STAFF, Route


def a_unit(plant):
    return {"pk": plant.equipment.filter(kind="unit").first().pk}


def a_token(plant):
    tokens.issue(plant.grants.first().user, plant)
    return {"pk": plant.tokens.first().pk}


READERS, EDITORS = f"{STAFF} admin client", "engineer admin"

ROUTES = [
    Route("plants:create", get="admin", post="admin"),
    Route("plants:settings", get="admin", post="admin"),
    Route("plants:equipment", get=READERS),
    Route("plants:equipment-add", get=EDITORS, post=EDITORS),
    Route("plants:equipment-edit", get=EDITORS, post=EDITORS, args=a_unit),
    Route("plants:equipment-remove", post=EDITORS, args=a_unit),
    Route("plants:people", get="admin", post="admin"),
    Route("plants:reset-password", post="admin", args=lambda plant: {"pk": plant.grants.first().user_id}),
    Route("plants:withdraw-role", post="admin", args=lambda plant: {"pk": plant.grants.first().pk}),
    Route("plants:tokens", get="admin", post="admin"),
    Route("plants:revoke-token", post="admin", args=a_token),
    Route("plants:audit", get="admin chief"),
    Route("plants-api:plant", get=MEMBERS),
    Route("plants-api:equipment", get=READERS, post=EDITORS),
    Route("plants-api:equipment-detail", get=READERS, put=EDITORS, patch=EDITORS, delete=EDITORS, args=a_unit),
]

"""Adds to the OpenAPI schema what holds for every resource."""

from typing import Any

from drf_spectacular.authentication import TokenScheme

REFUSALS = {
    "400": "The request is wrong: `detail`, or the entry of each field at fault, says why.",
    "401": "No token, or one that is unknown or revoked.",
    "403": "The role does not allow this, or the token is read-only.",
    "404": "There is no such thing in this token's plant.",
    "429": "The token's rate limit is used up: wait for `Retry-After` seconds.",
    "503": "The database cannot be reached.",
}
REFUSALS_OF_WRITES = {
    "409": "Somebody else changed it first.",
    "415": "The body's media type is not supported.",
}
ERROR = {"type": "object", "properties": {"detail": {"type": "string"}}, "additionalProperties": True}


class PlantTokenScheme(TokenScheme):
    target_class = "core.api_policy.TokenAuthentication"
    name = "token"
    priority = 1


def add_refusals(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    result.setdefault("components", {}).setdefault("schemas", {})["Error"] = ERROR
    content = {"application/json": {"schema": {"$ref": "#/components/schemas/Error"}}}
    for operations in result["paths"].values():
        for method, operation in operations.items():
            refusals = REFUSALS if method == "get" else REFUSALS | REFUSALS_OF_WRITES
            for status, description in refusals.items():
                operation["responses"].setdefault(status, {"description": description, "content": content})
    return result

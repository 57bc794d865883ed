"""The words of the table of who may do what. The table itself is in `routes/`, written out by hand."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

STAFF = "chief engineer shop repairs shift"
OPERATORS = "boiler turbine"
MEMBERS = f"{STAFF} {OPERATORS} admin client"
SIGNED_IN = f"{MEMBERS} stranger"  # the stranger holds every role, but in another plant
ANYONE = f"{SIGNED_IN} nobody"


@dataclass(frozen=True)
class Route:
    """Who gets past the guard of one named route, for each method that it answers.

    `args` gives the route's arguments other than `code`: a dict, or a function from the demonstration plant to one,
    which may create the rows it needs. The operators' machines are boiler 1 and turbine 1. Writes are sent with an
    empty body and rolled back.
    """

    name: str
    get: str | None = None
    post: str | None = None
    put: str | None = None
    patch: str | None = None
    delete: str | None = None
    args: Mapping | Callable = field(default_factory=dict)
    query: str = ""

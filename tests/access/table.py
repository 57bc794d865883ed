"""The words of the table of who may do what. The table itself is in `routes/`, and is not derived from the code."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from django.urls import URLResolver, get_resolver, reverse

from tests.access import routes

METHODS = ("get", "post", "put", "patch", "delete")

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

    def who(self, method):
        return set((getattr(self, method) or "").split())

    @property
    def methods(self):
        return [method for method in METHODS if getattr(self, method) is not None]

    def arguments(self, plant):
        return dict(self.args(plant) if callable(self.args) else self.args)

    def url(self, arguments, code="demo"):
        if "code" in url_patterns()[self.name]:
            arguments = {"code": code, **arguments}
        return reverse(self.name, kwargs=arguments) + (f"?{self.query}" if self.query else "")


@cache
def url_patterns():
    """Every route of the product by name, with the converters of its arguments."""
    found = {}

    def collect(patterns, namespace, converters):
        for entry in patterns:
            own = converters | entry.pattern.converters
            if isinstance(entry, URLResolver):
                collect(entry.url_patterns, f"{namespace}{entry.namespace}:" if entry.namespace else namespace, own)
            else:
                name = f"{namespace}{entry.name or entry.pattern}"
                assert name not in found, f"two routes are called {name}"
                found[name] = own

    collect(get_resolver().url_patterns, "", {})
    return found


def all_routes():
    modules = (import_module(f"{routes.__name__}.{module.name}") for module in iter_modules(routes.__path__))
    return [route for module in modules for route in module.ROUTES]

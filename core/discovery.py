"""Finds the same room in every app, so that core needs no list of the apps above it."""

from importlib import import_module
from types import ModuleType

from django.apps import apps
from django.utils.module_loading import module_has_submodule

PACKAGES = ("core", "reliability", "tte_analysis", "loaddispatch", "desks")


def app_modules(name: str) -> list[ModuleType]:
    """The module called `name` of each of our apps that has one, lowest layer first."""
    ours = [app for app in apps.get_app_configs() if app.name.partition(".")[0] in PACKAGES]
    return [
        import_module(f"{app.name}.{name}") for app in ours if app.module and module_has_submodule(app.module, name)
    ]

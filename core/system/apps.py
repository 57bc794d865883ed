from django.apps import AppConfig
from django.core import checks


class SystemConfig(AppConfig):
    name = "core.system"

    def ready(self) -> None:
        from core.system.checks import TAG, check_variables

        checks.register(check_variables, TAG)

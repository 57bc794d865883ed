from django.apps import AppConfig


class ActionsConfig(AppConfig):
    name = "tte_analysis.actions"

    def ready(self) -> None:
        from tte_analysis.actions.services.recompute import recompute_later
        from tte_analysis.signals import months_changed

        months_changed.connect(recompute_later)

from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.formats import number
from reliability.management.durations import DurationsCommand
from reliability.reports import sentences
from reliability.reports.individual import answer as in_words
from reliability.services.durations import Individual, individual


class Command(DurationsCommand):
    help = gettext_lazy("Estimate the outage duration of one object from its varieties.")  # type: ignore[assignment]

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("object", nargs="+", metavar="ATTR=VARIETY", help=_("such as unit=3 device=boiler"))

    def answer(self, options: dict[str, Any]) -> Individual:
        self.typed = {name: typed for typed, name in self.open_study(options, options["object"]).items()}
        found = individual(self.study)
        for name, variety in found.varieties.items():
            if variety not in self.study.column(name).varieties:
                message = _("%(subject)s has no outages here, so it adds nothing to the estimate.")
                self.warn(message % {"subject": self.words.subject(name, variety)})
        return found

    def document(self, answer: Individual) -> dict[str, Any]:
        if answer.estimate is None:
            return {"n": 0, "mean_hours": None, "lower": None, "upper": None, "steps": [], "refused": []}
        tried = {"steps": answer.estimate.steps, "refused": answer.estimate.refused}
        return vars(answer.estimate) | {
            key: [vars(step) | {"attribute": self.typed[step.attribute]} for step in steps]
            for key, steps in tried.items()
        }

    def show(self, answer: Individual) -> None:
        estimate = answer.estimate
        if estimate is None:
            return
        self.say(" ".join(in_words(self.words, answer.varieties, estimate)))
        self.say()
        rows = [
            [
                self.words.subject(step.attribute, step.variety),
                _("taken") if step in estimate.steps else _("refused"),
                sentences.verdict_text(step.verdict, step.confirmed),
                step.n,
                *(number(mean, 1) for mean in (step.mean_hours, step.pool_mean_hours)),
                sentences.risk_text(step.risk),
            ]
            for step in (*estimate.steps, *estimate.refused)
        ]
        headers = [_("Variety"), _("Step"), _("Verdict"), _("Outages"), _("Mean"), _("Compared with"), _("Risk α")]
        self.table(headers, rows, text_columns=3)

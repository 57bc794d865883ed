from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.formats import number
from reliability.management.durations import DurationsCommand
from reliability.methods.rules import Rule
from reliability.reports import sentences
from reliability.reports.clusters import cluster_name
from reliability.services.durations import Clusters, clusters

MOST_FOR_LENIENT_RULES = 20


class Command(DurationsCommand):
    help = gettext_lazy("Find the combinations of attributes that make outages longer or shorter.")  # type: ignore[assignment]

    def add_arguments(self, parser: CommandParser) -> None:
        self.add_attributes(parser)
        super().add_arguments(parser)

    def answer(self, options: dict[str, Any]) -> Clusters:
        self.typed = {name: typed for typed, name in self.open_study(options).items()}
        groups = sum(len(self.study.column(name).varieties) for name in self.typed)
        if self.study.settings.rule != Rule.STRICT and groups > MOST_FOR_LENIENT_RULES:
            text = _(
                "With this many groups (%(count)s), this rule finds clusters by chance alone, and may take long. "
                "For a quick search that allows for their number, add --rule strict."
            )
            self.warn(text % {"count": number(groups)})
        return clusters(self.study)

    def document(self, answer: Clusters) -> dict[str, Any]:
        return {
            "clusters": [
                vars(cluster) | {"where": {self.typed[name]: variety for name, variety in cluster.where.items()}}
                for cluster in answer.clusters
            ],
            "rest": {"n": answer.rest_n, "mean_hours": answer.rest_mean_hours},
        }

    def show(self, answer: Clusters) -> None:
        if not answer.clusters and self.study.sample.varies:
            self.say(sentences.no_cluster())
        rows = [
            [
                cluster_name(self.words, answer, cluster),
                sentences.verdict_text(cluster.verdict, cluster.confirmed),
                cluster.n,
                number(cluster.mean_hours, 1),
                number(cluster.excess_hours, signed=True),
            ]
            for cluster in sorted(answer.clusters, key=lambda cluster: -cluster.excess_hours)
        ]
        rest = [_("The rest"), "", answer.rest_n, number(answer.rest_mean_hours, 1), ""]
        self.table([_("Cluster"), _("Verdict"), _("Outages"), _("Mean"), _("Excess, h")], [*rows, rest], text_columns=2)

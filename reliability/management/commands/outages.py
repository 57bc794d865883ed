from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext

from core.formats import hours, number
from reliability.management.durations import DurationsCommand
from reliability.methods.groups import Group
from reliability.methods.rules import Rule, Verdict
from reliability.reports import sentences
from reliability.services.durations import Compared, Unions, compare, unite

Answer = dict[str, tuple[Compared, Unions | None]]


class Command(DurationsCommand):
    help = gettext_lazy("Tell which units, devices or causes really differ in the duration of their outages.")  # type: ignore[assignment]

    def add_arguments(self, parser: CommandParser) -> None:
        self.add_attributes(parser)
        parser.add_argument("--unions", action="store_true", help=_("also test every union of up to 12 varieties"))
        super().add_arguments(parser)

    def answer(self, options: dict[str, Any]) -> Answer:
        return {
            typed: (compare(self.study, name), unite(self.study, name) if options["unions"] else None)
            for typed, name in self.open_study(options).items()
        }

    def document(self, answer: Answer) -> dict[str, Any]:
        sample = self.study.sample
        return {
            "rows": sample.rows,
            "events": sample.events,
            "mean_hours": sample.mean_hours,
            "median_hours": sample.median_hours,
            "longest_hours": sample.longest_hours,
            "attributes": {typed: [_entry(part, g) for g in part.groups] for typed, (part, _u) in answer.items()},
            "levels": {typed: part.levels for typed, (part, _u) in answer.items()},
            "unions": {typed: unions for typed, (_part, unions) in answer.items() if unions},
        }

    def show(self, answer: Answer) -> None:
        sample = self.study.sample
        figures = {"count": number(sample.events), "mean": hours(sample.mean_hours, 1)}
        self.say(_("Outages compared: %(count)s. Their mean duration: %(mean)s.") % figures)
        for part, unions in answer.values():
            self.say()
            self._findings(part)
            self._groups(part)
            self._cautions(part)
            if unions and unions.firmest:
                self.say()
                self._unions(unions)

    def _findings(self, part: Compared) -> None:
        flagged = sorted((group for group in part.groups if group.verdict.differs), key=sentences.firmest_first)
        for group in flagged:
            subject = self.words.subject(part.attribute, group.variety)
            text = sentences.lasts(subject, group.mean_hours, part.pool_mean_hours or 0, group.verdict)
            self.say(f"[{sentences.firmness(group.confirmed)}] {text}")
            if culprit := part.culprits.get(group.variety):
                row = _("row %(row)d") % {"row": culprit.id}
                self.say(f"    {sentences.rests_on(culprit.hours)} ({row})")
        if not flagged and self.study.sample.varies:
            attribute = self.words.attribute(part.attribute)
            self.say(sentences.no_difference(attribute) if part.tested else sentences.nothing_to_compare(attribute))
        self.say()

    def _groups(self, part: Compared) -> None:
        headers = [
            self.words.attribute(part.attribute),
            _("Verdict"),
            _("Outages"),
            _("Mean"),
            pgettext("bound", "from"),
            pgettext("bound", "to"),
        ]
        rows = [
            [
                self.words.variety(part.attribute, group.variety),
                sentences.verdict_text(group.verdict, group.confirmed),
                group.n,
                *(number(value, 1) for value in (group.mean_hours, group.lower, group.upper)),
                *map(sentences.risk_text, (group.risk, group.miss_risk, group.family_risk)),
            ]
            for group in part.groups
        ]
        self.table([*headers, _("Risk α"), _("Miss risk β"), _("Family risk")], rows, text_columns=2)

    def _cautions(self, part: Compared) -> None:
        lenient = self.study.settings.rule != Rule.STRICT
        for group in part.groups:
            if group.verdict == Verdict.TYPICAL and lenient and 2 * group.n > self.study.sample.events:
                self.say(sentences.dominates(self.words.subject(part.attribute, group.variety)))
        if any(group.verdict == Verdict.TYPICAL for group in part.groups):
            self.say(_("“Typical” means only that no difference is shown, not that all is well."))

    def _unions(self, part: Unions) -> None:
        rows = [
            [
                self.words.varieties(part.attribute, union.varieties),
                sentences.verdict_text(union.verdict, union.confirmed),
                union.n,
                number(union.mean_hours, 1),
                *map(sentences.risk_text, (union.risk, union.family_risk)),
            ]
            for union in part.firmest
        ]
        headers = [_("Varieties"), _("Verdict"), _("Outages"), _("Mean"), _("Risk α"), _("Family risk")]
        self.table(headers, rows, text_columns=2)


def _entry(part: Compared, group: Group) -> dict[str, Any]:
    culprit = part.culprits.get(group.variety)
    figures = {name: value for name, value in vars(group).items() if name != "extreme"}
    return {**figures, "rests_on_row": culprit.id if culprit else None}

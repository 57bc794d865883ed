"""What the reports of all stored analyses share: the head, the warnings about the data, the notes and the links."""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from django.urls import reverse
from django.utils.translation import gettext as _

from core import formats
from core.plants.models import Plant
from core.reports import Block, Figure, Finding, Link, Report
from core.results import from_json
from core.text import Text
from reliability.labels import state_label
from reliability.methods.rules import Verdict
from reliability.models import Analysis
from reliability.reports import sentences
from reliability.services.analyses import plants_of, settings_of, summary_of
from reliability.services.study import Sample, Settings
from reliability.wording import Words


@dataclass(frozen=True)
class Shown:
    """A stored analysis, ready to be put into words."""

    analysis: Analysis
    title: Text
    settings: Settings
    sample: Sample
    parts: Sequence[Any]
    words: Words
    may_analyse: bool = False  # whether the reader can follow a link to the settings form

    @classmethod
    def of(cls, analysis: Analysis, title: Text, part: type) -> "Shown":
        result: Any = analysis.result
        sample = from_json(Sample, result["sample"])
        parts: list[Any] = [from_json(part, data) for data in result["parts"]]
        return cls(analysis, title, settings_of(analysis), sample, parts, words_for(plants_of(analysis), sample.kinds))

    def url(self, route: str = "analysis", query: Sequence[tuple[str, object]] = ()) -> str:
        path = reverse(f"reliability:{route}", args=[self.analysis.plant.code, self.analysis.pk])
        return f"{path}?{urlencode(query)}" if query else path

    def events_url(self, where: Mapping[str, Sequence[str] | str] | None = None) -> str:
        """The outages of the pool that have these varieties."""
        query: list[tuple[str, object]] = []
        for attribute, varieties in (where or {}).items():
            for variety in [varieties] if isinstance(varieties, str) else varieties:
                query += [("attribute", attribute), ("variety", variety)]
        return self.url("analysis-events", query)

    def form_url(self, kind: str = "", **changes: object) -> str:
        """The settings form, filled in as for this analysis."""
        path = reverse("reliability:analysis-new", args=[self.analysis.plant.code, kind or self.analysis.kind])
        return f"{path}?{urlencode({'like': self.analysis.pk, **changes})}"

    def event_url(self, pk: int, plant_code: str = "") -> str:
        return reverse("reliability:event", args=[plant_code or self.analysis.plant.code, pk])

    def report(
        self,
        findings: Sequence[Finding],
        body: Sequence[Block] = (),
        notes: Sequence[Text] = (),
        figures: Sequence[Figure] | None = None,
        title: Text = "",
        conclusion: Sequence[Text] = (),
        even_if_few: bool = False,
    ) -> Report:
        """The findings, then the warnings about the data. With too little data there is only that to say.

        A page with a `title` of its own lies under the result, and does not repeat the warnings.
        """
        analysis, sample = self.analysis, self.sample
        if not sample.varies and not even_if_few:
            findings, body, notes = [Finding(sentences.too_little(sample), "muted", links=self.wider())], (), ()
        return Report(
            title=title or self.title,
            subtitle=scope_text(self.settings, self.words),
            plant=", ".join(map(str, plants_of(analysis))),
            period=period_text(self.settings, sample),
            origin=next((plant.origin for plant in plants_of(analysis) if plant.is_example), "own"),
            findings=findings if title else [*findings, *self._warnings()],
            figures=self._figures() if figures is None else figures,
            body=body,
            notes=[*sentences.about_pool(sample), *notes],
            conclusion=conclusion if sample.varies else (),
            signatures=[_("Reliability engineer")],
            stamp=_("Analysis %(id)d of %(moment)s. Zveno %(version)s, seed %(seed)d, data %(fingerprint)s.")
            % {
                "id": analysis.pk,
                "moment": formats.moment(analysis.created_at, analysis.plant.zone),
                "version": analysis.version,
                "seed": analysis.seed,
                "fingerprint": analysis.fingerprint[:12] or formats.UNDEFINED,
            },
        )

    def what_to_do(self) -> list[str]:
        longer = [item for item in summary_of(self.analysis).highlights if item.verdict == Verdict.LONGER]
        advice = {
            True: _("Find out why outages take longer here, and mend it first: %(names)s."),
            False: _("Keep under watch, but do not act on this result alone: %(names)s."),
        }
        steps = [
            text % {"names": names}
            for confirmed, text in advice.items()
            if (names := "; ".join(self.words.where(item.where) for item in longer if item.confirmed == confirmed))
        ] or [_("These data give no ground to single anything out for longer outages.")]
        if self.sample.slices:
            return [
                _("Before acting on this result, join the records that look like slices and analyse again."),
                *steps,
            ]
        return steps

    def wider(self) -> list[Link]:
        return self.offer(_("Take a longer period"), whole=1) if self.settings.since or self.settings.until else []

    def offer(self, text: Text, kind: str = "", **changes: object) -> list[Link]:
        """A link to another analysis, for those who may run one."""
        return [Link(text, self.form_url(kind, **changes))] if self.may_analyse else []

    def _warnings(self) -> list[Finding]:
        found, slices = [], self.sample.slices
        if slices:
            again = self.offer(_("Join them and analyse again"), join=slices.minutes)
            found.append(Finding(sentences.sliced(slices), "warn", _("check the data"), links=again))
        if self.sample.maybe_deratings:
            register = Link(_("Enter the capacities"), reverse("plants:equipment", args=[self.analysis.plant.code]))
            found.append(Finding(sentences.maybe_deratings(self.sample), "warn", _("check the data"), links=[register]))
        return found

    def _figures(self) -> list[Figure]:
        sample, url = self.sample, self.events_url()
        if not sample.events:
            return []
        rows = _("rows in the log: %(count)s") % {"count": formats.number(sample.rows)}
        return [
            Figure(_("Outages compared"), sample.events, note=rows if sample.rows > sample.joined else "", url=url),
            Figure(_("Mean duration"), sample.mean_hours, _("h"), digits=1, url=url),
            Figure(_("Median duration"), sample.median_hours, _("h"), digits=1, url=url),
            Figure(_("Longest outage"), sample.longest_hours, _("h"), digits=1, url=url),
        ]


def words_for(plants: Sequence[Plant], kinds: Mapping[str, str]) -> Words:
    names = {plant.code: str(plant) for plant in plants} if len(plants) > 1 else {}
    return Words(all(plant.is_example for plant in plants), kinds, names)


def period_text(settings: Settings, sample: Sample | None = None) -> str:
    first = settings.since or (sample.first_day if sample else None)
    last = settings.until - dt.timedelta(days=1) if settings.until else sample.last_day if sample else None
    if first and last:
        return f"{formats.date(first)} – {formats.date(last)}"
    if first or last:
        return (_("from %(day)s") if first else _("up to %(day)s")) % {"day": formats.date(first or last)}
    return _("the whole log")


def scope_text(settings: Settings, words: Words) -> str:
    """Which events were taken."""
    states = _("All states") if "all" in settings.states else ", ".join(map(state_label, settings.states))
    parts = [states, *(words.subject(name, *varieties) for name, varieties in settings.only.items())]
    if settings.capacity_from_mw is not None:
        parts.append(f"≥ {formats.megawatts(settings.capacity_from_mw)}")
    if settings.capacity_to_mw is not None:
        parts.append(f"≤ {formats.megawatts(settings.capacity_to_mw)}")
    if settings.deratings:
        parts.append(_("with deratings"))
    if settings.join_minutes:
        parts.append(
            _("gaps up to %(minutes)s min joined") % {"minutes": formats.number(settings.join_minutes, 1, trim=True)}
        )
    return "; ".join(parts)

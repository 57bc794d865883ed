"""Stored analyses in brief: for their list, and for the desks."""

import datetime as dt
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from django.urls import reverse
from django.utils.translation import gettext as _

from core.reports import Column, Row, Tone
from core.text import Text
from reliability.models import Analysis
from reliability.reports import sentences
from reliability.reports.analysis import period_text, scope_text, words_for
from reliability.services import analyses
from reliability.services.durations import Highlight
from reliability.wording import Words


@dataclass(frozen=True)
class Headline:
    subject: str
    sentence: str
    label: str
    tone: Tone
    longer: bool
    confirmed: bool
    excess_hours: float | None
    url: str
    where: dict[str, tuple[str, ...]]


@dataclass(frozen=True)
class Entry:
    pk: int
    kind: str
    title: Text
    url: str
    by: str  # the attributes, or the object
    scope: str
    period: str
    plants: str  # empty unless several are pooled
    created_at: dt.datetime
    events: int
    confirmed: int
    indicated: int
    headlines: tuple[Headline, ...]  # the costliest confirmed ones first
    outdated: bool


def listed(stored: Iterable[Analysis], titles: Mapping[str, Text]) -> list[Entry]:
    stored = list(stored)
    outdated = analyses.outdated(stored)
    return [_entry(analysis, titles.get(analysis.kind, analysis.kind), analysis.pk in outdated) for analysis in stored]


def list_table(entries: Iterable[Entry]) -> tuple[list[Column], list[Row]]:
    columns = [
        Column(_("Made on"), "datetime"),
        *map(Column, (_("Analysis"), _("Compare by"), _("States"), _("Period"))),
        *(Column(title, "number") for title in (_("Outages"), _("Confirmed"), _("Indicated"))),
        Column(_("Outdated")),
    ]
    rows: list[Row] = [
        [e.created_at, e.title, e.by, e.scope, e.period, e.events, e.confirmed, e.indicated, _("Yes") * e.outdated]
        for e in entries
    ]
    return columns, rows


def _entry(analysis: Analysis, title: Text, outdated: bool) -> Entry:
    settings, summary, plants = (
        analyses.settings_of(analysis),
        analyses.summary_of(analysis),
        analyses.plants_of(analysis),
    )
    words = words_for(plants, summary.kinds)
    url = reverse("reliability:analysis", args=[analysis.plant.code, analysis.pk])
    described = words.where(settings.varieties)
    return Entry(
        pk=analysis.pk,
        kind=analysis.kind,
        title=title,
        url=url,
        by=described or ", ".join(map(words.attribute, settings.attributes)),
        scope=scope_text(settings, words),
        period=period_text(settings),
        plants=", ".join(words.plants.values()),
        created_at=analysis.created_at,
        events=summary.events,
        confirmed=summary.confirmed,
        indicated=summary.indicated,
        headlines=tuple(_headline(item, words, url, analysis.kind == "clusters") for item in summary.highlights),
        outdated=outdated,
    )


def _headline(item: Highlight, words: Words, url: str, of_rest: bool) -> Headline:
    subject = words.where(item.where)
    return Headline(
        subject=subject,
        sentence=sentences.lasts(subject, item.mean_hours, item.against_hours, item.verdict, of_rest=of_rest),
        label=sentences.firmness(item.confirmed),
        tone=sentences.tone_of(item.verdict, item.confirmed),
        longer=item.verdict == "longer",
        confirmed=item.confirmed,
        excess_hours=item.excess_hours,
        url=url,
        where=item.where,
    )

"""A group's own page, and the outages behind any number."""

from itertools import pairwise

import numpy as np
from django.utils.translation import gettext as _

from core import formats
from core.reports import (
    Area,
    Axis,
    Bars,
    Block,
    Cell,
    Chart,
    Column,
    Figure,
    Finding,
    Line,
    Paragraph,
    Report,
    Row,
    Table,
)
from core.reports import Rule as Reference
from core.reports.charts import AnyLayer
from reliability.labels import state_label
from reliability.log import Mask
from reliability.methods.groups import Group
from reliability.methods.pictures import densities, histogram_edges
from reliability.methods.rules import Rule, Verdict
from reliability.reports import sentences
from reliability.reports.analysis import Shown
from reliability.reports.outages import group_finding
from reliability.services.durations import Compared
from reliability.services.study import Study
from reliability.states import STATES

MOST_LISTED = 300


def group_report(shown: Shown, study: Study, part: Compared, group: Group, members: Mask, *, whole: bool) -> Report:
    """`whole` lists every outage, as a workbook does."""
    subject = shown.words.subject(part.attribute, group.variety)
    if group.verdict == Verdict.TOO_FEW:
        few = Finding(_("Too little data to compare this group with the others."), "muted", links=shown.wider())
        return events_report(shown, study, subject, members, whole=whole, findings=[few])
    findings = [group_finding(shown, part, group, linked=False)]
    if group.verdict == Verdict.TYPICAL:
        limit = sentences.could_have_shown(subject, group, study.pool.mean_hours)
        findings.append(Finding(limit, "muted", links=shown.wider()))
        if group.n > len(study.pool) / 2 and shown.settings.rule != Rule.STRICT:
            findings.append(Finding(sentences.dominates(subject), "muted"))
    figures = [
        Figure(_("Outages"), group.n),
        Figure(_("Mean duration"), group.mean_hours, _("h"), digits=1),
        Figure(_("Risk α"), group.risk, kind="risk"),
        Figure(_("Family risk"), group.family_risk, kind="risk"),
        Figure(_("Miss risk β"), group.miss_risk, kind="risk"),
    ]
    body: list[Block] = [_histogram(study, members, subject), _fiducial(study, group, members)]
    if group.borderline:
        body.append(Paragraph(sentences.second_opinion(group)))
    body.append(_outages(shown, study, members, whole))
    return shown.report(findings, body, sentences.about_method(shown.settings), figures, subject)


def events_report(
    shown: Shown, study: Study, subject: str, members: Mask, *, whole: bool, findings: list[Finding] | None = None
) -> Report:
    hours = study.events.hours[members]
    figures, body = [Figure(_("Outages"), len(hours))], list[Block]()
    if len(hours):
        figures += [
            Figure(_("Mean duration"), hours.mean(), _("h"), digits=1),
            Figure(_("Median duration"), float(np.median(hours)), _("h"), digits=1),
            Figure(_("Total duration"), hours.sum(), _("h"), digits=0),
        ]
        body.append(_histogram(study, members, subject))
    body.append(_outages(shown, study, members, whole))
    return shown.report(findings or [], body, figures=figures, title=subject, even_if_few=True)


def _histogram(study: Study, members: Mask, subject: str) -> Chart:
    hours = study.events.hours
    edges = histogram_edges(hours)
    ends = [formats.number(edge, 3, trim=True) for edge in edges.tolist()]
    names = [f"{low}–{high}" for low, high in pairwise(ends)]
    layers = [Bars(name=subject, x=names, y=(np.histogram(hours[members], edges)[0] / members.sum()).tolist())]
    if not members.all():
        shares = np.histogram(hours, edges)[0] / len(hours)
        layers.append(Bars(name=_("All outages"), tone="muted", x=names, y=shares.tolist()))
    axes = Axis(_("Duration, h"), "category"), Axis(_("Share of outages"), "percent")
    return Chart(_("How long the outages last"), layers, *axes, compact=True)


def _fiducial(study: Study, group: Group, members: Mask) -> Chart:
    longer = group.side == Verdict.LONGER
    bound = (group.upper if longer else group.lower) or 0
    drawn = densities(study.events.hours, study.events.hours[members], (bound, group.mean_hours))
    risky = drawn.means >= group.mean_hours if longer else drawn.means <= group.mean_hours
    missed = drawn.means <= bound if longer else drawn.means >= bound
    alpha, beta = _("Risk α: a mean this far out by chance"), _("Miss risk β: the group passes as typical")
    layers: list[AnyLayer] = [
        Area(name=beta, tone="warn", x=drawn.means[missed].tolist(), y=drawn.own[missed].tolist()),
        Area(name=alpha, tone="bad", x=drawn.means[risky].tolist(), y=drawn.by_chance[risky].tolist()),
        Line(name=_("If the group were like all"), tone="info", x=drawn.means.tolist(), y=drawn.by_chance.tolist()),
        Line(name=_("If it is as it seems"), tone="warn", x=drawn.means.tolist(), y=drawn.own.tolist(), dashed=True),
        Reference(name=_("Bound"), tone="muted", x=bound),
        Reference(name=_("Mean of the group"), tone="bad", x=group.mean_hours),
    ]
    note = _(
        "The solid curve is the fiducial distribution: the means of so many outages (%(count)s) drawn at random from "
        "all. The dashed one draws them from the group's own."
    ) % {"count": formats.number(group.n)}
    axes = Axis(_("Mean duration, h"), "number", log=drawn.logarithmic), Axis(_("Relative likelihood"), min=0)
    return Chart(_("Which means chance would give"), layers, *axes, note=note)


def _outages(shown: Shown, study: Study, members: Mask, whole: bool) -> Table:
    events, words = study.events, shown.words
    places = np.flatnonzero(members)
    places = places[np.argsort(-events.hours[places], kind="stable")][: None if whole else MOST_LISTED]
    known = study.log.attribute_names()
    asked = dict.fromkeys((*shown.settings.attributes, *shown.settings.varieties, *list(events.attributes)[:2]))
    kept = {
        name: events.column(name)
        for name in asked
        if name in known and name not in ("unit", "state", "finer_state", "month", "year")
    }
    dated, rows_per_event = bool(events.dated[places].any()), study.rows_per_event()
    joined = bool((rows_per_event[places] > 1).any())
    columns = [
        Column(words.attribute("unit")),
        *([Column(_("Start"), "datetime"), Column(_("End"), "datetime")] if dated else []),
        Column(_("Duration"), "number", _("h"), 2),
        Column(words.attribute("state")),
        *(Column(words.attribute(name)) for name in kept),
        *([Column(_("Rows joined"), "number")] if joined else []),
    ]
    rows: list[Row] = []
    for place in places.tolist():
        unit = events.unit.variety(place)
        url = shown.event_url(int(events.ids[place]), events.units[unit].plant_code)
        rows.append(
            [
                Cell(words.variety("unit", unit), url),
                *([events.moment(events.start[place]), events.moment(events.end[place])] if dated else []),
                Cell(float(events.hours[place]), url),
                state_label(STATES[events.state[place]]),
                *(words.variety(name, column.variety(place)) for name, column in kept.items()),
                *([int(rows_per_event[place])] if joined else []),
            ]
        )
    note = _("Only the %(count)d longest are listed here. The workbook has them all.") % {"count": MOST_LISTED}
    return Table(
        _("Outages, longest first"),
        columns,
        rows,
        note=note if len(places) < members.sum() else "",
        empty=_("The log has no such outages now."),
    )

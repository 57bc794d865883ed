"""The year's diagram, units down at once, and joint states, as parts of a form."""

import datetime as dt
from collections import defaultdict

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from core import formats
from core.reports import Axis, Cell, Chart, Column, Folded, Heading, Paragraph, Spans, Table
from core.reports.description import Block
from core.reports.values import Tone
from reliability.labels import state_label
from reliability.reports.coverage import MOST_IDS, Links, link
from reliability.services.diagram import DERATED, Diagram, Joint, Overlap
from reliability.services.operation import Coverage

MOST_JOINTS = 200

# Drawn in this order, so that the short and weighty spells lie on top.
_LAYERS: dict[tuple[str, ...], Tone] = {
    (DERATED,): "good",
    ("reserve",): "muted",
    ("planned", "modernisation"): "info",
    ("maintenance",): "warn",
    ("forced",): "bad",
}


def diagram_chart(diagram: Diagram, names: list[str], coverage: Coverage, links: Links) -> Chart | Paragraph:
    last = diagram.until - dt.timedelta(seconds=1)
    days = {"since": formats.date(diagram.since), "last": formats.date(last)}
    if not diagram.spells:
        return Paragraph(_("The log shows no stop from %(since)s to %(last)s.") % days)
    # One unit alone gets a row for each state, and so needs no legend.
    alone = len(names) == 1
    layers = [
        Spans(
            [label if alone else coverage.label(spell.unit) for spell in spells],
            [spell.start for spell in spells],
            [spell.end for spell in spells],
            [
                links.rows([spell.event_id]) if spell.event_id else links.events(spell.unit, derating="only")
                for spell in spells
            ],
            name="" if alone else label,
            tone=tone,
        )
        for families, tone in _LAYERS.items()
        if (spells := [spell for spell in diagram.spells if spell.family in families])
        for label in [", ".join(map(_family_label, dict.fromkeys(spell.family for spell in spells)))]
    ]
    note = _("Time left blank was spent in service. The diagram shows the period's last twelve months.")
    if diagram.left_out:
        text = ngettext(
            "The %(count)d shortest spell is not drawn.",
            "The %(count)d shortest spells are not drawn.",
            diagram.left_out,
        )
        note += " " + text % {"count": diagram.left_out}
    title = _("States from %(since)s to %(last)s") % days
    time = Axis(kind="datetime", min=diagram.since, max=diagram.until)
    return Chart(title, layers, time, rows=[] if alone else list(map(coverage.label, names)), note=note)


def together_blocks(senses: dict[str, list[Overlap]], links: Links) -> list[Block]:
    if not senses["stopped"]:
        return []
    titles = {
        "forced": _("In a forced outage"),
        "unavailable": _("In any repair"),
        "stopped": _("In repair or reserve"),
    }
    states = {"forced": ["forced"], "unavailable": ["forced", "maintenance", "planned", "modernisation"], "stopped": []}

    def longest(sense: str, overlap: Overlap) -> str:
        after = (overlap.longest_end - dt.timedelta(seconds=1)).date() + dt.timedelta(days=1)
        return links.events(state=states[sense], since=overlap.longest_start.date(), until=after)

    cells = {(sense, one.units): Cell(one.hours, longest(sense, one)) for sense in senses for one in senses[sense]}
    table = Table(
        _("Hours with so many units down"),
        [Column(_("Units down"), "number"), *(Column(title, "number", _("h"), 1) for title in titles.values())],
        [
            [units, *(cells.get((sense, units), 0) for sense in titles)]
            for units in sorted({units for _sense, units in cells})
        ],
        note=_("Each figure leads to the events of its longest stretch.") if links.plant else "",
        numbered=False,
    )
    if several := [one for one in senses["forced"] if one.units > 1]:
        text = _(
            "Two or more units were in a forced outage at once for %(hours)s. The most at once was %(most)d, on "
            "%(day)s."
        )
        facts = {"hours": formats.hours(sum(one.hours for one in several)), "most": several[-1].units}
        summary = Paragraph(
            text % {**facts, "day": formats.date(several[-1].longest_start)},
            link(_("Events"), longest("forced", several[-1])),
        )
    else:
        summary = Paragraph(_("No two units were in a forced outage at once."))
    return [Heading(_("Units down at once"), "together"), summary, table]


def joint_blocks(joints: list[Joint], coverage: Coverage, links: Links) -> list[Block]:
    heading = Heading(_("Joint states"), "joint")
    if not joints:
        return [heading, Paragraph(_("No state followed another without a start-up between."))]
    saved = sum(joint.start_ups_saved for joint in joints)
    summary = ngettext(
        "Going from one state straight into another saved %(count)d start-up.",
        "Going from one state straight into another saved %(count)d start-ups.",
        saved,
    )
    kinds: dict[str, list[Joint]] = defaultdict(list)
    for joint in joints:
        kinds[_sequence(joint)].append(joint)
    figures = [Column(_("Duration"), "number", _("h"), 1), Column(_("Start-ups saved"), "number")]
    by_kind = Table(
        _("Joint states by kind"),
        [Column(_("States in turn")), Column(_("Cases"), "number"), *figures],
        [
            [
                kind,
                Cell(len(cases), links.rows(ids) if len(ids) <= MOST_IDS else ""),
                sum(joint.hours for joint in cases),
                sum(joint.start_ups_saved for joint in cases),
            ]
            for kind, cases in sorted(kinds.items(), key=lambda item: -len(item[1]))[:MOST_JOINTS]
            for ids in [[pk for joint in cases for pk in joint.event_ids]]
        ],
    )
    each = Table(
        _("The latest joint states"),
        [Column(_("Unit")), Column(_("Start"), "datetime"), Column(_("States in turn")), *figures],
        [
            [
                coverage.label(joint.unit),
                Cell(joint.start, links.rows(joint.event_ids)),
                _sequence(joint),
                joint.hours,
                joint.start_ups_saved,
            ]
            for joint in joints[:MOST_JOINTS]
        ],
    )
    return [heading, Paragraph(summary % {"count": saved}), by_kind, Folded(_("Each case"), [each], printed=False)]


def _family_label(family: str) -> str:
    return _("In service, derated") if family == DERATED else state_label(family)


def _sequence(joint: Joint) -> str:
    return " → ".join(map(state_label, joint.families[:5])) + (" → …" if len(joint.families) > 5 else "")

"""Which groups' outages really differ: findings, then a chart and a table for each attribute."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from core import formats
from core.reports import (
    Axis,
    Block,
    Bullets,
    Cell,
    Chart,
    Column,
    Finding,
    Folded,
    Heading,
    Link,
    Paragraph,
    Points,
    Report,
    Row,
    Table,
)
from core.reports import Rule as Reference
from reliability.methods.groups import Group
from reliability.methods.levels import Level
from reliability.methods.rules import Rule, Verdict
from reliability.methods.unions import MOST_VARIETIES
from reliability.reports import sentences
from reliability.reports.analysis import Shown
from reliability.services.durations import Compared

MOST_FINDINGS = 8
MOST_DRAWN = 40
MOST_NAMED = 12


def outages_report(shown: Shown) -> Report:
    parts: Sequence[Compared] = shown.parts
    flagged = sorted(
        ((part, group) for part in parts for group in part.groups if group.verdict.differs),
        key=lambda pair: sentences.firmest_first(pair[1]),
    )
    findings = [group_finding(shown, part, group) for part, group in flagged[:MOST_FINDINGS]]
    if len(flagged) > MOST_FINDINGS:
        more = _("More groups that differ, listed in the tables below: %(count)d.")
        findings.append(Finding(more % {"count": len(flagged) - MOST_FINDINGS}, "muted"))
    if flagged and not flagged[0][1].confirmed:
        text = _("No difference is confirmed. The groups below are worth a look, but chance could explain them.")
        findings.insert(0, Finding(text, "muted", links=shown.wider()))
    findings += [_no_difference(shown, part) for part in parts if not any(g.verdict.differs for g in part.groups)]
    body = [block for part in parts for block in _section(shown, part)]
    return shown.report(findings, body, sentences.about_method(shown.settings), conclusion=shown.what_to_do())


def group_url(shown: Shown, part: Compared, group: Group) -> str:
    return shown.url("analysis-group", [("attribute", part.attribute), ("variety", group.variety)])


def group_finding(shown: Shown, part: Compared, group: Group, *, linked: bool = True) -> Finding:
    subject = shown.words.subject(part.attribute, group.variety)
    detail = [sentences.counted(group.n)]
    links = [Link(_("See the outages"), group_url(shown, part, group))] if linked else []
    if group.risk is not None and group.family_risk is not None:
        detail.append(sentences.by_chance(group.risk, group.family_risk, len(part.tested)))
    if culprit := part.culprits.get(group.variety):
        detail.append(sentences.rests_on(culprit.hours))
        links.append(Link(_("Check that record"), shown.event_url(culprit.id, culprit.plant)))
    return Finding(
        sentences.lasts(subject, group.mean_hours, part.pool_mean_hours or 0, group.verdict),
        sentences.tone_of(group.verdict, group.confirmed),
        sentences.firmness(group.confirmed) if group.verdict.differs else sentences.VERDICTS[group.verdict],
        " ".join(detail),
        links,
    )


def cautions(shown: Shown, part: Compared) -> Iterator[str]:
    """What `typical` does not mean."""
    subject = shown.words.subject
    typical = sorted((group for group in part.groups if group.verdict == Verdict.TYPICAL), key=lambda group: group.n)
    if typical:
        middle = typical[len(typical) // 2]
        example = sentences.could_have_shown(subject(part.attribute, middle.variety), middle, part.pool_mean_hours or 1)
        yield " ".join((_("“Typical” means only that no difference is shown, not that all is well."), example))
    for group in typical:
        if group.n > shown.sample.events / 2 and shown.settings.rule != Rule.STRICT:
            yield sentences.dominates(subject(part.attribute, group.variety))


def _no_difference(shown: Shown, part: Compared) -> Finding:
    attribute = shown.words.attribute(part.attribute)
    if not part.tested:
        return Finding(sentences.nothing_to_compare(attribute), "muted", links=shown.wider())
    return Finding(
        sentences.no_difference(attribute), "muted", detail=" ".join(cautions(shown, part)), links=shown.wider()
    )


def _section(shown: Shown, part: Compared) -> Iterator[Block]:
    if not part.groups:
        return
    yield Heading(_("By “%(attribute)s”") % {"attribute": shown.words.attribute(part.attribute)})
    if part.tested:
        yield _chart(shown, part)
    yield _table(shown, part)
    if not part.tested:
        return
    if any(group.verdict.differs for group in part.groups):
        yield from (Paragraph(text, shown.wider()) for text in cautions(shown, part))
    near = [group for group in part.tested if group.borderline][:MOST_NAMED]
    opinions = [f"{shown.words.subject(part.attribute, g.variety)}. {sentences.second_opinion(g)}" for g in near]
    details: list[Block] = [_statistics(shown, part), *([Bullets(opinions)] if opinions else [])]
    if len(part.levels) > 1:
        details.append(_levels(shown, part))
    if shown.may_analyse and 2 < len(part.groups) <= MOST_VARIETIES:
        unions = shown.offer(_("Test unions of these varieties"), "unions", attribute=part.attribute)
        details.append(Paragraph(_("Varieties with few outages each may differ when taken together."), unions))
    yield Folded(_("Risks and levels"), details)


def _chart(shown: Shown, part: Compared) -> Chart:
    drawn = {group.variety for group in sorted(part.tested, key=lambda group: group.risk or 0)[:MOST_DRAWN]}
    groups = [group for group in part.tested if group.variety in drawn]
    ends = [end or 0 for group in groups for end in (group.mean_hours, group.lower, group.upper)]
    log = min(ends) > 0 and max(ends) > 40 * min(ends)
    notes = [_("A point outside its band is unlikely to be chance. The fewer the outages, the wider the band.")]
    if shown.settings.rule == Rule.STRICT:
        notes.append(_("The strict rule asks for more than that, as it allows for the number of groups."))
    if log:
        notes.append(_("The scale is logarithmic."))
    if len(groups) < len(part.tested):
        notes.append(_("Only the %(count)d most unusual groups are drawn.") % {"count": len(groups)})
    points = Points(
        name=_("Mean of the group"),
        x=[shown.words.variety(part.attribute, group.variety) for group in groups],
        y=[group.mean_hours for group in groups],
        lower=[group.lower for group in groups],
        upper=[group.upper for group in groups],
        interval_name=_("What chance would give"),
        tones=[sentences.tone_of(group.verdict, group.confirmed) for group in groups],
        links=[group_url(shown, part, group) for group in groups],
        labels=[sentences.VERDICTS[g.verdict] if g.verdict.differs else "" for g in groups],
    )
    return Chart(
        _("Each group's mean duration against what chance would give"),
        [points, Reference(name=_("Overall mean"), y=part.pool_mean_hours)],
        x=Axis(kind="category"),
        y=Axis(_("Mean duration, h"), log=log, min=None if log else 0),
        horizontal=True,
        note=" ".join(notes),
    )


def _table(shown: Shown, part: Compared) -> Table:
    hours, chance = _("h"), _("What chance would give")
    columns = [
        Column(shown.words.attribute(part.attribute)),
        Column(_("Outages"), "number"),
        Column(_("Mean"), "number", hours, 1),
        Column(pgettext("bound", "from"), "number", hours, 1, group=chance),
        Column(pgettext("bound", "to"), "number", hours, 1, group=chance),
        Column(_("Verdict")),
        Column(_("Recommended value"), "number", hours, 1),
    ]
    rows: list[Row] = []
    for group in part.groups:
        url = group_url(shown, part, group)
        verdict = sentences.verdict_text(group.verdict, group.confirmed)
        if group.rests_on_one:
            verdict = _("%(verdict)s; rests on one outage") % {"verdict": verdict}
        rows.append(
            [
                Cell(shown.words.variety(part.attribute, group.variety), url),
                Cell(group.n, url),
                Cell(group.mean_hours, url, strong=group.verdict.differs),
                group.lower,
                group.upper,
                Cell(verdict, tone=sentences.tone_of(group.verdict, group.confirmed)),
                group.recommended,
            ]
        )
    total: Row = [_("All outages"), Cell(shown.sample.events, shown.events_url()), part.pool_mean_hours, "", "", "", ""]
    note = _("Outages with this attribute empty, which count in the whole but form no group: %(count)s.")
    note = note % {"count": formats.number(part.unassigned)} if part.unassigned else ""
    return Table(_("Groups"), columns, rows, [total], note)


def _statistics(shown: Shown, part: Compared) -> Table:
    own = _("The group's own interval")
    return Table(
        _("Risks of a wrong decision"),
        [
            Column(shown.words.attribute(part.attribute)),
            Column(_("Risk α"), "risk"),
            Column(_("Family risk"), "risk"),
            Column(_("Miss risk β"), "risk"),
            Column(pgettext("bound", "from"), "number", _("h"), 1, group=own),
            Column(pgettext("bound", "to"), "number", _("h"), 1, group=own),
            Column(_("Noticed if above"), "number", _("h"), 1),
        ],
        [
            [
                Cell(shown.words.variety(part.attribute, group.variety), group_url(shown, part, group)),
                *(group.risk, group.family_risk, group.miss_risk, group.own_lower, group.own_upper, group.shows_above),
            ]
            for group in part.tested
        ],
        note=_(
            "α: how often chance gives this group such a mean. Family risk: how often it does as much to any of the "
            "groups. β: how often a group that really is like this one would pass as typical."
        ),
    )


def _levels(shown: Shown, part: Compared) -> Table:
    def rows(levels: Sequence[Level], above: str = "") -> Iterator[Row]:
        for level in levels:
            name = f"{above}{sentences.VERDICTS[level.verdict]}"
            names = shown.words.varieties(part.attribute, level.varieties[:MOST_NAMED])
            few = len(level.varieties) <= MOST_NAMED
            url = shown.events_url({part.attribute: level.varieties}) if few else ""
            yield [name, names if few else f"{names}…", Cell(level.n, url), level.mean_hours, level.recommended]
            yield from rows(level.further, f"{name} → ")

    return Table(
        _("Levels"),
        [
            Column(_("Level")),
            Column(_("Varieties")),
            Column(_("Outages"), "number"),
            Column(_("Mean"), "number", _("h"), 1),
            Column(_("Recommended value"), "number", _("h"), 1),
        ],
        list(rows(part.levels)),
        note=_(
            "Groups with the same verdict merge into a level, and the typical ones take the overall mean. An arrow "
            "marks a level split again as a pool of its own; each split is one more chance of a false alarm."
        ),
    )

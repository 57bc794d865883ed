"""Unions of varieties: the one that the user chose, and the firmest of all."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from core import formats
from core.reports import Axis, Bars, Block, Cell, Chart, Column, Finding, Heading, Link, Report, Row, Table
from core.reports import Rule as Reference
from reliability.methods.rules import Verdict
from reliability.methods.unions import Union
from reliability.reports import sentences
from reliability.reports.analysis import Shown
from reliability.services.durations import Unions


def unions_report(shown: Shown) -> Report:
    findings = [finding for part in shown.parts for finding in _findings(shown, part)]
    body = [block for part in shown.parts if part.firmest or part.chosen for block in _section(shown, part)]
    return shown.report(findings, body, sentences.about_method(shown.settings), conclusion=shown.what_to_do())


def _findings(shown: Shown, part: Unions) -> Iterator[Finding]:
    attribute = shown.words.attribute(part.attribute)
    if part.chosen:
        yield _finding(shown, part, part.chosen)
    if not part.tried:
        if not part.chosen:
            yield Finding(sentences.nothing_to_compare(attribute), "muted", links=shown.wider())
        return
    firmest = [union for union in part.firmest if union.confirmed]
    if firmest and firmest[0] != part.chosen:
        yield _finding(shown, part, firmest[0])
    counts = {
        "attribute": attribute,
        "tried": formats.number(part.tried),
        "flagged": formats.number(part.flagged),
        "confirmed": formats.number(part.confirmed),
    }
    tally = _("Unions tried: %(tried)s. Flagged by the rule: %(flagged)s. Confirmed: %(confirmed)s.") % counts
    if part.confirmed:
        yield Finding(tally, "muted", detail=_("Unions overlap, so one real cause shows in many of them."))
    else:
        text = _("By “%(attribute)s” no union is confirmed to differ.") % counts
        why = _("Among so many, some are bound to be flagged by chance.")
        yield Finding(text, "muted", detail=f"{tally} {why}" if part.flagged else tally, links=shown.wider())


def _finding(shown: Shown, part: Unions, union: Union) -> Finding:
    subject = shown.words.subject(part.attribute, *union.varieties)
    detail = [sentences.counted(union.n), sentences.by_chance(union.risk, union.family_risk, part.tried)]
    if not part.tried:
        detail.append(_("This holds only if the union was chosen before looking at the durations."))
    return Finding(
        sentences.lasts(subject, union.mean_hours, part.pool_mean_hours or 0, union.verdict),
        sentences.tone_of(union.verdict, union.confirmed),
        sentences.firmness(union.confirmed) if union.verdict.differs else sentences.VERDICTS[Verdict.TYPICAL],
        " ".join(detail),
        [Link(_("See the outages"), shown.events_url({part.attribute: union.varieties}))],
    )


def _section(shown: Shown, part: Unions) -> Iterator[Block]:
    unions = list(dict.fromkeys([*([part.chosen] if part.chosen else []), *part.firmest]))
    names = [shown.words.varieties(part.attribute, union.varieties) for union in unions]
    urls = [shown.events_url({part.attribute: union.varieties}) for union in unions]
    tones = [sentences.tone_of(union.verdict, union.confirmed) for union in unions]
    yield Heading(_("By “%(attribute)s”") % {"attribute": shown.words.attribute(part.attribute)})
    numbers = [str(number) for number in range(1, len(unions) + 1)]
    yield Chart(
        _("Mean duration of the most unusual unions"),
        [
            Bars(x=numbers, y=[union.mean_hours for union in unions], tones=tones, links=urls),
            Reference(name=_("Overall mean"), y=part.pool_mean_hours),
        ],
        Axis(_("Union, as numbered in the table"), "category"),
        Axis(_("Mean duration, h")),
    )
    columns = [
        Column("№"),
        Column(_("Varieties")),
        Column(_("Outages"), "number"),
        Column(_("Mean"), "number", _("h"), 1),
        Column(_("Risk α"), "risk"),
        Column(_("Family risk"), "risk"),
        Column(_("Verdict")),
    ]
    note = _("A union and the rest of the varieties are one finding, so only the smaller of the two is listed.")
    rows: list[Row] = [
        [
            *(number, Cell(name, url), Cell(union.n, url), union.mean_hours, union.risk, union.family_risk),
            Cell(sentences.verdict_text(union.verdict, union.confirmed), tone=tone),
        ]
        for union, number, name, url, tone in zip(unions, numbers, names, urls, tones, strict=True)
    ]
    yield Table(_("The most unusual unions"), columns, rows, note=note, numbered=False)

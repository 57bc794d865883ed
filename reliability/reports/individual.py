"""One object's own estimate, with each step taken or refused."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from core import formats
from core.reports import Axis, Block, Cell, Chart, Column, Figure, Finding, Link, Points, Report, Row, Table
from reliability.methods.individual import Estimate, Step
from reliability.reports import sentences
from reliability.reports.analysis import Shown
from reliability.services.durations import Individual
from reliability.wording import Words


def individual_report(shown: Shown) -> Report:
    part: Individual = shown.parts[0]
    estimate = part.estimate
    if estimate is None:
        return shown.report([])
    url = _url(shown, estimate.steps)
    text, detail = answer(shown.words, part.varieties, estimate)
    confirmed = all(step.confirmed for step in estimate.steps)
    label = sentences.firmness(confirmed) if estimate.steps else ""
    figures = [
        Figure(_("Expected mean duration"), estimate.mean_hours, _("h"), digits=1, url=url),
        Figure(_("Lower bound"), estimate.lower, _("h"), digits=1),
        Figure(_("Upper bound"), estimate.upper, _("h"), digits=1),
        Figure(_("Outages behind it"), estimate.n, url=url),
    ]
    findings = [Finding(text, "info", label, detail, [Link(_("See the outages"), url), *shown.wider()])]
    body: list[Block] = [_chart(shown, estimate), _table(shown, estimate)]
    return shown.report(findings, body, sentences.about_method(shown.settings), figures)


def answer(words: Words, varieties: dict[str, str], estimate: Estimate) -> tuple[str, str]:
    """The estimate in a sentence, and what it rests on."""
    figures = {
        "subject": words.where(varieties),
        "mean": formats.hours(estimate.mean_hours),
        "lower": formats.hours(estimate.lower),
        "upper": formats.hours(estimate.upper),
    }
    if estimate.lower is None:
        text = _("%(subject)s: expect a mean outage of %(mean)s. There is too little data for an interval.")
    else:
        text = _("%(subject)s: expect a mean outage of %(mean)s, most likely between %(lower)s and %(upper)s.")
    if not estimate.steps:
        return text % figures, _("None of its varieties is shown to differ, so the overall mean is the best estimate.")
    basis = _("The estimate comes from the outages of: %(names)s. Over all outages the mean is %(overall)s.") % {
        "names": words.where({step.attribute: step.variety for step in estimate.steps}),
        "overall": formats.hours(estimate.steps[0].pool_mean_hours),
    }
    return text % figures, basis


def _url(shown: Shown, steps: Sequence[Step]) -> str:
    return shown.events_url({step.attribute: step.variety for step in steps})


def _chart(shown: Shown, estimate: Estimate) -> Chart:
    steps = estimate.steps
    means = [steps[0].pool_mean_hours, *(step.mean_hours for step in steps)] if steps else [estimate.mean_hours]
    points = Points(
        x=[_("All outages"), *(f"→ {shown.words.variety(step.attribute, step.variety)}" for step in steps)],
        y=means,
        lower=[*[None] * len(steps), estimate.lower],
        upper=[*[None] * len(steps), estimate.upper],
        interval_name=_("Interval of the estimate"),
        tones=["muted", *(sentences.tone_of(step.verdict, step.confirmed) for step in steps)],
        links=[_url(shown, steps[:taken]) for taken in range(len(steps) + 1)],
        labels=[formats.hours(mean) for mean in means],
    )
    title = _("From all outages to this object, step by step")
    return Chart(title, [points], Axis(kind="category"), Axis(_("Mean duration, h"), min=0), horizontal=True)


def _table(shown: Shown, estimate: Estimate) -> Table:
    before = _("Compared with")
    columns = [
        Column(_("Variety")),
        Column(_("Step")),
        Column(_("Outages"), "number"),
        Column(_("Mean"), "number", _("h"), 1),
        Column(_("Outages"), "number", group=before),
        Column(_("Mean"), "number", _("h"), 1, group=before),
        Column(_("Risk α"), "risk"),
        Column(_("Family risk"), "risk"),
        Column(_("Verdict")),
    ]
    rows: list[Row] = []
    for place, step in enumerate((*estimate.steps, *estimate.refused)):
        earlier, taken = estimate.steps[:place], place < len(estimate.steps)
        url = _url(shown, [*earlier, step]) if step.n else ""
        verdict = sentences.verdict_text(step.verdict, step.confirmed)
        rows.append(
            [
                Cell(shown.words.subject(step.attribute, step.variety), url),
                Cell(_("taken") if taken else _("refused"), strong=taken),
                Cell(step.n, url),
                step.mean_hours,
                Cell(step.pool_n, _url(shown, earlier)),
                *(step.pool_mean_hours, step.risk, step.family_risk),
                Cell(verdict, tone=sentences.tone_of(step.verdict, step.confirmed)),
            ]
        )
    note = _("Each step is compared with the step before. A variety that does not differ there adds nothing.")
    return Table(_("Steps"), columns, rows, note=note)

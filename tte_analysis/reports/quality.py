"""The forms of repair quality and of conservation quality."""

from urllib.parse import urlencode

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from core import formats
from core.reports import Axis, Bars, Bullets, Cell, Chart, Column, Figure, Finding, Link, Report, Table
from core.reports.values import Tone
from tte_analysis.indicators import Indicator
from tte_analysis.methods.quality import EXEMPLARY, GOOD, UNSATISFACTORY, Grade, Quality
from tte_analysis.methods.stops import Stop
from tte_analysis.models import Work
from tte_analysis.periods import Period
from tte_analysis.reports.parts import grade_word, named, object_url, signed_form, slip_findings, tone_of
from tte_analysis.services.books import Books
from tte_analysis.services.slips import doubts
from tte_analysis.services.works import Subject, indicators_of, judge_work

# Codes of forms are the same in every language.
FORM_NUMBERS = {Work.REPAIR.value: "4Ф", Work.CONSERVATION.value: "3Ф"}
KIND_CODES = {"boiler": "КУ", "turbine": "ПТУ", "unit": "ЭБ"}


def form_code(subject: Subject) -> str:
    return f"{FORM_NUMBERS[subject.work]}-{KIND_CODES[subject.equipment.kind]}"


def quality_title(work: str) -> str:
    return _("Quality of repair") if work == Work.REPAIR else _("Quality of conservation")


def quality_report(books: Books, subject: Subject, stop: Stop | None) -> Report:
    """`stop` is the one in the event log that these two months lie around, if there is one."""
    quality = judge_work(books, subject)
    indicators = {each.code: each for each in indicators_of(books, subject)}
    verdict = verdict_of(subject, quality)
    attend = [indicators[each.indicator] for each in quality.failed]
    advice = [f"{each.name}. {each.advice}" for each in attend if each.advice]
    slips = doubts(books, [subject.before, subject.after], [subject.equipment])
    finding = Finding(
        verdict,
        "good" if quality.meets else "bad",
        _("Meets") if quality.meets else _("Does not meet"),
        _explanation(attend),
        _log_links(books, stop),
    )
    return signed_form(
        books.plant,
        title=quality_title(subject.work),
        code=form_code(subject),
        subtitle=str(subject.equipment),
        period=f"{formats.month(subject.before)} – {formats.month(subject.after)}",
        findings=[*slip_findings(books.plant, slips), finding],
        figures=[
            Figure(_("Indicators improved"), quality.improved),
            Figure(_("Indicators worsened"), quality.worsened),
            Figure(_("Graded exemplary"), sum(each.grade == EXEMPLARY for each in quality.grades)),
            Figure(_("Graded unsatisfactory"), len(attend), tone="bad" if attend else ""),
        ],
        body=[
            _chart(quality, indicators),
            _table(books, subject, quality, indicators),
            *([Bullets(advice, _("What to check"))] if advice else []),
        ],
        conclusion=[
            tally(quality),
            verdict,
            *([_("Attend to: %(indicators)s.") % {"indicators": named(attend)}] if attend else []),
        ],
        notes=_notes(quality, indicators, stop, bool(advice)),
        signatures=[_("Repair manager"), _("Head of the boiler and turbine shop"), _("Reliability engineer")],
    )


def tally(quality: Quality) -> str:
    counts = {"total": len(quality.grades), "improved": quality.improved, "worsened": quality.worsened}
    return _("Indicators compared: %(total)s; improved: %(improved)s; worsened: %(worsened)s.") % counts


def verdict_of(subject: Subject, quality: Quality) -> str:
    wording = {
        (True, True): _("%(object)s: the quality of the repair meets the requirements."),
        (True, False): _("%(object)s: the quality of the repair does not meet the requirements."),
        (False, True): _("%(object)s: the quality of the conservation meets the requirements."),
        (False, False): _("%(object)s: the quality of the conservation does not meet the requirements."),
    }
    return wording[subject.work == Work.REPAIR, quality.meets] % {"object": subject.equipment}


def _explanation(attend: list[Indicator]) -> str:
    if not attend:
        return _("No indicator is both worse than before and worse than the plant's mean.")
    text = _("Worse than before, and worse than the plant's mean: %(indicators)s.") % {"indicators": named(attend)}
    if all(each.set_by_load for each in attend):
        return text + " " + _("These are set by the load: the object may only have been loaded less.")
    return text


def _log_links(books: Books, stop: Stop | None) -> list[Link]:
    if stop is None:
        return []
    query = urlencode({"ids": ",".join(map(str, stop.events))})
    return [Link(_("The stop in the event log"), f"{reverse('reliability:events', args=[books.plant.code])}?{query}")]


def _tone(grade: Grade) -> Tone:
    return "bad" if grade.grade == UNSATISFACTORY else "good" if grade.grade >= GOOD else ""


def _legend() -> str:
    return "; ".join(f"{grade} — {grade_word(grade)}" for grade in range(UNSATISFACTORY, EXEMPLARY + 1)) + "."


def _chart(quality: Quality, indicators: dict[str, Indicator]) -> Chart:
    bars = Bars(
        [indicators[each.indicator].name for each in quality.grades],
        [each.grade for each in quality.grades],
        tones=[_tone(each) or "muted" for each in quality.grades],
    )
    axis = Axis(_("Grade"), min=0, max=EXEMPLARY, digits=0)
    return Chart(_("Grades after the work"), [bars], y=axis, horizontal=True, note=_legend())


def _table(books: Books, subject: Subject, quality: Quality, indicators: dict[str, Indicator]) -> Table:
    before = _("Before: %(month)s") % {"month": formats.month(subject.before)}
    after = _("After: %(month)s") % {"month": formats.month(subject.after)}
    columns = [
        Column(_("Indicator")),
        Column(pgettext("of an indicator", "Value"), "number", group=before),
        Column(_("Plant's mean"), "number", group=before),
        Column(_("Plant's best"), "number", group=before),
        Column(pgettext("of an indicator", "Value"), "number", group=after),
        Column(pgettext("of an indicator", "Change"), "number", signed=True, group=after),
        Column(_("Grade"), "number"),
    ]
    rows = []
    for each in quality.grades:
        indicator = indicators[each.indicator]
        values = (each.before, each.plant_mean_before, each.plant_best_before, each.after)
        digits = max(indicator.digits_to_tell(each.after, other) for other in values if other is not None)
        rows.append(
            [
                Cell(
                    indicator.title, object_url(books.plant, subject.equipment, Period(subject.after), indicator.code)
                ),
                *(Cell(value, digits=digits) for value in values),
                Cell(each.after - each.before, tone=tone_of(each.change), digits=digits),
                Cell(each.grade, tone=_tone(each), strong=True),
            ]
        )
    return Table(_("Indicators before and after"), columns, rows, note=_legend())


def _notes(quality: Quality, indicators: dict[str, Indicator], stop: Stop | None, advised: bool) -> list[str]:
    notes = [
        _(
            "A grade is 2, plus 1 if the indicator is no worse than before, plus 1 if it is no worse than the plant's "
            "mean before. A 4 becomes 5 if it is also no worse than the plant's best. The requirements are met if no "
            "grade is 2. This rule is reconstructed from the published forms."
        )
    ]
    if stop:
        dates = {"start": formats.date(stop.start), "end": formats.date(stop.end)}
        notes.insert(0, _("The event log has the object out of service from %(start)s to %(end)s.") % dates)
    else:
        notes.insert(0, _("The months were chosen by the user, not found from the event log."))
    if quality.ungraded:
        text = _("Known on one side only, and so not graded: %(indicators)s.")
        notes.append(text % {"indicators": named(indicators[code] for code in quality.ungraded)})
    if advised:
        notes.append(_("This advice is general. The plant's own instructions prevail."))
    return notes

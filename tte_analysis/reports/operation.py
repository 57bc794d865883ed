"""The form of the quality of operation."""

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from core import formats
from core.reports import Axis, Bars, Cell, Chart, Column, Finding, Folded, Report, Table
from core.reports.description import Row
from core.reports.values import Tone
from tte_analysis.indicators import Indicator
from tte_analysis.methods.operation import BANDS, Mark, Operation
from tte_analysis.reports.parts import (
    absence_notes,
    comparison_form,
    grade_word,
    listed,
    matrix_tables,
    object_cell,
    object_column,
    tone_of,
    trend_url,
)
from tte_analysis.services.comparison import PlantComparison
from tte_analysis.services.operation import Condition, condition_of, operation_of

# So many places above its object's condition, and a crew is named for it.
NOTABLE_LEAD = 3


def operation_report(comparison: PlantComparison) -> Report:
    operation, condition = operation_of(comparison), condition_of(comparison)
    findings = _findings(comparison, operation, condition)
    return comparison_form(
        comparison,
        findings,
        title=_("Quality of operation"),
        code=_("TEI-3"),
        body=[
            _chart(comparison, operation),
            _marks(comparison, operation, condition),
            _movements(comparison, operation),
            _worsened(comparison, operation),
            Folded(_("The grades behind the marks"), _grades(comparison, operation)),
        ],
        conclusion=[finding.text for finding in findings],
        notes=[
            _(
                "Each indicator's range over the objects is cut into five equal bands, graded from 1, the worst, to 5. "
                "A mark is the mean grade. Indicators that the load sets are left out. This rule is reconstructed."
            ),
            _("An object's condition is its mean score in the rankings of the last twelve months."),
            *absence_notes(comparison),
        ],
    )


def _tone(grade: int) -> Tone:
    return tone_of(grade - 3)


def _findings(comparison: PlantComparison, operation: Operation, condition: dict[str, Condition]) -> list[Finding]:
    if not operation.worst:
        return [Finding(_("All the crews have the same mark."))]

    def with_marks(marks: tuple[Mark, ...]) -> dict[str, str]:
        return {"objects": ", ".join(f"{comparison.objects[m.key]} ({formats.number(m.mark, 2)})" for m in marks)}

    findings = [
        Finding(_("Run best this month: %(objects)s.") % with_marks(operation.best), "good", _("Best")),
        Finding(_("Run worst this month: %(objects)s.") % with_marks(operation.worst), "bad", _("Worst")),
    ]
    ahead = [m.key for m in operation.marks if m.key in condition and condition[m.key].place - m.place >= NOTABLE_LEAD]
    if ahead:
        text = _("Run well above what the equipment's condition would suggest: %(objects)s.")
        findings.append(Finding(text % {"objects": listed(comparison, ahead)}, "good", _("Good work")))
    return findings


def _chart(comparison: PlantComparison, operation: Operation) -> Chart:
    marks = operation.marks
    bars = Bars(
        [str(comparison.objects[each.key]) for each in marks],
        [each.mark for each in marks],
        tones=[_tone(each.rounded) or "muted" for each in marks],
        links=[trend_url(comparison, each.key) for each in marks],
    )
    return Chart(_("Marks, best first"), [bars], y=Axis(_("Mark, from 1 to 5"), min=0, max=BANDS), horizontal=True)


def _marks(comparison: PlantComparison, operation: Operation, condition: dict[str, Condition]) -> Table:
    run, worn = _("Operation this month"), _("Condition over twelve months")
    columns = [
        object_column(),
        Column(_("Place"), "number", group=run),
        Column(_("Mean grade"), "number", digits=2, group=run),
        Column(_("Grade"), group=run),
        Column(_("Place"), "number", group=worn),
        Column(pgettext("of technical condition", "Score"), "number", digits=3, signed=True, group=worn),
        Column(_("Months of data"), "number", group=worn),
    ]
    rows: list[Row] = [
        [
            object_cell(comparison, each.key),
            each.place,
            Cell(each.mark, strong=True),
            Cell(grade_word(each.rounded), tone=_tone(each.rounded)),
            *((known.place, known.score, known.months) if (known := condition.get(each.key)) else [None] * 3),
        ]
        for each in operation.marks
    ]
    return Table(_("Marks beside the condition of the equipment"), columns, rows)


def _movements(comparison: PlantComparison, operation: Operation) -> Table:
    counts = (_("Improved"), _("Worsened"), _("Stayed the same"))
    return Table(
        _("Changes since last month"),
        [Column(_("Indicator")), *(Column(title, "number", group=_("Number of objects")) for title in counts)],
        [[comparison.indicators[m.indicator].name, m.improved, m.worsened, m.unchanged] for m in operation.movements],
        empty=_("Last month has no data to compare with."),
    )


def _worsened(comparison: PlantComparison, operation: Operation) -> Table:
    rows: list[Row] = []
    for mark in operation.worst:
        for change in mark.worsened:
            indicator = comparison.indicators[change.indicator]
            values = (Cell(value, digits=indicator.digits) for value in (change.previous, change.now))
            title = Cell(indicator.title, trend_url(comparison, mark.key, indicator.code))
            rows.append([str(comparison.objects[mark.key]), title, *values])
    return Table(
        _("What worsened where the marks are lowest"),
        [object_column(), Column(_("Indicator")), Column(_("Last month"), "number"), Column(_("This month"), "number")],
        rows,
        empty=_("Nothing worsened.") if operation.movements else _("Last month has no data to compare with."),
    )


def _grades(comparison: PlantComparison, operation: Operation) -> list[Table]:
    grades = {mark.key: mark.grades for mark in operation.marks}

    def cell(name: str, indicator: Indicator) -> Cell:
        return Cell(grades[name].get(indicator.code), digits=0)

    names = [name for name in comparison.objects if name in grades]
    indicators = [comparison.indicators[code] for code in operation.indicators]
    return matrix_tables(_("Grades by indicator"), comparison, names, indicators, cell, units=False)

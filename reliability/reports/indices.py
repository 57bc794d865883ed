"""The standard indices by name and formula, and the tables and charts that show them."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext_lazy

from core.reports import Axis, Cell, Chart, Column, Figure, Folded, Line, Table
from core.reports.values import Kind
from core.text import Text
from reliability.reports.coverage import Links
from reliability.services.availability import Counted, Month, trailing_years


@dataclass(frozen=True)
class Index:
    name: Text
    short: Text
    formula: str
    kind: Kind = "percent"

    @property
    def unit(self) -> str:
        return _("h") if self.kind == "number" else ""


INDICES = {
    "af": Index(gettext_lazy("Availability factor"), "AF", "AH / PH"),
    "eaf": Index(gettext_lazy("Equivalent availability"), "EAF", "(AH − EDH) / PH"),
    "sf": Index(gettext_lazy("Service factor"), "SF", "SH / PH"),
    "fof": Index(gettext_lazy("Forced outage factor"), "FOF", "FOH / PH"),
    "sof": Index(gettext_lazy("Scheduled outage factor"), "SOF", "(POH + MOH) / PH"),
    "for": Index(gettext_lazy("Forced outage rate"), "FOR", "FOH / (FOH + SH)"),
    "efor": Index(gettext_lazy("Equivalent forced outage rate"), "EFOR", "(FOH + EFDH) / (FOH + SH + EFDHr)"),
    "eford": Index(
        gettext_lazy("Equivalent forced outage rate on demand"), "EFORd", "(f·FOH + EFDH − EFDHr) / (SH + f·FOH)"
    ),
    "mtbf": Index(gettext_lazy("Mean time between failures"), "MTBF", "SH / N", "number"),
    "mttr": Index(gettext_lazy("Mean time to repair"), "MTTR", "FOH / N", "number"),
    "readiness": Index(gettext_lazy("Readiness factor"), pgettext_lazy("readiness factor", "Kr"), "SH / (SH + FOH)"),
    "utilisation": Index(
        gettext_lazy("Technical utilisation factor"),
        pgettext_lazy("technical utilisation factor", "Ktu"),
        "SH / (SH + FOH + MOH + POH)",
    ),
}

# Each sum of hours: its name, and the states and the kind of rows that it comes from.
_SUMS: dict[str, tuple[Text, str, Sequence[str], str]] = {
    "ph": (pgettext_lazy("hours", "Observed"), "PH", (), ""),
    "sh": (pgettext_lazy("hours", "In service"), "SH", (), ""),
    "rsh": (pgettext_lazy("hours", "Reserve"), "RSH", ("reserve",), "no"),
    "foh": (pgettext_lazy("hours", "Forced"), "FOH", ("forced",), "no"),
    "moh": (pgettext_lazy("hours", "Maintenance"), "MOH", ("maintenance",), "no"),
    "poh": (pgettext_lazy("hours", "Planned"), "POH", ("planned", "modernisation"), "no"),
    "edh": (pgettext_lazy("hours", "All deratings"), "EDH", ("all",), "only"),
    "efdh": (pgettext_lazy("hours", "Forced deratings"), "EFDH", ("forced",), "only"),
}


def index_columns() -> list[Column]:
    return [Column(index.short, index.kind, index.unit, 0 if index.unit else 1) for index in INDICES.values()]


def index_cells(counted: Counted) -> list[float | None]:
    figures = counted.figures()
    return [figures[key] for key in INDICES]


def hours_columns() -> list[Column]:
    sums = [Column(f"{name} {short}", "number", _("h"), 0) for name, short, *_rest in _SUMS.values()]
    return [*sums, Column(_("Failures") + " N", "number", digits=0), Column(_("Starts"), "number", digits=0)]


def hours_cells(counted: Counted, links: Links, unit: str = "") -> list[Cell]:
    figures = counted.figures()
    sums = [
        Cell(figures[key], links.events(unit, states, derating) if states and figures[key] else "")
        for key, (_name, _short, states, derating) in _SUMS.items()
    ]
    failures = Cell(figures["forced_outages"], links.events(unit, "forced") if figures["forced_outages"] else "")
    return [*sums, failures, Cell(figures["starts"])]


def key_figures(counted: Counted, links: Links, unit: str = "") -> list[Figure]:
    figures = counted.figures()
    return [
        Figure(
            index.name,
            figures[key],
            index.unit,
            index.kind,
            0 if index.unit else 1,
            note=f"{index.short} = {index.formula}",
            url=links.events(unit, () if key in ("af", "eaf") else "forced", "" if key in ("eaf", "efor") else "no"),
        )
        for key in ("af", "eaf", "for", "mtbf", "mttr")
        for index in [INDICES[key]]
    ]


def formula_table(columns: dict[str, Counted | None]) -> Table:
    """Every index beside its formula, with a column of values for each heading."""
    figures = {title: counted.figures() for title, counted in columns.items() if counted}
    return Table(
        _("The indices and their formulas"),
        [
            Column(_("Index")),
            Column(_("Formula")),
            *(Column(title, "number") for title in figures),
            Column(_("Measured in")),
        ],
        [
            [
                index.name,
                f"{index.short} = {index.formula}",
                *(Cell(_shown(values[key], index), digits=1 if index.unit else 2) for values in figures.values()),
                index.unit or "%",
            ]
            for key, index in INDICES.items()
        ],
        note=_(
            "AH = SH + RSH. EFDHr is the part of EFDH spent in reserve. N is the number of forced outages. With no "
            "reserve f = 1; otherwise f = (1/r + 1/T) / (1/r + 1/T + 1/D), where r = FOH / N, and T and D are RSH and "
            "SH per start. A dash means that the denominator is zero."
        ),
    )


def _shown(value: float | None, index: Index) -> float | None:
    return value if value is None or index.unit else value * 100


def monthly_chart(
    months: Sequence[Month], key: str, links: Links, unit: str = "", plant: Sequence[Month] = ()
) -> Chart:
    """One index by month. Over a long period the trailing year shows its trend, and a unit's is set by the plant's."""
    index, days, long = INDICES[key], [month.month for month in months], len(months) >= 18

    def values(periods: Sequence[Counted | None]) -> list[float | None]:
        return [period.figures()[key] if period else None for period in periods]

    to_events = [links.in_month(day, unit) for day in days]
    layers = [
        Line(days, values(months), markers=True, links=to_events, name=_("Month"), tone="muted" if long else "info")
    ]
    if long:
        layers.append(Line(days, values(trailing_years(months)), name=_("Trailing 12 months"), tone="info"))
    if plant:
        layers.append(
            Line(days, values(trailing_years(plant) if long else plant), dashed=True, name=_("Plant"), tone="warn")
        )
    return Chart(
        _("%(index)s by month") % {"index": index.name},
        layers,
        Axis(kind="month"),
        Axis(f"{index.short}, {index.unit}" if index.unit else index.short, "number" if index.unit else "percent"),
        note=f"{index.short} = {index.formula}",
    )


def monthly_table(months: Sequence[Month], links: Links, unit: str = "") -> Folded:
    rows = [[Cell(month.month, links.in_month(month.month, unit)), *index_cells(month)] for month in months]
    table = Table(_("Indices by month"), [Column(_("Month"), "month"), *index_columns()], rows, numbered=False)
    return Folded(_("Every index, month by month"), [table], printed=len(months) <= 24)


def method_note() -> str:
    return _(
        "The formulas follow NERC's GADS Appendix F and restatements of IEEE 762; conformance to the standard is not "
        "claimed. A plant's index is a ratio of sums. Where events overlap, forced outranks maintenance, then planned, "
        "then reserve."
    )

"""A plant's newest stored analyses, as the desks and the monthly review show them."""

from collections.abc import Sequence

from core.plants.models import Plant
from core.reports import Report
from reliability.kinds import all_kinds
from reliability.reports.analysis import Shown
from reliability.reports.analysis_lists import Entry, Headline, listed
from reliability.services import analyses

COSTING = ("clusters", "outages")  # the kinds whose findings come with excess hours


def latest_analyses(plant: Plant) -> list[Entry]:
    """The newest of each kind that is not pooled with other plants."""
    return listed(analyses.latest_of_each_kind(plant), {name: kind.title for name, kind in all_kinds().items()})


def costliest(entries: Sequence[Entry]) -> list[Headline]:
    """The findings of longer outages, confirmed ones first and then by excess hours, each cause told once."""
    told: list[Headline] = []
    for kind in COSTING:
        known = {(name, variety) for headline in told for name, variety in headline.where.items()}
        told += [
            headline
            for entry in entries
            if entry.kind == kind
            for headline in entry.headlines
            if headline.longer and not known.issuperset(headline.where.items())
        ]
    return sorted(told, key=lambda headline: (not headline.confirmed, -(headline.excess_hours or 0)))


def review_reports(plant: Plant) -> list[Report]:
    reports = []
    for analysis in analyses.latest_of_each_kind(plant):
        if analysis.kind in COSTING:
            kind = all_kinds()[analysis.kind]
            reports.append((kind.order, kind.report(Shown.of(analysis, kind.title, kind.method.part))))
    return [report for _order, report in sorted(reports, key=lambda pair: pair[0])]

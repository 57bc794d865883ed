"""The form on patterns in the counts of failures."""

from itertools import accumulate

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from core import formats
from core.plants.models import Plant
from core.reports import Axis, Bars, Cell, Chart, Column, Finding, Folded, Line, Link, Points, Report, Table
from core.reports.description import Row
from core.reports.values import Tone
from reliability.labels import state_label
from reliability.methods.patterns import Pattern, VarietyCount
from reliability.reports import coverage
from reliability.reports.coverage import Links, link, listed, too_little, words_of
from reliability.reports.sentences import firmness, how_often
from reliability.services.patterns import Patterns
from reliability.services.varieties import Members

MOST_BARS = 40
MOST_ROWS = 500
LONGEST_CONDITION = 600  # characters; an address must stay short


def patterns_report(plant: Plant | None, result: Patterns) -> Report:
    settings, told = result.settings, _Told(plant, result)
    subject = [told.attribute, _("All states") if settings.state == "all" else state_label(settings.state)]
    tested = result.pattern.risk is not None
    body = [
        *([told.counts_chart()] if result.counted else []),
        *([told.cumulative_chart()] if tested and result.ordered else []),
        *([told.table()] if result.counted else []),
        *([Folded(_("The statistics"), [statistics_table(result)])] if tested else []),
    ]
    return coverage.form(
        _("Patterns in failures"),
        plant,
        result.coverage,
        subtitle=" · ".join([*([result.coverage.label(settings.unit)] if settings.unit else []), *subject]),
        findings=[*pattern_findings(plant, result), *coverage.slices_warning(result.coverage, told.links)],
        body=body,
        notes=told.notes() if result.counted else [],
    )


def members_label(plant: Plant | None, result: Patterns, members: Members) -> str:
    names = [words_of(plant, result.coverage).variety(result.settings.by, member) for member in members]
    return f"{names[0]} – {names[-1]}" if result.ordered and len(names) > 1 else " + ".join(names)


def count_word(variety: VarietyCount | None, pattern: Pattern) -> tuple[str, Tone]:
    if variety is None or not variety.stands_out:
        return (_("too little data"), "muted") if pattern.verdict == "too_few" else (_("not shown to differ"), "")
    firm = {"firmness": firmness(variety.confirmed)}
    if variety.count < variety.expected:
        return _("fewer, %(firmness)s") % firm, "good" if variety.confirmed else ""
    return _("more, %(firmness)s") % firm, "bad" if variety.confirmed else "warn"


def pattern_findings(plant: Plant | None, result: Patterns) -> list[Finding]:
    """The verdict first."""
    told, pattern = _Told(plant, result), result.pattern
    facts = {"attribute": told.attribute, "chance": how_often(pattern.risk or 0)}
    if not result.events and result.coverage.empty and (result.coverage.log_span or not result.coverage.undated):
        return [coverage.no_hours(result.coverage, told.links)]
    if pattern.risk is None:
        return [too_little(_("A pattern needs at least two events and two varieties of the attribute."))]
    if pattern.verdict != "pattern" and any(one.confirmed for one in pattern.varieties):
        text = _(
            "By “%(attribute)s”, some stand out in their number of events, even allowing for how many were compared."
        )
        whole = _("The other differences may be chance: as a whole, such a spread turns up %(chance)s.")
        named, events = told.behind()
        findings = [Finding(text % facts, "warn", firmness(True), f"{named} {whole % facts}", events)]
    elif pattern.verdict == "too_few":
        text = _("With under two events to a variety, no pattern by “%(attribute)s” can be told from chance.") % facts
        findings = [
            too_little(
                text,
                _("Merge varieties, or take a longer period."),
                link(_("Merge varieties"), "#merge" if plant else ""),
            )
        ]
    elif pattern.verdict == "chance":
        text = _(
            "The differences in the number of events by “%(attribute)s” may well be chance: it would give as much "
            "%(chance)s."
        )
        findings = [Finding(text % facts, "info", _("chance"), _noticeable(pattern))]
    else:
        text = _(
            "The number of events really depends on “%(attribute)s”. Chance alone would give such a spread %(chance)s."
        )
        findings = [Finding(text % facts, "bad", _("pattern"), *told.behind())]
    if result.risk_by_service_hours is not None:
        text = _(
            "Counted against hours in service, not days, the verdict changes: chance would give such a spread "
            "%(chance)s."
        )
        findings.append(Finding(text % {"chance": how_often(result.risk_by_service_hours)}, "warn"))
    return findings


def statistics_table(result: Patterns) -> Table:
    pattern = result.pattern
    statistic = (
        _("Largest gap between observed and expected cumulative shares")
        if result.ordered
        else _("Half the sum of the gaps between observed and expected shares")
    )
    rows: list[Row] = [
        [statistic, pattern.statistic],
        [_("Critical value"), pattern.critical],
        [_("Risk α: chance gives as much"), Cell(pattern.risk, kind="risk")],
        [_("Miss risk β: real shares like these stay unnoticed"), Cell(pattern.miss_risk, kind="risk")],
        [_("Threshold at which (α + β) / 2 is least"), pattern.least_risk_threshold],
        [_("(α + β) / 2 at that threshold"), Cell(pattern.least_risk, kind="risk")],
        [_("Simulated draws"), Cell(pattern.draws, digits=0)],
    ]
    return Table(_("The test"), [Column(_("Quantity")), Column(_("Value"), "number", digits=3)], rows, numbered=False)


def _noticeable(pattern: Pattern) -> str:
    if pattern.noticeable_ratio is None:
        return _("With so few events, hardly any difference would have been noticed.")
    text = _(
        "To be noticed four times in five, an average variety would have had to fail %(ratio)s times as often as "
        "the others."
    )
    return text % {"ratio": formats.number(pattern.noticeable_ratio, 1)}


class _Told:
    def __init__(self, plant: Plant | None, result: Patterns) -> None:
        self.result, self.links = result, Links(plant, result.settings)
        self.attribute = words_of(plant, result.coverage).attribute(result.settings.by)
        self.counts = result.pattern.varieties
        self.names = [members_label(plant, result, members) for members in result.varieties]

    def events(self, *places: int) -> str:
        settings = self.result.settings
        values = [value for place in places for value in self.result.values_of(place)]
        if not any(self.counts[place].count for place in places) or sum(map(len, values)) > LONGEST_CONDITION:
            return ""
        derating = "" if settings.deratings else "no"
        if settings.by == "unit":
            return self.links.events(values, settings.state, derating)
        return self.links.events(settings.unit, settings.state, derating, where=[f"{settings.by}={v}" for v in values])

    def behind(self) -> tuple[str, list[Link]]:
        """The varieties that make the pattern, in words and as links."""
        named = sorted(
            (p for p, one in enumerate(self.counts) if one.stands_out), key=lambda p: self.counts[p].risk or 0
        )
        more = [place for place in named if self.counts[place].count > self.counts[place].expected]
        sentences = []
        for text, places in (
            (_("More than expected: %(varieties)s."), more),
            (_("Fewer than expected: %(varieties)s."), [place for place in named if place not in more]),
        ):
            if places:
                sentences.append(
                    text % {"varieties": listed(map(self._against, sorted(places) if self.result.ordered else places))}
                )
        return " ".join(sentences), link(_("Events"), self.events(*(more or named)[: coverage.MOST_NAMES]))

    def _against(self, place: int) -> str:
        one = self.counts[place]
        return _("%(variety)s (%(count)d against %(expected)s)") % {
            "variety": self.names[place],
            "count": one.count,
            "expected": formats.number(one.expected, 1 if one.expected < 10 else 0),
        }

    def _most_telling(self, limit: int) -> list[int]:
        gaps = [-abs(one.count - one.expected) for one in self.counts]
        return sorted(sorted(range(len(gaps)), key=gaps.__getitem__)[:limit])

    def counts_chart(self) -> Chart:
        places = self._most_telling(MOST_BARS)
        names, counts = [self.names[place] for place in places], [self.counts[place] for place in places]
        observed = Bars(
            names,
            [one.count for one in counts],
            tones=[(one.stands_out and count_word(one, self.result.pattern)[1]) or "info" for one in counts],
            links=[self.events(place) for place in places],
            name=_("Observed"),
            tone="info",
        )
        expected = Points(names, [one.expected for one in counts], name=_("Expected"), tone="muted")
        note = (
            _("Only the varieties furthest from what is expected are drawn.") if len(places) < len(self.names) else ""
        )
        title = _("Events by “%(attribute)s”") % {"attribute": self.attribute}
        return Chart(
            title, [observed, expected], Axis(kind="category"), Axis(_("Events")), not self.result.ordered, note=note
        )

    def cumulative_chart(self) -> Chart:
        def shares(values: list[float]) -> list[float]:
            return [value / self.result.counted for value in accumulate(values)]

        layers = [
            Line(
                self.names, shares([one.expected for one in self.counts]), dashed=True, name=_("Expected"), tone="muted"
            ),
            Line(self.names, shares([one.count for one in self.counts]), markers=True, name=_("Observed"), tone="info"),
        ]
        note = _("The test looks at the widest gap between the two lines, which is at “%(variety)s”.")
        at = {"variety": self.names[self.result.pattern.split or 0]}
        return Chart(
            _("Cumulative share of events"), layers, Axis(kind="category"), Axis(kind="percent"), note=note % at
        )

    def table(self) -> Table:
        hours, places = self.result.hours, self._most_telling(MOST_ROWS)
        basis = _("In service") if self.result.basis == "service" else _("Observed")
        return Table(
            _("Events by variety"),
            [
                Column(self.attribute),
                Column(_("Events"), "number"),
                Column(_("Expected"), "number", digits=1),
                *(
                    [Column(basis, "number", _("h"), 0), Column(_("Events per 1,000 h"), "number", digits=2)]
                    if hours
                    else []
                ),
                Column(_("Risk"), "risk"),
                Column(_("Verdict")),
            ],
            [
                [
                    self.names[place],
                    Cell(one.count, self.events(place)),
                    one.expected,
                    *([hours[place], 1000 * one.count / hours[place]] if hours else []),
                    one.risk,
                    Cell(word, tone=tone),
                ]
                for place in places
                for one in [self.counts[place]]
                for word, tone in [count_word(one, self.result.pattern)]
            ],
            note=_("Only the varieties furthest from what is expected are listed.")
            if len(places) < len(self.names)
            else "",
        )

    def notes(self) -> list[str]:
        result = self.result
        bases = {
            "service": _("Events are expected in proportion to hours in service."),
            "calendar": _("Events are expected in proportion to the calendar time observed."),
            "equal": _("Events are expected equally in every variety; a merged one has the share of its members."),
        }
        notes = [bases[result.basis]]
        if result.basis == "equal" and result.settings.exposure != "equal":
            notes.append(
                _(
                    "The varieties' hours of exposure are not known, so a pattern may only show which is the larger"
                    " or the more used."
                )
            )
        if result.ordered and result.settings.by not in ("month", "year", "age"):
            notes.append(_("The varieties are taken in this order: %(varieties)s.") % {"varieties": listed(self.names)})
        if result.rows != result.events:
            notes.append(_("Rows in the log: %(rows)d. Events after joining: %(events)d.") % vars(result))
        if result.blank:
            text = ngettext(
                "%(count)d event has no value of this attribute and is left out.",
                "%(count)d events have no value of this attribute and are left out.",
                result.blank,
            )
            notes.append(text % {"count": result.blank})
        if left_out := result.settings.leave_out:
            names = (members_label(self.links.plant, result, (variety,)) for variety in left_out)
            notes.append(_("Left out: %(varieties)s.") % {"varieties": listed(names)})
        if result.settings.merge or left_out:
            notes.append(
                _("Merge or leave out varieties for what they mean. Choosing them by their counts can fake a pattern.")
            )
        return [*notes, *coverage.span_notes(result.coverage)]

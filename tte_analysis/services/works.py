"""Repairs and spells in conservation: found in the event log, and judged by the months on each side."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from core import formats
from core.errors import UserError
from core.plants import audit
from core.plants.models import Equipment, Plant
from core.reports.values import Tone
from reliability.periods import add_months
from reliability.services.log import load_log
from reliability.states import STATES
from tte_analysis.indicators import KINDS, Indicator
from tte_analysis.methods.quality import NothingToGrade, Quality, judge
from tte_analysis.methods.slips import HISTORY_MONTHS
from tte_analysis.methods.stops import Spell, Stop, find_stops
from tte_analysis.methods.table import Values
from tte_analysis.models import Comment
from tte_analysis.periods import Period, month_code
from tte_analysis.services.books import Books
from tte_analysis.services.comparison import TooLittleData

# How far back the month before a stop is looked for, when a month's forms are gathered.
LONGEST_STOP_MONTHS = 36


@dataclass(frozen=True)
class Subject:
    """What one form is about."""

    equipment: Equipment
    work: str
    before: dt.date
    after: dt.date

    @property
    def key(self) -> str:
        return f"{self.work}/{self.equipment.pk}/{month_code(self.before)}/{month_code(self.after)}"

    def url(self, plant: Plant) -> str:
        return reverse("tte_analysis:quality", args=[plant.code, self.work, self.equipment.pk, self.before, self.after])


@dataclass(eq=False)
class Outcome:
    """A stop of one object. With no `quality` it waits for its end, or for the months that are `missing`."""

    books: Books
    subject: Subject
    stop: Stop
    comments: int

    @property
    def missing(self) -> list[dt.date]:
        sides = () if self.stop.open else (self.subject.before, self.subject.after)
        return [month for month in sides if self.subject.equipment.pk not in self.books.entries[month]]

    @cached_property
    def quality(self) -> Quality | None:
        """Graded only when asked for: twenty years have thousands of stops, and a page shows a few."""
        if self.stop.open or self.missing:
            return None
        try:
            return judge_work(self.books, self.subject)
        except TooLittleData:
            return None

    @property
    def verdict(self) -> str:
        if self.quality:
            return _("Meets the requirements") if self.quality.meets else _("Does not meet the requirements")
        if self.stop.open:
            return _("Still under way")
        if self.missing:
            return _("No indicators for %(months)s") % {"months": ", ".join(map(formats.month, self.missing))}
        return _("No indicator is known on both sides")

    @property
    def tone(self) -> Tone:
        if self.quality:
            return "good" if self.quality.meets else "bad"
        return "warn" if self.missing else "info"


def quality_of(label: str, name: str, months: Mapping[dt.date, Values], indicators: list[Indicator]) -> Quality:
    """`months` holds the values of all that ran, in the month before and then in the month after."""
    for month, values in months.items():
        if not values.get(name):
            raise TooLittleData(
                _("%(object)s did not run or has no indicators in the month of %(month)s. Choose another month.")
                % {"object": label, "month": formats.month(month)}
            )
    before, after = months.values()
    try:
        return judge(name, before, after[name], indicators)
    except NothingToGrade:
        raise TooLittleData(_("No indicator is known on both sides")) from None


def check_order(before: dt.date, after: dt.date) -> None:
    if after <= before:
        raise UserError(_("The month after the work must be later than the month before it."))


def indicators_of(books: Books, subject: Subject) -> list[Indicator]:
    return [each for each in books.catalogue(Period(subject.after)) if each.kind == subject.equipment.kind]


def judge_work(books: Books, subject: Subject) -> Quality:
    check_order(subject.before, subject.after)
    item = subject.equipment
    months = {month: books.values(item.kind, month) for month in (subject.before, subject.after)}
    return quality_of(str(item), item.name, months, indicators_of(books, subject))


def outcomes(books: Books) -> list[Outcome]:
    """The stops of every object that has indicators in these books, the latest first.

    A unit's stop is also its boiler's and its turbine's.
    """
    recorded = {pk for entries in books.entries.values() for pk in entries}
    spells = spells_by_equipment(books)
    comments = Counter(
        Comment.objects.filter(equipment__plant=books.plant, after__gte=books.first).values_list(
            "equipment_id", "work", "before", "after"
        )
    )

    @cache
    def stops_of(*owners: int | None) -> list[Stop]:
        return list(find_stops(spell for owner in owners for spell in spells[owner]))

    found: dict[Subject, Outcome] = {}
    for item in books.equipment.values():
        if item.pk in recorded and item.kind in KINDS:
            for stop in stops_of(*(owner for owner in (item.pk, item.parent_id) if owner in spells)):
                subject = _subject(books, item, stop)
                if subject.before >= books.first:
                    count = comments[item.pk, subject.work, subject.before, subject.after]
                    found[subject] = Outcome(books, subject, stop, count)
    return sorted(
        found.values(), key=lambda each: (dt.datetime.max - each.stop.start, KINDS.index(each.subject.equipment.kind))
    )


def form_of(plant: Plant, subject: Subject) -> tuple[Books, Stop | None]:
    """The books for one form, and the stop in the log that its months lie around, if there is one."""
    check_order(subject.before, subject.after)
    books = Books(plant, add_months(subject.before, -HISTORY_MONTHS), subject.after)
    return books, next((each.stop for each in outcomes(books) if each.subject == subject), None)


def spells_by_equipment(books: Books) -> dict[int | None, list[Spell]]:
    log = load_log(books.plant, since=books.first, attributes=False)
    spells: dict[int | None, list[Spell]] = defaultdict(list)
    for row in (log.dated & ~log.derating & (log.start <= log.as_of)).nonzero()[0].tolist():
        start, end = (
            dt.datetime.fromtimestamp(seconds[row], log.zone).replace(tzinfo=None) for seconds in (log.start, log.stop)
        )
        equipment_id = log.units[log.unit.varieties[log.unit.codes[row]]].equipment_id
        spells[equipment_id].append(Spell(int(log.ids[row]), STATES[log.state[row]], start, end, bool(log.open[row])))
    return spells


def _subject(books: Books, item: Equipment, stop: Stop) -> Subject:
    def running(month: dt.date, step: int) -> dt.date:
        while (entry := books.entries[month].get(item.pk)) and not entry.ran:
            month = add_months(month, step)
        return month

    return Subject(item, stop.work, running(stop.month_before, -1), running(stop.month_after, 1))


def comments_on(subject: Subject) -> QuerySet[Comment]:
    return Comment.objects.filter(**vars(subject)).select_related("author")


@transaction.atomic
def add_comment(subject: Subject, user: Any, text: str) -> Comment:
    check_order(subject.before, subject.after)
    comment = Comment.objects.create(author=user, text=text, **vars(subject))
    about = f"{subject.equipment}, {month_code(subject.before)} – {month_code(subject.after)}"
    audit.record(
        subject.equipment.plant, user, gettext_noop("Commented on a form"), about, after={gettext_noop("Comment"): text}
    )
    return comment

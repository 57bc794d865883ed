"""Stored analyses of any kind: starting one as a job, storing it, finding it, and telling when it is outdated."""

import datetime as dt
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

from django.db import transaction
from django.db.models import Max, QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from core.errors import UserError
from core.jobs.context import JobContext
from core.jobs.models import Job
from core.jobs.services import enqueue
from core.plants import audit
from core.plants.access import WHO_MAY, Action, plants_where
from core.plants.models import Plant
from core.results import from_json, to_json
from reliability.methods.law import SEED
from reliability.methods.rules import Progress, Verdict
from reliability.models import Analysis
from reliability.services.durations import Highlight
from reliability.services.log import load_log, log_revision, on_clock
from reliability.services.study import Sample, Settings, Study, require_attributes
from reliability.states import states_named

JOB, PART_JOB = "reliability.analysis", "reliability.analysis-part"
HIGHLIGHTS_KEPT = 8

Part = TypeVar("Part")


@dataclass(frozen=True)
class Method(Generic[Part]):
    """How one kind of analysis is worked out. `part` is a dataclass that JSON can hold."""

    name: str
    part: type[Part]
    compute: Callable[[Study, str, Progress], Part]
    highlights: Callable[[Part], list[Highlight]] = lambda part: []
    per_attribute: bool = True  # one part, and one task, for each attribute; or else one for all


@dataclass(frozen=True)
class Summary:
    """Enough for lists and desks, so that they never read a whole result."""

    events: int
    confirmed: int
    indicated: int
    highlights: tuple[Highlight, ...]  # the costliest confirmed ones first
    kinds: dict[str, str]
    watched: tuple[dt.datetime | None, dt.datetime | None]  # a change of the log outside this time changes nothing


def start(plant: Plant, user: Any, method: Method, settings: Settings) -> Job:
    settings.check()
    if not settings.attributes and not settings.varieties:
        raise UserError(_("Choose at least one attribute."))
    others = tuple(code for code in dict.fromkeys(settings.plants) if code != plant.code)
    if others and (barred := set(others) - {other.code for other in plants_where(user, Action.ANALYSE)}):
        raise UserError(_("You may not analyse these plants: %(codes)s.") % {"codes": ", ".join(sorted(barred))})
    settings = replace(settings, plants=others, attributes=tuple(dict.fromkeys(settings.attributes)))
    params = {"kind": method.name, "settings": to_json(settings), "as_of": timezone.now().timestamp()}
    back = reverse("reliability:analyses", args=[plant.code])
    return enqueue(JOB, plant=plant, user=user, params=params, back_url=back)


def run(context: JobContext, method: Method) -> None:
    """The job. Its parts, one for each plant and attribute, depend on their settings and the seed alone."""
    settings = from_json(Settings, context.params["settings"])
    plants = _plants(context.plant, settings)
    scopes = [(context.plant, settings)]
    if settings.each_plant and settings.plants:
        scopes += [(plant, alone) for plant in plants if (alone := _alone(settings, plant)).attributes]
    tasks = [
        {**context.params, "scope": scope, "plant": plant.pk, "settings": to_json(chosen), "attribute": attribute}
        for scope, (plant, chosen) in enumerate(scopes)
        for attribute in (chosen.attributes if method.per_attribute and chosen.attributes else [""])
    ]
    before = log_revision(plants)
    done = context.fan_out(PART_JOB, tasks) if len(tasks) > 1 else [run_part(tasks[0], method, context.progress)]

    analyses = [
        _assemble(plant, chosen, method, [d for d, task in zip(done, tasks, strict=True) if task["scope"] == scope])
        for scope, (plant, chosen) in enumerate(scopes)
    ]
    undisturbed = log_revision(plants) == before
    with context.finishing() as outcome:
        for analysis in reversed(analyses):
            analysis.created_by = context.user
            analysis.fingerprint = analysis.fingerprint if undisturbed else ""
            analysis.save()
        analyses[0].pooled.set(plants[1:])
        outcome.url = reverse("reliability:analysis", args=[context.plant.code, analyses[0].pk])
        outcome.result = {"analysis": analyses[0].pk}


def run_part(task: dict[str, Any], method: Method, progress: Progress) -> dict[str, Any]:
    settings = from_json(Settings, task["settings"])
    log = load_log(_plants(Plant.objects.get(pk=task["plant"]), settings), as_of=task["as_of"])
    if task["scope"] == 0:  # a plant analysed alone may lack an attribute that the others keep
        require_attributes(log, settings)
    progress(0.05)
    study = Study(log, settings)
    part = method.compute(study, task["attribute"], lambda share: progress(0.05 + 0.95 * share))
    return to_json({"sample": study.sample, "part": part})


def visible(plant: Plant, user: Any) -> QuerySet[Analysis]:
    """A pooled result shows other plants' events, so it takes the right in each of them."""
    open_to_user = Plant.objects.filter(grants__user=user, grants__role__in=WHO_MAY[Action.VIEW_RELIABILITY])
    return plant.analyses.exclude(pooled__in=Plant.objects.exclude(pk__in=open_to_user))


def unpooled(plant: Plant) -> QuerySet[Analysis]:
    """Those that show nothing of other plants, as a token's or a desk's must."""
    return plant.analyses.filter(pooled=None)


def latest_of_each_kind(plant: Plant) -> list[Analysis]:
    """Of forced outages alone: a long planned repair is no loss to report."""
    newest = (
        unpooled(plant)
        .filter(settings__states=["forced"])
        .order_by()
        .values("kind")
        .annotate(newest=Max("pk"))
        .values("newest")
    )
    return list(plant.analyses.filter(pk__in=newest).defer("result").prefetch_related("pooled"))


def again(analysis: Analysis, user: Any, method: Method) -> Job:
    """The same settings on today's data. The earlier result stays as it is."""
    others = tuple(plant.code for plant in analysis.pooled.all())
    return start(analysis.plant, user, method, replace(settings_of(analysis), plants=others))


def settings_of(analysis: Analysis) -> Settings:
    return from_json(Settings, analysis.settings)


def summary_of(analysis: Analysis) -> Summary:
    return from_json(Summary, analysis.summary)


def plants_of(analysis: Analysis) -> list[Plant]:
    return [analysis.plant, *analysis.pooled.all()]


def outdated(analyses: Iterable[Analysis]) -> set[int]:
    """The ids of those whose data have changed since."""
    revisions: dict[tuple, str] = {}
    found = set()
    for analysis in analyses:
        scope = (tuple(plants_of(analysis)), settings_of(analysis).states, summary_of(analysis).watched)
        if scope not in revisions:
            revisions[scope] = _revision(*scope)
        if revisions[scope] != analysis.fingerprint:
            found.add(analysis.pk)
    return found


def reopen(analysis: Analysis) -> Study:
    """The analysis's settings applied to the log as it is now."""
    return Study(load_log(plants_of(analysis)), settings_of(analysis), analysis.seed)


def remove(analysis: Analysis, user: Any) -> None:
    with transaction.atomic():
        audit.record(analysis.plant, user, gettext_noop("Analysis deleted"), f"№ {analysis.pk}")
        analysis.delete()


def _plants(plant: Plant, settings: Settings) -> list[Plant]:
    return [plant, *Plant.objects.filter(code__in=settings.plants)]


def _alone(settings: Settings, plant: Plant) -> Settings:
    """The settings of a pooled analysis, for one of its plants."""
    only = {name: varieties for name, varieties in settings.only.items() if name != "plant"}
    if "unit" in only:
        prefix = f"{plant.code}/"
        only["unit"] = tuple(name.removeprefix(prefix) for name in only["unit"] if name.startswith(prefix))
    attributes = tuple(name for name in settings.attributes if name != "plant")
    return replace(settings, plants=(), each_plant=False, only=only, attributes=attributes, varieties={})


def _assemble(plant: Plant, settings: Settings, method: Method, done: Sequence[dict[str, Any]]) -> Analysis:
    sample, parts = from_json(Sample, done[0]["sample"]), [entry["part"] for entry in done]
    found = [highlight for part in parts for highlight in method.highlights(from_json(method.part, part))]
    found.sort(key=lambda item: (not item.confirmed, item.verdict != Verdict.LONGER, -abs(item.excess_hours or 0)))
    confirmed, watched = sum(item.confirmed for item in found), _watched(plant, settings, sample)
    summary = Summary(
        sample.events, confirmed, len(found) - confirmed, tuple(found[:HIGHLIGHTS_KEPT]), sample.kinds, watched
    )
    return Analysis(
        plant=plant,
        kind=method.name,
        settings=to_json(settings),
        result={"sample": done[0]["sample"], "parts": parts},
        summary=to_json(summary),
        seed=SEED,
        fingerprint=_revision(_plants(plant, settings), settings.states, watched),
    )


def _watched(plant: Plant, settings: Settings, sample: Sample) -> tuple[dt.datetime | None, dt.datetime | None]:
    """The period, widened to every row that could join one of its outages."""
    margin = dt.timedelta(minutes=settings.join_minutes + 1)
    since, until = on_clock(plant, settings.since), on_clock(plant, settings.until)
    if until is None or sample.reach is None:
        return (since - margin if since else None), None
    return (since - margin if since else None), max(until, dt.datetime.fromtimestamp(sample.reach, dt.UTC)) + margin


def _revision(plants: Sequence[Plant], states: Sequence[str], watched: Sequence[dt.datetime | None]) -> str:
    # Rows join within a family, so all of its states count.
    families = sorted({state.family.value for name in states for state in states_named(name)})
    return log_revision(plants, since=watched[0], until=watched[1], states=families)

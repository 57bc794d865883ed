"""Findings on durations in an engineer's words, shared by pages, forms and commands."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext, pgettext, pgettext_lazy

from core import formats
from core.reports import Tone
from reliability.methods.groups import Group
from reliability.methods.joining import Slices
from reliability.methods.rules import Engine, Rule, Verdict
from reliability.services.study import Sample, Settings

RULES = {
    Rule.FIDUCIAL: pgettext_lazy("rule", "Fiducial"),
    Rule.STRICT: pgettext_lazy("rule", "Strict"),
    Rule.SHORTCUT: pgettext_lazy("rule", "Shortcut"),
}
ENGINES = {Engine.EXACT: pgettext_lazy("engine", "Exact"), Engine.SIMULATION: pgettext_lazy("engine", "Simulation")}
VERDICTS = {
    Verdict.LONGER: pgettext_lazy("verdict", "longer"),
    Verdict.SHORTER: pgettext_lazy("verdict", "shorter"),
    Verdict.TYPICAL: pgettext_lazy("verdict", "typical"),
    Verdict.TOO_FEW: pgettext_lazy("verdict", "too little data"),
}


def firmest_first(group: Group) -> tuple[bool, bool, float]:
    return not group.confirmed, group.verdict != Verdict.LONGER, -abs(group.excess_hours or 0)


def firmness(confirmed: bool) -> str:
    return pgettext("finding", "confirmed") if confirmed else pgettext("finding", "indicated")


def verdict_text(verdict: Verdict, confirmed: bool) -> str:
    return f"{VERDICTS[verdict]}, {firmness(confirmed)}" if verdict.differs else str(VERDICTS[verdict])


def tone_of(verdict: Verdict, confirmed: bool) -> Tone:
    if verdict == Verdict.LONGER:
        return "bad" if confirmed else "warn"
    if verdict == Verdict.SHORTER:
        return "good" if confirmed else "info"
    return "muted"


def risk_text(risk: float | None) -> str:
    return f"< {formats.number(0.001, 3)}" if risk is not None and risk < 0.001 else formats.number(risk, 3)


def how_often(risk: float) -> str:
    """1 time in 100, or 3 times in 1,000."""
    if risk < 0.00095:
        return _("less than once in 1,000")
    if 0.05 < risk < 0.055:  # a near miss must not read as the usual limit itself
        return _("%(times)s times in 100") % {"times": formats.number(max(100 * risk, 5.1), 1)}
    out_of = 100 if risk >= 0.0095 else 1000
    times = round(risk * out_of)
    phrase = ngettext("%(times)d time in %(out_of)s", "%(times)d times in %(out_of)s", times)
    return phrase % {"times": times, "out_of": formats.number(out_of)}


def lasts(subject: str, mean_hours: float, against_hours: float, verdict: Verdict, *, of_rest: bool = False) -> str:
    """A group is set against the mean of all outages, and a cluster against that of the rest."""
    against = _("%(hours)s for the rest") if of_rest else _("%(hours)s overall")
    figures = {
        "subject": subject,
        "mean": formats.hours(mean_hours),
        "against": against % {"hours": formats.hours(against_hours)},
    }
    if verdict == Verdict.LONGER:
        return _("%(subject)s: outages are longer, %(mean)s on average against %(against)s.") % figures
    if verdict == Verdict.SHORTER:
        return _("%(subject)s: outages are shorter, %(mean)s on average against %(against)s.") % figures
    return _("%(subject)s: outages last %(mean)s on average against %(against)s, which may well be chance.") % figures


def counted(n: int) -> str:
    return ngettext("%(count)s outage.", "%(count)s outages.", n) % {"count": formats.number(n)}


def by_chance(risk: float, family_risk: float, groups: int) -> str:
    figures = {"alone": how_often(risk), "any": how_often(family_risk), "groups": formats.number(groups)}
    # A large group is much of its own pool, so its own risk can exceed the family risk, and would only confuse.
    if groups < 2 or family_risk < risk:
        return _("Chance alone would do this %(any)s.") % figures
    return (
        _("Chance alone would do this to one given group %(alone)s, and to one of the %(groups)s groups %(any)s.")
        % figures
    )


def rests_on(hours: float) -> str:
    return _("The finding rests on one outage of %(hours)s and is gone without it: check that record.") % {
        "hours": formats.hours(hours)
    }


def second_opinion(group: Group) -> str:
    figures = {"lower": formats.hours(group.own_lower), "upper": formats.hours(group.own_upper)}
    if group.second_opinion_differs:
        return (
            _(
                "The mean is close to its bound. A second opinion sees a difference: the overall mean lies outside "
                "the group's own interval, %(lower)s to %(upper)s."
            )
            % figures
        )
    return (
        _(
            "The mean is close to its bound. A second opinion sees no difference: the overall mean lies inside "
            "the group's own interval, %(lower)s to %(upper)s."
        )
        % figures
    )


def could_have_shown(subject: str, group: Group, pool_mean_hours: float) -> str:
    figures = {
        "subject": subject,
        "count": formats.number(group.n),
        "above": formats.hours(group.shows_above),
        "below": formats.hours(group.shows_below),
        "ratio": formats.number((group.shows_above or 0) / pool_mean_hours, 1),
    }
    return (
        ngettext(
            "%(subject)s has %(count)s outage, so only a mean above about %(above)s "
            "(%(ratio)s times the overall mean) or below %(below)s would have been noticed.",
            "%(subject)s has %(count)s outages, so only a mean above about %(above)s "
            "(%(ratio)s times the overall mean) or below %(below)s would have been noticed.",
            group.n,
        )
        % figures
    )


def dominates(subject: str) -> str:
    return _(
        "%(subject)s holds over half of the outages and so is compared mostly with itself. This rule can hardly "
        "flag it; the strict rule can."
    ) % {"subject": subject}


def too_little(sample: Sample) -> str:
    if not sample.events:
        return _("Too little data: there is no finished outage of these states in this period.")
    if sample.events == 1:
        return _("Too little data: there is only one outage, and nothing to compare it with.")
    return _("Too little data: all the outages are equally long, so no group can differ.")


def no_difference(attribute: str) -> str:
    return _("By “%(attribute)s” no group is shown to differ.") % {"attribute": attribute}


def no_cluster() -> str:
    return _("No cluster is found: no variety, alone or with others, is shown to make outages longer or shorter.")


def nothing_to_compare(attribute: str) -> str:
    return _(
        "Too little data by “%(attribute)s”: it takes a group of two outages or more, and others to compare it with."
    ) % {"attribute": attribute}


def sliced(slices: Slices) -> str:
    return ngettext(
        "%(count)s outage begins within %(minutes)d min of the one before on the same unit. Such records are "
        "probably slices of longer outages, and counting them apart can create or hide a finding.",
        "%(count)s outages begin within %(minutes)d min of the one before on the same unit. Such records are "
        "probably slices of longer outages, and counting them apart can create or hide a finding.",
        slices.count,
    ) % {"count": formats.number(slices.count), "minutes": slices.minutes}


def maybe_deratings(sample: Sample) -> str:
    return ngettext(
        "%(count)s row gives megawatts lost but no capacity, so an outage cannot be told from a derating. "
        "It is counted as an outage.",
        "%(count)s rows give megawatts lost but no capacity, so outages cannot be told from deratings. "
        "They are all counted as outages.",
        sample.maybe_deratings,
    ) % {"count": formats.number(sample.maybe_deratings)}


def about_pool(sample: Sample) -> list[str]:
    """How many rows became how many outages, and what stayed out."""
    figures = {"rows": formats.number(sample.rows), "events": formats.number(sample.joined)}
    left_out = [
        (_("Still open, and so left out: %(count)s."), sample.joined - sample.events),
        (_("Deratings left out: %(count)s."), sample.deratings_left_out),
        (_("Left out because they have no date: %(count)s."), sample.undated_left_out),
    ]
    return [
        _("Rows of the log: %(rows)s. Outages after joining the rows that continue each other: %(events)s.") % figures,
        *(text % {"count": formats.number(count)} for text, count in left_out if count),
    ]


def about_method(settings: Settings) -> list[str]:
    alpha = formats.number(settings.alpha, 3, trim=True)
    figures = {"rule": RULES[settings.rule], "engine": ENGINES[settings.engine], "alpha": alpha}
    return [
        _("Rule: %(rule)s. Calculation: %(engine)s. Accepted risk α = %(alpha)s.") % figures,
        _(
            "“Indicated” means that the rule flags the group. Among many groups that often happens by chance, so "
            "take it as a reason to look. “Confirmed” means that it stands even allowing for all the groups compared."
        ),
        _("The method is that of Farhadzadeh, Muradaliyev and Farzaliyev; confirmation and the strict rule are added."),
    ]

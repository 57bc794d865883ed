"""Who has access, and is the system well?"""

from itertools import groupby
from typing import cast

from django.urls import reverse
from django.utils.translation import gettext as _

from core.plants.models import Role
from core.plants.templatetags.zveno import person
from core.reports import Cell, Column, Figure, Finding, Link, Table, Tone
from core.system.health import summary
from desks.facts import Facts
from desks.layout import Desk, Panel


def desk(facts: Facts) -> Desk:
    plant, people_url = facts.plant, facts.url("plants:people")
    grants = list(plant.grants.select_related("user", "equipment").order_by("user__username", "pk"))
    people = [(user, list(own)) for user, own in groupby(grants, key=lambda grant: grant.user)]
    vitals = summary()
    troubles = [
        Finding(f"{vital.label}: {vital.value}", cast(Tone, vital.level), detail=vital.advice)
        for vital in vitals
        if vital.level != "good"
    ]
    start = []
    if not any(grant.role == Role.ENGINEER for grant in grants):
        text = _("Give someone, or yourself, the role of reliability engineer: that is who uploads the plant's data.")
        start.append(Finding(text, links=[Link(_("People"), people_url)]))
    access = Table(
        _("Who has access"),
        [Column(_("Person")), Column(_("Roles")), Column(_("Last signed in"), "datetime")],
        [
            [
                person(user)
                if user.is_active
                else Cell(_("%(person)s (disabled)") % {"person": person(user)}, tone="muted"),
                ", ".join(map(str, own)),
                user.last_login,
            ]
            for user, own in people
        ],
    )
    system = Table(
        _("The system"),
        [Column(_("What is checked")), Column(_("State"))],
        [
            [vital.label, Cell(vital.value, tone="" if vital.level == "good" else cast(Tone, vital.level))]
            for vital in vitals
        ],
    )
    return Desk(
        _("Who has access, and is the system well?"),
        buttons=[Link(_("People"), people_url), Link(_("Background jobs"), facts.url("jobs:list"))],
        start=start,
        figures=[
            Figure(_("People with access"), len(people), url=people_url),
            Figure(_("Tokens in use"), plant.tokens.filter(revoked_at=None).count(), url=facts.url("plants:tokens")),
            Figure(_("Units"), plant.equipment.filter(kind="unit").count(), url=facts.url("plants:equipment")),
        ],
        panels=[Panel(_("Is the system well?"), troubles, _("Every check of the system passes."))],
        body=[access, system],
    )


def client_desk(facts: Facts) -> Desk:
    text = _(
        "This account is for a program. It reads approved setpoints and results by REST, "
        "with a token from the administrator."
    )
    return Desk(
        _("Data for other programs"), start=[Finding(text, links=[Link(_("REST reference"), reverse("api-docs"))])]
    )

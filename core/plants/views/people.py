from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.models import User
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from core.errors import UserError
from core.forms import errors_into, posted
from core.plants import tokens
from core.plants.access import Action, PlantRequest, may, plant_view
from core.plants.forms.people import GrantForm, TokenForm
from core.plants.models import Plant
from core.plants.services import people
from core.reports import Column
from core.reports.responses import table_response, wants_download


def _show_password(request: PlantRequest, user: User, password: str) -> HttpResponse:
    context = {
        "title": _("The password of %(user)s") % {"user": user},
        "advice": _("Hand it over yourself, and ask them to change it when they first sign in."),
        "secret": password,
        "back": "plants:people",
    }
    return render(request, "plants/secret.html", context)


@plant_view(Action.ADMINISTER)
@never_cache
def listing(request: PlantRequest, plant: Plant) -> HttpResponseBase:
    grants = plant.grants.select_related("user", "equipment").order_by("user__username", "id")
    if wants_download(request):
        columns = [*map(Column, (_("Sign-in name"), _("Full name"), _("Role"))), Column(_("Last sign-in"), "datetime")]
        rows = ((g.user.username, g.user.get_full_name(), str(g), g.user.last_login) for g in grants)
        return table_response(request, _("People"), columns, rows)
    form = GrantForm(posted(request), plant)
    if form.is_valid():
        with errors_into(form):
            grant, password = people.grant_role(plant, by=request.user, **form.cleaned_data)
            messages.success(request, _("%(user)s now has the role “%(role)s”.") % {"user": grant.user, "role": grant})
            return _show_password(request, grant.user, password) if password else redirect("plants:people", plant.code)
    return render(request, "plants/people.html", {"grants": grants, "form": form})


@plant_view(Action.ADMINISTER)
@require_POST
def withdraw(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    try:
        people.withdraw_role(get_object_or_404(plant.grants, pk=pk), request.user)
    except UserError as error:
        messages.error(request, str(error))
    else:
        messages.success(request, _("The role is withdrawn."))
    return redirect("plants:people", plant.code) if may(request.user, plant, Action.ADMINISTER) else redirect("/")


@plant_view(Action.ADMINISTER)
@require_POST
@never_cache
def reset_password(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    user = get_object_or_404(User.objects.filter(grants__plant=plant).distinct(), pk=pk)
    try:
        password = people.reset_password(plant, user, request.user)
    except UserError as error:
        messages.error(request, str(error))
        return redirect("plants:people", plant.code)
    if user == request.user:
        update_session_auth_hash(request, user)
    return _show_password(request, user, password)


@plant_view(Action.ADMINISTER)
@never_cache
def token_list(request: PlantRequest, plant: Plant) -> HttpResponseBase:
    issued = plant.tokens.select_related("user")
    if wants_download(request):
        columns = [Column(title) for title in (_("Token"), _("Acts as"), _("Rights"))]
        columns += [Column(title, "datetime") for title in (_("Issued"), _("Revoked"))]
        rows = ((str(t), t.user.username, t.rights, t.created_at, t.revoked_at) for t in issued)
        return table_response(request, _("Tokens"), columns, rows)
    form = TokenForm(posted(request), plant)
    if form.is_valid():
        with errors_into(form):
            context = {
                "title": _("The new token"),
                "advice": _("A program sends it in the header “Authorization: Token …”."),
                "secret": tokens.issue(plant=plant, by=request.user, **form.cleaned_data),
                "back": "plants:tokens",
            }
            return render(request, "plants/secret.html", context)
    return render(request, "plants/tokens.html", {"tokens": issued, "form": form})


@plant_view(Action.ADMINISTER)
@require_POST
def revoke_token(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    tokens.revoke(get_object_or_404(plant.tokens, pk=pk), request.user)
    messages.success(request, _("The token is revoked."))
    return redirect("plants:tokens", plant.code)

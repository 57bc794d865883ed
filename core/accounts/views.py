from typing import Any

from django.conf import settings
from django.contrib import auth, messages
from django.contrib.auth.decorators import login_required
from django.contrib.auth.models import User
from django.contrib.auth.views import LoginView
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, gettext_noop
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST

from core.accounts import services
from core.accounts.forms import AdministratorForm, PasswordForm, SignInForm
from core.forms import errors_into
from core.plants.demo import ACCOUNTS
from core.plants.models import Role

PASSWORD_BACKEND = "django.contrib.auth.backends.ModelBackend"
QUESTIONS = {
    Role.CHIEF: gettext_lazy("What needs my decision this month?"),
    Role.ENGINEER: gettext_lazy("Upload a log and learn which units really differ."),
    Role.SHOP: gettext_lazy("Which weak links, on which unit, and who is on them?"),
    Role.REPAIRS: gettext_lazy("Which unit next, and did the last repairs work?"),
    Role.SHIFT: gettext_lazy("What runs now, and at what load?"),
    Role.BOILER: gettext_lazy("What should I do on my boiler?"),
    Role.TURBINE: gettext_lazy("What should I do on my turbine?"),
    Role.ADMIN: gettext_lazy("Who has access, and is the system well?"),
    Role.CLIENT: gettext_lazy("A program that reads setpoints by REST."),
}

sign_in = LoginView.as_view(form_class=SignInForm, template_name="accounts/sign_in.html")


def locked_out(request: HttpRequest, *args: Any) -> HttpResponse:
    wait = int(settings.AXES_COOLOFF_TIME.total_seconds())
    response = render(request, "accounts/locked_out.html", {"minutes": wait // 60}, status=429)
    response["Retry-After"] = str(wait)
    return response


@require_POST
def sign_out(request: HttpRequest) -> HttpResponse:
    auth.logout(request)
    return redirect(settings.LOGIN_URL)


@login_required
def change_password(request: Any) -> HttpResponse:
    form = PasswordForm(request.user, request.POST if request.method == "POST" else None)
    if form.is_valid():
        with transaction.atomic():
            user = form.save()
            services.record_in_own_plants(user, user, gettext_noop("Changed their password"))
        auth.update_session_auth_hash(request, user)
        messages.success(request, _("Your password has been changed. You are signed out everywhere else."))
        return redirect(settings.LOGIN_REDIRECT_URL)
    return render(request, "form_page.html", {"title": _("Change password"), "form": form, "back": "/"})


@never_cache
def first_start(request: HttpRequest, secret: str) -> HttpResponse:
    if not services.first_start_link(secret).exists():
        return render(request, "accounts/link_used.html", status=404)
    form = AdministratorForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        with errors_into(form):
            user = form.save(commit=False)
            services.create_administrator(secret, user)
            auth.login(request, user, PASSWORD_BACKEND)
            return redirect(settings.LOGIN_REDIRECT_URL)
    return render(request, "accounts/first_start.html", {"form": form})


@csrf_exempt  # so that a script can use it; a browser's request from another site is refused below
@never_cache
def demo_sign_in(request: HttpRequest) -> HttpResponse:
    user = None
    if request.method == "POST":
        if request.headers.get("Sec-Fetch-Site") == "cross-site":
            raise PermissionDenied
        name = request.POST.get("user", "")
        user = User.objects.filter(username=name, is_active=True).first() if name in ACCOUNTS else None
    if user is None:
        roles = [{"user": name, "label": role.label, "question": QUESTIONS[role]} for name, role in ACCOUNTS.items()]
        refused = request.method == "POST"
        return render(
            request, "accounts/demo.html", {"roles": roles, "refused": refused}, status=400 if refused else 200
        )
    auth.login(request, user, PASSWORD_BACKEND)
    target = request.GET.get("next", "")
    return redirect(target if url_has_allowed_host_and_scheme(target, None) and target.startswith("/") else "/")

"""How every form is drawn, and the inputs that Django's own get wrong for us."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.core.paginator import Page, Paginator
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest, QueryDict
from django.utils.translation import gettext as _

from core.errors import UserError
from core.formats import MINUS, is_russian


class Renderer(TemplatesSetting):
    form_template_name = "parts/form.html"
    field_template_name = "parts/field.html"


class DateInput(forms.DateInput):
    input_type = "date"

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__(attrs, format="%Y-%m-%d")


class MomentInput(forms.DateTimeInput):
    input_type = "datetime-local"

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__(attrs, format="%Y-%m-%dT%H:%M")


class NumberField(forms.FloatField):
    """Takes a decimal comma or a decimal point, in either language."""

    def __init__(self, **kwargs: Any) -> None:
        kwargs.setdefault("widget", forms.TextInput({"inputmode": "decimal", "class": "short"}))
        super().__init__(**kwargs)

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, float):
            text = f"{value:.12g}"
            return text.replace(".", ",") if is_russian() else text
        return value

    def to_python(self, value: Any) -> Any:
        if isinstance(value, str):
            value = "".join(value.split()).replace(MINUS, "-")
            if not is_russian() and re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", value):
                raise forms.ValidationError(
                    _("The comma could mean thousands or decimals. Leave it out, or use a point.")
                )
            value = value.replace(",", ".")
        return super().to_python(value)


@contextmanager
def errors_into(form: forms.BaseForm) -> Iterator[None]:
    """Show a service's refusal on the form, which keeps what was typed."""
    try:
        yield
    except UserError as error:
        form.add_error(None, str(error))


def page_of(request: HttpRequest, items: Any, size: int = 50) -> Page:
    """The page that `?page=` asks for, for `parts/pager.html`."""
    return Paginator(items, size).get_page(request.GET.get("page"))


def posted(request: HttpRequest) -> QueryDict | None:
    """The data to bind a form to. Unlike `request.POST or None`, an empty post is still a post."""
    return request.POST if request.method == "POST" else None

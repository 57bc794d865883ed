"""Every route, by every method, as every role, as another plant's user and as nobody."""

import pytest
from django.conf import settings
from django.shortcuts import resolve_url

from tests.access.table import METHODS, all_routes, url_patterns

ROUTES = all_routes()
each_route = pytest.mark.parametrize("route", ROUTES, ids=lambda route: route.name)


def is_refused(response):
    sent_to_sign_in = response.get("Location", "").startswith(f"{resolve_url(settings.LOGIN_URL)}?next=")
    return response.status_code in (401, 403, 404) or sent_to_sign_in


def names_a_row(name):
    return name == "pk" or name.endswith(("_pk", "_id"))


def test_the_table_has_every_route(db):
    assert {route.name for route in ROUTES} == set(url_patterns())


@each_route
def test_only_those_in_the_table_get_in(route, made, visitors):
    url = route.url(route.arguments(made))
    for method in route.methods:
        answers = {name: visitor.ask(method, url) for name, visitor in visitors.items()}
        assert {name for name, answer in answers.items() if not is_refused(answer)} == route.who(method), method
        assert not [name for name, answer in answers.items() if answer.status_code >= 500 or answer.status_code == 405]
        if "code" in url_patterns()[route.name]:
            assert answers["stranger"].status_code == 404
            assert answers["nobody"].status_code == (401 if url.startswith("/api/") else 302)


@each_route
def test_a_method_that_the_table_leaves_out_opens_nothing(route, made, visitors):
    url = route.url(route.arguments(made))
    known = {name for twin in ROUTES if twin.name == route.name for method in METHODS for name in twin.who(method)}
    is_rest = url.startswith("/api/v1/plants/")
    for method in {*(METHODS if is_rest else ("get", "post"))} - {*route.methods}:
        for name in visitors.keys() - (set() if is_rest else known):
            answer = visitors[name].ask(method, url)
            assert answer.status_code == 405 or is_refused(answer), (method, name)


@pytest.mark.parametrize(
    "route",
    [route for route in ROUTES if any(map(names_a_row, url_patterns().get(route.name, ())))],
    ids=lambda route: route.name,
)
def test_a_row_of_one_plant_cannot_be_reached_through_another(route, made, visitors):
    url = route.url(route.arguments(made), code="elsewhere")
    for method in route.methods:
        assert visitors["stranger"].ask(method, url).status_code == 404, method

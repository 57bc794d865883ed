"""Schemathesis on every REST operation of the demonstration plant: no server error, no departure from the schema.

Requests go straight to the application, with no network, and each is undone. ZVENO_TEST_EXAMPLES=200 looks deeper.
"""

import os
import re
from urllib.parse import parse_qsl

import pytest
import schemathesis
from django.core.cache import cache
from django.core.management import call_command
from django.core.signals import request_finished, request_started
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, transaction
from hypothesis import given
from hypothesis import settings as hypothesis_settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from tests.access.table import all_routes

EXAMPLES = int(os.environ.get("ZVENO_TEST_EXAMPLES", 6))
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]
OPERATIONS = [(route, method) for route in all_routes() if "-api:" in route.name for method in route.methods]


@pytest.fixture(scope="module")
def schema(_demonstration, django_db_blocker):
    # As under Django's own test client, a request must not close the connection that holds the test's transaction.
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    with django_db_blocker.unblock():
        loaded = schemathesis.openapi.from_wsgi("/api/v1/schema/?format=json", get_wsgi_application())
    yield loaded
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def described(schema, url):
    """The schema's path for an address, and the address's own values of that path's parameters."""
    matches = (
        (path, re.fullmatch(re.sub(r"\{(\w+)\}", r"(?P<\1>[^/]+)", path), url.partition("?")[0]))
        for path in sorted(schema.raw_schema["paths"], key=lambda path: path.count("{"))
    )
    return next((path, match.groupdict()) for path, match in matches if match)


def test_the_schema_is_valid_and_made_without_warnings(db, tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", str(tmp_path / "schema.yaml"))
    assert "/api/v1/plants/{code}/setpoints/" in (tmp_path / "schema.yaml").read_text(encoding="utf-8")


def test_every_operation_of_the_schema_is_tried(schema, made):
    tried = {(described(schema, route.url(route.arguments(made)))[0], method) for route, method in OPERATIONS}
    assert tried == {(path, method) for path, methods in schema.raw_schema["paths"].items() for method in methods}


@pytest.mark.parametrize(
    ("route", "method"), OPERATIONS, ids=[f"{method} {route.name}" for route, method in OPERATIONS]
)
def test_an_operation_keeps_to_the_schema(route, method, schema, made, visitors, settings):
    settings.JOBS_AT_ONCE = False
    url = route.url(route.arguments(made))
    path, real_row = described(schema, url)
    operation = schema[path][method]
    headers = {"Authorization": f"Token {visitors[min(route.who(method))].token}"}

    def send(case):
        cache.clear()  # of the rate limit's count
        with transaction.atomic():
            case.call_and_validate(headers=headers, checks=CHECKS)
            transaction.set_rollback(True)

    @hypothesis_settings(max_examples=EXAMPLES)
    @given(st.data())
    def generated(data):
        case = data.draw(operation.as_strategy() | operation.as_strategy(GenerationMode.NEGATIVE))
        # A made-up plant or row is only ever 404, so most requests go to a real one.
        case.path_parameters |= real_row if data.draw(st.integers(0, 4)) < 4 else {"code": made.code}
        send(case)

    if method == "get":
        send(operation.Case(path_parameters=real_row, query=dict(parse_qsl(route.query.lstrip("?")))))
    generated()

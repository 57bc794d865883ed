"""Real Chromium against the live test server."""

import os

import pytest
from django.conf import settings
from django.db import connections
from django.test import Client

from tests import needs

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@pytest.fixture
def chromium(monkeypatch):
    from playwright.sync_api import sync_playwright

    program = os.environ.get("ZVENO_TEST_BROWSER") or needs.program(*BROWSERS)
    # Playwright keeps an event loop running in this thread, which Django takes for asynchronous code.
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=QUIET)
        yield browser
        browser.close()
        connections.close_all()  # for the same reason Django opened connections of its own in here


@pytest.fixture
def browse(live_server, transactional_db, chromium):
    """`page = browse(user)`, then `page.goto("/plants/north/")`.

    The test fails on any console error, and on any request that leaves the server. One that expects an error
    clears `page.problems`.
    """
    problems = []

    def note_error(message):
        if message.type == "error":
            problems.append(f"{message.text} ({message.location['url']})")

    def note_request(request):
        if not request.url.startswith((live_server.url, "data:", "blob:")):
            problems.append(f"request to {request.url}")

    def open_page(user=None, language="en", width=1366, height=768):
        context = chromium.new_context(
            base_url=live_server.url, locale=language, viewport={"width": width, "height": height}
        )
        context.set_default_timeout(60_000)
        if user is not None:
            client = Client()
            client.force_login(user)
            name = settings.SESSION_COOKIE_NAME
            context.add_cookies([{"name": name, "value": client.cookies[name].value, "url": live_server.url}])
        page = context.new_page()
        page.problems = problems
        page.on("console", note_error)
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.on("request", note_request)
        return page

    yield open_page
    assert problems == []

"""Takes the manual's screenshots from a fresh demonstration: `python -m tools.screenshots`."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

from playwright.sync_api import Browser, Page, sync_playwright

ROOT = Path(__file__).resolve().parent.parent
USERS = {name: name for name in ("chief", "engineer", "shop", "repairs", "shift", "admin")} | {"operator": "boiler1"}
START_SECONDS = 300


@contextmanager
def demonstration() -> Iterator[str]:
    """Its address, for as long as it runs."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory() as home:
        command = [sys.executable, str(ROOT / "manage.py"), "demo", "--port", str(port)]
        with subprocess.Popen(command, env=os.environ | {"ZVENO_HOME": home}) as server:
            try:
                yield _when_ready(server, f"http://127.0.0.1:{port}")
            finally:
                server.terminate()


def _when_ready(server: subprocess.Popen, address: str) -> str:
    deadline = time.monotonic() + START_SECONDS
    while server.poll() is None and time.monotonic() < deadline:
        with suppress(OSError), build_opener(ProxyHandler({})).open(f"{address}/healthz", timeout=5):
            return address
        time.sleep(0.5)
    raise SystemExit("The demonstration did not start.")


def _signed_in(browser: Browser, address: str, user: str, language: str, *, height: int, scale: float) -> Page:
    page = browser.new_page(locale=language, viewport={"width": 1366, "height": height}, device_scale_factor=scale)
    page.goto(address)
    page.click(f"button[name=user][value={user}]")
    page.wait_for_url("**/plants/demo/")
    return page


def _shoot(page: Page, name: str) -> None:
    page.wait_for_load_state("networkidle")
    page.locator("[data-figure]:visible:not([data-drawn])").first.wait_for(state="detached")
    page.screenshot(path=ROOT / "docs" / name)
    page.close()


def main() -> None:
    with demonstration() as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for language in ("en", "ru"):
            for name, user in USERS.items():
                page = _signed_in(browser, address, user, language, height=768, scale=0.75)
                if name == "operator":
                    page.click("a[href*='/wall/']")
                _shoot(page, f"roles/{language}/{name}.png")
        page = _signed_in(browser, address, "engineer", "en", height=1170, scale=1)
        page.goto(f"{address}/plants/published/analyses/")
        page.locator("main table").get_by_role("link", name="Outage durations").last.click()
        _shoot(page, "outages.png")


if __name__ == "__main__":
    main()

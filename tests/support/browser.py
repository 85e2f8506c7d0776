"""Our own server for a test, and real Chromium to visit it.

with client_of(site) as client: ...   # in this process, with no socket
with visiting(site) as page: ...      # Chromium, on a free loopback port
"""

import os
import shutil
import threading
from contextlib import contextmanager

from fastapi.testclient import TestClient
from playwright.sync_api import Error, expect, sync_playwright

from spansage.web.application import create_app
from spansage.web.serving import address_of, build_server, listen
from spansage.web.state import LOOPBACK
from support import missing

DESKTOP = {"width": 1280, "height": 900}
PHONE = {"width": 375, "height": 760}
# Tests wait on conditions. This limit only ends one that hangs, so it suits a very busy machine.
MAX_WAIT_S = float(os.environ.get("SPANSAGE_TEST_WAIT_S", 180))


@contextmanager
def client_of(site):
    with site.database, TestClient(create_app(site), base_url=f"http://{LOOPBACK}") as client:
        yield client


@contextmanager
def serving(site):
    """Yields the server's address."""
    server = build_server(site)
    with site.database, listen(site, LOOPBACK, 0) as listener:
        address = address_of(listener)
        thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
        thread.start()
        try:
            yield address
        finally:
            server.should_exit = True
            thread.join()


@contextmanager
def chromium():
    # The shell is the same engine with no window around it, and much quicker.
    names = ("chromium-headless-shell", "chromium", "chromium-browser")
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        missing("Chromium is not installed")
    expect.set_options(timeout=MAX_WAIT_S * 1000)
    with sync_playwright() as playwright:
        try:
            browser = playwright.chromium.launch(executable_path=path, timeout=MAX_WAIT_S * 1000)
        except Error as error:
            missing(f"Chromium does not start: {error.message}")
        yield browser


@contextmanager
def page_at(browser, address, viewport=DESKTOP, **options):
    """A page that takes paths. A script error, or a request to any other site, fails the test."""
    faults = []

    def check_request(request):
        if not request.url.startswith((address, "data:", "blob:", "file:")):
            faults.append(request.url)

    with browser.new_context(base_url=address, viewport=viewport, **options) as context:
        context.set_default_timeout(MAX_WAIT_S * 1000)
        page = context.new_page()
        page.on("pageerror", faults.append)
        page.on("request", check_request)
        yield page
    assert faults == []


@contextmanager
def visiting(site, viewport=DESKTOP, **options):
    with (
        serving(site) as address,
        chromium() as browser,
        page_at(browser, address, viewport, **options) as page,
    ):
        yield page

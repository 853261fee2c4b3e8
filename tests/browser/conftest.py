import os
from pathlib import Path

import pytest
from playwright.sync_api import expect

from scripts import serving

expect.set_options(timeout=60_000)


def pytest_collection_modifyitems(items):
    """On a busy machine a click now and then lands while the page is still shifting."""
    for item in items:
        if item.path.parent == Path(__file__).parent:
            item.add_marker(pytest.mark.flaky(reruns=1))


@pytest.fixture(scope="session")
def browser():
    if not serving.chromium_path():
        if os.environ.get("CI"):
            pytest.fail("CI must run the browser tests, but Chromium is missing")
        pytest.skip("needs Chromium on PATH, or its path in CHROMIUM")
    with serving.chromium() as chromium:
        yield chromium


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    """The address of a running dashboard that has nothing downloaded and cannot download."""
    nowhere = tmp_path_factory.mktemp("no-downloads")
    env = {"ENTROPY_CORE_DATA": str(nowhere), "ENTROPY_CORE_URL": nowhere.as_uri()}
    with serving.serve(env=env) as running:
        yield running.url


@pytest.fixture
def visit(browser, server):
    """Open a path as a new visitor, and wait for the page. `serving.settle` waits again later."""
    pages, strays = [], []

    def visit_(path="", *, at=server, viewport=serving.LAPTOP):
        page = browser.new_page(viewport=viewport)
        pages.append(page)
        # The dashboard must need no network: anything bound elsewhere is stopped, and fails.
        page.route(
            lambda url: url.startswith("http") and not url.startswith(at),
            lambda route: (strays.append(route.request.url), route.abort()),
        )
        page.goto(f"{at}/{path}")
        serving.settle(page)
        return page

    yield visit_
    crashes = [
        text for page in pages for text in page.get_by_test_id("stException").all_inner_texts()
    ]
    for page in pages:
        page.close()
    assert not crashes
    assert not strays

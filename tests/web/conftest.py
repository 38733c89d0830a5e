"""One server and one browser for all the screens' tests.

def test_a_screen(visit):
    visitor = visit("/lessons?lang=en", phone=True)
    visitor.press("Next")
    expect(visitor.part("answer")).to_contain_text("ق")
"""

import os

import pytest

from tests.web.harness import find_chromium, running_app, running_browser, visits


@pytest.fixture(scope="session")
def app():
    with running_app() as running:
        yield running


@pytest.fixture(scope="session")
def browser():
    if find_chromium() is None:
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("browser tests need Chromium on the PATH (apt-get install chromium)")
    with running_browser() as running:
        yield running


@pytest.fixture
def visit(browser, app):
    with visits(browser, app) as open_as_new_visitor:
        yield open_as_new_visitor

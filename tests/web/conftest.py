"""One server and one browser for all the screens' tests.

def test_a_screen(visit):
    visitor = visit("/lessons?lang=en", phone=True)
    visitor.press("Next")
    expect(visitor.part("answer")).to_contain_text("ق")
"""

import os

import pytest

from tests.web.harness import Visitor, find_chromium, running_app, running_browser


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
    """Opens a path as a new visitor. A request to another site, or a crash, fails the test."""
    visitors = []
    logged_before = len(app.log)

    def open_as_new_visitor(path="/", *, phone=False, dark=False):
        visitors.append(Visitor(browser, app.url, phone=phone, dark=dark))
        return visitors[-1].open(path)

    yield open_as_new_visitor
    for visitor in visitors:
        visitor.context.close()
    assert [fault for visitor in visitors for fault in visitor.faults] == []
    assert "Traceback" not in app.log[logged_before:]

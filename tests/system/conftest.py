"""Fixtures for the tests of the HTML page."""

import pytest
from browser import Browser
from command import hdrbrightness
from pages import PROBE


@pytest.fixture(scope="session")
def browser(tmp_path_factory):
    browser = Browser(tmp_path_factory.mktemp("profile"))
    yield browser
    browser.close()


@pytest.fixture
def page(browser):
    """Runs the command, opens its page, and gives a function for an expression's value there."""
    def make(*arguments, status=0, **screen):
        hdrbrightness(*arguments, "--html", "a.html", status=status)
        browser.open("a.html", **screen)
        return lambda expression: browser.value(f"{{{PROBE}{expression}}}")
    return make

"""Fixtures for the tests that use the built product from outside."""

import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def clips():
    folder = os.environ.get("HDRBRIGHTNESS_CLIPS")
    if not folder:
        pytest.skip("HDRBRIGHTNESS_CLIPS does not name a folder of clips")
    return Path(folder).resolve()

"""Fixtures for the tests that use the built product from outside."""

import os
import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parent / "support"))
BUILD = os.environ["HDRBRIGHTNESS_BUILD_DIR"]
os.environ["PATH"] = os.pathsep.join([f"{BUILD}/gst/tool", f"{BUILD}/farm", os.environ["PATH"]])

from media import X265, make_video  # noqa: E402


@pytest.fixture(scope="session")
def clips():
    folder = os.environ.get("HDRBRIGHTNESS_CLIPS")
    if not folder:
        pytest.skip("HDRBRIGHTNESS_CLIPS does not name a folder of clips")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def film(tmp_path_factory):
    """Ten seconds of PQ HEVC with sound: dark, bright from frame 100, dark from frame 175."""
    return make_video(tmp_path_factory.mktemp("film") / "film.mp4", *X265, audio_s=10)


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

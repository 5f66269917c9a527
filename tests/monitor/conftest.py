"""Feeds of a minute each, as the bytes of their frames."""

import numpy as np
import pytest
from flat_video import HLG, flat_video, luma_video
from monitoring import H264, HEVC, frames_of_stream

FRAMES = 1500


@pytest.fixture(scope="session")
def grey(tmp_path_factory):
    """PQ in H.264, at about 100 cd/m²."""
    path = tmp_path_factory.mktemp("feed") / "grey.ts"
    return frames_of_stream(flat_video(path, [509] * FRAMES, *H264))


@pytest.fixture(scope="session")
def flashing(tmp_path_factory):
    """PQ at about 10 cd/m², with one frame of about 1000 cd/m² in every fifty."""
    path = tmp_path_factory.mktemp("feed") / "flashing.ts"
    codes = [723 if frame % 50 == 49 else 327 for frame in range(FRAMES)]
    return frames_of_stream(flat_video(path, codes, *H264))


@pytest.fixture(scope="session")
def other(tmp_path_factory):
    """HLG in HEVC, of another size and on another PID."""
    path = tmp_path_factory.mktemp("feed") / "other.ts"
    return frames_of_stream(luma_video(path, [np.full((64, 96), 600)] * FRAMES, *HEVC,
                                       "-mpegts_start_pid", "0x200", tags=HLG))

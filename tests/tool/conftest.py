import pytest
from flat_video import flat_video


@pytest.fixture(scope="session")
def clip(tmp_path_factory):
    """Four frames of PQ, for tests that need a video but not its content."""
    return flat_video(tmp_path_factory.mktemp("clip") / "clip.mp4", [300, 300, 573, 573])

from pathlib import Path

import pytest
from stitching import HEVC, ITEMS, PQ, cut, grey


@pytest.fixture(scope="session")
def item_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("items")
    for name, (code, colour, encoding, size) in ITEMS.items():
        clock = ["-output_ts_offset", 3600] if name != "programme" else []
        pid = ["-segment_format_options", "mpegts_start_pid=481"] if name == "advert_avc" else []
        cut(grey(folder / f"{name}.mp4", [code] * 50, colour, encoding, size), folder / name,
            *clock, *pid)
    # Six seconds, in which each frame has its own level.
    cut(grey(folder / "count.mp4", range(300, 600, 2), PQ, HEVC), folder / "count")
    return folder


@pytest.fixture(autouse=True)
def items(item_folder, in_empty_folder):
    for path in item_folder.iterdir():
        Path(path.name).write_bytes(path.read_bytes())

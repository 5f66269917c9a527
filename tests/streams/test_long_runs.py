"""Memory over a long live playlist. HDRBRIGHTNESS_LIVE_SEGMENTS=86400 makes it a day."""

import os
import re
import struct
import subprocess
from pathlib import Path

import pytest
from origin import origin
from stitching import DISCONTINUITY, hls

SEGMENTS = int(os.environ.get("HDRBRIGHTNESS_LIVE_SEGMENTS", 1500))
WINDOW = 50


@pytest.mark.parametrize("advert_every", [SEGMENTS, 2], ids=["one_stretch", "adverts"])
def test_memory_is_flat(advert_every):
    fragment = Path("advert_avc.0.m4s").read_bytes()
    time_at = fragment.index(b"tfdt") + 8
    resident_kb = []

    def segment(handler):
        ticks = int(handler.path.split("=")[1]) * 12800
        return fragment[:time_at] + struct.pack(">Q", ticks) + fragment[time_at + 8:]

    def listing(handler):
        if handler.times_asked() > 1:
            status = Path(f"/proc/{process.pid}/status").read_text()
            resident_kb.append(int(re.search(r"RssAnon:\s*(\d+)", status)[1]))
        first = (handler.times_asked() - 1) * WINDOW
        # The reader reloads by the durations, so short ones make time pass quickly.
        entries = [f"{DISCONTINUITY}\n#EXT-X-CUE-OUT:ID={n}\n" * (n % advert_every == 0)
                   + f"#EXTINF:0.02,\nsegment?n={n}" for n in range(first, first + WINDOW)]
        return hls([f'#EXT-X-MAP:URI="advert_avc.init?n={first}"', *entries], first,
                   ended=first >= SEGMENTS)

    with origin({"a.m3u8": listing, "segment": segment}) as server:
        with subprocess.Popen(["gst-launch-1.0", "-q", "hdrvideosrc", "n-threads=1",
                               f"location={server.url}/a.m3u8", "!", "fakesink"]) as process:
            assert process.wait() == 0
        assert server.requests.count("segment") > SEGMENTS - WINDOW
    third = len(resident_kb) // 3
    print("resident kB:", resident_kb[third], resident_kb[-1])
    assert min(resident_kb[-third:]) - max(resident_kb[:third]) < 256

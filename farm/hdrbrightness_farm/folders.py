"""Finds the videos in a folder."""

import os
from pathlib import Path

from .console import Failure, say

VIDEO_EXTENSIONS = set(
    ".264 .265 .266 .3gp .asf .av1 .avi .dv .flv .gxf .h264 .h265 .h266 .hevc .ivf .m2t .m2ts .m2v "
    ".m4v .mkv .mov .mp4 .mpeg .mpg .mts .mxf .nut .obu .ogv .ts .vob .vvc .webm .wmv .y4m".split())
MOST_NAMES_SHOWN = 5


def is_video(path: Path) -> bool:
    return path.suffix.lower() in VIDEO_EXTENSIONS and not path.is_dir()


def videos_in(folder: str) -> list[str]:
    """Says what it leaves out, so that no video goes unchecked unnoticed."""
    names = sorted(name for name in os.listdir(folder) if not name.startswith("."))
    videos = [name for name in names if is_video(Path(folder, name))]
    if not videos:
        raise Failure(f"{folder}: no file here has a video's extension; name the files themselves, "
                      "or a sequence of pictures as in frame_%06d.dpx")
    # A video's reports are named after it.
    known = {*videos, "hdrbrightness-parts"}
    others = [name for name in names if not known & {name, Path(name).stem}]
    if others:
        more = len(others) - MOST_NAMES_SHOWN
        say(f"{folder}: left out, as folders or for their extensions: "
            + ", ".join(others[:MOST_NAMES_SHOWN]) + (f" and {more} more" if more > 0 else ""))
    return [os.path.join(folder, name) for name in videos]

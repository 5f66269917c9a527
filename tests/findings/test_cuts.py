"""Cuts in joins of the real clips, beside FFmpeg's scdet. Run with -s to see the table."""

import re
import subprocess

import numpy as np
import pytest
from command import hdrbrightness, load, run
from flat_video import PQ
from media import ffmpeg

WIDTH, HEIGHT = 320, 180
BLACK = np.array([64, 512, 512]).reshape(3, 1, 1)
RAW = ["-f", "rawvideo", "-pix_fmt", "yuv444p10le"]
# Stretches of the clips that are one shot each.
SOURCES = {"cup": ("pq_hevc_cup_cut.mp4", 0, 60), "portrait": ("pq_av1_portrait.mp4", 0, 30),
           "phone": ("hlg_dv84_iphone_rot.mp4", 0, 72),
           "sport": ("pq_hevc_sdr_container.mp4", 0, 60)}


def decode(path, first, count):
    """At twice the size, which leaves room to pan."""
    raw = subprocess.run(
        ["ffmpeg", "-v", "error", "-i", path, "-vf",
         f"trim=start_frame={first}:end_frame={first + count},scale={2 * WIDTH}:{2 * HEIGHT}",
         "-fps_mode", "passthrough", "-an", *RAW, "-"], capture_output=True, check=True).stdout
    return np.frombuffer(raw, "<u2").reshape(-1, 3, 2 * HEIGHT, 2 * WIDTH)


def whole(frames):
    return [frame[:, ::2, ::2] for frame in frames]


def window(frame, left):
    return frame[:, HEIGHT // 2:HEIGHT * 3 // 2, left:left + WIDTH]


def dimmed(frame, gain):
    return BLACK + (frame - BLACK) * gain


def flashed(frame):
    return np.concatenate([940 - (940 - frame[:1].astype(float)) * 0.4, dimmed(frame, 0.5)[1:]])


def joins_of(shots):
    """For each kind, a list of videos, each of which is a list of shots."""
    clips = list(shots.values())
    pairs = list(zip(clips, clips[1:] + clips[:1]))
    pan = np.round(WIDTH * (1 - np.cos(np.linspace(0, np.pi, 10))) / 2).astype(int)
    lefts = [0] * 6 + list(pan) + [WIDTH] * 6
    return {
        "different pictures": [[whole(a[:12]), whole(b[:12])] for a, b in pairs],
        "similar pictures": [[whole(clip[:8]), whole(clip[-8:])] for clip in clips] + [
            [[window(frame, 120) for frame in clip[:12]],
             [window(frame, 200) for frame in clip[12:24]]]
            for clip in clips],
        "in the dark": [[[dimmed(frame, 0.12) for frame in whole(clip[:12])] for clip in pair]
                        for pair in pairs],
        "one-frame flash": [[[flashed(frame) if n == 10 else frame
                              for n, frame in enumerate(whole(clip[:20]))]] for clip in clips],
        "fast pan": [[list(map(window, clip, lefts))] for clip in clips],
        "fade": [[[dimmed(frame, min(1, abs(n - 14) / 8))
                   for n, frame in enumerate(whole(clip[:28]))]]
                 for clip in clips]}


def cuts_by_scan(video):
    hdrbrightness("scan", video, "--json", "a.json")
    return {shot["frame"] for shot in load("a.json")["shots"][1:]}


def scdet_scores(video):
    printed = run("ffmpeg", "-v", "error", "-i", video, "-vf",
                  "scdet,metadata=print:key=lavfi.scd.score:file=-", "-f", "null", "-").stdout
    return list(map(float, re.findall(r"score=(\S+)", printed)))


def test_joins_of_the_real_clips(clips):
    shots = {name: decode(clips / file, *stretch) for name, (file, *stretch) in SOURCES.items()}
    totals = {}
    for kind, videos in joins_of(shots).items():
        # One file for each kind. The seams between its videos are left out of the count.
        frames, cuts, seams = [], set(), set()
        for video in videos:
            for index, shot in enumerate(video):
                (cuts if index else seams).add(len(frames))
                frames += shot
        ffmpeg(*PQ, *RAW, "-s", f"{WIDTH}x{HEIGHT}", "-r", 25, "-i", "-", *PQ, "-color_range", "tv",
               "-c:v", "ffv1", "join.mkv", input=np.round(frames).astype("<u2").tobytes())
        scores = scdet_scores("join.mkv")
        found = {"ours": cuts_by_scan("join.mkv"), **{
            f"scdet {threshold}": {n for n, score in enumerate(scores) if score >= threshold}
            for threshold in (10, 3, 1)}}
        counts = {name: (len(seen & cuts), len(seen - cuts - seams))
                  for name, seen in found.items()}
        print(f"{kind}, {len(cuts)} cuts; hits and false cuts:", counts)
        for name, count in counts.items():
            totals[name] = np.add(totals.get(name, 0), count)
        assert counts["ours"][0] >= counts["scdet 10"][0] and counts["ours"][1] == 0, kind
    errors = {name: false_cuts - hits for name, (hits, false_cuts) in totals.items()}
    assert errors["ours"] == min(errors.values()), totals


@pytest.mark.parametrize("name, cuts", [
    ("pq_hevc_cup_cut.mp4", {88}), ("pq_av1_portrait.mp4", set()),
    ("hlg_dv84_iphone_rot.mp4", set())])
def test_the_clips_own_cuts(clips, name, cuts):
    assert cuts_by_scan(clips / name) == cuts


@pytest.mark.parametrize("times", [2, 3, 4, 5])
def test_the_clips_keep_their_cuts_when_each_frame_is_repeated(clips, times):
    cup = whole(decode(clips / "pq_hevc_cup_cut.mp4", 60, 45))  # a fade to black, and a cut at 28
    phone = whole(decode(clips / "hlg_dv84_iphone_rot.mp4", 0, 24))
    sport = decode(clips / "pq_hevc_sdr_container.mp4", 0, 24)
    pan = [window(frame, 12 * n) for n, frame in enumerate(sport)]
    frames = np.repeat(cup + phone[:10] + [flashed(phone[10])] + phone[11:] + pan, times, axis=0)
    ffmpeg(*PQ, *RAW, "-s", f"{WIDTH}x{HEIGHT}", "-r", 24 * times, "-i", "-", *PQ, "-color_range",
           "tv", "-c:v", "libx264", "-preset", "veryfast", "-crf", 23, "a.mp4",
           input=np.round(frames).astype("<u2").tobytes())
    assert cuts_by_scan("a.mp4") == {times * frame for frame in [28, 45, 69]}

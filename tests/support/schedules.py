"""Running orders of flat greys, as videos and as logs."""

import math
import re

import model
import numpy as np
from flat_video import flat_video
from long_log import times, write_frames


def codes_of(item, rate=25):
    """"4s@100" is four seconds at 100 cd/m², and "1s@0..100" a fade that is linear in code."""
    codes = []
    for seconds, first, last in re.findall(r"([\d.]+)s@(\d+(?:\.\d+)?)(?:\.\.([\d.]+))?", item):
        ends = [round(model.pq_code(float(nits))) for nits in (first, last or first)]
        codes += list(np.round(np.linspace(*ends, round(float(seconds) * rate))).astype(int))
    return codes


def videos_of(schedule):
    """The items have | between them."""
    return [flat_video(f"{n}.mp4", codes_of(item)) for n, item in enumerate(schedule.split("|"))]


def write_means(path, means, rate=25, fields=lambda frame: {}):
    """A log of these mean luminances. `fields` gives what else a frame has."""
    write_frames(path, ((math.log2(max(mean, model.FLOOR)), {
        "mean-luminance": float(mean), **times(n / rate), "duration": round(1e9 / rate),
        **fields(n)}) for n, mean in enumerate(means)))
    return path


def logs_of(schedule):
    return [write_means(f"{n}.log", model.pq_nits(codes_of(item)))
            for n, item in enumerate(schedule.split("|"))]

"""BT.2163 and docs/measurement.md written out plainly, as the tests' independent calculation."""

import itertools
import math

import numpy as np

FLOOR = 0.005


def pq_nits(code):
    """Of a 10-bit narrow-range grey."""
    power = np.clip((np.asarray(code, float) - 64) / 876, 0, 1) ** (32 / 2523)
    return 10000 * (np.maximum(power - 3424 / 4096, 0) / (2413 / 128 - 2392 / 128 * power)) ** (
        16384 / 2610)


def frames_of(means, rate=25, rise=22, fall=800, initial=0):
    """Each frame's fields, from its mean luminance."""
    til = math.log2(initial) if initial else None
    frames = []
    for mean in map(float, means):
        il = math.log2(max(mean, FLOOR))
        til = il if til is None else til
        til += (il - til) / ((rise if il >= til else fall) * rate / 24 + 1)
        frames.append({"mean-luminance": mean, "il": il, "til": til,
                       "ilr": 1 / (1 + 2 ** (0.57 * (til - il))), "black": mean <= 2 * FLOOR})
    return frames


def jumps_of(frames, high=0.75, low=0.25, initial=0):
    """(first frame, direction, kind, frames, peak stops), in order."""
    jumps = []
    for direction, sign, threshold in [("brighter", 1, high), ("darker", -1, low)]:
        beyond = [sign * (frame["ilr"] - threshold) for frame in frames]
        end = 0
        while (start := next((n for n in range(end, len(frames)) if beyond[n] >= 0), None)
               ) is not None:
            is_first = end == 0
            end = next((n for n in range(start, len(frames)) if beyond[n] <= -0.05), len(frames))
            before = frames[start - 1]["il"] if start else math.log2(initial)
            if sign > 0 and is_first and frames[0]["black"] and not initial:
                kind = "opening"
            elif sign < 0 and any(frame["black"] for frame in frames[start:end]):
                kind = "black"
            else:
                kind = "step" if abs(frames[start]["il"] - before) >= 1 else "ramp"
            peak = max((frame["il"] - frame["til"] for frame in frames[start:end]), key=abs)
            jumps.append((start, direction, kind, end - start, peak))
    return sorted(jumps)


def breaches_of(frames, field, low, high, hold_frames=0):
    """(first frame, field, frames, limit, worst), in order."""
    def crossed(item):
        frame = item[1]
        below = frame[field] < low and not frame["black"]
        return high if frame[field] > high else low if below else None

    breaches = []
    for limit, run in itertools.groupby(enumerate(frames), crossed):
        run = list(run)
        if limit is not None and len(run) >= hold_frames:
            worst = (max if limit == high else min)(frame[field] for _, frame in run)
            breaches.append((run[0][0], field, len(run), limit, worst))
    return breaches

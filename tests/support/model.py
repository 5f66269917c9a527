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


def pq_code(nits):
    """The 10-bit narrow-range code, not rounded."""
    power = (nits / 10000) ** (2610 / 16384)
    return 64 + 876 * ((3424 / 4096 + 2413 / 128 * power) / (1 + 2392 / 128 * power)) ** (2523 / 32)


def stops_at(ilr):
    return math.log2(ilr / (1 - ilr)) / 0.57


def depths_of(frames, rate):
    """By the number of each held frame."""
    depths = {}
    for n, frame in enumerate(frames):
        second = frames[n:n + math.ceil(rate)]
        if (len(second) >= rate / 4 and not any(other["black"] for other in second)
                and abs(second[-1]["il"] - frame["il"]) <= 1):
            depths[n] = max(other["il"] for other in second) - frame["til"]
    return depths


def cut_in_opening(frames, start, end, high, rate):
    def moves(n):
        return abs(frames[n]["il"] - frames[n - 1]["il"]) >= 1

    calm = math.ceil(rate / 4)
    for n in range(max(start + 1, calm), end):
        if (not any(frame["black"] for frame in frames[n - calm:n])
                and not any(map(moves, range(n - calm + 1, n)))
                and frames[n]["il"] - max(frames[n]["til"], frames[n - 1]["il"]) >= stops_at(high)):
            return n
    return end


def sized_jumps(frames, high=0.75, low=0.25, initial=0, rate=25):
    """(first frame, direction, kind, frames, the stops of each frame that sizes it), in order."""
    def stops(start, end, base=-math.inf):
        return {n: frames[n]["il"] - max(frames[n]["til"], base) for n in range(start, end)}

    depths = depths_of(frames, rate)
    jumps = []
    for direction, sign, threshold in [("brighter", 1, high), ("darker", -1, low)]:
        beyond = [sign * (frame["ilr"] - threshold) for frame in frames]
        end = 0
        while (start := next((n for n in range(end, len(frames)) if beyond[n] >= 0), None)
               ) is not None:
            is_first = end == 0
            end = next((n for n in range(start, len(frames)) if beyond[n] <= -0.05), len(frames))
            before = frames[start - 1]["il"] if start else math.log2(initial)
            kind = "step" if abs(frames[start]["il"] - before) >= 1 else "ramp"
            held = {n: depths[n] for n in range(start, end) if depths.get(n, 0) <= stops_at(low)}
            if sign > 0 and is_first and frames[0]["black"] and not initial:
                cut = cut_in_opening(frames, start, end, high, rate)
                jumps.append((start, direction, "opening", cut - start, stops(start, cut)))
                if cut < end:
                    jumps.append((cut, direction, "step", end - cut,
                                  stops(cut, end, frames[cut - 1]["il"])))
            elif sign < 0 and held:
                jumps.append((start, direction, kind, end - start, held))
            else:
                if sign < 0:
                    kind = "black" if any(frame["black"] for frame in frames[start:end]) else "dip"
                jumps.append((start, direction, kind, end - start, stops(start, end)))
    return sorted(jumps, key=lambda jump: jump[0])


def jumps_of(frames, high=0.75, low=0.25, initial=0, rate=25):
    """(first frame, direction, kind, frames, peak stops), in order."""
    return [(*jump[:4], max(jump[4].values(), key=abs))
            for jump in sized_jumps(frames, high, low, initial, rate)]


def junctions_of(frames, starts, limit=0, rate=25):
    """(peak stops, flagged) for each item but the first. `starts` is their first frames."""
    jumps, depths = sized_jumps(frames, rate=rate), depths_of(frames, rate)
    rises = {n: frame["il"] - frame["til"] for n, frame in enumerate(frames) if not frame["black"]}
    for _, direction, kind, _, stops in jumps:
        for n in stops if direction == "brighter" else []:
            rises[n] = None if kind == "opening" else stops[n]
    junctions = []
    for start, end in zip(starts[1:], [*starts[2:], len(frames)]):
        window = range(start, min(end, start + math.ceil(5 * rate)))
        peaks = [max((rises[n] for n in window if rises.get(n) is not None), default=None),
                 min((depths[n] for n in window if depths.get(n, 0) < 0), default=None)]
        flagged = any(
            max((abs(stops[n]) for n in window if n in stops), default=0) > max(
                [limit + 0.001, *(abs(size) for n, size in stops.items() if n < start)])
            for _, _, kind, _, stops in jumps if kind in ("step", "ramp"))
        junctions.append((max(filter(lambda peak: peak is not None, peaks), key=abs, default=None),
                          flagged))
    return junctions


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

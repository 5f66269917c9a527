#!/usr/bin/python3
"""Builds and runs libFuzzer on the parsers: fuzz.py SECONDS [TARGET...]

It works in build-fuzz/. Keep an input that finds a fault as tests/fuzz/found/TARGET-NAME.
"""

import os
import subprocess
import sys
from pathlib import Path

from seeds import ROOT, SEEDS, write_seeds

# Only what each target needs, under src/. The linker drops whatever of it is not reached.
PLAYLISTS = "base/*text input/playlists/{address,drm,playlist_text,renditions}"
SOURCES = {
    "containers": "base/text colour/stated_colour input/pictures/gain_map "
                  "input/containers/{*_header,boxes,camera_log,*_units,heif_items,truncation}",
    "nal_units": "bitstream/*",
    "transport": "input/cues/{cue_finder,scte35} input/bytes/rtp_payloads "
                 "input/containers/splice_finder",
    "hls": f"{PLAYLISTS} input/playlists/hls_{{attributes,cues,parser}} input/cues/scte35",
    "mpd": f"{PLAYLISTS} input/playlists/dash_{{parser,period}}",
    "lists": "base/{field,*text} input/containers/ffconcat "
             "record/{json,byte_reader,line_reader} report/m3u*",
    "limits": "base/*text programme/{figures,limits}",
    "times": "base/*text record/timecode report/time_window",
    "log": "base/{field,*text} programme/{adaptation,figures,limits} record/timecode "
           "record/{byte_reader,event_fields,field*,json,line_reader,log_format,log_reader}",
}


def files_of(patterns):
    for word in patterns.split():
        stem, _, choices = word.rstrip("}").partition("{")
        for choice in choices.split(","):
            yield from sorted((ROOT / "src").glob(f"{stem}{choice}.cpp"))


def build(target):
    files = [*files_of(SOURCES[target]), ROOT / f"tests/fuzz/{target}_target.cpp",
             ROOT / "tests/fuzz/libfuzzer_entry.cpp"]
    Path(f"{target}.cpp").write_text("".join(f'#include "{path}"\n' for path in files))
    libraries = subprocess.check_output(
        ["pkg-config", "--cflags", "--libs", "fmt", "zlib", "libavutil", "pugixml"], text=True)
    subprocess.run(
        ["clang++", "-std=c++20", "-O1", "-gline-tables-only", "-D_GLIBCXX_ASSERTIONS",
         "-fsanitize=fuzzer,address,undefined", "-fno-sanitize-recover=all", "-fvisibility=hidden",
         "-ffunction-sections", "-Wl,--gc-sections", f"-I{ROOT}/src", f"-I{ROOT}/tests",
         f"-DHDRB_FUZZ_TARGET=fuzz_{target}", f"{target}.cpp", "-o", target, *libraries.split()],
        check=True)


def passes(target, seconds):
    build(target)
    write_seeds(target, Path(f"{target}-corpus"))
    # Clang 14's sanitizers cannot cope with the address randomisation of some newer kernels.
    fixed = ["setarch", "-R"] if subprocess.call(["setarch", "-R", "true"]) == 0 else []
    return subprocess.call(
        [*fixed, f"./{target}", f"{target}-corpus", f"-max_total_time={seconds}", "-max_len=8192",
         "-timeout=60", f"-artifact_prefix={target}-", "-verbosity=0", "-print_final_stats=1"]) == 0


def main(seconds, *targets):
    (ROOT / "build-fuzz").mkdir(exist_ok=True)
    os.chdir(ROOT / "build-fuzz")
    failed = [target for target in targets or SEEDS if not passes(target, int(seconds))]
    return f"faults in: {', '.join(failed)}" if failed else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) > 1 else __doc__)

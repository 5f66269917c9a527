#!/usr/bin/env bash
# Builds against the newest FFmpeg, GStreamer, Highway, fmt and g++, and runs the tests of reading.
# They come from the conda-forge prefix that HDRBRIGHTNESS_PREFIX names, which micromamba makes if it
# is not there.
set -euo pipefail
prefix=$(realpath -m "${HDRBRIGHTNESS_PREFIX:-build-newest-prefix}")
build=$PWD/build-newest

if [[ ! -d $prefix ]]; then
  micromamba create -y -q -p "$prefix" -c conda-forge gcc gxx meson pkg-config ffmpeg gstreamer \
    gst-plugins-base gst-plugins-good gst-plugins-bad glib expat libhwy fmt nlohmann_json zlib pango cairo pugixml \
    tomlplusplus prometheus-cpp libmicrohttpd pygobject pytest numpy av
fi

# biTStream is only headers, and conda-forge lacks it, so the distribution's copy is lent.
mkdir -p "$build/lent"
ln -sfn "$(pkg-config --variable=includedir bitstream)/bitstream" "$build/lent/bitstream"
printf 'Name: bitstream\nDescription: lent\nVersion: %s\nCflags: -I%s\n' \
  "$(pkg-config --modversion bitstream)" "$build/lent" >"$build/lent/bitstream.pc"

export PATH=$prefix/bin:$PATH PKG_CONFIG_PATH=$build/lent
[[ -f $build/build.ninja ]] ||
  CC=gcc CXX=g++ LDFLAGS=-Wl,-rpath,$prefix/lib \
    meson setup "$build" -Dtests=disabled -Dpython=disabled -Doptimization=0 -Dwerror=true >/dev/null
ninja -k0 -C "$build" | grep -v '^\['
g++ --version | head -n 1
for library in libavformat gstreamer-1.0 libhwy fmt; do echo "$library $(pkg-config --modversion "$library")"; done

HDRBRIGHTNESS_BUILD_DIR=$build GST_PLUGIN_PATH=$build/gst GST_REGISTRY=$build/registry.bin \
  python3 -B -m pytest -q -rs -p no:cacheprovider tests/videosrc tests/streams tests/tool/test_clips.py

#!/usr/bin/env bash
# Runs the steps that its arguments name, in order. .ci/run has installed packages and built build/.
set -euo pipefail

# Real clips and the patent's PQ table are other people's, so they lie beside the checkout.
if [[ -d ../shared/clips ]]; then
  export HDRBRIGHTNESS_CLIPS=${HDRBRIGHTNESS_CLIPS:-$PWD/../shared/clips}
  export HDRBRIGHTNESS_PQ_TABLE=${HDRBRIGHTNESS_PQ_TABLE:-$PWD/../shared/data/pq-10bit-sdi-range.csv}
fi

# Clang builds instrumented code in half of GCC's time, and the result also runs faster.
configure_for_clang() {
  local folder=$1
  shift
  [[ -f $folder/build.ninja ]] ||
    CC=clang CXX=clang++ meson setup "$folder" -Dtests=enabled "$@" >/dev/null
}

compile() { ninja -C "$@" | grep -v '^\['; }

# Clang 14's sanitizers cannot cope with the address randomisation of some newer kernels.
with_fixed_addresses() {
  if setarch -R true 2>/dev/null; then setarch -R "$@"; else "$@"; fi
}

step_test() {
  ./run test | tee build/test-output.txt
}

step_lint() {
  git ls-files -z '*.cpp' '*.h' '*.c' | xargs -0 clang-format --dry-run --Werror
  shellcheck run .ci/run .ci/*.sh gst/tool/completion.bash
  git ls-files -z '*.py' | xargs -0 flake8
  mypy --strict --ignore-missing-imports --follow-imports=skip --cache-dir=/dev/null docs/examples farm .ci/*.py
}

step_tidy() {
  configure_for_clang build-tidy -Dunity=off
  ninja -C build-tidy build.ninja >/dev/null # the list of files may have changed
  .ci/tidy.py build-tidy
  # shellcheck disable=SC2046 # the flags are separate words
  clang-tidy --quiet docs/examples/read_meta.c -- -Igst/include \
    $(pkg-config --cflags gstreamer-1.0 | sed 's/-I/-isystem /g')
}

step_sanitize() {
  # Instrumented vector code is slow to compile, so leave out what this processor cannot run.
  local targets='HWY_AVX2|HWY_SSE4|HWY_NEON|HWY_EMU128|HWY_SCALAR'
  if grep -q avx512f /proc/cpuinfo; then targets+='|HWY_AVX3'; fi
  configure_for_clang build-sanitize -Db_sanitize=address,undefined -Db_lundef=false -Doptimization=1 \
    -Dcpp_args="'-DHWY_DISABLED_TARGETS=(~($targets))'"
  compile build-sanitize
  # GStreamer's plugin scanner has no sanitizer's runtime, so a process of ours makes the registry.
  GST_REGISTRY=build-sanitize/tests/registry.bin GST_PLUGIN_PATH=$PWD/build-sanitize/gst \
    GST_REGISTRY_FORK=no ASAN_OPTIONS=detect_leaks=0 \
    with_fixed_addresses build-sanitize/gst/tool/hdrbrightness scan --help >/dev/null
  # The real clips would add a minute, so their tests are skipped here. To see a leak's whole stack
  # through GLib, set ASAN_OPTIONS=fast_unwind_on_malloc=0.
  with_fixed_addresses env -u HDRBRIGHTNESS_CLIPS GST_REGISTRY_UPDATE=no \
    UBSAN_OPTIONS=halt_on_error=1:print_stacktrace=1 \
    LSAN_OPTIONS="suppressions=$PWD/.ci/leaks.supp:print_suppressions=0" \
    tests/run_and_count.py build-sanitize --no-suite unsanitized | sed 's/^/sanitized: /'
}

step_races() {
  clang++ -std=c++20 -O1 -fsanitize=thread -Isrc src/base/worker_pool.cpp \
    tests/unit/worker_pool_test.cpp -lgtest -lgtest_main -o build/pool-races
  configure_for_clang build-races -Db_sanitize=thread -Db_lundef=false -Doptimization=0
  compile build-races tests/programme/programme-tests
  with_fixed_addresses build/pool-races --gtest_brief=1
  with_fixed_addresses build-races/tests/programme/programme-tests --gtest_brief=1 --gtest_filter='LogWriter.*'
}

# The tracer warns at exit of what was not freed, and the tests take any warning as fatal.
step_leaks() {
  local program
  for program in elements/element-tests overlay/overlay-tests display/display-tests; do
    GST_TRACERS=leaks GST_PLUGIN_PATH=build/gst "build/tests/$program" --gtest_brief=1 \
      --gtest_filter='-RealFrames.*'
  done
}

step_aarch64() { .ci/aarch64.sh; }

# It is too slow for every run, so it runs only when named.
step_avx512() {
  ./run setup avx512
  .ci/avx512.sh
}

step_without_displaymap() {
  meson configure build -Ddisplaymap=false >/dev/null
  rm -rf build/gst/hdrdisplaymap
  PYTEST_ADDOPTS="-k 'preview or docs'" ./run test command system overlay falsecolour | sed 's/^/without: /'
  meson configure build -Ddisplaymap=true >/dev/null
}

# The usual builds join each library's files, which hides a missing #include. This one is slow, so it
# runs only when named.
step_file_by_file() {
  [[ -f build-files/build.ninja ]] ||
    meson setup build-files -Dtests=enabled -Dunity=off -Doptimization=0 -Dwerror=true >/dev/null
  compile build-files
}

# This package is for testing: less optimised, to shorten its build, and so not left where
# `./run package` puts the real one.
step_package() {
  DEB_CXXFLAGS_STRIP="-g -O2" DEB_CXXFLAGS_APPEND=-Og DEB_BUILD_OPTIONS="parallel=$(nproc) noautodbgsym" \
    ./run package
  rm -rf build-package build/package/source # the installed package must not depend on its source
  mv build/package build-package
}

step_install() {
  .ci/install.sh from_source
  .ci/install.sh from_package
}

for step in "$@"; do
  echo "== $step"
  SECONDS=0
  "step_$step"
  echo "== $step took $SECONDS s"
done

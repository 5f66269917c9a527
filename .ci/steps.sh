#!/usr/bin/env bash
# Runs the steps that its arguments name, in order. .ci/run has installed packages and built build/.
set -euo pipefail

# Real clips, videos of flashing and the patent's PQ table are other people's, so they lie beside the checkout.
if [[ -d ../shared/clips ]]; then
  export HDRBRIGHTNESS_CLIPS=${HDRBRIGHTNESS_CLIPS:-$PWD/../shared/clips}
  export HDRBRIGHTNESS_PQ_TABLE=${HDRBRIGHTNESS_PQ_TABLE:-$PWD/../shared/data/pq-10bit-sdi-range.csv}
  export HDRBRIGHTNESS_FLASHES=${HDRBRIGHTNESS_FLASHES:-$PWD/../shared/flashes}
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
  mypy --strict --ignore-missing-imports --follow-imports=skip --cache-dir=/dev/null docs/examples farm .ci/tidy.py
  # These are checked against NumPy's own types, which numpy.polynomial lacks.
  mypy --strict --cache-dir=build/mypy python/hdrbrightness .ci/use_module.py
  mypy --strict --cache-dir=build/mypy --allow-untyped-calls tools
}

step_tidy() {
  configure_for_clang build-tidy -Dunity=off
  ninja -C build-tidy build.ninja >/dev/null # the list of files may have changed
  .ci/tidy.py build-tidy
  # shellcheck disable=SC2046 # the flags are separate words
  clang-tidy --quiet docs/examples/read_meta.c -- -Igst/include \
    $(pkg-config --cflags gstreamer-1.0 | sed 's/-I/-isystem /g')
  clang-tidy --quiet docs/examples/meter_avframe.c -- -Isrc/capi
}

# Instrumented vector code is slow to compile, so a sanitized build has only these targets.
only_targets() { echo "-Dcpp_args='-DHWY_DISABLED_TARGETS=(~($1|HWY_SSE4|HWY_NEON|HWY_EMU128|HWY_SCALAR))'"; }

# GStreamer's plugin scanner has no sanitizer's runtime, so a process of ours makes the registry.
make_registry() {
  GST_REGISTRY=$1/tests/registry.bin GST_PLUGIN_PATH=$PWD/$1/gst GST_REGISTRY_FORK=no \
    ASAN_OPTIONS=detect_leaks=0 TSAN_OPTIONS=report_bugs=0 \
    with_fixed_addresses "$1/gst/tool/hdrbrightness" scan --help >/dev/null
}

# Runs tests that load our code into Python, or that end the command with a signal: FOLDER SANITIZERS
# TEST... The reports go to files, since no test reads what a process says while it is being killed.
pytest_sanitized() {
  local build=$PWD/$1 status=0
  # shellcheck disable=SC2046 # the flags are separate words
  clang++ -fsanitize="$2" -rdynamic .ci/sanitized_python.cpp $(pkg-config --libs python3-embed) -o "$build/python3"
  make_registry "$1"
  rm -f "$build"/sanitizer-report.*
  local log=log_path=$build/sanitizer-report
  with_fixed_addresses env HDRBRIGHTNESS_BUILD_DIR="$build" PYTHONHOME=/usr \
    GST_PLUGIN_PATH="$build/gst" GST_REGISTRY="$build/tests/registry.bin" GST_REGISTRY_UPDATE=no \
    ASAN_OPTIONS="$log:detect_leaks=0" UBSAN_OPTIONS="$log:print_stacktrace=1" \
    TSAN_OPTIONS="$log:suppressions=$PWD/.ci/races.supp" \
    "$build/python3" -B -m pytest -q -rs -p no:cacheprovider "${@:3}" || status=$?
  if cat "$build"/sanitizer-report.* 2>/dev/null; then return 1; fi
  return "$status"
}

build_for_address_sanitizer() {
  local targets=HWY_AVX2
  if grep -q avx512f /proc/cpuinfo; then targets+='|HWY_AVX3'; fi
  configure_for_clang build-sanitize -Db_sanitize=address,undefined -Db_lundef=false -Doptimization=1 \
    "$(only_targets "$targets")"
  compile build-sanitize "$@"
}

test_sanitized() {
  with_fixed_addresses env GST_REGISTRY_UPDATE=no UBSAN_OPTIONS=halt_on_error=1:print_stacktrace=1 \
    LSAN_OPTIONS="suppressions=$PWD/.ci/leaks.supp:print_suppressions=0" \
    tests/run_and_count.py build-sanitize "$@" | sed 's/^/sanitized: /'
}

step_sanitize() {
  build_for_address_sanitizer
  make_registry build-sanitize
  test_sanitized --no-suite unsanitized
}

# `sanitize` includes this, so it runs only when named.
step_fuzz_seeds() {
  build_for_address_sanitizer tests/fuzz/fuzz-replay
  test_sanitized fuzz-seeds
}

live_tests=(tests/monitor tests/videosrc/test_live.py)

step_sanitize_live() {
  build_for_address_sanitizer
  pytest_sanitized build-sanitize address,undefined "${live_tests[@]}" tests/doors/test_python_meter.py
}

step_races() {
  clang++ -std=c++20 -O1 -fsanitize=thread -Isrc src/base/worker_pool.cpp \
    tests/unit/worker_pool_test.cpp -lgtest -lgtest_main -o build/pool-races
  configure_for_clang build-races -Db_sanitize=thread -Db_lundef=false -Doptimization=0 -Dpython=disabled \
    "$(only_targets 0)"
  compile build-races tests/programme/programme-tests tests/doors/c-library-tests gst/tool/hdrbrightness \
    gst/hdrvideosrc/libgsthdrvideosrc.so gst/hdrbrightness/libgsthdrbrightness.so
  with_fixed_addresses build/pool-races --gtest_brief=1
  with_fixed_addresses build-races/tests/programme/programme-tests --gtest_brief=1 --gtest_filter='LogWriter.*'
  with_fixed_addresses build-races/tests/doors/c-library-tests --gtest_brief=1 --gtest_filter='*Threads*'
  pytest_sanitized build-races thread "${live_tests[@]}"
}

# The tracer warns at exit of what was not freed, and the tests take any warning as fatal.
step_leaks() {
  local program
  for program in elements/element-tests overlay/overlay-tests display/display-tests; do
    GST_TRACERS=leaks GST_PLUGIN_PATH=build/gst "build/tests/$program" --gtest_brief=1
  done
}

step_aarch64() { .ci/aarch64.sh; }

# It needs micromamba or a ready prefix, which users may not have, so it runs only when named.
step_newest() { .ci/newest.sh; }

step_pip() { .ci/pip.sh; }

step_without_displaymap() {
  meson configure build -Ddisplaymap=false >/dev/null
  rm -rf build/gst/hdrdisplaymap
  PYTEST_ADDOPTS="-k 'preview or docs'" ./run test command system overlay falsecolour | sed 's/^/without: /'
  meson configure build -Ddisplaymap=true >/dev/null
}

# The usual builds join each library's files, which hides a missing #include.
step_file_by_file() {
  [[ -f build-files/build.ninja ]] ||
    meson setup build-files -Dtests=enabled -Dunity=off -Doptimization=0 -Dwerror=true >/dev/null
  compile build-files
}

step_package() {
  DEB_BUILD_OPTIONS="parallel=$(nproc)" ./run package
  rm -rf build/package/source # the installed package must not depend on its source
}

step_install_from_git() { .ci/install.sh from_git; }

step_install_packages() { .ci/install.sh from_packages; }

for step in "$@"; do
  echo "== $step"
  SECONDS=0
  "step_$step"
  echo "== $step took $SECONDS s"
done

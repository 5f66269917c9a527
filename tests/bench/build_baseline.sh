#!/usr/bin/env bash
# Builds the meter of release 0.2.0 from the project's history, for the benchmark to compare
# with. Its plugin ends up in FOLDER/build/gst. Exits with 77 where there is no history.
set -euo pipefail
folder=$(realpath -m "${1:?usage: build_baseline.sh FOLDER}")
commit=b8f1afb
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

git cat-file -e "$commit^{commit}" 2>/dev/null || exit 77
if [[ ! -f $folder/build/build.ninja ]]; then
  mkdir -p "$folder/source"
  git archive "$commit" | tar -x -C "$folder/source"
  meson setup "$folder/build" "$folder/source" -Dtests=disabled -Ddebug=false -Doptimization=2 >/dev/null
fi
ninja -C "$folder/build" gst/hdrbrightness/libgsthdrbrightness.so >/dev/null

#!/usr/bin/env bash
# Installs the Python module with pip, from the checkout's git URL, and uses it elsewhere.
set -euo pipefail
checkout=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset PYTHONPATH

# Only what the module may need: finding GStreamer or GLib would be a fault.
mkdir pkgconfig
IFS=: read -ra folders <<<"$(pkg-config --variable pc_path pkg-config)"
find "${folders[@]}" -maxdepth 1 -name '*.pc' ! -name 'gstreamer*' ! -name 'glib*' \
  -exec ln -sft pkgconfig {} + 2>/dev/null || true

/usr/bin/python3 -m venv --system-site-packages --without-pip venv
PKG_CONFIG_LIBDIR=$work/pkgconfig venv/bin/python -m pip install --quiet --no-index \
  --no-build-isolation --no-cache-dir "git+file://$checkout"
venv/bin/python "$checkout/.ci/use_module.py" "$work/venv"

#!/usr/bin/env bash
# Proves a way to install, outside the checkout, and leaves nothing installed: from_git or from_packages.
set -euo pipefail
checkout=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset GST_PLUGIN_PATH PYTHONPATH LD_LIBRARY_PATH
export GST_REGISTRY=$work/registry.bin

check_installation() {
  local prefix=$1 file plugin
  "$prefix/bin/hdrbrightness" demo programme.mp4
  "$prefix/bin/hdrbrightness" scan programme.mp4 | grep 'brighter.*frame 100'
  "$prefix/bin/hdrbrightness-farm" --help >/dev/null
  for file in share/man/man1/hdrbrightness{,-farm}.1 share/bash-completion/completions/hdrbrightness \
    lib/systemd/system/hdrbrightness-monitor@.service; do
    compgen -G "$prefix/$file*" || { [[ $prefix == /usr ]] && compgen -G "/$file*"; }
  done
  # shellcheck disable=SC2046 # the flags are separate words
  cc -Wall -Wextra -Werror "$checkout/docs/examples/read_meta.c" -o read_meta \
    $(pkg-config --cflags --libs gstreamer-hdrbrightness-1.0)
  # shellcheck disable=SC2046
  cc -std=c99 -Wall -Wextra -Werror "$checkout/docs/examples/meter_avframe.c" -o meter_avframe \
    $(pkg-config --cflags --libs hdrbrightness libavformat libavcodec libavutil)
  ./meter_avframe programme.mp4 | grep '^brighter.*frame 100'
  /usr/bin/python3 -B "$checkout/.ci/use_module.py" "$prefix"
  for plugin in "$prefix"/lib/*/gstreamer-1.0/libgsthdr{brightness,brightnessoverlay,convert,displaymap,falsecolour,signal,videosrc}.so; do
    nm -D --defined-only "$plugin" >symbols.txt
    if grep -v ' gst_plugin_hdr[a-z]*_\(get_desc\|register\)$' symbols.txt; then return 1; fi
  done
}

from_git() {
  git clone --quiet "file://$checkout" clone
  meson setup clone/build clone --prefix "$work/prefix" --libdir lib/own -Dtests=disabled >/dev/null
  clone/run | tail -n 5
  meson install -C clone/build --quiet
  rm -rf clone # so that the installation cannot depend on it
  PYTHONPATH=$(dirname "$(find "$work/prefix" -path '*-packages/hdrbrightness')") \
  LD_LIBRARY_PATH=$work/prefix/lib/own PKG_CONFIG_PATH=$work/prefix/lib/own/pkgconfig \
    check_installation "$work/prefix"
  GST_PLUGIN_PATH=$work/prefix/lib/own/gstreamer-1.0 ./read_meta programme.mp4 | grep '^299 IL'
}

# It takes the packages that the step `package` left.
from_packages() {
  packages=(gstreamer1.0-hdrbrightness libhdrbrightness0 libhdrbrightness-dev python3-hdrbrightness)
  as_root=()
  ((EUID == 0)) || as_root=(sudo)
  local package files=()
  for package in "${packages[@]}"; do
    if dpkg-query -s "$package" >/dev/null 2>&1; then
      echo "$package is installed, and this check would replace and remove it" >&2
      exit 1
    fi
    files+=("$checkout/build/package/$package"_*.deb)
  done
  trap '"${as_root[@]}" dpkg --purge "${packages[@]}" >/dev/null 2>&1; rm -rf "$work"' EXIT
  "${as_root[@]}" dpkg --install "${files[@]}" >/dev/null
  check_installation /usr
  ./read_meta programme.mp4 | grep '^299 IL'
}

"$1"

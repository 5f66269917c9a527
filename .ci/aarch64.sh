#!/usr/bin/env bash
# Cross-builds the core and runs its tests under qemu, so that NEON is tested.
set -euo pipefail
build=$PWD/build-aarch64
sysroot=$build/sysroot

# Unpacked here, with package lists of their own, so that the machine gains no second architecture.
if [[ ! -d $sysroot ]]; then
  mkdir -p "$build/apt/lists/partial"
  touch "$build/apt/status"
  apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o APT::Sandbox::User=root
    -o Dir::State::Lists="$build/apt/lists" -o Dir::State::Status="$build/apt/status"
    -o Dir::Cache="$build/apt")
  "${apt[@]}" update
  (cd "$build/apt" && "${apt[@]}" download libhwy-dev 'libhwy1*' libgtest-dev libgmock-dev \
    libfmt-dev 'libfmt[0-9]*' zlib1g-dev zlib1g nlohmann-json3-dev)
  for package in "$build"/apt/*.deb; do dpkg-deb -x "$package" "$sysroot"; done
fi

cat >"$build/cross.ini" <<END
[binaries]
c = 'aarch64-linux-gnu-gcc'
cpp = 'aarch64-linux-gnu-g++'
ar = 'aarch64-linux-gnu-ar'
strip = 'aarch64-linux-gnu-strip'
pkgconfig = 'pkg-config'
[properties]
sys_root = '$sysroot'
pkg_config_libdir = ['$sysroot/usr/lib/aarch64-linux-gnu/pkgconfig', '$sysroot/usr/share/pkgconfig']
[host_machine]
system = 'linux'
cpu_family = 'aarch64'
cpu = 'aarch64'
endian = 'little'
END
[[ -f $build/out/build.ninja ]] ||
  meson setup "$build/out" --cross-file "$build/cross.ini" -Delements=false -Dc-library=false -Ddisplaymap=false \
    -Dtests=enabled -Dwerror=true -Ddebug=false -Dunity=on -Dunity_size=100 >/dev/null
ninja -C "$build/out" | grep -v '^\['
for tests in unit/unit-tests convert/core/convert-core-tests; do
  qemu-aarch64 -L /usr/aarch64-linux-gnu -E LD_LIBRARY_PATH="$sysroot/usr/lib/aarch64-linux-gnu" \
    "$build/out/tests/$tests" --gtest_filter='*NEON*' | tee "$build/output.txt" | tail -n 3
  grep -q 'OK.*NEON' "$build/output.txt"
done

# NEON is also used on cores without the cryptographic instructions, which Highway's target allows.
aarch64-linux-gnu-objdump -d "$build"/out/src/{measure/libkernel,convert/libconvert-kernel}.a.p/*.o >"$build/kernel.txt"
if grep -E '\s(aes|pmull|sha[0-9])\w*\s' "$build/kernel.txt"; then
  echo "the NEON kernel needs cryptographic instructions" >&2
  exit 1
fi

#!/usr/bin/env bash
# Runs the vector code's tests on an emulated Skylake server, for machines without AVX-512. qemu does
# not emulate those instructions, so this boots Linux in Bochs. It needs the tests built in build/.
set -euo pipefail
folder=$PWD/build-avx512
root=$folder/root
disc=$folder/disc

if [[ ! -f $disc/vmlinuz ]]; then
  mkdir -p "$disc"
  kernel=$(apt-cache depends linux-image-cloud-amd64 | sed -n 's/.*Depends: \(linux-image-\)/\1/p')
  (cd "$folder" && apt-get -qq -o APT::Sandbox::User=root download "$kernel")
  dpkg-deb --fsys-tarfile "$folder/$kernel"_*.deb | tar -xO --wildcards '*/vmlinuz-*' >"$disc/vmlinuz"
fi

rm -rf "$root"
mkdir -p "$root"/{bin,plugins,tmp}
cp "$(command -v busybox)" build/tests/{unit,elements,display,falsecolour}/*-tests "$root/bin"
cp build/gst/hdr{brightness,displaymap,falsecolour}/*.so \
  "$(pkg-config --variable=pluginsdir gstreamer-1.0)"/libgst{coreelements,videoconvertscale}.so "$root/plugins"
ldd "$root"/{bin,plugins}/* | grep -oP '\s\K/\S+' | sort -u | xargs cp -L --parents -t "$root"
cat >"$root/init" <<'END'
#!/bin/busybox sh
export PATH=/bin GTEST_COLOR=no GST_PLUGIN_PATH=/plugins GST_REGISTRY=/tmp/registry GST_REGISTRY_FORK=no
unit-tests --gtest_filter='*AVX512' &&
  element-tests --gtest_filter='Every/Format.*' &&
  display-tests &&
  falsecolour-tests --gtest_filter='FalseColour.*'
echo "exit status $?"
busybox stty sane # waits until the serial port has sent everything
busybox poweroff -f
END
chmod +x "$root/init"
(cd "$root" && find . | busybox cpio -o -H newc) >"$disc/initrd" 2>/dev/null

cp /usr/lib/ISOLINUX/isolinux.bin /usr/lib/syslinux/modules/bios/ldlinux.c32 "$disc"
# clearcpuid is a precaution: Linux turns AVX off if the compact register state has an unexpected size.
echo 'default vmlinuz initrd=initrd console=ttyS0,115200 quiet mitigations=off clearcpuid=xsaves,xsavec' \
  >"$disc/isolinux.cfg"
xorriso -as mkisofs -quiet -b isolinux.bin -no-emul-boot -boot-load-size 4 -boot-info-table \
  -o "$folder/disc.iso" "$disc" 2>/dev/null

cd "$folder"
cat >bochsrc <<END
cpu: model=corei7_skylake_x, ips=200000000
megs: 1024
ata0-master: type=cdrom, path=disc.iso, status=inserted
boot: cdrom
com1: enabled=1, mode=file, dev=output.txt
display_library: term
speaker: enabled=0
sound: driver=dummy
log: bochs.log
END
: >output.txt
# Debian's Bochs starts in its debugger, and reports the power-off as a failure.
echo continue | TERM=dumb timeout 2h bochs -q -f bochsrc >bochs.txt 2>&1 || true
grep -Ev '^(\[ *(RUN|OK|-+) *\]|\s*$)' output.txt
grep -q 'OK.*AVX512' output.txt
grep -q '^exit status 0' output.txt

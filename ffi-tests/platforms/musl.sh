# Sourced by run: x86-64 Linux with musl, whose programs run beside glibc's with no emulator.
# shellcheck shell=bash disable=SC2034,SC2154

target=x86_64-unknown-linux-musl
packages=(musl-tools)
cc=musl-gcc
# Debian has no C++ library for musl.
cxx=
linker=$PWD/$here/musl-linker
flags=()
library=libgridflow.so
suffix=
static_libraries=("$here/dl_find_object.c")
emulator=(env LD_LIBRARY_PATH=.)

prepare() {
    cp -P "$built/$library" "$built/$library".* "$out"
}

finish() {
    :
}

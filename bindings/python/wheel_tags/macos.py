"""Works out the tag of a library for macOS. Python's own tag is often universal2, but Cargo builds one architecture."""

import struct
from typing import NamedTuple

# The parts of Mach-O, macOS's format for libraries, that decide a wheel's tag.
MACH_O_MAGIC = bytes.fromhex("cffaedfe")
MACH_O_HEADER_SIZE = 32
# A universal file lists its slices, in a layout that its magic number gives. Only their offsets are read.
SLICE_ENTRIES = {
    bytes.fromhex("cafebabe"): struct.Struct(">8xI8x"),
    bytes.fromhex("cafebabf"): struct.Struct(">8xQ16x"),
}
ARCHITECTURES = {0x01000007: "x86_64", 0x0100000C: "arm64"}
# The offset in bytes of the oldest supported macOS, in the load commands LC_VERSION_MIN_MACOSX and LC_BUILD_VERSION.
VERSION_OFFSETS = {0x24: 8, 0x32: 12}
# The first version of macOS that ran on each architecture.
FIRST_MACOS = {"x86_64": (10, 4), "arm64": (11, 0)}


class Slice(NamedTuple):
    """The code for one architecture in a Mach-O file."""

    architecture: str
    oldest_macos: tuple[int, int]


def read_slices(image: bytes) -> list[Slice]:
    """Returns the slices of a Mach-O file. A file of another format has none."""
    if image.startswith(MACH_O_MAGIC):
        return [read_slice(image, 0)]
    entry = SLICE_ENTRIES.get(image[:4])
    if entry is None:
        return []
    (count,) = struct.unpack_from(">I", image, 4)
    entries = image[8 : 8 + count * entry.size]
    return [read_slice(image, start) for (start,) in entry.iter_unpack(entries)]


def read_slice(image: bytes, start: int) -> Slice:
    magic, processor, command_count = struct.unpack_from("<4sI8xI", image, start)
    if magic != MACH_O_MAGIC or processor not in ARCHITECTURES:
        raise RuntimeError("a library for macOS must be built for x86_64, arm64 or both")
    architecture = ARCHITECTURES[processor]

    oldest_macos = FIRST_MACOS[architecture]
    position = start + MACH_O_HEADER_SIZE
    for _ in range(command_count):
        command, size = struct.unpack_from("<II", image, position)
        if command in VERSION_OFFSETS:
            minor, major = struct.unpack_from("<xBH", image, position + VERSION_OFFSETS[command])
            oldest_macos = max(oldest_macos, (major, minor))
        position += size
    return Slice(architecture, oldest_macos)


def macos_tag(slices: list[Slice]) -> str:
    architectures = {part.architecture for part in slices}
    architecture = "universal2" if len(architectures) > 1 else slices[0].architecture
    # A slice that runs on every Mac of its architecture rules out none of the other.
    versions = [part.oldest_macos for part in slices if part.oldest_macos > FIRST_MACOS[part.architecture]]
    major, minor = max(versions, default=min(part.oldest_macos for part in slices))
    # From macOS 11 on, installers know only the major versions.
    return f"macosx_{major}_{minor if major < 11 else 0}_{architecture}"

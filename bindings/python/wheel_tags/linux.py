"""Works out the manylinux tag of a library, which names the oldest glibc that can load it."""

import io
import re

from elftools.elf.dynamic import DynamicSection
from elftools.elf.elffile import ELFFile
from elftools.elf.gnuversions import GNUVerNeedSection

ELF_MAGIC = b"\x7fELF"
# A processor's name in a tag, by the ELF header's machine and word size.
ARCHITECTURES = {("EM_X86_64", 64): "x86_64", ("EM_AARCH64", 64): "aarch64"}
# The libraries that a manylinux wheel may count on, as far as Rust's standard library uses them.
MANYLINUX_LIBRARIES = re.compile(r"lib(c|m|dl|pthread|rt|util|gcc_s)\.so\.\d|ld-linux.*\.so\.\d")
# Rust supports no older glibc than this one.
OLDEST_GLIBC = (2, 17)
# A library can also ask for a feature of glibc's loader by name. These are the releases that brought each feature.
GLIBC_FEATURES = {"GLIBC_ABI_DT_RELR": (2, 36)}


def manylinux_tag(image: bytes) -> str | None:
    """Returns the tag for a library's bytes, or None if no manylinux tag is known to be true of it, as on musl."""
    if not image.startswith(ELF_MAGIC):
        return None
    library = ELFFile(io.BytesIO(image))
    architecture = ARCHITECTURES.get((library["e_machine"], library.elfclass))
    glibc = oldest_glibc(library)
    if architecture is None or glibc is None or not needs_only_manylinux_libraries(library):
        return None
    major, minor = glibc
    return f"manylinux_{major}_{minor}_{architecture}"


def needs_only_manylinux_libraries(library: ELFFile) -> bool:
    sections = (section for section in library.iter_sections() if isinstance(section, DynamicSection))
    tags = (tag for section in sections for tag in section.iter_tags("DT_NEEDED"))
    # pyelftools sets a tag's attributes at run time, so its types do not declare them.
    names = [tag.needed for tag in tags]  # type: ignore[attr-defined]
    return "libc.so.6" in names and all(map(MANYLINUX_LIBRARIES.fullmatch, names))


def needed_symbol_versions(library: ELFFile) -> list[str]:
    """Returns the symbol versions that other libraries must define for this one, such as GLIBC_2.34."""
    sections = (section for section in library.iter_sections() if isinstance(section, GNUVerNeedSection))
    return [version.name for section in sections for _, versions in section.iter_versions() for version in versions]


def oldest_glibc(library: ELFFile) -> tuple[int, int] | None:
    """Returns the oldest glibc that has every symbol version that the library needs, or None if one is unknown."""
    oldest = OLDEST_GLIBC
    for version in needed_symbol_versions(library):
        if numbers := re.match(r"GLIBC_(\d+)\.(\d+)", version):
            oldest = max(oldest, (int(numbers[1]), int(numbers[2])))
        elif version in GLIBC_FEATURES:
            oldest = max(oldest, GLIBC_FEATURES[version])
        elif version.startswith("GLIBC_"):
            return None
    return oldest

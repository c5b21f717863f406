"""Drivers that Debian's kernels lack, built from Debian's kernel source against their headers."""
import hashlib
import os
import re
import shutil
import tempfile
from pathlib import Path

from vm.packages import archive, cached, output_of

SERIES = "6.12"
SOURCES = ["vkms", "pl111", "tiny/simpledrm.c"]  # under drivers/gpu/drm
HERE = Path(__file__).parent

# For each module: its folder or file, among SOURCES or ours, and the options that make is given.
DRIVERS = {
    "vkms": ("vkms", ["CONFIG_DRM_VKMS=m"]),
    "pl111_drm": ("pl111", ["CONFIG_DRM_PL111=m"]),
    "simpledrm": ("tiny/simpledrm.c", []),
    "vga_framebuffer": (HERE / "vga-framebuffer.kmod", []),
}


def fetch_sources(folder):
    name = f"linux-source-{SERIES}"
    with tempfile.TemporaryDirectory(dir=folder) as work:
        archive("amd64").unpack([name], work)
        output_of("tar", "-x", "-I", "xz -T0", "-f", f"{work}/usr/src/{name}.tar.xz", "-C", folder,
                  "--strip-components=4",
                  *(f"{name}/drivers/gpu/drm/{source}" for source in SOURCES))


def copy_sources(name, source, folder):
    if source.is_dir():
        shutil.copytree(source, folder, dirs_exist_ok=True)
    else:
        shutil.copy(source, folder / f"{name}.c")
        (folder / "Makefile").write_text(f"obj-m := {name}.o\n")
    # Nothing is loaded by its alias, and the host's modpost rejects the tables of a 32-bit module.
    for file in folder.glob("*.c"):
        file.write_text(re.sub(r"^MODULE_DEVICE_TABLE.*", "", file.read_text(), flags=re.M))


def make_module(kernel, name, source, folder):
    headers = kernel.root / f"usr/src/linux-headers-{kernel.release}"
    common = next(kernel.root.glob("usr/src/linux-headers-*-common"))
    copy_sources(name, source, folder)
    # The headers' own Makefile only includes this one, by the path that it has when installed.
    output_of("make", "-s", f"-j{os.cpu_count()}", "-C", headers, "-f", common / "Makefile",
              f"M={folder}", "CONFIG_DEBUG_INFO_BTF_MODULES=", "KCFLAGS=-g0", *DRIVERS[name][1],
              "modules")


def build(kernel, name):
    """The module's file."""
    assert kernel.release.startswith(f"{SERIES}."), f'{name} needs kernel="{SERIES}"'
    source = DRIVERS[name][0]
    if isinstance(source, Path):
        version = hashlib.sha256(source.read_bytes()).hexdigest()[:12]
    else:
        version = SERIES
        source = cached(f"drm-sources-{SERIES}-" + "-".join(Path(path).stem for path in SOURCES),
                        fetch_sources) / source
    return cached(f"{name}-{version}-{kernel.release}",
                  lambda folder: make_module(kernel, name, source, folder)) / f"{name}.ko"

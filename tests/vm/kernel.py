"""Debian's kernels with their modules and headers."""
import re
from pathlib import Path

from vm import drivers
from vm.packages import CACHE, Unavailable, archive, cached, merge_usr, output_of

__all__ = ["CACHE", "Kernel", "output_of"]

FLAVOURS = {"amd64": "amd64", "armhf": "armmp"}

# No guest needs these, and depmod would spend most of its time on them.
UNUSED_MODULES = ["kernel/sound", "kernel/net", "kernel/drivers/net", "kernel/drivers/iio",
                  "kernel/drivers/infiniband", "kernel/drivers/staging", "kernel/drivers/comedi",
                  *(f"kernel/drivers/media/{name}" for name in ("dvb-*", "i2c", "pci", "usb")),
                  *(f"drm/{name}" for name in ("amd", "i915", "nouveau", "radeon", "xe"))]


def find_image(series, architecture):
    """The name of a kernel's package. A release's own kernel has no series in its metapackage."""
    flavour = FLAVOURS[architecture]
    pattern = "linux-image-" + (re.escape(f"{series}.") if series else r"\d") + r"\S+"
    for metapackage in f"linux-image-{flavour}", f"linux-image-{series}-{flavour}":
        if package := archive(architecture).dependency(metapackage, pattern):
            return package
    raise Unavailable(f"apt offers no Linux {series or 'kernel'} for {architecture}")


def fetch(root, series, architecture):
    """The headers come now, since the archive drops them when a newer kernel is out."""
    source = archive(architecture)
    image = find_image(series, architecture)
    release = image.removeprefix("linux-image-")
    merge_usr(root)
    source.unpack([image], root, UNUSED_MODULES)
    output_of("depmod", "-b", root, release)
    if release.startswith(f"{drivers.SERIES}."):
        headers = f"linux-headers-{release}"
        source.unpack([headers, source.dependency(headers, r"linux-headers-\S+-common")], root)
        archive("amd64").unpack([source.dependency(headers, r"linux-kbuild-\S+")], root)


class Kernel:
    """
    `series` is such as "6.12", or None for the kernel of the host's release. `image` is the file to
    boot, and `root` holds lib/modules/`release`.
    """

    def __init__(self, series=None, architecture="amd64"):
        self.root = cached(f"linux-{series or 'default'}-{architecture}",
                           lambda root: fetch(root, series, architecture))
        self.image = next(self.root.glob("boot/vmlinuz-*"))
        self.release = self.image.name.removeprefix("vmlinuz-")

    def module_files(self, names):
        """The files of these modules and of all that they need. Some are built: see drivers.py."""
        built = {drivers.build(self, name) for name in names if name in drivers.DRIVERS}
        packaged = [name for name in names if name not in drivers.DRIVERS]
        for module in built:
            packaged += re.findall(r"[\w-]+", output_of("modinfo", "-F", "depends", module))
        listing = output_of("modprobe", "-C", "/dev/null", "-d", self.root, "-S", self.release,
                            "--show-depends", "-a", *packaged) if packaged else ""
        return built | {Path(path) for path in re.findall(r"^insmod (\S+)", listing, re.M)}

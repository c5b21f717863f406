"""Debian's kernels with their modules and headers."""
import re
from pathlib import Path

from vm import drivers
from vm.packages import CACHE, archive, cached, merge_usr, not_offered, output_of

__all__ = ["CACHE", "Kernel", "output_of"]

FLAVOURS = {"amd64": "amd64", "armhf": "armmp"}

# No guest needs these, and depmod would spend most of its time on them.
UNUSED_MODULES = ["kernel/sound", "kernel/net", "kernel/drivers/net", "kernel/drivers/iio",
                  "kernel/drivers/infiniband", "kernel/drivers/staging", "kernel/drivers/comedi",
                  *(f"kernel/drivers/media/{name}" for name in ("dvb-*", "i2c", "pci", "usb")),
                  *(f"drm/{name}" for name in ("amd", "i915", "nouveau", "radeon", "xe"))]


def find_default_image(architecture):
    metapackage = f"linux-image-{FLAVOURS[architecture]}"
    if image := archive(architecture).dependency(metapackage, r"linux-image-\d\S+"):
        return image
    raise not_offered(f"kernel for {architecture}", archive(architecture))


def find_version(series, architecture):
    """
    The newest that has all its packages, such as 6.12.48+deb13. The metapackages do not tell: they
    follow the signed image, which can come days after the headers of its version were replaced.
    """
    flavour = FLAVOURS[architecture]
    names, host_names = archive(architecture).names("linux-"), archive("amd64").names("linux-")
    pattern = rf"^linux-headers-({re.escape(series)}\.\S+)-common$"
    versions = [version for version in re.findall(pattern, "\n".join(names), re.M)
                if f"linux-headers-{version}-{flavour}" in names
                and f"linux-kbuild-{version}" in host_names
                and find_image(f"{version}-{flavour}", names)]
    if not versions:
        raise not_offered(f"Linux {series} with headers for {architecture}",
                          archive(architecture), archive("amd64"))
    return max(versions, key=lambda version: [int(part) for part in re.findall(r"\d+", version)])


def find_image(release, names):
    """Only an architecture with Secure Boot has the first."""
    candidates = f"linux-image-{release}-unsigned", f"linux-image-{release}"
    return next((name for name in candidates if name in names), None)


def fetch_with_headers(root, series, architecture):
    """The headers come now, since the archive drops them when a newer kernel is out."""
    source = archive(architecture)
    version = find_version(series, architecture)
    release = f"{version}-{FLAVOURS[architecture]}"
    source.unpack([find_image(release, source.names("linux-"))], root, UNUSED_MODULES)
    source.unpack([f"linux-headers-{release}", f"linux-headers-{version}-common"], root)
    archive("amd64").unpack([f"linux-kbuild-{version}"], root)


def fetch(root, series, architecture):
    merge_usr(root)
    if series:
        fetch_with_headers(root, series, architecture)
    else:
        archive(architecture).unpack([find_default_image(architecture)], root, UNUSED_MODULES)
    output_of("depmod", "-b", root, next(root.glob("lib/modules/*")).name)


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

"""A Debian root without flipbook, made once with mmdebstrap and kept in the cache."""
import fcntl
import hashlib
import os
import shutil
import subprocess
from pathlib import Path

CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "flipbook"

PACKAGES = """
    linux-image-amd64 initramfs-tools dracut-core busybox zstd kmod udev systemd systemd-sysv
    cryptsetup cryptsetup-initramfs dmsetup e2fsprogs kbd console-data procps socat libdrm-tests
    fonts-dejavu-core libcjson1 libdrm2 libevent-core-2.1-7 libfreetype6 libinih1 libpng16-16
""".split()

# The kernel's package would build an initramfs that no test boots.
NO_INITRAMFS = ('mkdir -p "$1/etc/kernel/postinst.d" && chroot "$1" dpkg-divert --no-rename'
                ' --divert /etc/kernel/initramfs-tools.postinst'
                ' /etc/kernel/postinst.d/initramfs-tools')

# Drivers for what QEMU lacks would make each initramfs ten times as slow to build and to unpack.
FEWER_DRIVERS = """
    cd "$1"/lib/modules/*/kernel && rm -r sound net fs/xfs fs/btrfs fs/nfs* fs/ocfs2 fs/f2fs &&
    cd drivers && rm -r net scsi media staging infiniband usb hid mmc target &&
    cd gpu/drm && rm -r amd i915 nouveau radeon &&
    chroot "$1" depmod "$(ls "$1/lib/modules")"
"""


def host_sources():
    """The guest is the host's release, from the host's mirror, so that our packages fit it."""
    for name in ("sources.list.d/debian.sources", "sources.list"):
        if (path := Path("/etc/apt") / name).exists():
            return path
    raise FileNotFoundError("the boot tests need a Debian host")


def host_release():
    lines = Path("/etc/os-release").read_text().splitlines()
    return dict(line.split("=", 1) for line in lines if "=" in line)["VERSION_CODENAME"]


def base_root():
    recipe = " ".join([host_release(), NO_INITRAMFS, FEWER_DRIVERS, *PACKAGES])
    root = CACHE / f"debian-{hashlib.sha256(recipe.encode()).hexdigest()[:12]}"
    CACHE.mkdir(parents=True, exist_ok=True)
    with open(CACHE / "debian.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not root.exists():
            partial = root.with_suffix(".partial")
            shutil.rmtree(partial, ignore_errors=True)
            subprocess.run(["unshare", "--mount", "mmdebstrap", "--variant=apt",
                            "--include=" + ",".join(PACKAGES),
                            "--essential-hook=" + NO_INITRAMFS,
                            "--customize-hook=" + FEWER_DRIVERS,
                            host_release(), partial, host_sources()], check=True)
            partial.rename(root)
    return root

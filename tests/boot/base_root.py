"""A Debian root without flipbook, made once with mmdebstrap and kept in the cache."""
import fcntl
import hashlib
import shutil
import subprocess
from pathlib import Path

from vm.kernel import CACHE

PACKAGES = """
    linux-image-amd64 initramfs-tools dracut-core busybox zstd kmod udev systemd systemd-sysv
    cryptsetup cryptsetup-initramfs dmsetup e2fsprogs kbd console-data procps socat libdrm-tests
    fonts-dejavu-core libcjson1 libdrm2 libevent-core-2.1-7 libfreetype6 libinih1 libpng16-16
""".split()

# The kernel's package would build an initramfs with every driver, which takes minutes.
POSTPONE_INITRAMFS = """
    mkdir -p "$1/etc/kernel/postinst.d"
    chroot "$1" dpkg-divert --no-rename --divert /etc/kernel/initramfs-tools.postinst \
        /etc/kernel/postinst.d/initramfs-tools
"""

# Drops the drivers that QEMU has no use for, and then builds it.
FINISH = """
    chroot "$1" sh -ec '
        release=$(ls /lib/modules)
        modprobe -S $release --show-depends -a virtio_pci virtio_blk virtio_gpu bochs evdev ext4 \
            crc32c_generic autofs4 dm_crypt xts ecb algif_skcipher | cut -d " " -f 2 >/tmp/needed
        find /lib/modules -name "*.ko*" | grep -vFf /tmp/needed | xargs rm
        depmod $release
        printf "RESUME=none\\nCOMPRESSLEVEL=1\\n" >/etc/initramfs-tools/conf.d/quick
        update-initramfs -c -k $release'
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
    recipe = " ".join([host_release(), POSTPONE_INITRAMFS, FINISH, *PACKAGES])
    root = CACHE / f"debian-{hashlib.sha256(recipe.encode()).hexdigest()[:12]}"
    CACHE.mkdir(parents=True, exist_ok=True)
    with open(CACHE / "debian.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not root.exists():
            partial = root.with_suffix(".partial")
            shutil.rmtree(partial, ignore_errors=True)
            subprocess.run(["unshare", "--mount", "mmdebstrap", "--variant=apt",
                            "--include=" + ",".join(PACKAGES),
                            "--essential-hook=" + POSTPONE_INITRAMFS,
                            "--customize-hook=" + FINISH,
                            host_release(), partial, host_sources()], check=True)
            partial.rename(root)
    return root

"""mpv and Plymouth, downloaded into the cache and never installed on this machine."""
import os
import re
import tempfile
from pathlib import Path

from vm.kernel import CACHE, output_of

PLYMOUTH = ["plymouth", "plymouth-themes"]
UDEV = ["udev", "systemd"]
LIBRARIES = "usr/lib/x86_64-linux-gnu"


def download(packages, folder, root=Path("/")):
    """Fetches the packages, and what they need that `root` lacks. Returns the files."""
    plan = output_of("apt-get", "-o", f"Dir::State::status={root}/var/lib/dpkg/status",
                     "--simulate", "--no-install-recommends", "install", *packages)
    output_of("apt-get", "-qq", "-o", "APT::Sandbox::User=root", "download",
              *{*packages, *re.findall(r"^Inst (\S+)", plan, re.M)}, cwd=folder)
    return sorted(Path(folder).glob("*.deb"))


def unpacked():
    tree = CACHE / "bench-peers"
    if not tree.exists():
        CACHE.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=CACHE) as work:
            for package in download(["mpv", *PLYMOUTH, *UDEV], work):
                output_of("dpkg-deb", "-x", package, Path(work, "tree"))
            Path(work, "tree").rename(tree)
    return tree


def libraries_of(tree, binary):
    """Maps a path in the guest to each library that the binary needs."""
    folders = [tree / LIBRARIES, tree / LIBRARIES.removeprefix("usr/"),
               *(tree / LIBRARIES / name for name in ("pulseaudio", "blas", "lapack"))]
    listing = output_of("env", "LD_LIBRARY_PATH=" + os.pathsep.join(map(str, folders)),
                        "ldd", binary)
    if "not found" in listing:
        raise RuntimeError(f"{tree} no longer fits this system: remove it\n{listing}")
    return {f"lib/x86_64-linux-gnu/{name}": path
            for name, path in re.findall(r"(\S+) => (\S+)", listing)}


def spinner_theme():
    return unpacked() / "usr/share/plymouth/themes/spinner"


def guest_files():
    """What a guest needs for mpv, and for Plymouth as Debian's initramfs has it."""
    tree = unpacked()
    plugins = [f"{LIBRARIES}/plymouth/{name}.so"
               for name in ("two-step", "details", "renderers/drm")]
    programs = ["usr/bin/mpv", "usr/bin/plymouth", "usr/sbin/plymouthd", "bin/udevadm"]
    data = ["usr/share/plymouth/themes/spinner", "usr/share/plymouth/debian-logo.png",
            "usr/share/plymouth/plymouthd.defaults",
            "lib/udev/rules.d/50-udev-default.rules", "lib/udev/rules.d/71-seat.rules"]
    files = {f"bin/{Path(name).name}": tree / name for name in programs}
    for binary in programs + plugins:
        files |= libraries_of(tree, tree / binary)
    files["etc/plymouth/plymouthd.conf"] = b"[Daemon]\nTheme=spinner\n"
    return files | {name: tree / name for name in plugins + data}

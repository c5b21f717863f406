"""Debian's kernels, unpacked into the cache and never installed, and small initramfs for them."""
import fcntl
import lzma
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "flipbook"
METAPACKAGES = {"6.1": "linux-image-amd64", "6.12": "linux-image-6.12-amd64"}


def output_of(*command, **options):
    path = os.environ["PATH"] + ":/usr/sbin:/sbin"
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True,
                          env={**os.environ, "PATH": path, "LC_ALL": "C"}, **options).stdout


class KernelUnavailable(Exception):
    """This system's package sources do not offer the kernel."""


class Kernel:
    """`image` is the file to boot, and `root` holds lib/modules/`release`."""

    def __init__(self, series="6.1"):
        self.root = CACHE / f"kernel-{series}"
        CACHE.mkdir(parents=True, exist_ok=True)
        with open(CACHE / f"kernel-{series}.lock", "w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not self.root.exists():
                self._fetch(METAPACKAGES[series])
        self.image = next(self.root.glob("boot/vmlinuz-*"))
        self.release = self.image.name.removeprefix("vmlinuz-")

    def _fetch(self, metapackage):
        def find_package():
            listing = subprocess.run(["apt-cache", "depends", metapackage], text=True,
                                     capture_output=True).stdout
            return re.search(r": (linux-image-\d\S+)", listing)

        package = shutil.which("apt-cache") and find_package()
        if not package:
            raise KernelUnavailable(f"apt offers no {metapackage}")
        with tempfile.TemporaryDirectory(dir=CACHE) as work:
            tree = Path(work, "tree")
            output_of("apt-get", "-qq", "-o", "APT::Sandbox::User=root", "download", package[1],
                      cwd=work)
            output_of("dpkg-deb", "-x", next(Path(work).glob("*.deb")), tree)
            if not (tree / "lib").exists():
                (tree / "lib").symlink_to("usr/lib")
            output_of("depmod", "-b", tree, next(tree.glob("lib/modules/*")).name)
            tree.rename(self.root)

    def module_files(self, names):
        """The files of these modules and of all that they need."""
        listing = output_of("modprobe", "-C", "/dev/null", "-d", self.root, "-S", self.release,
                            "--show-depends", "-a", *names)
        return {Path(path) for path in re.findall(r"^insmod (\S+)", listing, re.M)}


def libraries_of(program):
    listing = subprocess.run(["ldd", program], capture_output=True, text=True).stdout
    return re.findall(r"(/\S+) \(0x", listing)


def build_initramfs(target, kernel, modules, programs, files):
    """
    BusyBox, the modules, and each program in /bin with its libraries. `files` maps paths in the
    guest to bytes, or to a file or folder to copy.
    """
    with tempfile.TemporaryDirectory() as work:
        root = Path(work)

        def put(name, content):
            path = root / str(name).lstrip("/")
            path.parent.mkdir(parents=True, exist_ok=True)
            if isinstance(content, bytes):
                path.write_bytes(content)
                path.chmod(0o755)
            elif Path(content).is_dir():
                shutil.copytree(content, path, dirs_exist_ok=True)
            else:
                shutil.copy(content, path)

        for program in [shutil.which("busybox"), *programs]:
            put(f"bin/{Path(program).name}", program)
            for library in libraries_of(program):
                put(library, library)
        for module in kernel.module_files(modules):
            # Unpacked here, since the emulated guest would be slow at it.
            opener = lzma.open if module.suffix == ".xz" else open
            with opener(module, "rb") as stream:
                put(f"lib/modules/{kernel.release}/{module.name.removesuffix('.xz')}",
                    stream.read())
        output_of("depmod", "-b", root, kernel.release, stderr=subprocess.DEVNULL)
        for name, content in files.items():
            put(name, content)
        root.chmod(0o755)
        names = "\n".join([".", *(str(path.relative_to(root)) for path in sorted(root.rglob("*")))])
        output_of("cpio", "--quiet", "-o", "-H", "newc", "-R", "0:0", "-O", Path(target).resolve(),
                  cwd=root, input=names)

"""Debian packages of the host's release, unpacked into the cache and never installed."""
import fcntl
import functools
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "flipbook"


class Unavailable(Exception):
    """This system's package sources do not offer what a test needs."""


def output_of(*command, env=None, **options):
    path = os.environ["PATH"] + ":/usr/sbin:/sbin"
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True,
                          env={**os.environ, "PATH": path, "LC_ALL": "C", **(env or {})},
                          **options).stdout


def cached(name, make):
    """The cache's folder `name`. If it is not there, make(folder) fills it first."""
    folder = CACHE / name
    CACHE.mkdir(parents=True, exist_ok=True)
    with open(CACHE / f"{name}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not folder.exists():
            with tempfile.TemporaryDirectory(dir=CACHE) as work:
                (partial := Path(work, name)).mkdir()
                make(partial)
                partial.rename(folder)
    return folder


class Archive:
    """The host's sources with package lists of their own, which can be for any architecture."""

    def __init__(self, architecture):
        if not shutil.which("apt-get"):
            raise Unavailable("there is no apt here")
        self._state = tempfile.TemporaryDirectory(prefix="flipbook-apt-")
        state = Path(self._state.name)
        (state / "lists/partial").mkdir(parents=True)
        (state / "status").touch()
        settings = {"Dir::State": state, "Dir::State::status": state / "status",
                    "Dir::Cache": state, "Dir::Cache::pkgcache": "pkgcache.bin",
                    "APT::Architecture": architecture, "APT::Architectures": architecture,
                    "APT::Sandbox::User": "root", "Acquire::Languages": "none",
                    "Acquire::Retries": 3, "Debug::NoLocking": "true"}
        self._options = [f"-o{key}={value}" for key, value in settings.items()]
        # A third-party source may be unreachable. That matters only if a package is not found.
        update = subprocess.run(["apt-get", "-qq", *self._options, "--error-on=any", "update"])
        self.is_complete = update.returncode == 0

    def names(self, prefix):
        return set(output_of("apt-cache", *self._options, "pkgnames", prefix).split())

    def dependency(self, package, pattern):
        """The first package that `package` depends on and that matches, or None."""
        listing = subprocess.run(["apt-cache", *self._options, "depends", package], text=True,
                                 capture_output=True, env={**os.environ, "LC_ALL": "C"}).stdout
        found = re.search(rf"Depends: ({pattern})$", listing, re.M)
        return found and found[1]

    def with_dependencies(self, packages):
        plan = output_of("apt-get", *self._options, "--simulate", "--no-install-recommends",
                         "install", *packages)
        return re.findall(r"^Inst (\S+)", plan, re.M)

    def unpack(self, packages, target, leave_out=()):
        """`leave_out` has tar's patterns."""
        with tempfile.TemporaryDirectory(dir=CACHE) as work:
            output_of("apt-get", "-qq", *self._options, "download", *packages, cwd=work)
            for package in Path(work).glob("*.deb"):
                output_of("bash", "-o", "pipefail", "-c",
                          'dpkg-deb --fsys-tarfile "$0" | tar -x --keep-directory-symlink "$@"',
                          package, "-C", target, *(f"--exclude={name}" for name in leave_out))


@functools.cache
def archive(architecture):
    return Archive(architecture)


def not_offered(what, *archives):
    """The exception to raise. It causes a skip only if all the package lists were read."""
    if all(source.is_complete for source in archives):
        return Unavailable(f"apt offers no {what}")
    return RuntimeError(f"apt offers no {what}, and `apt-get update` has failed")


def merge_usr(root):
    """Debian 12's packages have files in /lib and /bin, and Debian 13's only under /usr."""
    for name in "bin", "lib":
        (root / "usr" / name).mkdir(parents=True)
        (root / name).symlink_to(f"usr/{name}")

"""Debian's Plymouth, downloaded and unpacked into the cache. It is never installed on the host."""
import functools
import shutil
import subprocess
import tempfile
from pathlib import Path

from vm.kernel import CACHE


@functools.cache
def plymouth_folder():
    """Holds the .deb files, and their contents in `root`. None if they cannot be had."""
    folder = CACHE / "plymouth-client"
    if folder.exists():
        return folder
    CACHE.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=CACHE) as work:
        (partial := Path(work, "partial")).mkdir()
        download = ["apt-get", "-qq", "-o", "APT::Sandbox::User=root", "download",
                    "plymouth", "libplymouth5"]
        if not shutil.which("apt-get") or subprocess.run(download, cwd=partial).returncode:
            return None
        for package in partial.glob("*.deb"):
            subprocess.run(["dpkg-deb", "-x", package, partial / "root"], check=True)
        partial.rename(folder)
    return folder


def real_client():
    """The command line that runs the real `plymouth`, or None."""
    if not (folder := plymouth_folder()):
        return None
    libraries = next(folder.glob("root/**/libply.so.*")).parent
    return ["env", f"LD_LIBRARY_PATH={libraries}", next(folder.glob("root/**/bin/plymouth"))]

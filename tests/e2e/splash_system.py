"""A sandbox in which `meson install` has been run."""
import contextlib
import functools
import subprocess
import tempfile
from pathlib import Path

import pytest

from paths import RELEASE
from splash_sandbox import TIMEOUT, Sandbox
from waiting import wait_for

HELPERS = "/usr/local/libexec/flipbook"
SPLASH = f"{HELPERS}/splash"

# The system's own folders, under a layer that holds the installation and takes every write.
LAY_OVER = """
    for top in usr etc; do
        mkdir -p "/run/upper/$top" "/run/work/$top"
        [ ! -d "$1/$top" ] || cp -a "$1/$top" /run/upper
        mount -t overlay -o "lowerdir=/$top,upperdir=/run/upper/$top,workdir=/run/work/$top" \\
            overlay "/$top"
    done
    echo splash >/run/cmdline && mount --bind /run/cmdline /proc/cmdline
"""


def meson(*arguments):
    return subprocess.run(["meson", *arguments], check=True, capture_output=True, text=True).stdout


@functools.cache
def destdir():
    folder = tempfile.TemporaryDirectory(prefix="dest dir")
    meson("install", "-C", RELEASE, "--no-rebuild", "--destdir", folder.name)
    return folder


class System(Sandbox):
    def install(self):
        installed = Path(destdir().name)
        self.confdir = Path("/", next(installed.glob("**/etc/flipbook")).relative_to(installed))
        if not self.succeeds("sh", "-ec", LAY_OVER, "sh", installed):
            pytest.skip("no overlay file system here")
        self.run("rm", "-f", "/usr/sbin/plymouthd")
        self.write(self.confdir / "splash.conf.d/10-test.conf",
                   "[display]\ndevice = virtual:64x64\n[animation]\nquit-timeout = 100ms\n")

    def set_cmdline(self, words):
        self.run("sh", "-c", 'echo "$1" >/run/cmdline', "sh", words)

    def start_by_script(self):
        """Returns the daemon's pid."""
        self.run("sh", "-c", f"{SPLASH} start 2>/run/log")
        wait_for(lambda: self.succeeds(f"{HELPERS}/plymouth", "--ping"), "the splash", TIMEOUT)
        return self.status()["pid"]


@contextlib.contextmanager
def installed_system(folder):
    with contextlib.closing(System(folder)) as system:
        system.install()
        yield system
        system.run(SPLASH, "stop")

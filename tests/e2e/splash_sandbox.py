"""
A splash takes names that belong to the whole machine: Plymouth's abstract socket, paths in /run,
/dev/console. So each test of one runs as root in mount and network namespaces of its own.
"""
import contextlib
import io
import json
import os
import select
import subprocess

import numpy
import pytest
from PIL import Image

from paths import FLIPBOOK, FLIPBOOKD
from waiting import wait_for

TIMEOUT = 30
IS_ROOT = os.geteuid() == 0

SET_UP = """
    mount -t tmpfs -o mode=755 run /run
    mkdir /run/dev
    for node in null zero urandom; do
        touch /run/dev/$node && mount --bind /dev/$node /run/dev/$node
    done
    touch /run/dev/console && mount --bind "$1" /run/dev/console
    mount --rbind /run/dev /dev
    echo ready && exec cat
"""


class Sandbox:
    """Its /dev has no screen, and a console that the test reads and types on."""

    def __init__(self, folder):
        self.folder = folder
        self.daemon = None
        self._console, self.terminal = os.openpty()
        self._printed = b""
        self._processes = []
        self._holder = subprocess.Popen(
            ["unshare", "--mount", "--net", *([] if IS_ROOT else ["--map-root-user"]),
             "sh", "-ec", SET_UP, "sh", os.ttyname(self.terminal)],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        if (line := self._holder.stdout.readline()) != "ready\n":
            self.close()
            pytest.skip(f"no namespaces here: {line.strip()}")

    def close(self):
        for process in [*self._processes, self._holder]:
            process.kill()
            process.communicate()
        os.close(self._console)
        os.close(self.terminal)

    def start(self, *command, **options):
        as_root = [] if IS_ROOT else ["--user", "--preserve-credentials"]
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        process = subprocess.Popen(["nsenter", f"--target={self._holder.pid}", "--mount", "--net",
                                    *as_root, *command], stdin=subprocess.DEVNULL, **options)
        self._processes.append(process)
        return process

    def run(self, *command, status=0):
        """stdout and stderr of a command that must end with `status`; None takes any."""
        return finish(self.start(*command), status)

    def succeeds(self, *command):
        process = self.start(*command)
        finish(process, None)
        return process.returncode == 0

    def write(self, path, text, mode="644"):
        self.run("sh", "-c", 'printf %s "$2" | install -D -m "$3" /proc/self/fd/0 "$1"', "sh",
                 path, text, mode)

    def still(self):
        Image.new("RGB", (8, 8), "teal").save(self.folder / "still.gif")
        return self.folder / "still.gif"

    def start_splash(self, *arguments):
        """It shows a still, so that whatever changes on it is text or the bar."""
        with open(self.folder / "log", "ab") as log:
            self.daemon = self.start(FLIPBOOKD, "--splash", "--verbose", "--config", "/dev/null",
                                     "--display", "virtual:320x240",
                                     "--set", f"animation.file={self.still()}", *arguments,
                                     stdout=log, stderr=log)
        wait_for(lambda: self.succeeds(FLIPBOOK, "--splash", "status") and self.status()["shown"],
                 "the splash's first frame", TIMEOUT)

    def log(self):
        return (self.folder / "log").read_text()

    def status(self):
        return json.loads(self.run(FLIPBOOK, "--splash", "--json", "status")[0])

    def screen(self):
        png = self.start(FLIPBOOK, "--splash", "screenshot", "-").communicate(timeout=TIMEOUT)[0]
        return numpy.array(Image.open(io.BytesIO(png)))

    def wait_for_screen(self, *, like=None, unlike=None):
        def matches():
            screen = self.screen()
            found = (screen == like).all() if unlike is None else (screen != unlike).any()
            return found and [screen]

        return wait_for(matches, "the picture", TIMEOUT)[0]

    def type(self, text):
        os.write(self._console, text.encode())

    def expect(self, text):
        """Waits for `text` on the console, and returns what came before it."""
        while text.encode() not in self._printed:
            assert select.select([self._console], [], [], TIMEOUT)[0], f"only {self._printed}"
            self._printed += os.read(self._console, 4096)
        before, _, self._printed = self._printed.partition(text.encode())
        return before.decode()


def finish(process, status=0):
    output = [text.decode(errors="replace") for text in process.communicate(timeout=TIMEOUT)]
    assert status in (None, process.returncode), (process.args, process.returncode, output)
    return output


@contextlib.contextmanager
def running_splash(folder):
    """Its daemon must end cleanly, which is when the sanitizers report."""
    with contextlib.closing(Sandbox(folder)) as sandbox:
        sandbox.start_splash()
        yield sandbox
        sandbox.daemon.terminate()
        assert sandbox.daemon.wait(TIMEOUT) == 0, sandbox.log()

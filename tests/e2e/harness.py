"""The two real programs, on the virtual display, in a test's own folder."""
import contextlib
import json
import os
import queue
import socket
import subprocess
import threading
import time

from PIL import Image

from paths import FLIPBOOK, FLIPBOOKD
from waiting import wait_for

PATIENCE = 30


def colour(index):
    """The colour of frame `index` in a GIF from write_gif(); never black, and each its own."""
    return (40 + index * 23 % 200, 255 - index % 200, 60 + index // 200 * 40)


def write_gif(path, frames=3, delay_ms=20, size=(8, 6), loop=0, first=0):
    """Write, with Pillow, a GIF whose frame N is all colour(first + N)."""
    images = [Image.new("RGB", size, colour(first + n)) for n in range(frames)]
    looping = {} if loop is None else {"loop": loop}
    images[0].save(path, "GIF", save_all=True, append_images=images[1:], duration=delay_ms,
                   **looping)
    return path


class Watch:
    """The events of `watch`, from the moment that it is made."""

    def __init__(self, path):
        self.connection = socket.socket(socket.AF_UNIX)
        self.connection.connect(str(path))
        self.connection.sendall(b"watch\n")
        self.lines = self.connection.makefile("rb")
        assert json.loads(self.lines.readline())["ok"]
        self.events = queue.Queue()
        threading.Thread(target=self._collect, daemon=True).start()

    def _collect(self):
        with contextlib.suppress(OSError), self.connection, self.lines:
            for line in self.lines:
                self.events.put(json.loads(line))

    def next(self, name):
        """The next event of this name; others before it are passed over."""
        deadline = time.monotonic() + PATIENCE
        while True:
            event = self.events.get(timeout=max(deadline - time.monotonic(), 0))
            if event["event"] == name:
                return event

    def started(self, count):
        """The base names of the next items to start."""
        return [os.path.basename(self.next("item-started")["file"]) for _ in range(count)]


class Daemon:
    """A flipbookd with its conf, socket and log in `folder`."""

    def __init__(self, folder, *arguments, conf="", display="virtual:8x6", name="daemon",
                 env=None, wrapper=(), program=FLIPBOOKD, wait=True, stdin=subprocess.DEVNULL,
                 usual_socket=False):
        self.folder = folder
        self.socket = folder / ("flipbook/control" if usual_socket else f"{name}.socket")
        self.conf = folder / f"{name}.conf"
        self.log_path = folder / f"{name}.log"
        self.conf.write_text(conf)
        command = [*wrapper, program, "--config", self.conf,
                   *([] if usual_socket else ["--socket", self.socket]),
                   *(["--display", display] if display else []), *arguments]
        with open(self.log_path, "wb") as log:
            self.process = subprocess.Popen(command, stdin=stdin, stdout=log,
                                            stderr=log, env={**os.environ, **(env or {})})
        if wait:
            wait_for(self._is_up, "the daemon to answer")

    def _is_up(self):
        assert self.process.poll() is None, self.log()
        try:
            return self.request("status")["ok"]
        except (FileNotFoundError, ConnectionRefusedError):
            return False

    def log(self):
        return self.log_path.read_text(errors="replace")

    def request(self, line):
        """Send one line to the socket, and return the reply."""
        with socket.socket(socket.AF_UNIX) as connection:
            connection.settimeout(PATIENCE)
            connection.connect(str(self.socket))
            connection.sendall(os.fsencode(line) + b"\n")
            with connection.makefile("rb") as replies:
                return json.loads(replies.readline())

    def run(self, *words, status=0, **options):
        """Run the client, and expect `status` of it unless that is None."""
        result = subprocess.run([FLIPBOOK, "--socket", self.socket, *map(str, words)],
                                capture_output=True, text=True, errors="replace",
                                timeout=PATIENCE, **options)
        assert status is None or result.returncode == status, result.stderr + self.log()
        return result

    def status(self):
        return self.request("status")

    def wait_status(self, **expected):
        """Wait until `status` has these values, and return it."""
        def matching():
            status = self.status()
            return all(status[key] == value for key, value in expected.items()) and status
        return wait_for(matching, f"the status {expected}")

    def screenshot(self, output=None):
        """What an output scans out, as an RGB image."""
        with socket.socket(socket.AF_UNIX) as connection:
            connection.settimeout(PATIENCE)
            connection.connect(str(self.socket))
            option = f" --output {output}" if output else ""
            connection.sendall(f"screenshot{option}\n".encode())
            line, descriptors, _, _ = socket.recv_fds(connection, 4096, 1)
        reply = json.loads(line)
        assert reply["ok"], reply
        with open(descriptors[0], "rb") as pixels:
            return Image.frombytes("RGB", (reply["width"], reply["height"]), pixels.read())

    def pixel(self, output=None):
        """The colour in the middle of an output."""
        image = self.screenshot(output)
        return image.getpixel((image.width // 2, image.height // 2))

    def watch(self):
        return Watch(self.socket)

    def stop(self):
        """End it, unless the test has, and expect a clean exit: the sanitizers report here."""
        if self.process.returncode is not None:
            return
        self.process.terminate()
        try:
            assert self.process.wait(PATIENCE) == 0, self.log()
        finally:
            self.process.kill()
            self.process.wait()

"""A QEMU machine from the outside: its screens, monitors and keyboard."""
import json
import socket
import struct
import subprocess
import tempfile
import threading
from pathlib import Path

import numpy
from PIL import Image

from waiting import TIMEOUT, wait_for

KEY_NAMES = {" ": "spc", "\n": "ret", "\b": "backspace", "\x1b": "esc", "-": "minus", ".": "dot",
             "/": "slash"}


class Machine:
    """
    Runs QEMU with `arguments`, in which {folder} stands for a temporary folder. `monitors` lists
    the (device id, head) pairs of virtio GPUs that resize() may be called for.
    """

    def __init__(self, arguments, memory=512, monitors=(), emulator="qemu-system-x86_64"):
        self._temporary = tempfile.TemporaryDirectory(prefix="flipbook-vm-")
        self.folder = Path(self._temporary.name)
        self._sockets = []
        self._monitors = {}
        self._lock = threading.RLock()
        command = [emulator, "-accel", "tcg", "-m", str(memory), "-nodefaults",
                   "-display", "none", "-nic", "none",
                   "-qmp", "unix:{folder}/qmp,server=on,wait=off", *map(str, arguments)]
        for device, head in monitors:
            name = f"vnc-{device}-{head}"
            command += ["-vnc", f"unix:{{folder}}/{name},id={name},display={device},head={head}"]
        self.process = subprocess.Popen([word.replace("{folder}", str(self.folder))
                                         for word in command], stdin=subprocess.DEVNULL)
        try:
            self._qmp = self.connect("qmp")
            self._qmp.readline()
            self.qmp("qmp_capabilities")
        except BaseException:
            self.close()
            raise

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.close()

    def close(self):
        self.process.kill()
        self.process.wait()
        for connection in self._sockets:
            connection.close()
        self._temporary.cleanup()

    def connect(self, name):
        """A stream to the Unix socket that QEMU serves as {folder}/`name`."""
        connection = socket.socket(socket.AF_UNIX)
        self._sockets.append(connection)

        def connected():
            assert self.process.poll() is None, "QEMU has exited"
            return connection.connect_ex(str(self.folder / name)) == 0

        wait_for(connected, f"QEMU's socket {name}")
        connection.settimeout(TIMEOUT)
        return connection.makefile("rwb")

    def qmp(self, command, **arguments):
        with self._lock:
            send(self._qmp, json.dumps({"execute": command, "arguments": arguments}).encode())
            while "event" in (reply := json.loads(self._qmp.readline())):
                pass
        assert "return" in reply, reply
        return reply["return"]

    def screendump(self, device=None, head=0):
        """What the monitor shows, as an array of height x width x RGB."""
        path = self.folder / "screen.ppm"
        with self._lock:
            self.qmp("screendump", filename=str(path),
                     **({"device": device, "head": head} if device else {}))
            with Image.open(path) as image:
                return numpy.array(image)

    def press(self, *keys):
        """Presses QEMU's named keys together, as in press("alt", "f2")."""
        self.qmp("send-key", keys=[{"type": "qcode", "data": key} for key in keys],
                 **{"hold-time": 20})

    def type(self, text):
        for character in text:
            shift = ["shift"] if character.isupper() else []
            self.press(*shift, KEY_NAMES.get(character, character.lower()))

    def resize(self, device, head, width, height):
        """Plugs a monitor of this size into the head, or with 0 x 0 unplugs it."""
        if (device, head) not in self._monitors:
            self._monitors[device, head] = self._greet_vnc(f"vnc-{device}-{head}")
        set_desktop_size = struct.pack(">BxHHBx", 251, width, height, 1)
        screen = struct.pack(">IHHHHI", 0, 0, 0, width, height, 0)
        send(self._monitors[device, head], set_desktop_size + screen)

    def _greet_vnc(self, name):
        no_security, shared, extended_desktop_size = b"\1", b"\1", -308
        stream = self.connect(name)
        send(stream, stream.read(12))
        stream.read(stream.read(1)[0])
        send(stream, no_security)
        stream.read(4)
        send(stream, shared)
        stream.read(struct.unpack(">20xI", stream.read(24))[0])
        send(stream, struct.pack(">BxHi", 2, 1, extended_desktop_size))
        return stream


def send(stream, data):
    stream.write(data)
    stream.flush()

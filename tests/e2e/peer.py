"""A connection to the control socket, for tests that speak the protocol themselves."""
import json
import os
import socket

from harness import PATIENCE

OK = {"ok": True}


class Peer:
    def __init__(self, path):
        self.socket = socket.socket(socket.AF_UNIX)
        self.socket.settimeout(PATIENCE)
        try:
            self.socket.connect(str(path))
        except OSError:
            self.socket.close()
            raise
        self.input = self.socket.makefile("rb")

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.close()

    def close(self):
        self.input.close()
        self.socket.close()

    def send(self, data, descriptors=()):
        if descriptors:
            assert socket.send_fds(self.socket, [data], descriptors) == len(data)
        else:
            self.socket.sendall(data)

    def reply(self):
        return json.loads(self.input.readline())

    def request(self, line, descriptors=()):
        self.send(os.fsencode(line) + b"\n", descriptors)
        return self.reply()

    def is_at_end(self):
        return self.input.read(1) == b""

"""Each allocation and each system call of start, `play` and `reload` fails in its turn.

The sanitizers watch throughout, and report leaks when a daemon exits.
"""
import contextlib
import itertools
import json
import re
import select
import socket

import pytest

import faults
from harness import PATIENCE, Daemon, colour, write_gif
from process import descriptor_count
from waiting import wait_for

# Should the flag be lost to a fault, the daemon must still keep off any real display.
DISPLAY = "[display]\ndevice = virtual:8x6\n"
OLD, NEW = colour(0), colour(1)

each_kind = pytest.mark.parametrize("kind", ["allocations", "system_calls"])


class Victim(Daemon):
    """A daemon under the shim. With `failing`, that call of its start fails."""

    def __init__(self, folder, kind, failing=0):
        self.kind = kind
        self.shared, env = faults.attach(folder, kind == "system_calls")
        self.counter = getattr(self.shared, kind)
        self.counter.fail(failing)
        self.notices = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self.notices.bind("")
        env["NOTIFY_SOCKET"] = "@" + self.notices.getsockname()[1:].decode()
        # Verbose, since the log would otherwise hold back messages that repeat.
        super().__init__(folder, "--verbose", conf=DISPLAY + "[animation]\nfile = old/old.gif\n",
                         env=env, wait=False)

    def __enter__(self):
        return self

    def __exit__(self, kind, error, trace):
        with self.notices:
            if not error:
                return self.stop()
        self.process.kill()
        self.process.wait()
        print(f"{self.kind}: failed system call {self.shared.failed_system_call}\n{self.log()}")

    def is_gone(self):
        if self.process.poll() == faults.UNSUPPORTED:
            pytest.skip("this system has no seccomp user notification")
        return self.process.returncode is not None

    def is_ready(self):
        while select.select([self.notices], [], [], 0)[0]:
            if b"READY=1" in self.notices.recv(4096):
                return True
        return False

    def complaints(self):
        return len(re.findall(r"(?m)^flipbookd: (error|warning): ", self.log()))

    def try_request(self, line, descriptors=()):
        """The reply, or None where the connection is lost."""
        with contextlib.suppress(ConnectionError, FileNotFoundError, json.JSONDecodeError):
            with socket.socket(socket.AF_UNIX) as connection:
                connection.settimeout(PATIENCE)
                connection.connect(str(self.socket))
                socket.send_fds(connection, [line.encode() + b"\n"], descriptors)
                with connection.makefile("rb") as replies:
                    return json.loads(replies.readline())

    def shows_picture(self):
        status = self.try_request("status") or {}
        return status.get("shown") and status.get("file")

    def survived(self):
        """Whether it plays. If not, it must have said why and left cleanly."""
        wait_for(lambda: self.is_gone() or self.shows_picture(), "a picture or an exit")
        if self.is_gone():
            assert self.process.returncode == 1 and self.complaints()
        return not self.is_gone()


@pytest.fixture(autouse=True)
def content(tmp_path):
    for number, name in enumerate(("old", "new")):
        (tmp_path / name).mkdir()
        write_gif(tmp_path / name / f"{name}.gif", frames=1, first=number)


@each_kind
def test_start(tmp_path, kind):
    exits = 0
    for number in itertools.count(1):
        print("failing call", number)
        with Victim(tmp_path, kind, number) as daemon:
            wait_for(lambda: daemon.is_gone() or daemon.counter.calls >= number
                     or daemon.is_ready(), "the fault")
            if not daemon.counter.disarm():
                assert daemon.survived() and daemon.pixel() == OLD
                break
            if daemon.survived():
                assert daemon.pixel() == OLD or daemon.complaints()
            else:
                exits += 1
    assert 0 < exits < number


def play_path(daemon):
    return daemon.try_request(f"play {daemon.folder}/new")


def play_descriptor(daemon):
    with open(daemon.folder / "new/new.gif") as file:
        return daemon.try_request("play fd:new.gif", [file.fileno()])


def reload(daemon):
    old_conf = daemon.conf.read_text()
    daemon.conf.write_text(old_conf + "[output virtual-1]\nplaylist = p\n"
                                      "[playlist p]\nitem = new\nwhen = always\n")
    reply = daemon.try_request("reload")
    daemon.conf.write_text(old_conf)
    return reply


def check_outcome(daemon, reply, earlier_complaints):
    if reply is None:
        # The client reports a lost connection, which may have gone before the change or after.
        assert daemon.pixel() in (OLD, NEW)
    elif reply["ok"]:
        # New settings hold even where an item of theirs is skipped for the fallback.
        wait_for(lambda: daemon.pixel() == NEW or daemon.complaints() > earlier_complaints,
                 "the new picture or a message")
        assert daemon.pixel() in (OLD, NEW)
    else:
        assert daemon.pixel() == OLD and reply["error"]


def fail_in_turn(daemon, change, numbers):
    """Return the replies. With the last of them the numbers are through, or the daemon is gone."""
    wait_for(lambda: daemon.is_gone() or daemon.is_ready(), "the start")
    descriptors = descriptor_count(daemon)
    for number in numbers:
        print("failing call", number)
        complaints = daemon.complaints()
        daemon.counter.fail(number)
        reply = change(daemon)
        reached = daemon.counter.disarm()
        yield reply
        if not daemon.survived():
            return
        check_outcome(daemon, reply, complaints)
        # This overtakes a `play` that lost its client and is still loading.
        assert daemon.request(f"play {daemon.folder}/old/old.gif")["ok"]
        assert daemon.request("reload")["ok"] and daemon.pixel() == OLD
        wait_for(lambda: descriptor_count(daemon) <= descriptors, "descriptors to be closed")
        daemon.is_ready()
        if not reached:
            return


@each_kind
@pytest.mark.parametrize("change", [play_path, play_descriptor, reload])
def test_change(tmp_path, kind, change):
    numbers, replies = itertools.count(1), []
    while True:
        with Victim(tmp_path, kind) as daemon:
            replies += fail_in_turn(daemon, change, numbers)
            if not daemon.is_gone():
                break
    assert replies[-1]["ok"] and any(reply and not reply["ok"] for reply in replies)

"""What the control socket understands, and what misbehaving clients can and cannot do."""
import contextlib
import json
import os
import random
import resource
import select
import socket
import threading
import time

import pytest

from harness import PATIENCE, colour, write_gif
from peer import OK, Peer
from process import cpu_ticks, descriptor_count, wake_ups
from waiting import wait_for


@pytest.fixture
def daemon(start, tmp_path):
    return start(write_gif(tmp_path / "a.gif", frames=5))


@pytest.fixture
def no_leak(daemon):
    """Expects every descriptor that the test costs the daemon to be closed after it."""
    before = descriptor_count(daemon)
    yield
    # A file that was passed is rightly kept open for as long as it plays.
    assert daemon.request("play")["ok"]
    wait_for(lambda: descriptor_count(daemon) <= before, "descriptors to be closed")
    assert daemon.status()["state"] == "playing"


def test_requests_sent_together_are_answered_in_order(daemon):
    with Peer(daemon.socket) as peer:
        peer.send(b"pause\r\nseek 3\nstatus\nnonsense\n\nseek 1\nstatus")
        peer.socket.shutdown(socket.SHUT_WR)
        replies = [json.loads(line) for line in peer.input]
    assert [reply["ok"] for reply in replies] == [True, True, True, False, False, True, True]
    assert (replies[2]["frame"], replies[6]["frame"]) == (3, 1)


def test_a_client_need_not_wait_for_its_replies(daemon):
    with Peer(daemon.socket) as peer:
        peer.send(b"pause\nseek 4\n")
    daemon.wait_status(state="paused", frame=4)


def test_a_line_may_be_64_kib_and_no_more(daemon, no_leak):
    with Peer(daemon.socket) as peer:
        assert peer.request("status".ljust(65536))["ok"]
        assert "64 KiB" in peer.request("status".ljust(65537))["error"]
        assert peer.is_at_end()
    with Peer(daemon.socket) as peer:
        peer.send(b"x" * 1000000)
        assert "64 KiB" in peer.reply()["error"]


def test_the_65th_client_is_refused_by_name(daemon, no_leak):
    with contextlib.ExitStack() as stack:
        watchers = [stack.enter_context(Peer(daemon.socket)) for _ in range(64)]
        assert all(watcher.request("watch") == OK for watcher in watchers)
        assert "64 clients" in daemon.run("status", status=1).stderr
        assert "64 clients" in daemon.run("quit", status=1).stderr
        watchers[0].close()
        wait_for(lambda: daemon.run("status", status=None).returncode == 0, "a free place")


def test_junk_is_refused_line_by_line(daemon, no_leak):
    generator = random.Random(1)
    with Peer(daemon.socket) as peer:
        for _ in range(200):
            junk = b"?" + generator.randbytes(generator.randrange(300)).replace(b"\n", b"")
            assert peer.request(junk)["ok"] is False
        assert peer.request("status")["ok"]


def test_descriptors_that_nobody_asked_for_are_closed(daemon, no_leak):
    reader, writer = os.pipe()
    with Peer(daemon.socket) as peer, open(reader, "rb") as pipe:
        assert peer.request("status", [writer] * 253)["ok"]
        assert not peer.request("nonsense", [writer])["ok"]
        assert "FIFO" in peer.request("play fd:pipe", [writer, writer])["error"]
        os.close(writer)
        assert select.select([pipe], [], [], PATIENCE)[0] and pipe.read() == b""


def test_descriptors_cannot_be_hoarded_in_unfinished_lines(daemon, no_leak, tmp_path):
    with Peer(daemon.socket) as greedy, Peer(daemon.socket) as modest, \
            open(write_gif(tmp_path / "b.gif")) as gif:
        modest.send(b"play ", [gif.fileno()])
        greedy.send(b"play ", [gif.fileno()] * 253)
        assert "253 descriptors" in greedy.reply()["error"]
        assert modest.request("fd:b") == OK


def test_clients_may_vanish_at_any_point(daemon, no_leak, tmp_path):
    gif = (tmp_path / "a.gif").read_bytes()
    for data in [b"", b"quit", b"status\n", b"screenshot\n", b"watch\n", b"seek 1\nstatus\n",
                 b"\033[>", b"\033[>1g" + gif[:-1]] * 10:
        with Peer(daemon.socket) as peer:
            peer.send(data)
            peer.socket.shutdown(socket.SHUT_RDWR)
        assert daemon.status()["file"] == str(tmp_path / "a.gif")


def test_a_large_unfinished_gif_is_freed(daemon, no_leak):
    with Peer(daemon.socket) as peer:
        peer.send(b"\033[>1gGIF89a\1\0\1\0\0\0\0!\xfe" + b"\xff" * (9 << 20))
        peer.socket.shutdown(socket.SHUT_WR)
        assert "before its trailer" in peer.reply()["error"]


def test_a_client_that_never_reads_loses_its_connection(daemon, no_leak):
    def flood():
        with contextlib.suppress(ConnectionError), Peer(daemon.socket) as peer:
            peer.send(b"status\n" * 1000000)
            return
        dropped.set()

    dropped = threading.Event()
    threading.Thread(target=flood, daemon=True).start()
    assert daemon.status()["ok"]
    assert dropped.wait(PATIENCE)


def test_unread_screenshots_do_not_pile_up(daemon, no_leak):
    with Peer(daemon.socket) as peer:
        peer.send(b"screenshot\n" * 5 + b"message done\n")
        daemon.wait_status(message="done")
        assert [peer.reply()["ok"] for _ in range(6)] == [True, True, False, False, False, True]
        assert peer.request("screenshot")["ok"]


def test_a_flood_of_requests_leaves_room_for_frames_and_other_clients(daemon, no_leak):
    def flood(peer):
        while not done.is_set():
            peer.send(b"status\n" * 100)
            for _ in range(100):
                peer.input.readline()

    done = threading.Event()
    with Peer(daemon.socket) as peer:
        thread = threading.Thread(target=flood, args=[peer])
        thread.start()
        try:
            shown = daemon.status()["shown"]
            wait_for(lambda: daemon.status()["shown"] > shown + 10, "frames during the flood")
        finally:
            done.set()
            thread.join()


def test_idle_clients_cause_no_wake_up(daemon):
    def is_quiet():
        before = wake_ups(daemon), cpu_ticks(daemon)
        time.sleep(0.5)
        return (wake_ups(daemon), cpu_ticks(daemon)) == before

    daemon.run("pause")
    with Peer(daemon.socket), Peer(daemon.socket) as unfinished, Peer(daemon.socket) as watcher:
        unfinished.send(b"sta")
        with contextlib.suppress(OSError):  # not every kernel has urgent data on these sockets
            unfinished.socket.send(b"t", socket.MSG_OOB)
        watcher.send(b"watch\nleft unread")
        watcher.socket.shutdown(socket.SHUT_WR)
        wait_for(is_quiet, "the daemon to sleep")


def test_a_daemon_out_of_descriptors_recovers(daemon):
    pid = daemon.process.pid
    limits = resource.prlimit(pid, resource.RLIMIT_NOFILE)
    resource.prlimit(pid, resource.RLIMIT_NOFILE, (3, limits[1]))
    with Peer(daemon.socket) as peer:
        wait_for(lambda: "cannot accept a client" in daemon.log(), "the warning")
        resource.prlimit(pid, resource.RLIMIT_NOFILE, limits)
        assert peer.request("status")["ok"]


def test_the_capability_enquiry_lists_each_output(start):
    daemon = start(display="virtual:64x48,32x24")
    expected = b"#89a;0;0,64,48,24,0;0,32,24,24,0\r"
    with Peer(daemon.socket) as peer:
        peer.send(b"\033[>0g")
        assert peer.input.read(len(expected)) == expected
        assert peer.request("status")["ok"]


def test_a_gif_after_its_sequence_plays(daemon, tmp_path):
    gif = write_gif(tmp_path / "b.gif", frames=2, first=50).read_bytes()
    with Peer(daemon.socket) as peer:
        peer.send(b"\033[>1g" + gif + b"pause\nseek 1\n")
        assert [peer.reply() for _ in range(3)] == [OK] * 3
    assert daemon.pixel() == colour(51)


@pytest.mark.parametrize("sequence, length, cause", [
    (b"\033[>2g", None, "no printer"),
    (b"\033[>1g", -1, "before its trailer"),
    (b"\033[>1gJFIF", None, "not a GIF"),
])
def test_a_refused_gif_changes_nothing(daemon, no_leak, tmp_path, sequence, length, cause):
    with Peer(daemon.socket) as peer:
        peer.send(sequence + write_gif(tmp_path / "b.gif").read_bytes()[:length])
        peer.socket.shutdown(socket.SHUT_WR)
        assert cause in peer.reply()["error"]
        assert peer.is_at_end()
    assert daemon.status()["file"] == str(tmp_path / "a.gif")

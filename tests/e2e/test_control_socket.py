"""The socket's file, and the service manager's protocols."""
import os
import select
import signal
import socket
import subprocess
from pathlib import Path

import pytest

from harness import PATIENCE, write_gif
from paths import FLIPBOOK, FLIPBOOKD
from peer import OK, Peer
from waiting import wait_for

# Passes standard input as a service manager passes a socket.
ACTIVATE = 'exec 3<&0 </dev/null; LISTEN_PID=$$ LISTEN_FDS=1 exec "$@"'


def failure(daemon):
    assert daemon.process.wait(PATIENCE) == 1
    return daemon.log()


def test_a_second_daemon_leaves_the_first_alone(start):
    first = start()
    message = failure(start("--socket", first.socket, name="second", wait=False))
    assert "already running" in message and "flipbook quit" in message
    assert first.status()["pid"] == first.process.pid


def test_of_daemons_that_start_together_on_a_stale_socket_one_stays(start):
    killed = start()
    killed.process.kill()
    killed.process.wait()
    assert killed.socket.is_socket()
    killed.run("status", status=3)
    killed.run("quit")

    def running():
        return [rival.process.pid for rival in rivals if rival.process.poll() is None]

    rivals = [start("--socket", killed.socket, name=f"rival-{n}", wait=False) for n in range(6)]
    wait_for(lambda: len(running()) == 1, "all but one to give up")
    assert [killed.status()["pid"]] == running()


@pytest.mark.parametrize("make", [
    lambda path: path.write_text("precious"),
    lambda path: path.mkdir(),
    lambda path: path.symlink_to("nowhere"),
], ids=["file", "folder", "link"])
def test_what_is_not_a_socket_is_never_removed(start, tmp_path, make):
    path = tmp_path / "daemon.socket"
    make(path)
    before = path.lstat()
    assert "is not a socket" in failure(start(wait=False))
    assert path.lstat().st_ino == before.st_ino


def test_a_path_that_is_too_long_is_named(start, tmp_path):
    path = tmp_path / ("x" * 108)
    daemon = start("--socket", path, wait=False)
    assert "too long" in failure(daemon)
    assert "too long" in daemon.run("status", "--socket", path, status=2).stderr


def test_missing_folders_are_made_and_the_socket_is_removed_at_the_end(start, tmp_path):
    path = tmp_path / "a/b/control"
    daemon = start("--socket", path, wait=False, wrapper=["sh", "-c", 'umask 0; exec "$@"', "-"])
    daemon.socket = path
    wait_for(lambda: daemon.run("status", status=None).returncode == 0, "the daemon")
    assert (path.stat().st_mode & 0o777, path.parent.stat().st_mode & 0o777) == (0o600, 0o755)
    daemon.run("quit")
    assert os.listdir(path.parent) == []
    assert daemon.process.wait(PATIENCE) == 0


def test_a_daemon_does_not_remove_its_successors_socket(start):
    first = start()
    first.socket.unlink()
    second = start()
    first.stop()
    assert second.status()["pid"] == second.process.pid


@pytest.fixture
def held_socket(tmp_path):
    """A listening socket, as the service manager holds one while the daemon is not running."""
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(str(tmp_path / "daemon.socket"))
        listener.listen()
        yield listener


def quit_daemon(path):
    subprocess.run([FLIPBOOK, "--socket", path, "quit"], check=True, timeout=PATIENCE)


def has_connection(listener):
    return bool(select.select([listener], [], [], 0)[0])


def test_quit_and_a_daemon_by_hand_do_not_activate_a_held_socket(start, held_socket):
    quit_daemon(held_socket.getsockname())
    assert "in use by another program" in failure(start(wait=False))
    assert not has_connection(held_socket)


def test_an_activated_daemon_serves_the_held_socket_and_leaves_it(held_socket, tmp_path):
    path = Path(held_socket.getsockname())
    path.chmod(0o600)
    conf = tmp_path / "daemon.conf"
    conf.write_text(f"[control]\ngroup = {os.getegid()}\n")
    command = ["sh", "-c", ACTIVATE, "-", FLIPBOOKD, "--display", "virtual:8x6", "--config", conf,
               "--socket", tmp_path / "unused"]
    with Peer(path) as early, subprocess.Popen(command, stdin=held_socket) as daemon:
        try:
            assert early.request("pause") == early.request("set display.scale=fill") == OK
            assert path.stat().st_mode & 0o777 == 0o660
            assert not (tmp_path / "unused").exists()
            quit_daemon(path)
            assert daemon.wait(PATIENCE) == 0
        finally:
            daemon.kill()

    assert path.stat().st_mode & 0o777 == 0o600
    quit_daemon(path)
    assert not has_connection(held_socket)


def test_descriptors_for_another_process_are_ignored(start):
    assert start(env={"LISTEN_PID": "1", "LISTEN_FDS": "1"}).status()["ok"]


class Manager:
    """The other end of NOTIFY_SOCKET."""

    def __init__(self, address):
        self.socket = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self.socket.settimeout(PATIENCE)
        self.socket.bind(address.replace("@", "\0", 1))
        self.environment = {"NOTIFY_SOCKET": address}

    def until(self, start):
        """The assignments up to and with the next that starts so."""
        heard = []
        while not any(line.startswith(start) for line in heard):
            heard += self.socket.recv(4096).decode().split("\n")
        return heard


@pytest.fixture(params=["path", "abstract"])
def manager(request, tmp_path):
    manager = Manager(("@" if request.param == "abstract" else "") + str(tmp_path / "notify"))
    with manager.socket:
        yield manager


def test_the_manager_hears_of_each_phase(start, manager, tmp_path):
    gif = write_gif(tmp_path / "a\nMAINPID=1.gif")
    daemon = start(gif, env={**manager.environment, "WATCHDOG_USEC": "1000", "WATCHDOG_PID": "1"})
    heard = manager.until("READY=1")
    daemon.process.send_signal(signal.SIGHUP)
    heard += manager.until("RELOADING=1") + manager.until("READY=1")
    daemon.stop()
    heard += manager.until("STOPPING=1")

    assert any(line.startswith("STATUS=") and "a\\x0aMAINPID" in line for line in heard)
    assert not any(line.startswith(("MAINPID", "WATCHDOG")) for line in heard)


def test_the_watchdog_is_fed_while_nothing_plays(start, manager):
    daemon = start(env={**manager.environment, "WATCHDOG_USEC": "40000"})
    daemon.run("stop")
    for _ in range(20):
        manager.until("WATCHDOG=1")


def test_ready_reaches_a_manager_whose_queue_was_full(start, manager):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM | socket.SOCK_NONBLOCK) as filler:
        with pytest.raises(BlockingIOError):
            while True:
                filler.sendto(b"FILLER=1", manager.socket.getsockname())
    start(env=manager.environment)
    manager.until("READY=1")


def test_quit_reaches_a_socket_that_is_mounted_by_itself(start, tmp_path):
    if subprocess.run(["unshare", "--mount", "true"]).returncode:
        pytest.skip("needs the right to make a mount namespace")
    daemon = start()
    (tmp_path / "container").mkdir()
    mounted = tmp_path / "container/control"
    mounted.touch()
    subprocess.run(["unshare", "--mount", "sh", "-c",
                    'mount --bind "$0" "$1" && exec "$2" --socket "$1" quit',
                    daemon.socket, mounted, FLIPBOOK], check=True)
    assert daemon.process.wait(30) == 0

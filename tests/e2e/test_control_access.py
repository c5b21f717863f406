"""Who may use the socket, and for what."""
import contextlib
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from harness import PATIENCE, Daemon, colour, write_gif
from paths import FLIPBOOK, FLIPBOOKD
from peer import OK, Peer

pytestmark = pytest.mark.skipif(os.geteuid() != 0, reason="only root can act as other users")

# Ids that every Debian system has: daemon, nobody, and the group users.
SIGN, NOBODY, GROUP = 1, 65534, 100
FOR_GROUP = "[control]\ngroup = users\n"


@pytest.fixture
def folder():
    """A folder that other users can reach, which a test's own is not."""
    with tempfile.TemporaryDirectory() as name:
        os.chmod(name, 0o1777)
        yield Path(name)


@pytest.fixture
def start(folder):
    def start_daemon(conf="", user=0):
        wrapper = ["setpriv", f"--reuid={user}", f"--regid={user}", "--clear-groups"]
        daemon = Daemon(folder, write_gif(folder / "a.gif"), conf=conf, wrapper=wrapper,
                        program=shutil.copy(FLIPBOOKD, folder))
        daemons.callback(daemon.stop)
        return daemon

    with contextlib.ExitStack() as daemons:
        yield start_daemon


def connect_as(daemon, user, group=None, groups=()):
    """The kernel records the effective ids at the moment of connecting."""
    own_group, own_groups = os.getegid(), os.getgroups()
    try:
        os.setgroups(groups)
        os.setegid(group or user)
        os.seteuid(user)
        return Peer(daemon.socket)
    finally:
        os.seteuid(0)
        os.setegid(own_group)
        os.setgroups(own_groups)


def member(daemon):
    return connect_as(daemon, NOBODY, groups=[GROUP])


def run_as_nobody(daemon, groups, *words):
    program = shutil.copy(FLIPBOOK, daemon.folder)
    return subprocess.run([program, "--socket", daemon.socket, *words], user=NOBODY, group=NOBODY,
                          extra_groups=groups, cwd=daemon.folder, capture_output=True, text=True,
                          timeout=PATIENCE)


def test_with_no_group_the_mode_and_the_credentials_each_keep_others_out(start):
    daemon = start()
    refused = run_as_nobody(daemon, [GROUP], "quit")
    assert refused.returncode == 1 and "[control] group" in refused.stderr

    daemon.socket.chmod(0o666)
    with member(daemon) as peer:
        assert "permission denied" in peer.reply()["error"]


@pytest.mark.parametrize("user, mode", [(0, 0o660), (SIGN, 0o666)], ids=["root", "no member"])
def test_a_group_lets_in_its_members_only(start, user, mode):
    daemon = start(FOR_GROUP, user)
    assert daemon.socket.stat().st_mode & 0o777 == mode
    for credentials in [(user,), (NOBODY, GROUP), (NOBODY, NOBODY, [*range(1000, 1500), GROUP])]:
        with connect_as(daemon, *credentials) as peer:
            assert peer.request("status")["ok"]

    refused = run_as_nobody(daemon, [], "pause")
    assert refused.returncode == 1 and "permission denied" in refused.stderr
    assert daemon.status()["state"] == "playing"


def test_taking_the_group_away_holds_for_open_connections_too(start):
    daemon = start(FOR_GROUP)
    with member(daemon) as idle, member(daemon) as watcher:
        assert idle.request("status")["ok"] and watcher.request("watch") == OK
        daemon.run("set", "control.group=")
        assert daemon.socket.stat().st_mode & 0o777 == 0o600
        assert "permission denied" in idle.request("pause")["error"]
        assert "permission denied" in watcher.reply()["error"]


def test_a_missing_group_does_not_stop_the_sign(start):
    daemon = start("[control]\ngroup = no-such-group\n")
    assert "no-such-group" in daemon.log()
    assert daemon.socket.stat().st_mode & 0o777 == 0o600
    daemon.run("set", "display.scale=fill")
    assert "no group 'nor-this'" in daemon.run("set", "control.group=nor-this", status=1).stderr


def test_members_cannot_lock_root_out(start):
    daemon = start(FOR_GROUP)
    with contextlib.ExitStack() as stack:
        for _ in range(64):
            assert stack.enter_context(member(daemon)).request("watch") == OK
        with member(daemon) as late:
            assert "64 clients" in late.reply()["error"]
        daemon.run("status")


def test_a_member_plays_and_saves_files_that_the_daemon_has_no_right_to(start, folder):
    daemon = start(FOR_GROUP, SIGN)
    own = folder / "own"
    own.mkdir(0o700)
    os.chown(own, NOBODY, NOBODY)
    write_gif(own / "b.gif", frames=1, first=50)

    assert run_as_nobody(daemon, [GROUP], "play", "own/b.gif").returncode == 0
    assert daemon.pixel() == colour(50)
    assert run_as_nobody(daemon, [GROUP], "screenshot", "own/b.png").returncode == 0
    assert (own / "b.png").stat().st_uid == NOBODY


def test_a_member_cannot_name_a_path_or_ask(start, folder):
    daemon = start(FOR_GROUP)
    private = folder / "private"
    private.mkdir(0o700)
    secret = write_gif(private / "secret.gif", frames=1, first=50)
    keys = ["animation.file", "animation.intro", "animation.outro", "animation.shutdown",
            "ANIMATION.File", " animation . file ", "playlist.a.item", "playlist.a.b.item",
            "overlay.font", "control.socket"]
    requests = [f"play {secret}", f"play {private}", f"play --for 1s -- {secret}",
                f"screenshot {private}/shot.png", "ask", "ask Password", "set control.group=root",
                f"set display.device=fbdev:{secret}", "set display.vt=63",
                *(f"set display.scale=fill '{key}={secret}'" for key in keys)]

    with member(daemon) as peer:
        for request in requests:
            error = peer.request(request).get("error", "")
            assert "only root" in error or "takes no argument" in error, request
    assert os.listdir(private) == ["secret.gif"]
    assert daemon.status()["file"] == str(folder / "a.gif")


def test_a_descriptor_gives_a_member_no_more_than_it_allows(start, folder):
    daemon = start(FOR_GROUP)
    secret = write_gif(folder / "secret.gif", frames=1, first=50)
    harmless = write_gif(folder / "harmless.gif", frames=1, first=60)

    with member(daemon) as peer:
        for path, flags, plays in [(secret, os.O_PATH, False), (secret, os.O_WRONLY, False),
                                   (folder, os.O_RDONLY, False), (harmless, os.O_RDONLY, True)]:
            fd = os.open(path, flags)
            assert peer.request(f"play fd:{secret}", [fd])["ok"] == plays
            os.close(fd)

        # The name is only a label, whatever happens to the file that has it.
        write_gif(secret, frames=1, first=51)
        assert peer.request("next") == OK
        assert peer.request("set animation.rendering=spec") == OK
    assert daemon.pixel() == colour(60)

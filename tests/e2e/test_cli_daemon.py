"""The client with a real daemon."""
import json
import os
import re
import resource
import signal
import subprocess

import pytest
from PIL import Image

from harness import PATIENCE, colour, write_gif
from paths import FLIPBOOK, ROOT
from waiting import wait_for

ODD_NAME = os.fsdecode(b"-it's \"a\"\n\\ $HOME \xe6\x97\xa5\x1b[2J\xff.gif")


@pytest.fixture
def daemon(start, tmp_path):
    return start(write_gif(tmp_path / "a.gif", frames=5))


def spawn(daemon, *words):
    return subprocess.Popen([FLIPBOOK, "--socket", daemon.socket, *words], text=True,
                            stdout=subprocess.PIPE, stderr=subprocess.PIPE)


def test_status_is_for_people_and_json_for_scripts(daemon, tmp_path):
    assert daemon.run("pause").stdout == ""
    assert daemon.run("--json", "seek", 2).stdout == '{"ok":true}\n'
    assert daemon.run("status").stdout.splitlines()[:4] == [
        "state     paused", f"file      {tmp_path}/a.gif", "frame     2 of 5",
        "output    virtual-1, 8x6, virtual"]
    assert json.loads(daemon.run("status", "--json").stdout)["frame"] == 2

    refused = daemon.run("seek", 5, "--json", status=1)
    assert "no frame 5" in refused.stderr and "no frame 5" in json.loads(refused.stdout)["error"]


def test_any_name_reaches_the_daemon_and_comes_back_as_text(daemon, tmp_path):
    write_gif(tmp_path / ODD_NAME, frames=1, first=50)
    shown = f"{tmp_path}/" + os.fsencode(ODD_NAME).decode(errors="replace")
    for words in [("play", ODD_NAME), ("set", "animation.file=" + ODD_NAME)]:
        daemon.run(*words, cwd=tmp_path)
        assert (daemon.status()["file"], daemon.pixel()) == (shown, colour(50))
    for words in [("status",), ("status", "--prometheus"), ("schedule",)]:
        assert "\x1b" not in daemon.run(*words).stdout

    daemon.run("message", "--", "--json")
    assert daemon.status()["message"] == "--json"


def test_metrics_are_well_formed(start, tmp_path):
    daemon = start(write_gif(tmp_path / ODD_NAME), display="virtual:8x6,4x4")
    daemon.run("pause", "--output", "virtual-2")
    lines = daemon.run("status", "--prometheus").stdout.splitlines()
    label = r'[a-z]+="(?:[^"\\]|\\["\\n])*"'
    manual = (ROOT / "docs/control.md").read_text()
    for line in lines:
        if line.startswith("# TYPE"):
            name = line.split()[2]
            assert f"`{name}`" in manual
        elif not line.startswith("# HELP"):
            assert re.fullmatch(rf"{name}(\{{{label}(,{label})*\}})? [0-9.]+", line)
    assert 'flipbook_output_state{output="virtual-1",state="paused"} 0' in lines
    assert 'flipbook_output_state{output="virtual-2",state="paused"} 1' in lines
    assert 'flipbook_output_power{output="virtual-1"} 1' in lines
    shown = daemon.status()["outputs"][1]["shown"]
    assert f'flipbook_frames_shown_total{{output="virtual-2"}} {shown}' in lines


def test_play_reads_standard_input(daemon, tmp_path):
    gif = write_gif(tmp_path / "b.gif", frames=1, first=50)
    with subprocess.Popen(["cat", gif], stdout=subprocess.PIPE) as cat:
        daemon.run("play", "-", stdin=cat.stdout)
    assert daemon.pixel() == colour(50)
    with open(write_gif(gif, frames=1, first=60)) as file:
        daemon.run("play", "-", stdin=file)
    assert daemon.pixel() == colour(60)
    with open("/dev/zero") as endless:
        assert "not a GIF" in daemon.run("play", "-", stdin=endless, status=1).stderr


def test_play_takes_a_folder_or_more_files_than_one_message_holds(daemon, tmp_path):
    folder = tmp_path / "many"
    folder.mkdir()
    gif = write_gif(folder / "0.gif", frames=1)
    names = ["0.gif"] + [f"{n}.gif" for n in range(1, 254)]
    for name in names[1:]:
        os.link(gif, folder / name)

    for items in [["."], names[:253], names]:
        daemon.run("play", *items, cwd=folder)
        daemon.run("next")
        assert daemon.status()["file"] == str(folder / "1.gif")
    assert "64 KiB" in daemon.run("play", *names * 20, cwd=folder, status=1).stderr


@pytest.mark.parametrize("name, cause", [
    ("missing.gif", "No such file"), ("fifo", "FIFO"), ("/dev/zero", "device"),
    ("daemon.conf", "daemon.conf"), ("", "No such file"),
])
def test_a_failed_play_names_the_cause_and_changes_nothing(daemon, tmp_path, name, cause):
    os.mkfifo(tmp_path / "fifo")
    assert cause in daemon.run("play", name, cwd=tmp_path, status=1).stderr
    assert daemon.status()["file"] == str(tmp_path / "a.gif")


def test_a_damaged_file_plays_with_a_warning(daemon, tmp_path):
    cut = tmp_path / "cut.gif"
    cut.write_bytes((tmp_path / "a.gif").read_bytes()[:-8])
    assert f"warning: {cut}" in daemon.run("play", cut).stderr


def test_a_screenshot_follows_a_link_and_keeps_the_mode(start, tmp_path):
    daemon = start(write_gif(tmp_path / "a.gif", frames=1), display="virtual:8x6,4x3")
    target, link = tmp_path / "target.png", tmp_path / "link.png"
    link.symlink_to(target.name)
    daemon.run("screenshot", link, umask=0o027)
    assert target.stat().st_mode & 0o777 == 0o640

    target.chmod(0o604)
    daemon.run("screenshot", link, "--output", "virtual-2")
    assert link.is_symlink() and target.stat().st_mode & 0o777 == 0o604
    with Image.open(target) as image:
        assert (image.mode, image.size, image.getcolors()) == ("RGB", (4, 3), [(12, colour(0))])
    with spawn(daemon, "screenshot", "-", "--output", "virtual-2") as client:
        assert client.stdout.buffer.read() == target.read_bytes()


def test_a_screenshot_that_cannot_be_written_leaves_the_old_file(daemon, tmp_path):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20))

    shot = tmp_path / "shots/shot.png"
    assert "No such file" in daemon.run("screenshot", shot, status=1).stderr
    shot.parent.mkdir()
    shot.write_text("old")
    assert "large" in daemon.run("screenshot", shot, status=1, preexec_fn=limit_file_size).stderr
    assert (os.listdir(shot.parent), shot.read_text()) == (["shot.png"], "old")


def test_watch_prints_each_event_at_once_and_ends_with_the_daemon(daemon):
    with spawn(daemon, "watch") as client:
        os.set_blocking(client.stdout.fileno(), False)
        line = wait_for(lambda: daemon.run("reload") and client.stdout.buffer.readline())
        assert "event" in json.loads(line)
        daemon.run("quit")
        assert client.wait(PATIENCE) == 0


def test_only_a_hung_daemon_makes_the_client_give_up(start, tmp_path):
    slow = start(write_gif(tmp_path / "a.gif"), name="slow",
                 conf="[animation]\nminimum-time = 10m\nquit-timeout = 10m\n")
    hung = start(name="hung")
    hung.process.send_signal(signal.SIGSTOP)
    with spawn(slow, "quit") as patient:
        try:
            assert "does not answer" in hung.run("status", status=1).stderr
            with pytest.raises(subprocess.TimeoutExpired):
                patient.wait(0.5)
        finally:
            hung.process.send_signal(signal.SIGCONT)
            slow.run("quit", "--now")
        assert patient.wait(PATIENCE) == 0

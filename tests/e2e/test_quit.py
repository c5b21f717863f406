"""Intro, outro and the waits of a quit. Times are only ever checked from below."""
import time

import pytest

import faults
from harness import PATIENCE, write_gif
from peer import Peer
from process import is_asleep
from waiting import wait_for

LONG = 10 * PATIENCE


@pytest.fixture
def animation(tmp_path):
    write_gif(tmp_path / "loop.gif", frames=10, delay_ms=100)
    write_gif(tmp_path / "short.gif", frames=4, delay_ms=100, first=20)
    write_gif(tmp_path / "long.gif", frames=2, delay_ms=LONG * 1000, first=30)
    return f"[animation]\nfile = loop.gif\nquit-timeout = {LONG}s\n"


def quit_time(daemon, *options):
    before = time.monotonic()
    daemon.run("quit", *options)
    assert daemon.process.wait(PATIENCE) == 0, daemon.log()
    return time.monotonic() - before


def test_intro_then_loop_then_outro(start, animation):
    daemon = start(conf=animation + "intro = long.gif\noutro = short.gif\n")
    assert daemon.status()["file"].endswith("long.gif")
    watch = daemon.watch()
    daemon.run("speed", 1000)
    assert watch.started(1) == ["loop.gif"]
    daemon.run("speed", 1)
    assert quit_time(daemon) >= 0.4
    assert watch.started(1) == ["short.gif"]


def test_minimum_time_counts_from_the_first_frame(start, animation):
    before = time.monotonic()
    quit_time(start(conf=animation + "minimum-time = 1.5s\n"))
    assert time.monotonic() - before >= 1.5


def test_finish_waits_for_the_end_of_the_loop(start, animation):
    daemon = start(conf=animation + "finish = loop\n")
    before = time.monotonic()
    daemon.request("seek 0")
    quit_time(daemon)
    assert time.monotonic() - before >= 1


@pytest.mark.parametrize("wait", [f"minimum-time = {LONG}s", "outro = long.gif",
                                  "intro = long.gif\nfinish = loop"])
def test_the_timeout_caps_every_wait(start, animation, wait):
    daemon = start("--set", "animation.quit-timeout=300ms", conf=animation + wait + "\n")
    assert quit_time(daemon) >= 0.3


@pytest.mark.parametrize("before, options", [("status", ["--now"]), ("power off", []),
                                             ("release", [])])
def test_nothing_is_waited_for_with_now_or_a_dark_screen(start, animation, before, options):
    daemon = start(conf=animation + f"minimum-time = {LONG}s\noutro = long.gif\n")
    assert daemon.request(before)["ok"]
    quit_time(daemon, *options)


def test_a_broken_intro_or_outro_holds_nothing_up(start, animation, tmp_path):
    (tmp_path / "bad.gif").write_text("not a picture")
    daemon = start(conf=animation + "intro = bad.gif\noutro = missing.gif\nfinish = loop\n")
    assert daemon.status()["file"].endswith("loop.gif")
    daemon.run("pause")
    quit_time(daemon)
    assert "bad.gif" in daemon.log() and "missing.gif" in daemon.log()


def test_the_outro_survives_its_file(start, animation, tmp_path):
    daemon = start(conf=animation + "outro = short.gif\n")
    watch = daemon.watch()
    wait_for(lambda: is_asleep(daemon), "the loads to end")
    (tmp_path / "short.gif").unlink()
    quit_time(daemon)
    assert watch.started(1) == ["short.gif"]


def test_shutdown_has_its_own_animation_and_no_intro(start, animation):
    daemon = start("--shutdown", conf=animation + "intro = long.gif\nshutdown = short.gif\n")
    assert daemon.status()["file"].endswith("short.gif")


def test_an_outro_that_is_replaced_plays_as_it_is_now(start, animation, tmp_path):
    daemon = start(conf=animation + "outro = long.gif\n", env=faults.holding())
    wait_for(lambda: is_asleep(daemon), "the loads to end")
    with faults.held(tmp_path / "long.gif") as blocked:
        write_gif(tmp_path / "new.gif", delay_ms=LONG * 1000).replace(tmp_path / "long.gif")
        wait_for(blocked, "the new file to be opened")
    wait_for(lambda: is_asleep(daemon), "the new file to be loaded")
    with Peer(daemon.socket) as quitter:
        quitter.send(b"quit\n")
        daemon.wait_status(file=str(tmp_path / "long.gif"), frames=3)


def test_signals_during_the_exit_do_not_change_its_status(start, animation):
    daemon = start(conf=animation)
    while daemon.process.poll() is None:
        daemon.process.terminate()
    assert daemon.process.returncode == 0

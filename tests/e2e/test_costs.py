"""What the daemon must not spend: allocations while it plays, and wake-ups while it does not."""
import time

import pytest

import faults
from harness import write_gif
from process import is_asleep, wake_ups
from waiting import wait_for


@pytest.fixture
def gifs(tmp_path):
    """A folder of their own: the daemon watches it, and would wake for its log and its socket."""
    (tmp_path / "gifs").mkdir()
    return tmp_path / "gifs"


@pytest.mark.parametrize("settings", ["", "[display]\nrotate = 90\nfilter = smooth\nmargin = 1"],
                         ids=["plain", "turned"])
def test_playing_and_looping_allocate_nothing(start, tmp_path, gifs, settings):
    shared, env = faults.attach(tmp_path, catch_system_calls=False)
    daemon = start(write_gif(gifs / "a.gif", frames=4), "--set", "animation.speed=5",
                   conf=settings, display="virtual:16x12,33x20", env=env)
    daemon.request("message Hello")
    shown = daemon.status()["shown"]
    wait_for(lambda: is_asleep(daemon), "the request to be done with")

    allocations, woken = shared.allocations.calls, wake_ups(daemon)
    wait_for(lambda: wake_ups(daemon) > woken + 200, "many loops")
    assert shared.allocations.calls == allocations

    assert daemon.status()["shown"] > shown + 8
    assert shared.allocations.calls > allocations, "the shim counts nothing"


def test_nothing_wakes_a_daemon_whose_picture_stands(start, gifs):
    moving, still = write_gif(gifs / "a.gif"), write_gif(gifs / "b.gif", frames=1)
    daemons = {name: start(moving, name=name) for name in ("pause", "stop", "release", "power off")}
    for command, daemon in daemons.items():
        assert daemon.request(command)["ok"]
    daemons["still"] = start(still, name="still")
    daemons["finished"] = start(moving, name="finished", conf="[animation]\nloop = 1")
    daemons["finished"].wait_status(state="finished")
    daemons["closed"] = start(moving, name="closed", conf="[power]\non = 2001-01-01")
    playing = start(moving, name="playing")
    for name, daemon in daemons.items():
        wait_for(lambda: is_asleep(daemon), f"{name} to sleep")

    before, playing_before = {name: wake_ups(d) for name, d in daemons.items()}, wake_ups(playing)
    time.sleep(2.5)
    assert {name: wake_ups(daemon) for name, daemon in daemons.items()} == before
    assert wake_ups(playing) > playing_before

"""Two outputs that show different things."""
import sys

import pytest

from harness import write_gif
from peer import OK
from process import is_asleep
from waiting import wait_for

DISPLAY = "virtual:8x6,8x6"
UNUSABLE_STDOUT = [sys.executable, "-c", "import os, sys\nos.dup2(os.open('/', os.O_PATH), 1)\n"
                   "os.execv(sys.argv[1], sys.argv[1:])"]


@pytest.fixture(autouse=True)
def files(tmp_path):
    for number, name in enumerate(["conf", "other", "bye"]):
        write_gif(tmp_path / f"{name}.gif", first=10 * number)


def states(daemon):
    return [(output["state"], output["file"]) for output in daemon.status()["outputs"]]


def test_a_set_that_fails_leaves_a_pause_alone(start, tmp_path):
    daemon = start(conf="[animation]\nfile = conf.gif\n", display=DISPLAY, wrapper=UNUSABLE_STDOUT)
    assert daemon.request("pause --output virtual-1") == OK
    before, pixel = states(daemon), daemon.pixel("virtual-1")
    reply = daemon.request(f"set animation.file={tmp_path}/other.gif display.device=terminal")
    assert "cannot use stdout" in reply["error"]
    wait_for(lambda: is_asleep(daemon), "any load to end")
    assert [state for state, _ in before] == ["paused", "playing"]
    assert states(daemon) == before and daemon.pixel("virtual-1") == pixel


def test_the_fallback_of_any_output_is_reported(start):
    daemon = start(display=DISPLAY, conf="[playlist good]\nitem = conf.gif\n"
                   "[playlist gone]\nitem = missing.gif\n"
                   "[output virtual-1]\nplaylist = good\n[output virtual-2]\nplaylist = gone\n")
    assert "flipbook_fallback 1" in daemon.run("status", "--prometheus").stdout.splitlines()
    first, second = daemon.status()["outputs"]
    assert first["reason"] is None and "missing.gif" in second["reason"]


def test_schedule_and_status_agree_at_shutdown(start, tmp_path):
    daemon = start("--shutdown", conf="[animation]\nfile = conf.gif\nshutdown = bye.gif\n",
                   display=DISPLAY)
    assert daemon.status()["file"] == str(tmp_path / "bye.gif")
    for output in daemon.request("schedule")["outputs"]:
        assert [span["items"] for span in output["spans"]] == [[str(tmp_path / "bye.gif")]]

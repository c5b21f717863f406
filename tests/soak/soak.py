"""A long life in a few minutes: the optimised daemon must end it no larger than it began."""
import argparse
import os
import re
import socket
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

TESTS = Path(__file__).resolve().parent.parent
sys.path[:0] = [str(TESTS), str(TESTS / "e2e")]

from harness import Daemon, write_gif  # noqa: E402
from waiting import wait_for  # noqa: E402
from paths import RELEASE  # noqa: E402
from process import is_asleep  # noqa: E402

STAGES = 10
# glibc would keep as many stacks as threads ever ran at once, which is a matter of luck.
NO_SPARE_STACKS = {"GLIBC_TUNABLES": "glibc.pthread.stack_cache_size=0"}

CONF = """
[animation]
speed = 200
[output virtual-2]
rotate = 90
[playlist all]
item = watched
item = long.gif for 20ms
order = shuffle
transition = fade 5ms
"""


class Footprint(NamedTuple):
    anonymous_kib: int
    mappings: int
    descriptors: int
    watches: int


# What the heap's layout may vary by. One smallest block lost in each of 5000 rounds is more.
SLACK = Footprint(anonymous_kib=96, mappings=4, descriptors=0, watches=0)


def measure(daemon):
    """Always in the same state: one file paused, no client and no thread at work."""
    process = Path(f"/proc/{daemon.process.pid}")
    succeed(daemon, "reload", "message", "progress", f"play {daemon.folder}/long.gif", "pause")
    wait_for(lambda: is_asleep(daemon))
    time.sleep(0.5)
    descriptors = [path.read_text() for path in (process / "fdinfo").iterdir()]
    return Footprint(
        int(re.search(r"Anonymous:\s+(\d+)", (process / "smaps_rollup").read_text())[1]),
        len((process / "maps").read_text().splitlines()),
        len(descriptors),
        sum(text.count("inotify wd:") for text in descriptors))


def succeed(daemon, *lines):
    for line in lines:
        reply = daemon.request(line)
        assert reply["ok"], (line, reply)


def hang_up(daemon, data, descriptors=()):
    with socket.socket(socket.AF_UNIX) as connection:
        connection.connect(str(daemon.socket))
        socket.send_fds(connection, [data], descriptors)


def live_one_round(daemon, number):
    """Names and texts differ in each round, so that whatever is kept by name shows."""
    folder = daemon.folder
    arrivals = [folder / f"watched/{number}.gif", folder / f"watched/{number}-bad.gif"]
    os.link(folder / "short.gif", arrivals[0])
    os.link(folder / "bad.gif", arrivals[1])
    succeed(daemon, "reload", "next", f"set display.background=#{number % 2**24:06x}",
            f"message 'Round {number}'", f"progress {number % 101}", "schedule", "outputs",
            f"play --output virtual-2 --for 5ms {folder}/short.gif",
            f"play {folder}/long.gif", "seek 7", "power off", "power on")
    for line in (f"play {folder}/bad.gif", f"play {folder}/{number}", f"set no.key={number}"):
        assert not daemon.request(line)["ok"]
    daemon.screenshot()
    with open(folder / "long.gif") as file:
        hang_up(daemon, b"play fd:long.gif\n", [file.fileno()])
        hang_up(daemon, b"half a li", [file.fileno()])
    hang_up(daemon, b"watch\n")
    hang_up(daemon, b"\x1b[>1g" + (folder / "long.gif").read_bytes()[:200])
    for path in arrivals:
        path.unlink()


def soak(daemon, frames, rounds):
    """The footprint after each stage."""
    print(f"{'frames':>10} {'rounds':>7}", *(f"{name:>14}" for name in Footprint._fields))
    for stage in range(1, STAGES + 1):
        for number in range((stage - 1) * rounds // STAGES, stage * rounds // STAGES):
            live_one_round(daemon, number)
        succeed(daemon, "reload")
        while (shown := daemon.status()["shown"]) < stage * frames // STAGES:
            time.sleep(0.5)
            assert daemon.status()["shown"] > shown, "the picture stands still"
        footprint = measure(daemon)
        print(f"{shown:>10,} {stage * rounds // STAGES:>7,}",
              *(f"{value:>14}" for value in footprint), flush=True)
        yield footprint


def main():
    parser = argparse.ArgumentParser(prog="./dev soak", description=__doc__)
    parser.add_argument("--frames", type=int, default=1_000_000, help="to show, at least")
    parser.add_argument("--rounds", type=int, default=5000,
                        help="each with a reload, 5 plays and 20 connections")
    arguments = parser.parse_args()

    with tempfile.TemporaryDirectory(prefix="flipbook-soak-") as name:
        folder = Path(name)
        (folder / "watched").mkdir()
        (folder / "bad.gif").write_text("no GIF")
        write_gif(folder / "short.gif", frames=5, size=(20, 30))
        write_gif(folder / "long.gif", frames=100, size=(32, 24))
        write_gif(folder / "watched/stays.gif", frames=400)
        daemon = Daemon(folder, conf=CONF, display="virtual:64x48,40x30", env=NO_SPARE_STACKS,
                        program=RELEASE / "daemon/flipbookd")
        try:
            first, *later = soak(daemon, arguments.frames, arguments.rounds)
        finally:
            daemon.stop()

    grown = [name for i, name in enumerate(Footprint._fields)
             if min(footprint[i] for footprint in later[-3:]) > first[i] + SLACK[i]]
    print(f"GROWN since the first stage: {', '.join(grown)}" if grown else "flat")
    sys.exit(1 if grown else 0)


if __name__ == "__main__":
    main()
